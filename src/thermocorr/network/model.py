"""A thermal network and its load cases, as plain descriptions.

Every solved node i obeys  C_i dT_i/dt = Q_i + sum GL_ij (T_j - T_i) + sum sigma GR_ij (T_j^4 - T_i^4).
Temperatures are in the user's scale, whose absolute zero the network states.
"""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

import numpy as np

from thermocorr.arrays import Floats, Ints
from thermocorr.network.expression import ZERO, Expression

STEFAN_BOLTZMANN = 5.670374419e-8


class Scheme(StrEnum):
    SDIRK4 = "sdirk4"
    BACKWARD_EULER = "backward-euler"
    CRANK_NICOLSON = "crank-nicolson"


@dataclass(frozen=True, slots=True)
class Table:
    """A factor that depends on temperature: linear between its points and constant beyond them."""

    temperatures: tuple[float, ...]
    factors: tuple[float, ...]

    def at(self, temperatures: Floats) -> tuple[Floats, Floats]:
        """The factors, and their derivatives by temperature."""
        slopes = np.concatenate([[0.0], np.diff(self.factors) / np.diff(self.temperatures), [0.0]])
        segments = np.searchsorted(self.temperatures, temperatures, side="right")
        return np.interp(temperatures, self.temperatures, self.factors), slopes[segments]


@dataclass(frozen=True, slots=True)
class Node:
    name: str
    capacity: Expression = ZERO
    table: Table | None = None


@dataclass(frozen=True, slots=True)
class Conductor:
    """A linear or radiative link. Its table, if any, is read at the mean temperature of the two ends."""

    between: tuple[str, str]
    value: Expression
    radiative: bool = False
    table: Table | None = None


@dataclass(frozen=True, eq=False)
class Drive:
    """A load or boundary temperature: `value`, times `profile` (one entry per time of the case) if there is one.

    Between two times a profile is interpolated, or stays at the earlier entry if `held`.
    """

    value: Expression
    profile: Floats | None = None
    held: bool = False

    def ends(self, intervals: int) -> tuple[Floats, Floats]:
        """The profile just after the start, and just before the end, of each interval."""
        if self.profile is None:
            return np.ones(intervals), np.ones(intervals)
        return self.profile[:-1], self.profile[:-1] if self.held else self.profile[1:]


@dataclass(frozen=True, eq=False)
class LoadCase:
    """A steady case (no `times`) or a transient one, which starts at `times[0]`.

    `initial` gives each node's first temperature, or is the steady case to start from. In a steady case it is an
    optional first guess. `substeps` divides each interval between two times; the default is one step.
    """

    name: str
    boundaries: Mapping[str, Drive]
    loads: Mapping[str, Drive] = field(default_factory=dict)
    times: Floats | None = None
    initial: "Mapping[str, Expression] | LoadCase" = field(default_factory=dict)
    scheme: Scheme = Scheme.SDIRK4
    substeps: Ints | None = None


@dataclass(frozen=True, eq=False)
class Network:
    nodes: tuple[Node, ...]
    boundaries: tuple[str, ...]
    conductors: tuple[Conductor, ...]
    sigma: float = STEFAN_BOLTZMANN
    absolute_zero: float = -273.15

    @property
    def solved(self) -> tuple[str, ...]:
        return tuple(node.name for node in self.nodes)

    def expressions(self) -> list[Expression]:
        """Capacities, then conductor values."""
        return [node.capacity for node in self.nodes] + [conductor.value for conductor in self.conductors]

    def floating_nodes(self, values: Mapping[str, float], *, steady: bool) -> list[str]:
        """Nodes whose temperature nothing settles: no path to a boundary nor, in a transient, to a capacity."""
        neighbours = defaultdict(list)
        for conductor in self.conductors:
            if conductor.value.evaluate(values) != 0:
                first, second = conductor.between
                neighbours[first].append(second)
                neighbours[second].append(first)
        pending = list(self.boundaries)
        if not steady:
            pending += [node.name for node in self.nodes if node.capacity.evaluate(values) != 0]
        reached = set(pending)
        while pending:
            found = set(neighbours[pending.pop()]) - reached
            reached |= found
            pending += found
        return [name for name in self.solved if name not in reached]
