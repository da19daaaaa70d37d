"""A sweep's methods in a paragraph for a publication, and the sources to cite."""

from thermocorr.printing import listing
from thermocorr.report.sweep.conditions import conditions
from thermocorr.report.sweep.targets import DEFINITIONS, stand_ins
from thermocorr.report.sweep.tiers import Tiers

_METER = (
    "Every method got the same readings, start, bounds and budget, and reached the model only through a meter. Its "
    "cost is the number of solves, with a Jacobian charged as one solve a parameter. A method's own estimate was "
    "scored if it gave one, and else the best point that it had solved."
)
_TESTS = (
    "Methods were compared by Wilcoxon's signed-rank test on logarithms, with Holm's correction for the number of "
    "comparisons. Variants of one network count as one observation. Intervals are percentiles of 2,000 bootstrap "
    "resamples."
)
_OUR_SOURCES = (
    "F. Wilcoxon (1945), Individual comparisons by ranking methods, Biometrics Bulletin 1, 80",
    "S. Holm (1979), A simple sequentially rejective multiple test procedure, Scand. J. Statist. 6, 65",
    "J. Moré and S. Wild (2009), Benchmarking derivative-free optimization algorithms, SIAM J. Optim. 20, 172",
    "T. Gneiting and A. Raftery (2007), Strictly proper scoring rules, prediction, and estimation, J. Amer. Statist. "
    "Assoc. 102, 359",
)


def methods_text(tiers: Tiers) -> list[str]:
    """The paragraph, and then one each for the sources of the algorithms, of the problems and of the statistics."""
    results = tiers.results
    versions = " and ".join(dict.fromkeys(sweep.versions.get("thermocorr", "") for sweep in results.sweeps))
    suites = list(dict.fromkeys(info.suite for info in results.problems.values() if info.suite))
    where = f", on the suite{'s' * (len(suites) > 1)} {listing(suites)}" if suites else ""
    sentences = [
        f"The methods were compared with thermocorr {versions}{where}.",
        _METER,
    ]
    if "paper" in tiers.parts:
        sentences += [DEFINITIONS["temperature"], stand_ins(tiers.paper.results), DEFINITIONS["parameters"]]
    for tier, predictions in tiers.predictions.items():
        sentences += [f"The {tier} tier is ranked by the RMS error in held-out cases.", conditions(predictions)]
    algorithms = {info.name: f"{info.name}: {info.source}" for info in results.algorithms.values() if info.source}
    problems = dict.fromkeys(info.source for info in results.problems.values() if info.source)
    sources = {"the algorithms": algorithms.values(), "the problems": problems, "the statistics": _OUR_SOURCES}
    cited = [
        f"Sources of {kind}. {'. '.join(each.rstrip('.') for each in own)}." for kind, own in sources.items() if own
    ]
    return [" ".join(filter(None, [*sentences, _TESTS, results.published_note])), *cited]
