"""Drawing our start-factor curves, with the published points on them."""

from matplotlib.figure import Figure

from thermocorr.report.plotting import COLOURS, drawing, render
from thermocorr.reproduce.rows import Curves

_PANELS = {
    "W/K": ("correction", "parameter error"),
    "start, K": ("start RSS",),
    "after, K": ("linearised RSS",),
    "": ("next",),
}


def draw_curves(curves: Curves) -> bytes:
    panels = {unit: [name for name in curves.ours if name.startswith(kinds)] for unit, kinds in _PANELS.items()}
    panels = {unit: names for unit, names in panels.items() if names}
    with drawing():
        figure = Figure(figsize=(2.9 * len(panels), 2.9), layout="constrained")
        for axes, (unit, names) in zip(figure.subplots(1, len(panels), squeeze=False)[0], panels.items(), strict=True):
            for name, colour in zip(names, COLOURS, strict=False):
                axes.plot(curves.factors, curves.ours[name], color=colour, label=name)
                if points := [point[1:] for point in curves.published if point[0] == name]:
                    axes.plot(*zip(*points, strict=True), "o", color=colour, fillstyle="none", label="published")
            axes.set(xlabel="start factor c0", ylabel=unit)
            axes.legend()
        return render(figure, "svg")
