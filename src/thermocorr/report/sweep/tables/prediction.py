"""A tier's prediction errors, as tables of text."""

import re
from collections.abc import Sequence

from thermocorr.report.markup import Best, TextTable
from thermocorr.report.numbers import ABSENT, number, percent, ratio
from thermocorr.report.sweep.cells import NOT_APPLICABLE, TIME_LIMIT, UNTESTED, applies
from thermocorr.report.sweep.conditions import conditions, scope
from thermocorr.report.sweep.predictions import SAME_ERROR, Comparison, Predictions, Predictor
from thermocorr.report.sweep.tables.success import p_cell, without_columns
from thermocorr.report.sweep.tiers import AtBudget

UNCORRELATED = "uncorrelated model"
ERROR_NOTE = (
    "The prediction error is the RMS error on the cases that were held out of the fit, as a geometric mean over seeds. "
    "A failed run is charged the worst error on its problem, of any run or of the uncorrelated model. Errors below "
    "1 mK count as 1 mK. Bold marks the least, and any within 5 % of it."
)
OWN_BAND = "*"
_SEED_INTERVAL = "Brackets after an error hold its 95 % bootstrap interval over the seeds, if there are enough."


def ranking_note(predictions: Predictions) -> str:
    note = (
        f"{conditions(predictions)} {ERROR_NOTE} Errors and ratios are geometric means over problems. {_SEED_INTERVAL} "
        "The ratio to plain compares a strategy with the same algorithm without one. Ratios are paired by "
        f"{predictions.unit}: brackets hold their 95 % bootstrap interval over six or more, and p is from Wilcoxon's "
        f"signed-rank test with Holm's correction over the strategies. {scope(predictions)} A method ties with the "
        "best if it is within 5 %, or within 25 % and the same test finds no difference. A method that lacks some of "
        "the problems is not ranked; its ratios are over those that it has."
    )
    return f"{note} {_band_note(predictions)}".strip()


def overview_note(predictions: Predictions) -> str:
    means = f"Errors and ratios are geometric means over problems and seeds. {_SEED_INTERVAL}"
    return f"{conditions(predictions)} {means} {_band_note(predictions)}".strip()


def _band_note(predictions: Predictions) -> str:
    if all(entry.coverage is None for entry in predictions.ranking):
        return ""
    return (
        "Coverage is the share of held-out values inside the 95 % band, and CRPS the continuous ranked probability "
        f"score. The band is thermocorr's own around the method's result, unless {OWN_BAND} marks it as the method's."
    )


def prediction_ranking(predictions: Predictions) -> TextTable:
    rows = [
        [
            entry.method,
            error_cell(predictions, entry),
            ratio(entry.of_uncorrelated),
            _ratio_cell(entry.gain),
            p_cell(entry.gain.evidence) if entry.gain else ABSENT,
            _ratio_cell(predictions.against_best.get(entry.method)),
            place(predictions, entry),
            f"{entry.harmful} of {entry.runs}",
            ABSENT if entry.coverage is None else percent(entry.coverage) + OWN_BAND * entry.own_band,
            number(entry.crps),
            str(entry.failed),
            number(entry.typical_cost, counted=True),
        ]
        for entry in predictions.ranking
    ]
    rows.append([UNCORRELATED, number(predictions.uncorrelated_error), ratio(1), *[ABSENT] * 9])
    header = [
        "method",
        "prediction error (K)",
        "ratio to uncorrelated",
        "ratio to plain",
        "p",
        "ratio to best",
        "place",
    ]
    header += ["worse than uncorrelated", "coverage", "CRPS (K)", "failed runs", "cost of a run"]
    unneeded = [heading for n, heading in enumerate(header) if all(row[n] in (ABSENT, "0") for row in rows)]
    return without_columns(TextTable(header, rows, {"method"}), unneeded)


def budget_table(grid: Sequence[AtBudget]) -> TextTable:
    """The prediction error of each method at each budget, and how often it is worse than that of no fit at all."""
    columns = [
        {entry.method: _budget_cell(at.predictions, entry) for entry in at.predictions.ranking if entry.ranked}
        for at in grid
    ]
    methods = dict.fromkeys(method for column in reversed(columns) for method in column)
    rows = [[method, *(column.get(method, NOT_APPLICABLE) for column in columns)] for method in methods]
    rows.append([UNCORRELATED, *(number(at.predictions.uncorrelated_error) for at in grid)])
    return TextTable(["method", *(at.label for at in grid)], rows, {"method"})


def budget_note(grid: Sequence[AtBudget]) -> str:
    parameters = " n is the number of free parameters." * grid[0].per_parameter
    return f"{conditions(grid[-1].predictions, with_budget=False)}{parameters} {ERROR_NOTE} {_SEED_INTERVAL}"


def _budget_cell(predictions: Predictions, entry: Predictor) -> str:
    cell = error_cell(predictions, entry)
    return type(cell)(f"{cell} ({percent(entry.harmful / entry.runs)})") if entry.harmful else cell


def budget_overview(grid: Sequence[AtBudget], most: int) -> TextTable:
    """The leading methods at the largest budget and the best at each other, without intervals."""
    table = budget_table(grid)
    shown = {UNCORRELATED}.union(*(_leading(at.predictions, 1) for at in grid), _leading(grid[-1].predictions, most))
    rows = [[method, *map(_without_interval, cells)] for method, *cells in table.rows if method in shown]
    return table._replace(rows=rows)


def prediction_overview(predictions: Predictions, most: int) -> TextTable:
    """The leading methods, and the uncorrelated model."""
    table = without_columns(
        prediction_ranking(predictions), ["ratio to uncorrelated", "p", "ratio to best", "CRPS (K)"]
    )
    shown = _leading(predictions, most)
    rows = [[method, error, *map(_without_interval, rest)] for method, error, *rest in table.rows if method in shown]
    return table._replace(rows=[*rows, table.rows[-1]])


def _leading(predictions: Predictions, most: int) -> set[str]:
    """The best methods, with the plain fit that the first is measured against; and any newcomer."""
    gains = [entry.gain for entry in predictions.ranking if entry.gain]
    methods = [entry.method for entry in predictions.ranking]
    best = list(dict.fromkeys([*methods[:1], *(gain.other for gain in gains[:1]), *methods]))[:most]
    return {*best, *predictions.results.newcomers}


def _without_interval(cell: str) -> str:
    return type(cell)(re.sub(r" \[.*\]", "", cell))


def prediction_matrix(predictions: Predictions) -> TextTable:
    """The prediction errors, with a row for each problem and a column for each method, the best first."""
    results = predictions.results
    methods = list(dict.fromkeys([*(entry.method for entry in predictions.ranking), *results.algorithms]))
    rows = [
        [problem, number(predictions.uncorrelated.get(problem)), *(_cell(predictions, problem, m) for m in methods)]
        for problem in results.problems
        if problem in predictions.uncorrelated or results.problems[problem].tier != "paper"
    ]
    return TextTable(["problem", "uncorrelated", *methods], rows, {"problem"})


def place(predictions: Predictions, entry: Predictor) -> str:
    if not entry.ranked:
        return f"unranked ({len(entry.problems)} of {len(predictions.uncorrelated)})"
    if predictions.ties(entry):
        return "tied best" if sum(map(predictions.ties, predictions.ranking)) > 1 else "best"
    evidence = predictions.against_best[entry.method].evidence
    if evidence.significant:
        return "behind"
    return f"behind ({UNTESTED if evidence.too_little else 'not significant'})"


def error_cell(predictions: Predictions, entry: Predictor) -> str:
    value, lower, upper = map(number, entry.estimate)
    text = value + (TIME_LIMIT if entry.stopped else "") + ("" if lower == upper else f" [{lower}, {upper}]")
    return Best(text) if entry.ranked and entry.error <= SAME_ERROR * predictions.best.error else text


def _ratio_cell(gain: Comparison | None) -> str:
    if gain is None:
        return ABSENT
    value, lower, upper = map(ratio, gain.ratio)
    return value if lower == upper else f"{value} [{lower}, {upper}]"


def _cell(predictions: Predictions, problem: str, method: str) -> str:
    runs, cell = predictions.results.cell(problem, method), predictions.cells[method].get(problem)
    if not applies(runs):
        return NOT_APPLICABLE if runs else ""
    mark = TIME_LIMIT if cell and cell.stopped else ""
    if cell is None or cell.failed == len(runs):
        return f"failed{mark}"
    text = number(cell.error) + mark + (f" ({cell.failed} failed)" if cell.failed else "")
    least = min(cells[problem].error for cells in predictions.cells.values() if problem in cells)
    return Best(text) if cell.error <= SAME_ERROR * least else text
