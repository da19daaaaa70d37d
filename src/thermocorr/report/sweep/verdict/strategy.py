"""Which strategy to use, from the prediction errors of a tier."""

from itertools import takewhile

from thermocorr.printing import counted
from thermocorr.report.numbers import number, ratio
from thermocorr.report.sweep.predictions import SAME_ERROR, Gain, Predictions
from thermocorr.report.sweep.tables.prediction import prediction_ranking
from thermocorr.report.sweep.verdict.answer import Answer, headline, listed, significance


def strategy_answer(tier: str, predictions: Predictions) -> Answer:
    question, best = f"Best prediction, {tier} tier", predictions.best
    winners = [entry.method for entry in predictions.ranking if predictions.ties(entry)]
    reason = (
        f"On {counted(len(best.problems), 'problem')}, {best.method} predicts with an error of {number(best.error)} K, "
        f"against {number(predictions.uncorrelated_error)} K for the uncorrelated model."
    )
    table = prediction_ranking(predictions)
    if best.of_uncorrelated * SAME_ERROR > 1:
        return Answer(question, [], "No method predicts better than the uncorrelated model", reason, table)
    if best.gain:
        reason += f" {_against_plain(best.gain)}"
    if best.failed:
        reason += f" It failed in {counted(best.failed, 'run')}."
    if stopped := [entry.method for entry in predictions.ranking if entry.ranked and entry.stopped]:
        reason += f" The time limit stopped runs of {listed(stopped)}."
    return Answer(question, winners, _headline(predictions, winners), reason, table, _advice(predictions))


def _headline(predictions: Predictions, winners: list[str]) -> str:
    if not predictions.against_best:
        return f"{winners[0]}, the only candidate"
    return headline(winners, next(iter(predictions.against_best.values())))


def _against_plain(gain: Gain) -> str:
    ratios = gain.by_problem
    better = sum(value * SAME_ERROR < 1 for value in ratios.values())
    worse = [problem for problem, value in ratios.items() if value > SAME_ERROR]
    text = (
        f"That is {ratio(gain.ratio.value)} of the error of plain {gain.plain}: "
        f"better on {counted(better, 'problem')} and worse on {len(worse)}"
    )
    if worse:
        worst = max(worse, key=ratios.__getitem__)
        text += f", at worst {ratio(ratios[worst])} times on {worst}"
    return f"{text}. {significance(gain.evidence, 'the difference from plain')}"


def _advice(predictions: Predictions) -> str:
    """A strategy is recommended only where it is shown to beat `plain`, and no plain fit ranks above it."""
    ranked = [entry for entry in predictions.ranking if entry.ranked]
    leading = {entry.method: entry.gain for entry in takewhile(lambda entry: entry.gain, ranked)}
    better = {method: gain for method, gain in leading.items() if gain and gain.ratio.value * SAME_ERROR < 1}
    if shown := [method for method, gain in better.items() if gain.evidence.significant]:
        why = "" if shown[0] == predictions.best.method else ", the best that is shown to beat plain"
        return f"Use {shown[0]}{why}."
    if better:
        return f"Try {next(iter(better))}, but check it on a held-out case: it is not shown to beat plain."
    return "No strategy beats the best plain fit." if any(entry.gain for entry in ranked) else ""
