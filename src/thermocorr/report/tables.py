"""The files in a results folder's tables/."""

from collections.abc import Sequence
from pathlib import Path

from thermocorr.files.writing import csv_text, write_atomically
from thermocorr.report.markup import latex_table, markdown_table, markdown_text
from thermocorr.report.results import Results
from thermocorr.report.summary import METRICS, SPREAD_NOTE, Metric, Spread, cell_text, spread, statuses


def write_tables(results: Results, folder: Path) -> None:
    """Per metric a table of problem by algorithm, and `summary` with a row per pairing."""
    header = ["problem", *results.algorithms]
    access = ["access", *(info.access for info in results.algorithms.values())]
    for metric in METRICS:
        rows = [[problem, *_cells(results, problem, metric)] for problem in results.problems]
        write_marked_up(folder / metric.column, metric.title, SPREAD_NOTE, header, [access, *rows])
        medians = [[problem, *_medians(results, problem, metric)] for problem in results.problems]
        write_atomically(folder / f"{metric.column}.csv", csv_text(header, medians))
    _write_summary(results, folder)


def write_marked_up(
    stem: Path, title: str, note: str, header: Sequence[str], rows: Sequence[Sequence[str]], text_columns: int = 1
) -> None:
    markdown = f"**{markdown_text(title)}.** {note}\n\n{markdown_table(header, rows, text_columns)}"
    write_atomically(stem.with_suffix(".md"), markdown)
    latex = f"% {title}. {note}\n% Needs \\usepackage{{booktabs}}.\n{latex_table(header, rows, text_columns)}"
    write_atomically(stem.with_suffix(".tex"), latex)


def _cells(results: Results, problem: str, metric: Metric) -> list[str]:
    return [cell_text(results.cell(problem, algorithm), metric) for algorithm in results.algorithms]


def _medians(results: Results, problem: str, metric: Metric) -> list[float | None]:
    spreads = (spread(results.cell(problem, algorithm), metric) for algorithm in results.algorithms)
    return [None if values is None else values.median for values in spreads]


def _write_summary(results: Results, folder: Path) -> None:
    keys = ["problem", "algorithm", "access", "status"]
    worded, numeric = [], []
    for problem in results.problems:
        for algorithm, info in results.algorithms.items():
            if runs := results.cell(problem, algorithm):
                lead = [problem, algorithm, info.access, statuses(runs)]
                worded.append([*lead, *(cell_text(runs, metric) for metric in METRICS)])
                values = [value for metric in METRICS for value in spread(runs, metric) or [None] * 3]
                numeric.append([*lead, len(runs), *values])
    header = [*keys, *(metric.heading for metric in METRICS)]
    write_marked_up(folder / "summary", "Every pairing", SPREAD_NOTE, header, worded, len(keys))
    columns = [f"{metric.column}_{statistic}" for metric in METRICS for statistic in Spread._fields]
    write_atomically(folder / "summary.csv", csv_text([*keys, "runs", *columns], numeric))
