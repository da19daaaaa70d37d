"""Temperature error against parameter error, over all problems."""

import numpy as np
from matplotlib.figure import Figure

from thermocorr.report.plotting import LineStyle, logarithmic, with_legend
from thermocorr.report.sweep.figures.styles import ERROR_FLOOR, GREY, legend_entries
from thermocorr.report.sweep.results import Results

_MOST_SEEDS = 30
_MARKS_PER_DECADE = 5  # closer marks would hide each other, and only swell the file


def errors_figure(results: Results, styles: dict[str, LineStyle]) -> Figure | None:
    """Low and to the left is good. High on the left is the hazard: a perfect fit with wrong parameters."""
    points = {}
    for algorithm in results.algorithms:
        runs = [run for problem in results.problems for run in results.cell(problem, algorithm)[:_MOST_SEEDS]]
        if scored := [run for run in runs if run.rss is not None and run.parameter_error_percent is not None]:
            points[algorithm] = scored
    if not points:
        return None
    figure = with_legend(4.6, legend_entries(styles, list(points)))
    panels = figure.subplots(1, 2, sharex=True, sharey=True)
    groups = [(LineStyle(GREY, ".", ""), [run for name, runs in points.items() if name not in styles for run in runs])]
    groups += [(styles[name], points[name]) for name in reversed(styles) if name in points]
    titles = "The data determine the parameters", "The data cannot determine them"
    for axes, ranked, title in zip(panels, (True, False), titles, strict=True):
        for style, runs in groups:
            shown = [run for run in runs if bool(results.problems[run.problem].parameter_target) == ranked]
            errors = np.array([(run.rss, run.parameter_error_percent) for run in shown], float).reshape(-1, 2)
            errors = np.maximum(errors, ERROR_FLOOR)
            _, apart = np.unique(np.round(_MARKS_PER_DECADE * np.log10(errors)), axis=0, return_index=True)
            axes.plot(*errors[apart].T, linestyle="", color=style.color, marker=style.marker, markersize=4)
        axes.set(title=title, xlabel="temperature RSS (K)")
    for axes in panels:
        logarithmic(axes, "xy")
    panels[0].set_ylabel("mean parameter error (%)")
    return figure
