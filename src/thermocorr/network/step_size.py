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
_WORST_SHARE = 0.05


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
        too_large = np.flatnonzero(np.abs(error).max(axis=1) > TOLERANCE)
        if len(too_large) == 0:
            return substeps
        # Error made early lingers, so refine where it grows and not where it shows.
        growth = np.diff(np.abs(error), axis=0).max(axis=1)
        growth[too_large[-1] :] = 0.0
        substeps = np.where(growth >= _WORST_SHARE * growth.max(), 2 * substeps, substeps)
    raise SolveError(
        f"case {case.name!r} needs more than {MAX_SUBSTEPS} steps between two samples; sample it more often"
    )
