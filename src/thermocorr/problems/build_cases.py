"""From a problem file's cases to load cases and readings."""

from collections.abc import Mapping

import numpy as np

from thermocorr.arrays import Floats
from thermocorr.errors import EntryError, InputError, unknown
from thermocorr.files.document import under
from thermocorr.network.expression import Expression
from thermocorr.network.model import Drive, LoadCase, Network, Scheme
from thermocorr.problems.build_network import require_solved
from thermocorr.problems.model import Readings
from thermocorr.problems.schema import CaseEntry
from thermocorr.problems.scope import Scope

MAX_SAMPLES = 2_000_000
_FROM_READINGS = "measured"
_LISTED_NODES = 5


def _is_steady(entry: CaseEntry) -> bool:
    return entry.duration is None


def _list_nodes(names: list[str]) -> str:
    more = f" and {len(names) - _LISTED_NODES} more" if len(names) > _LISTED_NODES else ""
    return f"node{'s' * (len(names) > 1)} {', '.join(map(repr, names[:_LISTED_NODES]))}{more}"


class CaseBuilder:
    """Builds `cases`, the times at which each is `sampled`, and the `readings` of those with measurements."""

    def __init__(self, entries: Mapping[str, CaseEntry], network: Network, scope: Scope) -> None:
        self._entries = entries
        self._network = network
        self._scope = scope
        self._solved = dict.fromkeys(network.solved)
        self._floating: dict[bool, list[str]] = {}
        self.cases: dict[str, LoadCase] = {}
        self.sampled: dict[str, Floats | None] = {}
        self.readings: dict[str, Readings] = {}
        # Steady cases come first, because transient ones may start from them.
        for name in sorted(entries, key=lambda name: not _is_steady(entries[name])):
            with under("cases", name):
                self._build(name, entries[name])
        self.cases = {name: self.cases[name] for name in entries}

    def _build(self, name: str, entry: CaseEntry) -> None:
        times = self._times(entry)
        loads, boundaries = self._loads(entry), self._boundaries(entry)
        self._check_paths(steady=times is None)
        self.sampled[name] = None if times is None else times[1:]
        if any(value is not None for values in entry.measured.values() for value in values):
            self.readings[name] = self._readings(name, entry, times)
        elif entry.measured:
            raise EntryError(("measured",), "holds no reading")
        if times is None:
            self.cases[name] = LoadCase(name, boundaries, loads)
            return
        if entry.initial is None:
            raise InputError("a transient case needs `initial`: a number, a map by node, a steady case or `measured`")
        with under("initial"):
            initial = self._initial(entry.initial, self.readings.get(name), times)
        self.cases[name] = LoadCase(name, boundaries, loads, times, initial, entry.scheme or Scheme.SDIRK4)

    def _times(self, entry: CaseEntry) -> Floats | None:
        if entry.duration is None:
            for key in ("step", "scheme", "initial"):
                if getattr(entry, key) is not None:
                    raise EntryError((key,), "belongs to a transient case, but this one has no `duration`")
            return None
        if entry.step is None:
            raise InputError("a case with a `duration` needs a `step`")
        count = entry.duration / entry.step
        if count > MAX_SAMPLES:
            raise EntryError(("step",), f"gives {count:.3g} samples; the limit is {MAX_SAMPLES:,}")
        if abs(count - round(count)) > 1e-6 * count:
            raise EntryError(("duration",), f"{entry.duration:g} is not a whole number of steps of {entry.step:g}")
        # Rounded to 15 digits, so that 3 * 0.1 is printed as 0.3.
        return np.array([float(f"{index * entry.step:.15g}") for index in range(round(count) + 1)])

    def _loads(self, entry: CaseEntry) -> dict[str, Drive]:
        loads = {}
        for node, text in entry.loads.items():
            with under("loads", node):
                require_solved(node, self._solved, self._network.boundaries)
                loads[node] = Drive(self._scope.finite(text))
        return loads

    def _boundaries(self, entry: CaseEntry) -> dict[str, Drive]:
        boundaries = {}
        for node, text in entry.boundaries.items():
            with under("boundaries", node):
                if node in self._solved:
                    raise InputError(f"{node!r} is a solved node; declare it with `boundary: true`")
                if node not in self._network.boundaries:
                    raise InputError(unknown("boundary node", node, self._network.boundaries))
                boundaries[node] = Drive(self._scope.temperature(text))
        if missing := [node for node in self._network.boundaries if node not in boundaries]:
            raise EntryError(("boundaries",), f"no temperature is given for the boundary {_list_nodes(missing)}")
        return boundaries

    def _check_paths(self, *, steady: bool) -> None:
        if steady not in self._floating:
            self._floating[steady] = self._network.floating_nodes(self._scope.start, steady=steady)
        if floating := self._floating[steady]:
            anchor = "a boundary, which a steady case needs" if steady else "a boundary or to a node with a capacity"
            raise InputError(f"no path leads from {_list_nodes(floating)} to {anchor}")

    def _readings(self, name: str, entry: CaseEntry, times: Floats | None) -> Readings:
        count = len(next(iter(entry.measured.values())))
        for node, values in entry.measured.items():
            with under("measured", node):
                require_solved(node, self._solved, self._network.boundaries)
                if times is None and len(values) != 1:
                    raise InputError(f"a steady case has one reading a sensor, not {len(values)}")
                if times is not None and len(values) not in (len(times) - 1, len(times)):
                    expected = f"{len(times) - 1} readings, one a step, or {len(times)} with that at time 0"
                    raise InputError(f"expected a list of {expected}; found {len(values)}")
                if len(values) != count:
                    raise InputError(f"has {len(values)} readings, but the first sensor has {count}")
                self._scope.check_temperature(min((value for value in values if value is not None), default=np.inf))
        table = np.array(list(entry.measured.values()), float).T
        return Readings(name, None if times is None else times[-count:], tuple(entry.measured), table)

    def _initial(
        self, given: str | dict[str, str], readings: Readings | None, times: Floats
    ) -> dict[str, Expression] | LoadCase:
        first = _first_readings(readings, times)
        if isinstance(given, dict):
            initial = {}
            for node, text in given.items():
                with under(node):
                    require_solved(node, self._solved, self._network.boundaries)
                    if text == _FROM_READINGS and node not in first:
                        raise InputError(f"{node!r} has no reading at the start of the case")
                    initial[node] = first[node] if text == _FROM_READINGS else self._scope.temperature(text)
        elif given == _FROM_READINGS:
            initial = first
        else:
            return self._steady_or_uniform(given)
        massive = (node for node in self._network.nodes if node.name not in initial)
        if missing := [node.name for node in massive if node.capacity.names or node.capacity.evaluate({})]:
            if given == _FROM_READINGS:
                remedy = "give a map by node, with `measured` for the sensors and a temperature for the others"
                raise InputError(f"no reading at the start of the case for {_list_nodes(missing)}; {remedy}")
            raise InputError(f"no temperature is given for {_list_nodes(missing)}")
        return initial

    def _steady_or_uniform(self, given: str) -> dict[str, Expression] | LoadCase:
        steady = [name for name, entry in self._entries.items() if _is_steady(entry)]
        try:
            Expression.parse(given, self._scope.start)
        except InputError:
            if given in steady:
                return self.cases[given]
            if given in self._entries:
                raise InputError(f"{given!r} is a transient case; only a steady one can be started from") from None
            if given.replace("-", "_").isidentifier():
                choices = [*steady, *self._scope.start, _FROM_READINGS]
                raise InputError(unknown("steady case or parameter", given, choices)) from None
        if given in steady:
            raise InputError(f"{given!r} is both a steady case and a temperature; rename the case")
        return dict.fromkeys(self._solved, self._scope.temperature(given))


def _first_readings(readings: Readings | None, times: Floats) -> dict[str, Expression]:
    if readings is None or readings.values is None or len(readings.values) < len(times):
        return {}
    first = zip(readings.sensors, readings.values[0], strict=True)
    return {sensor: Expression.number(value) for sensor, value in first if not np.isnan(value)}
