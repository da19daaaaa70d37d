"""Temperatures of a network, and their exact derivatives, as functions of the free parameters."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from thermocorr.arrays import Floats, Indices
from thermocorr.errors import SolveError
from thermocorr.network.kernels.adjoint import differentiate_steady
from thermocorr.network.kernels.load_case import solve_case
from thermocorr.network.kernels.population import solve_population
from thermocorr.network.kernels.structures import Schedule, Slopes, Status
from thermocorr.network.layout import Layout
from thermocorr.network.model import LoadCase, Network
from thermocorr.network.slots import SlotProgram

# With fewer, an adjoint pass saves less than its extra factorisation costs.
_FEW_PARAMETERS = 16
_FEWEST_LANES, _MOST_LANES = 8, 64
_LANE_CELLS = 2**18  # the members' matrices together should stay in the processor's cache
_REASONS = {
    Status.INVALID_VALUE: "a capacity or conductor is negative, or an expression has no finite value",
    Status.BELOW_ABSOLUTE_ZERO: "a temperature would be below absolute zero",
    Status.SINGULAR: "some node has no path to a boundary or to a capacity",
    Status.NOT_CONVERGED: "Newton's method did not converge",
}


@dataclass(frozen=True)
class Request:
    """Which solved nodes to report in a case, and whether a transient's initial time is left out."""

    case: LoadCase
    nodes: Sequence[str]
    skip_initial: bool = False

    @property
    def shape(self) -> tuple[int, int]:
        times = 1 if self.case.times is None else len(self.case.times) - self.skip_initial
        return times, len(self.nodes)


class _Pass(NamedTuple):
    """One call of the kernel."""

    name: str
    times: Floats | None
    schedule: Schedule
    watched: Indices
    skipped: int
    offset: int
    adjoint: bool = False


class Solver:
    """Gives the requested temperatures as one vector: by case, then time, then node."""

    def __init__(
        self,
        network: Network,
        requests: Sequence[Request],
        free: Sequence[str],
        constants: Mapping[str, float],
        dense: bool | None = None,
    ) -> None:
        layout = Layout(network, dense)
        self._wiring, self._pattern = layout.wiring, layout.pattern
        self._no_derivatives = np.empty((layout.wiring.total, 0))
        self._passes: list[_Pass] = []
        self.size = 0
        for request in requests:
            case = request.case
            if isinstance(case.initial, LoadCase):
                steady = layout.schedule(case.initial)
                self._passes.append(_Pass(case.initial.name, None, steady, np.empty(0, np.uint32), 0, self.size))
            watched = np.array([layout.index[name] for name in request.nodes], np.uint32)
            skipped = int(request.skip_initial and case.times is not None)
            adjoint = case.times is None and len(free) > max(len(watched), _FEW_PARAMETERS)
            schedule = layout.schedule(case)
            self._passes.append(_Pass(case.name, case.times, schedule, watched, skipped, self.size, adjoint))
            self.size += request.shape[0] * request.shape[1]
        self._program = SlotProgram(layout.expressions, free, constants)
        ordinary = not len(self._wiring.tables) and not any(entry.schedule.trapezoidal for entry in self._passes)
        self._lanes = min(_MOST_LANES, _LANE_CELLS // len(self._pattern.columns)) if ordinary else 0

    def solve(self, point: Floats) -> Floats:
        """Raises SolveError if there is no solution."""
        slots = self._program.evaluate(np.asarray(point)[None])
        temperatures: Floats = self._run(slots, self._program.no_slopes, 0, tolerant=False)[0][0]
        return temperatures

    def solve_batch(self, points: Floats) -> Floats:
        """A row of temperatures per row of `points`; all NaN where there is no solution."""
        slots = self._program.evaluate(points)
        if min(len(slots), self._lanes) < _FEWEST_LANES:
            return self._run(slots, self._program.no_slopes, 0, tolerant=True)[0]
        groups = np.array_split(slots, -(-len(slots) // self._lanes))
        parts = [self._run_together(group) for group in groups]
        return parts[0] if len(parts) == 1 else np.vstack(parts)

    def linearise(self, point: Floats) -> tuple[Floats, Floats]:
        """The temperatures and their Jacobian by the free parameters."""
        slots, slopes = self._program.linearise(point)
        if not np.isfinite(slopes.values).all():
            raise SolveError("an expression has no finite derivative at these parameter values")
        temperatures, jacobian = self._run(slots, slopes, self._program.free_count, tolerant=False)
        return temperatures[0], jacobian

    def _run_together(self, slots: Floats) -> Floats:
        wiring, by_slot = self._wiring, np.ascontiguousarray(slots.T)
        valid = np.isfinite(slots).all(axis=1) & (slots[:, : wiring.solved + len(wiring.links)] >= 0).all(axis=1)
        troubled = np.where(valid, 0.0, 1.0)
        readings, state = np.empty((self.size, len(slots))), np.empty((wiring.total, len(slots)))
        for _, _, schedule, watched, skipped, offset, _ in self._passes:
            solve_population(
                wiring, self._pattern, schedule, by_slot, state, troubled, watched, skipped, readings[offset:]
            )
        rows = readings.T
        if (alone := troubled > 0).any():
            rows[alone] = self._run(slots[alone], self._program.no_slopes, 0, tolerant=True)[0]
        return rows

    def _run(self, slots: Floats, slopes: Slopes, parameters: int, *, tolerant: bool) -> tuple[Floats, Floats]:
        readings, readings_by = np.empty((len(slots), self.size)), np.empty((self.size, parameters))
        states, state_by = np.empty((len(slots), self._wiring.solved)), np.empty((self._wiring.total, parameters))
        failures = np.zeros((len(slots), 2), np.int64)
        failed = 0
        for name, times, schedule, watched, skipped, offset, adjoint in self._passes:
            forward = parameters and not adjoint
            if forward and len(schedule.initial):
                state_by.fill(0.0)
            failed = solve_case(
                self._wiring,
                self._pattern,
                schedule,
                slots,
                slopes,
                states,
                state_by if forward else self._no_derivatives,
                watched,
                skipped,
                offset,
                readings,
                readings_by if forward else self._no_derivatives,
                failures,
            )
            if failed and not tolerant:
                when = "" if times is None else f" at time {times[failures[0, 1]]:g}"
                raise SolveError(f"case {name!r} cannot be solved{when}: {_REASONS[Status(failures[0, 0])]}")
            if parameters and adjoint:
                by_parameter = np.zeros((parameters, len(watched)))
                differentiate_steady(
                    self._wiring, self._pattern, schedule, slots[0], slopes, states[0], watched, by_parameter
                )
                readings_by[offset : offset + len(watched)] = by_parameter.T
        if failed:
            readings[failures[:, 0] != Status.SOLVED] = np.nan
        return readings, readings_by
