"""Which method to use, from the prediction errors of a tier."""

import re
from itertools import takewhile

import numpy as np

from thermocorr.printing import counted
from thermocorr.report.numbers import number, ratio
from thermocorr.report.sweep.conditions import scope
from thermocorr.report.sweep.predictions import SAME_ERROR, Comparison, Predictions
from thermocorr.report.sweep.tables.prediction import prediction_ranking
from thermocorr.report.sweep.verdict.answer import Answer, headline, listed, significance

_MOST_WARNINGS = 3


def strategy_answer(question: str, predictions: Predictions) -> Answer:
    best, table = predictions.best, prediction_ranking(predictions)
    winners = [entry.method for entry in predictions.ranking if predictions.ties(entry)]
    reason = (
        f"On {counted(len(best.problems), 'problem')}, {best.method} predicts with an error of {number(best.error)} K, "
        f"against {number(predictions.uncorrelated_error)} K for the uncorrelated model."
    )
    if best.of_uncorrelated * SAME_ERROR > 1:
        nobody = "No method predicts better than the uncorrelated model"
        return Answer(question, [], nobody, reason, table, caution=harm(predictions))
    if best.gain:
        reason += f" {against(best.gain, f'plain {best.gain.other}', predictions)}"
    elif rival := next(iter(predictions.against_best), None):
        reason += f" Next is {rival}. {against(predictions.against_best[rival], best.method, predictions)}"
    if best.failed:
        reason += f" {best.method} failed in {counted(best.failed, 'run')}."
    if stopped := [entry.method for entry in predictions.ranking if entry.ranked and entry.stopped]:
        reason += f" The time limit stopped runs of {listed(stopped)}."
    words, caution = _headline(predictions, winners), f"{scope(predictions)} {harm(predictions)}"
    return Answer(question, winners, words, reason, table, _advice(predictions), caution)


def _headline(predictions: Predictions, winners: list[str]) -> str:
    if not predictions.against_best:
        return f"{winners[0]}, the only candidate"
    return headline(winners, next(iter(predictions.against_best.values())).evidence)


def against(comparison: Comparison, other: str, predictions: Predictions, subject: str = "That") -> str:
    value, lower, upper = map(ratio, comparison.ratio)
    observed, unit = comparison.observed, predictions.unit
    text = f"{subject} is {value}{f' ({lower} to {upper})' * (lower != upper)} times that of {other}: "
    better, worse = np.count_nonzero(observed * SAME_ERROR < 1), np.count_nonzero(observed > SAME_ERROR)
    text += f"better on {better} of {counted(len(observed), unit)} and worse on {worse}"
    worst = max(comparison.by_problem, key=comparison.by_problem.__getitem__)
    if len(comparison.by_problem) > 1 and comparison.by_problem[worst] > SAME_ERROR:
        text += f", at worst {ratio(comparison.by_problem[worst])} times on {worst}"
    return f"{text}. {significance(comparison.evidence, 'the difference', f'{unit}s')}"


def harm(predictions: Predictions) -> str:
    """How often correlating made the prediction worse: for the best method, and for those that did so most."""
    harmful = sorted((e for e in predictions.ranking if e.harmful), key=lambda entry: -entry.harmful / entry.runs)
    if not harmful:
        return "No fit predicted worse than the uncorrelated model."
    named = {entry.method: entry for entry in (predictions.best, *harmful[:_MOST_WARNINGS])}
    counts = [f"{name} in {entry.harmful} of {entry.runs}" for name, entry in named.items()]
    others = sum(entry.method not in named for entry in harmful)
    more = f"; {counted(others, 'other method')} less often" * (others > 0)
    return f"Fits that predicted worse than the uncorrelated model: {', '.join(counts)}{more}."


def _advice(predictions: Predictions) -> str:
    """A strategy is recommended only where it is shown to beat `plain`, and no plain fit ranks above it."""
    ranked = [entry for entry in predictions.ranking if entry.ranked]
    leading = {entry.method: entry.gain for entry in takewhile(lambda entry: entry.gain, ranked)}
    better = {method: gain for method, gain in leading.items() if gain and gain.ratio.value * SAME_ERROR < 1}
    if shown := [method for method, gain in better.items() if gain.evidence.significant]:
        where = (
            "" if predictions.by_network else " for this model" if predictions.networks == 1 else " for these models"
        )
        why = "" if shown[0] == predictions.best.method else ", the best that is shown to beat plain"
        return f"Use {_choice(shown[0])}{where}{why}."
    if better:
        return f"Try {_choice(next(iter(better)))}, but check it on a held-out case: it is not shown to beat plain."
    return "No strategy beats the best plain fit." if any(entry.gain for entry in ranked) else ""


def _choice(method: str) -> str:
    """How far off a twin is, is a condition of the sweep and nothing to recommend."""
    return re.sub(r" \[\S+ % off\]", "", method)
