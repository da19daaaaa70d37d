"""Soderstrom and Halvarsson (1999): the conclusions that they draw from their tables, tested on ours."""

from typing import NamedTuple

import numpy as np

from thermocorr.arrays import Floats
from thermocorr.reproduce.checks import claimed
from thermocorr.reproduce.rows import Section, of_fit

TRUTH = np.array([10.0, 15.0])


class Estimate(NamedTuple):
    values: Floats  # R and C
    rejected: float  # the share of records that fail the split-half test


Estimates = dict[tuple[str, str, int | str], Estimate]  # by table, method and order


def conclusions(theirs: Estimates, ours: Estimates) -> Section:
    rows = []
    for ((claim, detail), published), ratio in zip(_ratios(theirs).items(), _ratios(ours).values(), strict=True):
        rows += of_fit(claim, [claimed(detail, published, ratio, above=1)])
    note = "Each is a ratio of relative biases, from the paper's tables and from ours. It holds if it is above 1."
    return Section("Conclusions", "sections 5.7 and 6", note, rows)


def _ratios(found: Estimates) -> dict[tuple[str, str], float]:
    bias = {key: np.abs(estimate.values / TRUTH - 1) for key, estimate in found.items()}
    ratios = {}
    for method in ("direct-time", "direct-frequency"):
        coarse, fine, filtered = bias["Table 4", method, 10], bias["Table 4", method, 40], bias["Table 6", method, 10]
        ratios["a higher order lessens the bias", f"{method}, 10 and 40"] = coarse.sum() / fine.sum()
        ratios["C is more biased than R", f"{method}, order 40"] = fine[1] / fine[0]
        ratios["the prefilter helps without noise", f"{method}, order 10"] = coarse.sum() / filtered.sum()
    for method in ("arx-frequency", "arx-poles", "arx-indirect"):
        raw, filtered = bias["Table 10", method, 8], bias["Table 12", method, 8]
        ratios["the prefilter helps against noise", f"{method}, order 8"] = raw.sum() / filtered.sum()
    direct, indirect = bias["Table 4", "direct-time", 10], bias["Table 5", "arx-frequency", 10]
    ratios["direct methods need higher orders", "direct-time and arx-frequency, order 10"] = (
        direct.sum() / indirect.sum()
    )
    direct, indirect = bias["Table 9", "direct-time", 50], bias["Table 10", "arx-frequency", 12]
    ratios["noise harms indirect methods more", "arx-frequency and direct-time, highest orders"] = (
        indirect.sum() / direct.sum()
    )
    return {claim: float(ratio) for claim, ratio in sorted(ratios.items())}
