"""Choosing the default scheme's steps once, before a fit, so that the objective is smooth in the parameters."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from thermocorr.arrays import Floats, Ints
from thermocorr.errors import SolveError
from thermocorr.network.model import LoadCase, Network, Scheme
from thermocorr.network.solver import Request, Solver

TOLERANCE = 1e-4  # degrees, at every node and sample
MAX_SUBSTEPS = 4096
_LEAST_INCREASE = 0.5  # of the number of steps, a round
_ORDER = 4


def with_accurate_steps(network: Network, case: LoadCase, value_sets: Sequence[Mapping[str, float]]) -> LoadCase:
    """The case with steps so short that halving them changes no sample by more than TOLERANCE.

    That holds at each of `value_sets`. A steady case, or one whose scheme takes one step a sample, is returned as is.
    """
    if case.times is None or case.scheme is not Scheme.SDIRK4:
        return case
    substeps = np.ones(len(case.times) - 1, np.int64) if case.substeps is None else case.substeps
    for values in value_sets:
        substeps = _refine(network, case, values, substeps)
    return replace(case, substeps=substeps)


def _refine(network: Network, case: LoadCase, values: Mapping[str, float], substeps: Ints) -> Ints:
    def solve(steps: Ints) -> Floats:
        request = Request(replace(case, substeps=steps), network.solved)
        return Solver(network, [request], (), values).solve(np.empty(0)).reshape(request.shape)

    while substeps.max() <= MAX_SUBSTEPS:
        try:
            error = solve(substeps) - solve(2 * substeps)
        except SolveError:
            # A long step can overshoot absolute zero where the true solution does not.
            if substeps.max() * 4 > MAX_SUBSTEPS:
                raise
            substeps = 4 * substeps
            continue
        if np.abs(error).max() <= TOLERANCE:
            return substeps
        halvings = _halvings(np.abs(error), substeps)
        substeps = np.maximum(np.minimum(substeps << halvings, MAX_SUBSTEPS), substeps << (halvings > 0))
    raise SolveError(
        f"case {case.name!r} needs more than {MAX_SUBSTEPS} steps between two samples; sample it more often"
    )


def _halvings(errors: Floats, substeps: Ints) -> Ints:
    """How often to halve each interval's steps. A round is two whole solves, so it must not be timid."""
    # Error made early lingers, so refine where it grows and not where it shows.
    growth = np.diff(errors, axis=0).max(axis=1)
    growth[np.flatnonzero(errors.max(axis=1) > TOLERANCE)[-1] :] = 0.0
    halvings: Ints = np.ceil(np.log2(np.maximum(growth / TOLERANCE, 1.0)) / _ORDER).astype(np.int64)
    worst_first = np.argsort(-growth, kind="stable")
    added_before = np.cumsum(substeps[worst_first]) - substeps[worst_first]
    chosen = worst_first[(added_before < _LEAST_INCREASE * substeps.sum()) & (growth[worst_first] > 0)]
    halvings[chosen] = np.maximum(halvings[chosen], 1)
    return halvings
