"""Compiling or loading every kernel ahead of a timed run."""

from functools import cache

import numpy as np

from thermocorr.network.expression import Expression
from thermocorr.network.model import Conductor, Drive, LoadCase, Network, Node
from thermocorr.network.solver import Request, Solver

_ENOUGH_FOR_EVERY_PATH = 64  # parameters for the adjoint, and members for the population kernel


@cache
def load_kernels() -> None:
    one = Expression.number(1.0)
    network = Network((Node("node"),), ("wall",), (Conductor(("node", "wall"), one),))
    free = [f"p{index}" for index in range(_ENOUGH_FOR_EVERY_PATH)]
    solver = Solver(network, [Request(LoadCase("case", {"wall": Drive(one)}), ["node"])], free, {})
    solver.linearise(np.ones(len(free)))
    solver.solve_batch(np.ones((_ENOUGH_FOR_EVERY_PATH, len(free))))
