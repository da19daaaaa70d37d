"""Everything that is written from a sweep's results: runs.csv, tables/ and report.html."""

from pathlib import Path

from thermocorr.files.writing import csv_text, write_atomically
from thermocorr.report import plotting
from thermocorr.report.convergence_plot import convergence_figure
from thermocorr.report.pages import render_page
from thermocorr.report.results import COLUMNS, Results
from thermocorr.report.summary import METRICS, cell_parts, statuses
from thermocorr.report.tables import write_tables


def write_report(results: Results, folder: Path) -> None:
    write_atomically(folder / "runs.csv", csv_text(COLUMNS, results.rows()))
    write_tables(results, folder / "tables")
    styles = plotting.looks(list(results.algorithms))
    convergence = {}
    with plotting.drawing():
        for problem in results.problems:
            figure = convergence_figure(results, problem, styles)
            convergence[problem] = figure and plotting.data_uri(plotting.render(figure, "svg"))
    page = render_page(
        "sweep.html",
        title=results.title,
        results=results,
        metrics=METRICS,
        convergence=convergence,
        cell_parts=cell_parts,
        statuses=statuses,
    )
    write_atomically(folder / "report.html", page)
