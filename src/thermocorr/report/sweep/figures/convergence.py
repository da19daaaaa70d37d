"""How both errors fall on one problem, by cost and by iteration."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from thermocorr.analysis.convergence import band
from thermocorr.harness.storage.records import Curve
from thermocorr.report.plotting import LineStyle, logarithmic, with_legend
from thermocorr.report.sweep.figures.styles import ERROR_FLOOR, GREY, legend_entries
from thermocorr.report.sweep.results import Results

_ERRORS = {"rss": "temperature RSS (K)", "parameter_error_percent": "mean parameter error (%)"}
_EFFORTS = {"cost": "cost (solves + parameters \N{MULTIPLICATION SIGN} Jacobians)", "iteration": "iterations"}
_START = 0.7  # where effort 0 is drawn on the logarithmic axis
_MOST_SEEDS = 50  # more would change the band little, and fill the memory


def convergence_figure(results: Results, problem: str, styles: dict[str, LineStyle]) -> Figure | None:
    cells = {}
    for algorithm in results.algorithms:
        runs = [run for run in results.cell(problem, algorithm) if run.solves is not None]
        if runs:
            cells[algorithm] = [run.curve() for run in runs[:_MOST_SEEDS]]
    errors = [error for error in _ERRORS if any(getattr(curve, error) for curves in cells.values() for curve in curves)]
    if not errors:
        return None
    figure = with_legend(0.5 + 2.6 * len(errors), legend_entries(styles, list(cells)))
    figure.subplots_adjust(hspace=0.08)
    panels = figure.subplots(len(errors), len(_EFFORTS), sharex="col", sharey="row", squeeze=False)
    for row, error in zip(panels, errors, strict=True):
        row[0].set_ylabel(_ERRORS[error])
        for axes, effort in zip(row, _EFFORTS, strict=True):
            for algorithm, curves in cells.items():
                _draw(axes, curves, effort, error, styles.get(algorithm))
    for axes in panels.flat:
        if not axes.lines:
            axes.set_xlim(1, 10)
        logarithmic(axes, "xy")
    for axes, label in zip(panels[-1], _EFFORTS.values(), strict=True):
        axes.set_xlabel(label)
    return figure


def _draw(axes: Axes, curves: Sequence[Curve], effort: str, error: str, style: LineStyle | None) -> None:
    series = []
    for curve in curves:
        if (efforts := getattr(curve, effort)) and (errors := getattr(curve, error)):
            points = np.array([efforts, errors], float)
            points = points[:, ~np.isnan(points[1])]
            series.append((points[0], np.maximum(points[1], ERROR_FLOOR)))
    if not series:
        return
    x, median, lower, upper = band(series)
    x = np.maximum(x, _START)
    if style is None:
        axes.plot(x, median, drawstyle="steps-post", color=GREY, linewidth=0.7, zorder=1.8)
        return
    axes.plot(x, median, drawstyle="steps-post", markevery=[-1], **style._asdict())
    if len(series) > 1:
        axes.fill_between(x, lower, upper, step="post", color=style.color, alpha=0.12, linewidth=0)
