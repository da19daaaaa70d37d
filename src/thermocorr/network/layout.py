"""Laying a network and its load cases out as the kernels' arrays."""

import numpy as np

from thermocorr.arrays import Floats, Indices
from thermocorr.network.expression import Expression
from thermocorr.network.kernels.structures import Pattern, Schedule, Wiring
from thermocorr.network.model import LoadCase, Network, Scheme
from thermocorr.network.sparsity import analyse, find_cells

_GUESS_ABOVE_ABSOLUTE_ZERO = 300.0

# Butcher matrices of the implicit stages. All are stiffly accurate: the last stage is the new state.
_BUTCHER = {
    Scheme.BACKWARD_EULER: [[1.0]],
    Scheme.CRANK_NICOLSON: [[0.5]],
    # L-stable, order 4: Hairer and Wanner, Solving Ordinary Differential Equations II, section IV.6.
    Scheme.SDIRK4: [
        [1 / 4, 0, 0, 0, 0],
        [1 / 2, 1 / 4, 0, 0, 0],
        [17 / 50, -1 / 25, 1 / 4, 0, 0],
        [371 / 1360, -137 / 2720, 15 / 544, 1 / 4, 0],
        [25 / 24, -49 / 48, 125 / 16, -85 / 12, 1 / 4],
    ],
}


def _stages(scheme: Scheme) -> Floats:
    """The scheme in terms of stage temperatures, a form that also holds for nodes without capacity."""
    butcher = np.array(_BUTCHER[scheme])
    diagonal = butcher[0, 0]
    times = np.ones(1) if scheme is Scheme.CRANK_NICOLSON else butcher.sum(axis=1)
    weights = -diagonal * np.tril(np.linalg.inv(butcher), -1)
    return np.column_stack([times, np.full(len(times), 1 / diagonal), weights])


class Layout:
    """Numbers the nodes and collects, in `expressions`, a slot for every value that the kernels read."""

    def __init__(self, network: Network, dense: bool | None = None) -> None:
        self.network = network
        self.index = {name: index for index, name in enumerate((*network.solved, *network.boundaries))}
        self.expressions = network.expressions()
        self.pattern, self.wiring = self._wire(dense)

    def add_slot(self, expression: Expression) -> int:
        self.expressions.append(expression)
        return len(self.expressions) - 1

    def schedule(self, case: LoadCase) -> Schedule:
        drives, profiles = [], []
        named = [*case.loads.items(), *((name, case.boundaries[name]) for name in self.network.boundaries)]
        for name, drive in named:
            if drive.profile is not None:
                profiles.append(drive.profile)
            column = -1 if drive.profile is None else len(profiles) - 1
            drives.append((self.index[name], self.add_slot(drive.value), column, drive.held))
        intervals = np.empty(0) if case.times is None else np.diff(case.times).astype(float)
        return Schedule(
            drives=np.array(drives, np.int64).reshape(-1, 4),
            profiles=np.ascontiguousarray(np.column_stack(profiles), float) if profiles else np.empty((0, 0)),
            initial=self._initial_slots(case),
            intervals=intervals,
            substeps=np.array(np.ones(len(intervals)) if case.substeps is None else case.substeps, np.int64),
            stages=_stages(case.scheme),
            trapezoidal=case.scheme is Scheme.CRANK_NICOLSON,
        )

    def _initial_slots(self, case: LoadCase) -> Indices:
        if isinstance(case.initial, LoadCase):
            return np.empty(0, np.uint32)
        guess = self.add_slot(Expression.number(self.network.absolute_zero + _GUESS_ABOVE_ABSOLUTE_ZERO))
        slots = [self.add_slot(case.initial[name]) if name in case.initial else guess for name in self.network.solved]
        return np.array(slots, np.uint32)

    def _wire(self, dense: bool | None) -> tuple[Pattern, Wiring]:
        network = self.network
        solved, total = len(network.nodes), len(self.index)
        ends = np.array([[self.index[name] for name in link.between] for link in network.conductors], np.int64)
        ends = np.sort(ends.reshape(-1, 2), axis=1)
        a, b = ends.T
        shift = total * np.array([link.radiative for link in network.conductors], np.int64)
        pattern = analyse(solved, ends[b < solved], dense)
        cells = find_cells(pattern, np.concatenate([a, a, b, b]), np.concatenate([a, b, a, b])).reshape(4, -1)
        links = np.ascontiguousarray(np.column_stack([a, b, a + shift, b + shift, *cells]), np.uint32)
        wiring = Wiring(solved, total, float(network.sigma), float(network.absolute_zero), links, *self._tables())
        return pattern, wiring

    def _tables(self) -> tuple[Indices, Floats]:
        tables = [node.table for node in self.network.nodes] + [link.table for link in self.network.conductors]
        points: list[tuple[float, float]] = []
        spans = {None: (0, 0)} | dict.fromkeys(filter(None, tables), (0, 0))
        for table in filter(None, spans):
            spans[table] = (len(points), len(points) + len(table.factors))
            points += zip(np.subtract(table.temperatures, self.network.absolute_zero), table.factors, strict=True)
        per_slot = [spans[table] for table in tables] if points else []
        return np.array(per_slot, np.uint32).reshape(-1, 2), np.array(points, float).reshape(-1, 2)
