"""Torralbo et al. (2018), Figures 6, 10 and 11: one step from a start at c0 times the reference.

The step is taken here and not by the `jacobian` algorithm, because the figures go on where parameters turn negative.
"""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from numpy.linalg import norm
from scipy.optimize import brentq

from thermocorr.arrays import Floats
from thermocorr.problems.variant import Variant
from thermocorr.reproduce.checks import matching
from thermocorr.reproduce.rows import Curves, Row, Section
from thermocorr.reproduce.torralbo import ALL_LINKS, forward_jacobian, four_nodes
from thermocorr.reproduce.trials import Entries, catalogue_entries, pose, problem_from

Measures = Callable[[float], dict[str, float]]
Quoted = list[tuple[str, float, float, float]]  # quantity, start factor, value, tolerance

_LEAST = "least parameter"
_SHAPE = 0.2  # the text says parabolic or linear, flat or diagonal; a fifth of the way from one to the other


def _linearised_box() -> Variant:
    """As in the paper's section 6, with radiation linearised at each case's surroundings."""
    entries = catalogue_entries("phi-ele4")
    for conductor in entries["conductors"]:
        if "radiative" in conductor:
            conductor["linear"] = f"{conductor.pop('radiative')} * 4 * {entries['sigma']} * surroundings^3"
    for case in entries["cases"].values():
        case["signals"] = {"surroundings": 273.15 + case["boundaries"]["radiative-interface"]}
    return pose(problem_from(entries))


def _one_step(variant: Variant, moved: int, step: float, factor: float) -> dict[str, float]:
    """All parameters start at the factor, and the first `moved` of them are corrected."""
    objective, reference = variant.objective(), np.asarray(variant.reference)
    point = factor * reference
    residuals, jacobian = objective.residuals(point), forward_jacobian(objective, point, step)[:, :moved]
    correction = np.linalg.lstsq(jacobian, -residuals)[0]
    point[:moved] += correction
    measures = {
        "correction": norm(correction),
        "parameter error": norm((point - reference)[:moved]),
        "next start factor": norm(point) / norm(reference),
        _LEAST: point.min(),
    }
    cases = [entry.case for entry in objective.readings]
    for name, values in {"start RSS": residuals, "linearised RSS": residuals + jacobian @ correction}.items():
        for case, part in zip(cases, np.split(values, len(cases)), strict=True):
            measures[f"{name} {case}" if len(cases) > 1 else name] = norm(part)
    return {name: float(value) for name, value in measures.items()}


def _curves(name: str, measures: Measures, factors: Floats, points: Quoted, *omitted: str) -> Curves:
    samples = [measures(factor) for factor in factors]
    shown = [key for key in samples[0] if key not in (_LEAST, *omitted)]
    ours = {key: np.array([sample[key] for sample in samples]) for key in shown}
    return Curves(name, factors, ours, [(key, factor, value) for key, factor, value, _ in points])


def _quoted(measures: Measures, points: Quoted) -> list[Row]:
    return [
        matching(f"{key} at c0 = {factor}", value, measures(factor)[key], digit) for key, factor, value, digit in points
    ]


def _exponent(measures: Measures, expected: float) -> Row:
    near, far = (sum(measures(1 + side)["linearised RSS hot"] for side in (-away, away)) for away in (0.1, 0.2))
    return matching(
        "power of |c0 - 1| with which the linearised RSS grows", expected, float(np.log2(far / near)), _SHAPE
    )


def start_factor_curves(paper: Entries) -> Iterator[Section]:
    measures = partial(_one_step, pose(four_nodes(), free=ALL_LINKS), 3, paper["step"])
    points = paper["figure_6"]
    curves = _curves("figure-6", measures, np.linspace(0, 2.5, 51), points, "linearised RSS", "next start factor")
    note = (
        "All parameters start at c0 times their true values, and one step corrects x1 to x3. Parameters are in W/K "
        "and RSS in K; the published points are those of the text."
    )
    yield Section("Figure 6", "start factor, four-node model", note, _quoted(measures, points), curves)

    box, factors = _linearised_box(), np.linspace(0.2, 2, 37)
    measures, points = partial(_one_step, box, 5, paper["step"]), paper["figure_10"]
    negative = brentq(lambda factor: measures(factor)[_LEAST], 1, 2)
    rows = [
        *_quoted(measures, points),
        matching("c0 from which a parameter turns negative", paper["first_negative_factor"], negative, 0.01),
        _exponent(measures, paper["rss_exponents"]["Figure 10"]),
    ]
    curves = _curves("figure-10", measures, factors, points)
    note = "x2 to x6 of phi-ele4 are corrected, with its radiation linearised as in the paper."
    yield Section("Figure 10", "start factor, electronics box", note, rows, curves)

    measures = partial(_one_step, box, 4, paper["step"])
    slope = (measures(1.1)["next start factor"] - measures(0.9)["next start factor"]) / 0.2
    rows = [
        _exponent(measures, paper["rss_exponents"]["Figure 11"]),
        matching("slope of the next start factor at c0 = 1", paper["next_factor_slope"], slope, _SHAPE),
    ]
    note = (
        "x6 starts at c0 times its reference like the others, and stays there. The text gives only the curves' shapes."
    )
    curves = _curves("figure-11", measures, factors, [])
    yield Section("Figure 11", "the same without correcting x6", note, rows, curves)
