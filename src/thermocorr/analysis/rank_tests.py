"""Whether one method needs less effort than another by more than chance."""

import numpy as np
from scipy import special

from thermocorr.arrays import Floats

_EXACT_PAIRS = 200


def mean_ranks(values: Floats) -> Floats:
    """From 1, with tied values sharing the mean of their ranks."""
    _, places, counts = np.unique(values, return_inverse=True, return_counts=True)
    ranks: Floats = (np.cumsum(counts) - (counts - 1) / 2)[places]
    return ranks


def signed_rank_p(first: Floats, second: Floats) -> float:
    """Wilcoxon's two-sided signed-rank test on the logarithms of paired efforts.

    Solving what the other did not is the largest difference, and equal pairs are dropped. The distribution is counted
    out here because such infinite differences tie, and with ties SciPy has only an approximation or slow permutations.
    """
    differ = first != second
    with np.errstate(divide="ignore"):
        differences = (np.log(first[differ]) - np.log(second[differ])).round(12)
    doubled = (2 * mean_ranks(np.abs(differences))).astype(int)
    smaller_sum = int(min(doubled[differences > 0].sum(), doubled[differences < 0].sum()))
    if len(doubled) > _EXACT_PAIRS:
        return float(2 * special.ndtr((2 * smaller_sum - doubled.sum()) / np.linalg.norm(doubled)))
    chances = np.zeros(doubled.sum() + 1)
    chances[0] = 1.0
    for rank in doubled:
        chances = (chances + np.roll(chances, rank)) / 2
    return min(1.0, 2 * float(chances[: smaller_sum + 1].sum()))


def holm(p_values: Floats) -> Floats:
    """Adjusted for the whole family of tests (Holm 1979)."""
    order = np.argsort(p_values)
    adjusted = np.empty(len(order))
    adjusted[order] = np.maximum.accumulate(p_values[order] * np.arange(len(order), 0, -1))
    return np.minimum(adjusted, 1.0)
