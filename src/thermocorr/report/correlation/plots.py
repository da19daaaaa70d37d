"""Static figures of a correlation, for notebooks and papers. The pages draw their own."""

import io
from collections.abc import Sequence

import numpy as np
from matplotlib import dates
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter

from thermocorr.arrays import Floats
from thermocorr.correlation.results import Correlation
from thermocorr.correlation.time_scale import TimeScale
from thermocorr.formats.logs.clock import SECONDS
from thermocorr.report.correlation.display import CaseCurves
from thermocorr.report.correlation.traces import peak_rows
from thermocorr.report.plotting import COLOURS, drawing, shortened

MOST_CURVES = 10
MOST_ROWS = 40
_MOST_TIMES = 1000
_MOST_MARKERS = 60
_BEFORE, _AFTER, _LOST = "#8b95a3", COLOURS[0], COLOURS[1]


class _ShownFigure(Figure):
    """Jupyter shows a plain figure only once pyplot has drawn something."""

    def _repr_png_(self) -> bytes:
        stream = io.BytesIO()
        with drawing():
            self.savefig(stream, format="png")
        return stream.getvalue()


def case_figure(case: CaseCurves, shown: Sequence[int] | None) -> Figure:
    """`shown` are positions among the case's sensors: thermometers or flows. By default, those that deviate most."""
    comparison, times = case.comparison, case.comparison.readings.times
    shown = shown or _worst_sensors(case, MOST_ROWS if times is None else MOST_CURVES)
    are_flows = comparison.readings.sensors[shown[0]] in comparison.readings.flows
    scale = 1.0 if are_flows else case.kelvin_per_degree
    with drawing():
        figure = _ShownFigure((10, 3.8), layout="constrained")
        values, deviations = figure.subplots(1, 2)
        share = f" ({len(shown)} of {len(case.labels)} sensors)" if len(shown) < len(case.labels) else ""
        values.set(title=shortened(case.name) + share, ylabel="heat flow (W)" if are_flows else case.quantity)
        deviations.set(title="Model minus measurement", ylabel=f"deviation ({'W' if are_flows else 'K'})")
        deviations.axhline(0, color="black", linewidth=0.6)
        if times is None:
            handles = _draw_steady(case, shown, scale, values, deviations)
        else:
            handles = _draw_transient(case, times, shown, scale, values, deviations)
        # The blank keeps a leading underscore from hiding a name.
        figure.legend(handles, [f" {handle.get_label()}" for handle in handles], loc="outside right upper")
    return figure


def _worst_sensors(case: CaseCurves, count: int) -> list[int]:
    comparison = case.comparison
    largest = np.fmax.reduce(np.abs(comparison.after - comparison.measured), axis=0)
    read = [at for at in np.argsort(-largest, kind="stable").tolist() if not np.isnan(largest[at])] or [0]
    thermometers = [at for at in read if comparison.readings.sensors[at] not in comparison.readings.flows]
    return sorted((thermometers or read)[:count])


def _draw_steady(case: CaseCurves, shown: Sequence[int], scale: float, values: Axes, deviations: Axes) -> list[Line2D]:
    comparison = case.comparison
    measured = comparison.measured[0, shown]
    handles = values.plot(measured, "_", color="black", markersize=14, markeredgewidth=1.6, label="measured")
    for label, table, colour, marker in (
        ("before", comparison.before, _BEFORE, "x"),
        ("after", comparison.after, _AFTER, "o"),
    ):
        handles += values.plot(table[0, shown], marker, color=colour, label=label)
        deviations.plot((table[0, shown] - measured) * scale, marker, color=colour)
    names = [shortened(case.labels[at], 24) for at in shown]
    for axes in (values, deviations):
        axes.set_xticks(range(len(names)), names, rotation=90 if len(names) * max(map(len, names)) > 54 else 0)
        axes.set_xlim(-0.5, len(names) - 0.5)
    return handles


def _draw_transient(
    case: CaseCurves, seconds: Floats, shown: Sequence[int], scale: float, values: Axes, deviations: Axes
) -> list[Line2D]:
    comparison, times = case.comparison, _time_axis(case.time_scale, seconds, (values, deviations))
    handles = [
        Line2D([], [], color="black", marker="o", markersize=3, linestyle="", label="measured"),
        Line2D([], [], color="black", linestyle=":", label="before"),
        Line2D([], [], color="black", label="after"),
    ]
    for number, at in enumerate(shown):
        colour = COLOURS[number % len(COLOURS)]
        measured, before, after = comparison.measured[:, at], comparison.before[:, at], comparison.after[:, at]
        rows = peak_rows(np.column_stack([before, after, np.nan_to_num(after - measured)]), _MOST_TIMES)
        read = np.flatnonzero(~np.isnan(measured))
        marked = read[:: 1 + len(read) // _MOST_MARKERS]
        values.plot(times[marked], measured[marked], "o", color=colour, markersize=2.5)
        values.plot(times[rows], before[rows], ":", color=colour, linewidth=1)
        handles += values.plot(times[rows], after[rows], color=colour, label=shortened(case.labels[at], 28))
        rows = np.intersect1d(rows, read)
        deviations.plot(times[rows], (after - measured)[rows] * scale, color=colour, linewidth=0.8)
    return handles


def _time_axis(scale: TimeScale, seconds: Floats, all_axes: Sequence[Axes]) -> Floats:
    """Labels the axes, and returns the times in their unit."""
    for axes in all_axes:
        axes.set_xlabel(scale.label(seconds[-1]))
        if scale.form != "elapsed":
            locator = dates.AutoDateLocator(minticks=3, maxticks=7)  # type: ignore[no-untyped-call]
            axes.xaxis.set_major_locator(locator)
            of_days = FuncFormatter(lambda days, _: scale.text(days * SECONDS["d"] - scale.origin).replace(" ", "\n"))
            of_dates = dates.ConciseDateFormatter(locator)  # type: ignore[no-untyped-call]
            axes.xaxis.set_major_formatter(of_dates if scale.form == "date" else of_days)
    return (seconds + scale.origin) / (scale.divisor(seconds[-1]) if scale.form == "elapsed" else SECONDS["d"])


def parameter_figure(result: Correlation) -> Figure:
    """The largest relative changes, with their intervals. A parameter that starts at 0 has none."""
    moved = {name: entry for name, entry in result.parameters.items() if entry.start != 0}
    names = sorted(moved, key=lambda name: -abs(moved[name].value / moved[name].start - 1))[:MOST_ROWS]
    share = f", of {len(names)} of the {len(result.parameters)}" if len(names) < len(result.parameters) else ""
    with drawing():
        figure = _ShownFigure((7, max(2.2, 1.0 + 0.2 * len(names))), layout="constrained")
        axes = figure.subplots()
        for row, entry in enumerate(moved[name] for name in names):
            value, *ends = (100 * (x - entry.start) / abs(entry.start) for x in (entry.value, *(entry.interval or ())))
            lost = entry.identifiable is False
            axes.plot([value], [row], "x" if lost else "o", color=_LOST if lost else _AFTER, markersize=4)
            axes.plot(ends, [row] * len(ends), "|-", color=_AFTER)
        axes.axvline(0, color="black", linewidth=0.6)
        axes.set_yticks(range(len(names)), [shortened(name, 22) for name in names])
        axes.set(title=f"Changes and 95 % intervals{share} (cross: not identifiable)", xlabel="change (%)")
        axes.set_ylim(len(names) - 0.4, -0.6 if names else -1.6)
    return figure
