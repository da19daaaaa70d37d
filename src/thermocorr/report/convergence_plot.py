"""How both errors fall on one problem, by cost and by iteration."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from thermocorr.analysis.convergence import band
from thermocorr.harness.records import RunRecord
from thermocorr.report.plotting import Look, add_legend, logarithmic
from thermocorr.report.results import Results

ERROR_FLOOR = 1e-12
ERRORS = {"rss": "temperature RSS (K)", "parameter_error_percent": "mean parameter error (%)"}
_EFFORTS = {"cost": "cost (solves + parameters x Jacobians)", "iteration": "iterations"}
_START = 0.7  # where effort 0 is drawn on the logarithmic axis


def convergence_figure(results: Results, problem: str, styles: dict[str, Look]) -> Figure | None:
    cells = {algorithm: results.cell(problem, algorithm) for algorithm in results.algorithms}
    cells = {algorithm: runs for algorithm, runs in cells.items() if any(run.curve.rss for run in runs)}
    errors = [error for error in ERRORS if any(getattr(run.curve, error) for runs in cells.values() for run in runs)]
    if not errors:
        return None
    figure = Figure((11, max(2.9 * len(errors), 0.2 * min(len(cells), 24))))
    panels = figure.subplots(len(errors), len(_EFFORTS), sharex="col", sharey="row", squeeze=False)
    for row, error in zip(panels, errors, strict=True):
        row[0].set_ylabel(ERRORS[error])
        for axes, effort in zip(row, _EFFORTS, strict=True):
            for algorithm, runs in cells.items():
                _draw(axes, runs, effort, error, styles[algorithm])
            if not axes.lines:
                axes.set_xlim(1, 10)
            logarithmic(axes, "xy")
    for axes, label in zip(panels[-1], _EFFORTS.values(), strict=True):
        axes.set_xlabel(label)
    add_legend(figure, {algorithm: styles[algorithm] for algorithm in cells})
    return figure


def _draw(axes: Axes, runs: Sequence[RunRecord], effort: str, error: str, look: Look) -> None:
    curves = []
    for run in runs:
        if (efforts := getattr(run.curve, effort)) and (errors := getattr(run.curve, error)):
            points = np.array([efforts, errors], float)
            curves.append((points[0, ~np.isnan(points[1])], np.maximum(points[1, ~np.isnan(points[1])], ERROR_FLOOR)))
    if curves:
        x, median, lower, upper = band(curves)
        x = np.maximum(x, _START)
        axes.plot(x, median, drawstyle="steps-post", markevery=[-1], **look._asdict())
        if len(curves) > 1:
            axes.fill_between(x, lower, upper, step="post", color=look.color, alpha=0.15, linewidth=0)
