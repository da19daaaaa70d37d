"""Each method's prediction error as a share of the uncorrelated model's: a dot a problem, and their mean."""

import numpy as np
from matplotlib.figure import Figure

from thermocorr.report.numbers import number
from thermocorr.report.plotting import COLOURS, logarithmic, shortened
from thermocorr.report.sweep.cells import TIME_LIMIT
from thermocorr.report.sweep.predictions import Predictions

_MOST_METHODS = 30
_ROW = 0.34  # inches
_DOT, _INK = "#8b95a3", "#1c2430"


def prediction_figure(predictions: Predictions) -> Figure:
    ranking, total = predictions.ranking[:_MOST_METHODS], len(predictions.uncorrelated)
    labels = [
        shortened(entry.method, 36)
        + (TIME_LIMIT if entry.stopped else "")
        + ("" if entry.ranked else f" ({len(entry.problems)} of {total} problems)")
        for entry in ranking
    ]
    left, plot, rows = 0.3 + 0.072 * max(map(len, labels)), 4.6, _ROW * len(ranking)
    width, height = left + plot + 0.85, rows + 1.3
    figure = Figure((width, height))
    axes = figure.add_axes((left / width, 0.95 / height, plot / width, rows / height))
    lanes = dict(zip(predictions.uncorrelated, np.linspace(-0.25, 0.25, total + 2)[1:-1], strict=True))
    marks: dict[str, list[tuple[float, float]]] = {key: [] for key in ("problem", "failed", "best", "mean")}
    beside = axes.get_yaxis_transform()
    for row, entry in enumerate(ranking):
        for problem, cell in predictions.cells[entry.method].items():
            share = cell.error / predictions.uncorrelated[problem]
            marks["failed" if cell.failed else "problem"].append((share, row + lanes[problem]))
        marks["best" if predictions.ties(entry) else "mean"].append((entry.of_uncorrelated, row))
        axes.text(1.02, row, f"{number(entry.error)} K", va="center", transform=beside)
    for key, label, marker, size, colour in (
        ("problem", "one problem", "o", 3.5, _DOT),
        ("failed", "with a failed run", "x", 5, COLOURS[1]),
        ("mean", "geometric mean", "D", 6, _INK),
        ("best", "best or tied", "D", 7, COLOURS[0]),
    ):
        if marks[key]:
            axes.plot(*np.array(marks[key]).T, marker, color=colour, markersize=size, label=label)
    axes.axvline(1, color=_INK, linewidth=0.8, linestyle="--")
    axes.set_yticks(range(len(ranking)), labels)
    axes.set(ylim=(len(ranking) - 0.5, -0.5), xlabel="prediction error / that of the uncorrelated model")
    axes.set_title(f"uncorrelated model: {number(predictions.uncorrelated_error)} K", loc="right", fontsize=9)
    axes.grid(False, axis="y")
    logarithmic(axes, "x")
    figure.legend(loc="lower center", ncols=4, fontsize=8, handletextpad=0.2, columnspacing=1.2)
    return figure
