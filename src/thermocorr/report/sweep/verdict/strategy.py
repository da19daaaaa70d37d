"""Which strategy to use, from the prediction errors of a tier."""

from thermocorr.printing import counted
from thermocorr.report.numbers import number, ratio
from thermocorr.report.sweep.predictions import SAME_ERROR, Gain, Predictions
from thermocorr.report.sweep.tables.prediction import prediction_ranking
from thermocorr.report.sweep.verdict.answer import Answer, listed, significance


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
    headline = _headline(predictions, winners)
    return Answer(question, winners, headline, reason, table, _advice(predictions))


def _headline(predictions: Predictions, winners: list[str]) -> str:
    tests = predictions.against_best.values()
    if not tests:
        return f"{winners[0]}, the only candidate"
    if any(evidence.too_little for name, evidence in predictions.against_best.items() if name not in winners):
        return f"{listed(winners)} {'leads' if len(winners) == 1 else 'tie for the lead'}, on too little evidence"
    return winners[0] if len(winners) == 1 else f"a tie between {listed(winners)}"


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
    """A strategy is recommended only where it is shown to beat `plain`."""
    gains = {entry.method: entry.gain for entry in predictions.ranking if entry.ranked and entry.gain}
    better = {method: gain for method, gain in gains.items() if gain.ratio.value * SAME_ERROR < 1}
    leaders = [entry.method for entry in predictions.ranking if predictions.ties(entry) and entry.method in better]
    if shown := [method for method in leaders if better[method].evidence.significant]:
        return f"Use {shown[0]}."
    if leaders:
        return f"Try {leaders[0]}, but check it on a held-out case: it is not shown to beat plain."
    return "No strategy is shown to beat the best plain fit." if gains else ""
