"""Klement (2014): how fast the two Broyden updates converge, and how they compare with stochastic methods."""

import math
from collections.abc import Iterator
from statistics import median
from typing import Any

from thermocorr.harness.storage.records import RunRecord
from thermocorr.reproduce.checks import claimed, matching, no_worse, not_comparable
from thermocorr.reproduce.rows import Row, Section, of_fit
from thermocorr.reproduce.trials import Entries, fit, pose

_AS_PUBLISHED: dict[str, Any] = {"restarts": 0, "patience": 30}
_SOLVED, _NEAR = 1e-5, 1e-3  # K above the least RSS: the paper's numerical limit, and a practical one
_HALF_AN_ITERATION = 0.5  # the rates are given as whole numbers
_SEEDS = 5
_STOCHASTIC_BUDGET = 30_000


def convergence_rates(paper: Entries) -> Iterator[Section]:
    rows: list[Row] = []
    for problem, rates in paper["rates"].items():
        variant, least, margin = pose(problem), 0.0, _SOLVED
        if problem in paper["least_rss"]:
            least, margin = fit(variant, "trf").rss or 0.0, _NEAR
            rows += of_fit(problem, [matching("least RSS, K", paper["least_rss"][problem], least, 1e-4)])
        for algorithm, rate in rates.items():
            record = fit(variant, algorithm, **_AS_PUBLISHED)
            solves, rss = _arrival(record, least + margin)
            decades = math.log10(((record.rss_start or 0.0) - least) / max(rss - least, margin))
            ours = (solves - 1 - len(record.found)) / decades
            rows += of_fit(f"{problem}, {algorithm}", [no_worse("iterations a decade", rate, ours, _HALF_AN_ITERATION)])
    note = (
        "RSS is the root sum of squares of the temperature errors, and a decade divides it by ten (equation 11). "
        f"We run without restarts, down to {_SOLVED:g} K, or to {_NEAR:g} K above the least RSS where that is not 0. "
        "The paper gives neither its bounds nor its difference step; ours were chosen on these problems."
    )
    yield Section("Figures 2 to 4", "convergence rates", note, rows)


def stochastic_methods(paper: Entries) -> Iterator[Section]:
    variant, most, advantage = pose("klement4-determined"), paper["most_broyden_solves"], paper["least_advantage"]
    broyden = max(_arrival(fit(variant, name, **_AS_PUBLISHED), _NEAR)[0] for name in ("broyden", "broyden-klement"))
    rows = [claimed("the slower Broyden update: solves", most, broyden, up_to=most)]
    for algorithm, solves in paper["stochastic_solves"].items():
        records = (
            fit(variant, algorithm, seed=seed, cost=_STOCHASTIC_BUDGET, tolerance=_NEAR) for seed in range(_SEEDS)
        )
        ours = min(median(_arrival(record, _NEAR)[0] for record in records), _STOCHASTIC_BUDGET)
        rows += [
            not_comparable(f"{algorithm}: solves", solves, ours, "the paper quotes another author's model"),
            claimed(f"{algorithm}: times as many as Broyden", advantage, ours / broyden, above=advantage),
        ]
    note = (
        f"The paper concludes that a Broyden update needs at most {most} solves, and a stochastic method at least "
        f"{advantage} times as many. Ours are all on klement4-determined, down to {_NEAR:g} K: the median of {_SEEDS} "
        f"seeds, with at most {_STOCHASTIC_BUDGET:,} solves."
    )
    yield Section("Figure 6", "stochastic methods", note, rows)


def _arrival(record: RunRecord, level: float) -> tuple[float, float]:
    """The solves spent when the RSS first reached this level (infinite if it never did), and the RSS then."""
    curve = zip(record.curve.cost or (), record.curve.rss, strict=True)
    return next(((cost, rss) for cost, rss in curve if rss is not None and rss <= level), (math.inf, level))
