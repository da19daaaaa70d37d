"""The files in a results folder's tables/."""

import re
from collections.abc import Sequence
from pathlib import Path

from thermocorr.files.writing import csv_text, write_atomically
from thermocorr.printing import counted
from thermocorr.report.latex.layout import latex_paragraph, latex_tables
from thermocorr.report.markup import TextTable, markdown_table, markdown_text
from thermocorr.report.sweep.cells import METRICS, SPREAD_NOTE, Metric, explain_marks, spread
from thermocorr.report.sweep.conditions import conditions
from thermocorr.report.sweep.methods_text import methods_text
from thermocorr.report.sweep.predictions import Predictions
from thermocorr.report.sweep.results import Results, remove_stale
from thermocorr.report.sweep.tables import data, prediction, success
from thermocorr.report.sweep.tables.metrics import BEST_NOTE, metric_table, problem_table
from thermocorr.report.sweep.targets import DEFINITIONS, EFFORTS, GOALS, stand_ins
from thermocorr.report.sweep.tiers import Tiers

Titled = Sequence[tuple[str, TextTable]]
_OURS = re.compile(
    r"(overview|prediction_error|ranking_prediction|by_budget)_(paper|realistic|measured)|success(_by_target)?|rank_tests"
    r"|ranking_(temperature|parameters)_by_(cost|seconds)|parameter_error(_percent)?|cost"
)
_PAPER_ROWS, _PREDICTION_ROWS = 12, 15  # of an overview


class _Folder:
    def __init__(self, path: Path, warning: str) -> None:
        self.path, self.warning = path, warning
        self.written: set[str] = set()

    def csv(self, stem: str, content: data.Data) -> None:
        if content[1]:
            self._write(stem, "csv", csv_text(*content))

    def markdown(self, stem: str, tables: Titled, note: str) -> None:
        blocks = [
            f"**{markdown_text(title)}**\n\n{markdown_table(table.header, table.rows, len(table.text_columns))}"
            for title, table in tables
        ]
        self._write(stem, "md", "\n".join([*blocks, markdown_text(self._whole(note, tables)) + "\n"]))

    def latex(self, stem: str, tables: Titled, note: str) -> None:
        warning = f"% {' '.join(self.warning.split())}\n" if self.warning else ""
        self._write(stem, "tex", warning + latex_tables(tables, self._whole(note, tables)))

    def both(self, stem: str, title: str, table: TextTable, note: str) -> None:
        if table.rows:
            self.markdown(stem, [(title, table)], note)
            self.latex(stem, [(title, table)], note)

    def prose(self, stem: str, paragraphs: Sequence[str]) -> None:
        self._write(stem, "md", "\n\n".join(map(markdown_text, paragraphs)) + "\n")
        self._write(stem, "tex", "\n\n".join(map(latex_paragraph, paragraphs)) + "\n")

    def _whole(self, note: str, tables: Titled) -> str:
        marks = explain_marks((row for _, table in tables for row in table.rows), note)
        return " ".join(filter(None, (note, marks, self.warning)))

    def _write(self, stem: str, suffix: str, text: str) -> None:
        write_atomically(self.path / f"{stem}.{suffix}", text)
        self.written.add(stem)


def write_tables(tiers: Tiers, path: Path) -> None:
    folder = _Folder(path, f"{tiers.results.mixed_versions} {tiers.results.published_note}".strip())
    for metric in METRICS:
        _write_metric(tiers, metric, folder)
    folder.csv("status", data.endings(tiers.results))
    _write_summary(tiers, folder)
    _write_success(tiers, folder)
    for tier, predictions in tiers.predictions.items():
        _write_predictions(tier, predictions, folder)
    for tier, grid in tiers.by_budget.items():
        title = f"Prediction error (K) against the budget, {tier} tier"
        folder.both(f"by_budget_{tier}", title, prediction.budget_table(grid), prediction.budget_note(grid))
        folder.csv(f"by_budget_{tier}", data.by_budget(grid))
    folder.prose("methods", methods_text(tiers))
    remove_stale(path, _OURS, folder.written)


def _write_metric(tiers: Tiers, metric: Metric, folder: _Folder) -> None:
    whole, brief = [], []
    for tier, standings in tiers.standings.items():
        if spread(standings.results.runs(), metric) is None:
            continue
        title = f"{metric.title}, {tier} tier" if len(tiers.parts) > 1 else metric.title
        table = metric_table(standings, metric)
        access = ["access", *(info.access for info in standings.results.algorithms.values())]
        whole.append((title, table._replace(rows=[access, *table.rows])))
        table = metric_table(standings, metric, quartiles=False)
        brief.append((title, table._replace(rows=[access, *table.rows])))
    if not whole:
        return
    folder.markdown(metric.column, whole, f"{SPREAD_NOTE} {BEST_NOTE}")
    folder.latex(metric.column, brief, f"Medians over seeds. {BEST_NOTE}")
    folder.csv(metric.column, data.medians(tiers.results, metric))


def _write_summary(tiers: Tiers, folder: _Folder) -> None:
    tables = [
        (f"{problem}, {tier} tier" if len(tiers.parts) > 1 else problem, problem_table(standings, problem, METRICS))
        for tier, standings in tiers.standings.items()
        for problem in standings.problems("temperature")
    ]
    folder.markdown("summary", tables, f"{SPREAD_NOTE} {BEST_NOTE}")
    folder.latex("summary", tables, f"{SPREAD_NOTE} {BEST_NOTE}")
    folder.csv("summary", data.summary(tiers.results))


def _write_success(tiers: Tiers, folder: _Folder) -> None:
    standings = tiers.paper
    for goal in GOALS:
        for effort in EFFORTS:
            measure = "time" if effort == "seconds" else effort
            title = f"Success in {goal}, by {measure}, on {counted(len(standings.problems(goal)), 'problem')}"
            note = f"{DEFINITIONS[goal]} {success.RANKING_NOTE} {success.leaderboard_remarks(standings, goal, effort)}"
            folder.both(
                f"ranking_{goal}_by_{effort}", title, success.leaderboard(standings, goal, effort), note.strip()
            )
    folder.csv("success", data.success(standings))
    folder.csv("rank_tests", data.rank_tests(standings))
    if problems := standings.problems("temperature"):
        table = success.paper_overview(standings, _PAPER_ROWS)
        note = f"The parameters can be judged on {counted(len(standings.problems('parameters')), 'problem')}."
        if len(table.rows) < (total := len(standings.results.algorithms)):
            note += f" These {len(table.rows)} of the {total} algorithms are the best two, and the best of each family."
        title, least = _title("paper", standings.results, problems), stand_ins(standings.results)
        note = f"{DEFINITIONS['temperature']} {least} {note} The typical effort is the median over all the problems."
        folder.both("overview_paper", title, table, note)
        folder.both("success_by_target", title, success.target_table(standings), f"{success.TARGET_NOTE} {least}")


def _title(tier: str, results: Results, problems: Sequence[str]) -> str:
    suites = {results.problems[name].suite for name in problems}
    suite = f", suite {suites.pop()}" if len(suites) == 1 and "" not in suites else ""
    return f"{tier.capitalize()} tier{suite}: {counted(len(problems), 'problem')}"


def _write_predictions(tier: str, predictions: Predictions, folder: _Folder) -> None:
    title = _title(tier, predictions.results, predictions.problems)
    stem = f"ranking_prediction_{tier}"
    folder.both(stem, title, prediction.prediction_ranking(predictions), prediction.ranking_note(predictions))
    folder.csv(stem, data.prediction_ranking(predictions))
    stem, table = f"prediction_error_{tier}", prediction.prediction_matrix(predictions)
    folder.both(stem, f"Prediction error (K), {tier} tier", table, f"{conditions(predictions)} {prediction.ERROR_NOTE}")
    folder.csv(stem, data.prediction_errors(predictions))
    if tier != "paper":
        table = prediction.prediction_overview(predictions, _PREDICTION_ROWS)
        note = prediction.overview_note(predictions)
        if (left_out := len(predictions.ranking) - len(table.rows[:-1])) > 0:
            note += f" The whole ranking has {counted(left_out, 'further method')}."
        folder.both(f"overview_{tier}", title, table, note)
