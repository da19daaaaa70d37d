"""A sweep's summary for the terminal: one screen, or with every problem's table too."""

import textwrap
from collections import Counter

from rich.console import Console
from rich.table import Table
from rich.text import Text

from thermocorr.errors import MISSING_PACKAGE
from thermocorr.fitting.findings import Status
from thermocorr.printing import counted
from thermocorr.report.markup import Best, TextTable
from thermocorr.report.plotting import shortened
from thermocorr.report.sweep.cells import SPREAD_NOTE, explain_marks
from thermocorr.report.sweep.report import Report
from thermocorr.report.sweep.results import Results
from thermocorr.report.sweep.tables.metrics import BEST_NOTE, BRIEF_METRICS, problem_table
from thermocorr.report.sweep.tables.prediction import budget_overview, budget_table, prediction_overview
from thermocorr.report.sweep.tables.success import paper_overview, without_columns
from thermocorr.report.sweep.targets import GOALS
from thermocorr.report.sweep.tiers import Tiers
from thermocorr.report.terminal import plain

WIDTH = 100
# By the number of rankings by prediction: the rows that the screen has for the paper tier, and for each of those.
_ROWS = {0: (16, 0), 1: (12, 4), 2: (7, 3), 3: (5, 2)}
_ROWS_ALONE = 10  # for each of those, without a paper tier
_SHORT_HEADINGS = {
    "fits the temperatures": "temperatures",
    "finds the parameters": "parameters",
    "does not apply": "n/a",
    "failed runs": "failed",
    "cost to target": "cost",
    "cost of a run": "run cost",
    "falsely converged": "false stops",
    "prediction error (K)": "error (K)",
    "ratio to plain": "to plain",
    "worse than uncorrelated": "harmful",
    "time to target (s)": "time (s)",
}
_LABEL_LENGTH = 28
_LISTED_FAILURES = 2


def print_summary(report: Report, console: Console, *, details: bool = False) -> None:
    if details:
        _print_problems(report.tiers, console)
    _print_rankings(report.tiers, console, details)
    if report.advice:
        console.print(plain(report.advice.text), "", sep="\n")
    for answer in report.verdict if details or not report.advice else ():
        if answer.reason:
            console.print(_titled(answer.question, f"{answer.headline}. {answer.advice}".strip()))
            if answer.caution and (details or answer is report.verdict[-1]):
                console.print(plain(answer.caution, "dim"))
            if details:
                console.print(plain(answer.reason), "", sep="\n")
    _print_outcomes(report.results, console, details)


def _print_problems(tiers: Tiers, console: Console) -> None:
    rows = []
    for tier, standings in tiers.standings.items():
        for problem in standings.problems("temperature"):
            info, table = standings.results.problems[problem], problem_table(standings, problem, BRIEF_METRICS)
            size = f"{tier} tier, {counted(len(info.parameters), 'parameter')}, {counted(info.readings, 'reading')}"
            console.print(_titled(problem, size), plain(info.description, "dim"), sep="\n")
            console.print(_drawn(table), "", sep="\n")
            rows += table.rows
    console.print(plain(f"{SPREAD_NOTE} {BEST_NOTE} {explain_marks(rows)}", "dim"), "", sep="\n")


def _print_rankings(tiers: Tiers, console: Console, details: bool) -> None:
    everyone = len(tiers.results.algorithms)
    algorithms, methods = (everyone, everyone) if details else _ROWS[len(tiers.predictions)]
    rows = []

    def show(tier: str, subject: str, table: TextTable, shown: int, total: int) -> None:
        choice = f" ({shown} of {total} methods)" if shown < total else ""
        brief = without_columns(table, ["access"])
        brief = brief._replace(rows=[[shortened(row[0], _LABEL_LENGTH), *row[1:]] for row in brief.rows])
        console.print(_titled(f"{tier.capitalize()} tier", subject + choice))
        console.print(_drawn(table if details else brief), "", sep="\n")
        rows.extend(table.rows)

    if (table := paper_overview(tiers.paper, algorithms)).rows:
        problems, determined = (len(tiers.paper.problems(goal)) for goal in GOALS)
        subject = f"success on {counted(problems, 'problem')}; the data determine the parameters on {determined}"
        show("paper", subject, table, len(table.rows), len(tiers.paper.results.algorithms))
    for tier, predictions in tiers.predictions.items():
        most = methods if "paper" in tiers.parts else max(methods, _ROWS_ALONE)
        if grid := tiers.by_budget.get(tier):
            table = budget_table(grid) if details else budget_overview(grid, most)
            subject = "prediction error (K) against the budget"
        else:
            table = prediction_overview(predictions, most)
            subject = f"held-out cases of {counted(len(predictions.problems), 'problem')}"
        show(tier, subject, table, len(table.rows) - 1, len(predictions.ranking))
    if marks := explain_marks(rows):
        console.print(plain(marks, "dim"))


def _titled(title: str, text: str) -> Text:
    return Text.assemble(plain(f"{title}: ", "bold"), plain(text))


def _drawn(table: TextTable) -> Table:
    drawn = Table(box=None, pad_edge=False, header_style="underline")
    for heading in table.header:
        short = _SHORT_HEADINGS.get(heading, heading)
        drawn.add_column(short, justify="left" if heading in table.text_columns else "right", overflow="fold")
    for row in table.rows:
        drawn.add_row(*(plain(cell, "bold" if isinstance(cell, Best) else "") for cell in row))
    return drawn


def _print_outcomes(results: Results, console: Console, details: bool) -> None:
    runs, missing = results.own_runs(), results.missing_data
    words = {Status.SKIPPED: "not applicable"}
    counts = Counter("without data" if run.problem in missing else words.get(run.status, run.status) for run in runs)
    outcomes = ", ".join(f"{number} {outcome}" for outcome, number in counts.most_common())
    console.print(f"{counted(len(runs), 'run')}{': ' if runs else ''}{outcomes}.")
    failures = [run for run in runs if run.status is Status.FAILED]
    for run in failures if details else failures[:_LISTED_FAILURES]:
        line = f"  {run.algorithm} failed on {run.problem}, seed {run.seed}: {run.message}"
        console.print(plain(line if details else textwrap.shorten(line, 2 * WIDTH - 20, placeholder="..."), "red"))
    for message in dict.fromkeys(missing.values()):
        problems = ", ".join(problem for problem, text in missing.items() if text == message)
        console.print(plain(f"Skipped {problems}: {message}", "yellow"))
    lacking = {run.algorithm: run.message for run in runs if run.message.startswith(MISSING_PACKAGE)}
    for message in dict.fromkeys(lacking.values()):
        algorithms = ", ".join(algorithm for algorithm, text in lacking.items() if text == message)
        console.print(plain(f"Skipped {algorithms}: {message}", "yellow"))
    if results.published_note:
        console.print(plain(results.published_note, "dim"))
    if results.mixed_versions:
        console.print(plain(results.mixed_versions, "yellow"))
    if results.unfinished:
        console.print(f"{results.unfinished} planned runs have no result yet; run the sweep again to resume it.")
