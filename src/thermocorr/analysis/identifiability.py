"""What a test can and cannot identify, from the singular values of its scaled Jacobian.

Throughout, `sensitivities` has a row per reading and a column per parameter, and holds the change of that reading,
in units of its noise, for a change of the parameter by 100 %. The analysis is local: it holds near the parameter
values at which the Jacobian was taken.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse.csgraph import connected_components

from thermocorr.arrays import Bools, Floats

EXACT_ACCURACY = 1e-9  # of exact sensitivities, relative to the largest singular value
# Beyond this relative standard error, a 95 % interval reaches from nothing to twice the value.
LARGEST_ERROR = 0.5
_NULL_SHARE = 1e-3
_LINKING_CORRELATION = 0.3


@dataclass(frozen=True)
class Identifiability:
    singular_values: Floats  # one a parameter, falling; in units of the noise
    directions: Floats  # a row per singular value
    numerical_rank: int
    influence: Floats  # per parameter, the length of its column
    relative_errors: Floats  # standard errors; infinite where no amount of such data would do
    correlations: Floats

    @property
    def rank(self) -> int:
        """How many combinations of the parameters stand out of the noise."""
        return min(int((self.singular_values > 1).sum()), self.numerical_rank)

    @property
    def identifiable(self) -> Bools:
        return self.relative_errors <= LARGEST_ERROR

    @property
    def unobservable(self) -> Bools:
        """Not identifiable even if all other parameters were known."""
        negligible: Bools = self.influence <= 10 * EXACT_ACCURACY * self.singular_values[0]
        return ~self.identifiable & (negligible | (self.influence < 1 / LARGEST_ERROR))

    def confounded(self) -> list[list[int]]:
        """Groups of parameters that each have an effect, but can stand in for one another."""
        lost = ~self.identifiable & ~self.unobservable
        links = (np.abs(self.correlations) > _LINKING_CORRELATION) & np.outer(lost, lost)
        _, group = connected_components(links, directed=False)
        groups = [np.flatnonzero(group == label).tolist() for label in dict.fromkeys(group[lost])]
        return [members for members in groups if len(members) > 1]

    def loosest_change(self, group: list[int]) -> Floats:
        """The relative changes of the group's members that the readings resist least; the largest is 1."""
        spread = self.directions[:, group] / _floored(self.singular_values)[:, None]
        change: Floats = np.linalg.svd(spread, full_matrices=False)[2][0]
        return change / float(change[np.abs(change).argmax()])


def analyse(sensitivities: Floats, accuracy: float = EXACT_ACCURACY) -> Identifiability:
    count = sensitivities.shape[1]
    triangle = np.linalg.qr(sensitivities, mode="r")
    _, singular, directions = np.linalg.svd(np.pad(triangle, ((0, count - len(triangle)), (0, 0))))
    rank = int((singular > accuracy * singular[0]).sum())
    errors = np.linalg.norm(directions[:rank] / singular[:rank, None], axis=0)
    # An inaccurate Jacobian tilts the null space a little towards parameters that are not in it.
    leakage = min(0.1, max(_NULL_SHARE, 10 * accuracy))
    errors[np.linalg.norm(directions[rank:], axis=0) > leakage] = np.inf
    null = np.arange(count) >= rank
    spread = directions / np.where(null, _floored(singular).min() * 1e-3, _floored(singular))[:, None]
    spread[np.ix_(null, np.isfinite(errors))] = 0.0
    spread /= np.linalg.norm(spread, axis=0)
    return Identifiability(singular, directions, rank, np.linalg.norm(triangle, axis=0), errors, spread.T @ spread)


def _floored(singular: Floats) -> Floats:
    return np.maximum(singular, EXACT_ACCURACY * (float(singular[0]) or 1.0))
