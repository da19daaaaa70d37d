"""Static figures of a correlation and a prediction, for notebooks and papers. The pages draw their own."""

from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from thermocorr.arrays import Floats, Ints
from thermocorr.correlation.judging import Comparison
from thermocorr.correlation.prediction import Band
from thermocorr.correlation.results import Correlation, Diagnosis
from thermocorr.report.plotting import COLOURS, shortened

MOST_CURVES = 10
MOST_ROWS = 40
_MOST_TIMES, _MOST_BAND_TIMES = 400, 1000
_MOST_MARKERS = 60
_BEFORE, _AFTER, _LOST = "#8b95a3", COLOURS[0], COLOURS[1]
_BOX = {"bottom": 0.17, "top": 0.9, "left": 0.07, "right": 0.84, "wspace": 0.22}


class Quantity(NamedTuple):
    """What a case's sensors read."""

    label: str
    deviation_unit: str
    deviation_scale: float


def _figure(height: float, **margins: float) -> Figure:
    """Fixed margins, because automatic layout would take most of a small correlation's time."""
    figure = Figure((11, height))
    figure.subplots_adjust(**(_BOX | margins))
    return figure


def _worst_sensors(comparison: Comparison, count: int) -> Ints:
    largest = np.nan_to_num(np.abs(comparison.after - comparison.measured)).max(axis=0)
    return np.sort(np.argsort(-largest, kind="stable")[:count])


def case_figure(comparison: Comparison, quantity: Quantity) -> Figure:
    figure = _figure(3.5, bottom=0.25) if comparison.readings.times is None else _figure(3.5)
    values, residuals = figure.subplots(1, 2)
    values.set(title="Measured and predicted", ylabel=quantity.label)
    residuals.set(title="Model minus measurement", ylabel=f"deviation ({quantity.deviation_unit})")
    residuals.axhline(0, color="black", linewidth=0.6)
    if comparison.readings.times is None:
        handles = _draw_steady(comparison, quantity, values, residuals)
    else:
        handles = _draw_transient(comparison, comparison.readings.times, quantity, values, residuals)
    figure.legend(
        handles, [f" {handle.get_label()}" for handle in handles], loc="upper left", bbox_to_anchor=(0.845, 0.95)
    )
    return figure


def _draw_steady(comparison: Comparison, quantity: Quantity, values: Axes, residuals: Axes) -> list[Line2D]:
    shown = _worst_sensors(comparison, MOST_ROWS)
    measured = comparison.measured[0, shown]
    handles = values.plot(measured, "_", color="black", markersize=14, markeredgewidth=1.6, label="measured")
    for label, table, colour, marker in (
        ("before", comparison.before, _BEFORE, "x"),
        ("after", comparison.after, _AFTER, "o"),
    ):
        handles += values.plot(table[0, shown], marker, color=colour, label=label)
        residuals.plot((table[0, shown] - measured) * quantity.deviation_scale, marker, color=colour)
    names = [shortened(comparison.readings.sensors[index], 12) for index in shown]
    for axes in (values, residuals):
        axes.set_xticks(range(len(names)), names, rotation=90 if sum(map(len, names)) > 45 else 0)
        axes.set_xlim(-0.5, len(names) - 0.5)
    return handles


def _draw_transient(
    comparison: Comparison, times: Floats, quantity: Quantity, values: Axes, residuals: Axes
) -> list[Line2D]:
    rows = np.unique(np.linspace(0, len(times) - 1, _MOST_TIMES).astype(int))
    handles = [
        Line2D([], [], color="black", marker="o", markersize=3, linestyle="", label="measured"),
        Line2D([], [], color="black", linestyle=":", label="before"),
        Line2D([], [], color="black", label="after"),
    ]
    for colour, index in zip(COLOURS, _worst_sensors(comparison, MOST_CURVES), strict=False):
        measured, after = comparison.measured[:, index], comparison.after[:, index]
        read = np.flatnonzero(~np.isnan(measured))
        marked = read[:: 1 + len(read) // _MOST_MARKERS]
        values.plot(times[marked], measured[marked], "o", color=colour, markersize=2.5)
        values.plot(times[rows], comparison.before[rows, index], ":", color=colour, linewidth=1)
        name = shortened(comparison.readings.sensors[index], 18)
        handles += values.plot(times[rows], after[rows], color=colour, label=name)
        deviations = (after - measured)[read] * quantity.deviation_scale
        kept = _extremes(deviations)
        residuals.plot(times[read][kept], deviations[kept], color=colour, linewidth=0.8)
    for axes in (values, residuals):
        axes.set_xlabel("time")
    return handles


def _extremes(values: Floats) -> Ints:
    """The places of the lowest and highest value in each stretch, so that thinning hides no spike."""
    stretches = [part for part in np.array_split(np.arange(len(values)), _MOST_TIMES // 2) if len(part)]
    return np.unique([part[pick(values[part])] for part in stretches for pick in (np.argmin, np.argmax)]).astype(
        np.int64
    )


def parameter_figure(result: Correlation, diagnosis: Diagnosis | None) -> Figure:
    """The relative changes with their intervals and, beside them, the singular values against the noise."""
    moved = {name: entry for name, entry in result.parameters.items() if entry.start != 0}
    names = sorted(moved, key=lambda name: -abs(moved[name].value / moved[name].start - 1))[:MOST_ROWS]
    height = max(2.8, 1.0 + 0.2 * len(names))
    figure = _figure(height, left=0.16, right=0.98, bottom=0.55 / height, top=1 - 0.35 / height)
    changes, spectrum = figure.subplots(1, 2, width_ratios=(3, 2))
    for row, entry in enumerate(moved[name] for name in names):
        value, *ends = (100 * (x - entry.start) / abs(entry.start) for x in (entry.value, *(entry.interval or ())))
        style = {"color": _LOST, "marker": "x"} if entry.identifiable is False else {"color": _AFTER, "marker": "o"}
        changes.plot([value], [row], color=style["color"], marker=style["marker"], markersize=4)
        changes.plot(ends, [row] * len(ends), "|-", color=_AFTER)
    changes.axvline(0, color="black", linewidth=0.6)
    changes.set_yticks(range(len(names)), [shortened(name, 22) for name in names])
    changes.set(title="Change, with 95 % interval (cross: not identifiable)", xlabel="change from the start (%)")
    changes.set_ylim(len(names) - 0.4, -0.6 if names else -1.6)
    if diagnosis is None:
        spectrum.set_visible(False)
        return figure
    exponents = np.log10(np.maximum(diagnosis.singular_values, 1e-4 * diagnosis.noise))
    spectrum.plot(np.arange(1, len(exponents) + 1), exponents, "o", color=_AFTER, markersize=3.5)
    spectrum.axhline(np.log10(diagnosis.noise), color=_LOST, linestyle="--", label="sensor noise")
    spectrum.locator_params("x", integer=True)
    spectrum.set(title="Singular values", xlabel="combination of parameters", ylabel="log10 of K per 100 % change")
    spectrum.legend(loc="upper right")
    return figure


def prediction_figure(band: Band, unit: str) -> Figure:
    """Of many nodes, the least certain."""
    times, values = band.readings.times, np.asarray(band.readings.values)
    widest = np.argsort(-(band.high - band.low).max(axis=0), kind="stable")
    shown = np.sort(widest[: MOST_ROWS if times is None else MOST_CURVES])
    names = [f" {shortened(band.readings.sensors[index], 16)}" for index in shown]
    figure = Figure((11, 4.5))
    figure.subplots_adjust(left=0.07, right=0.84, bottom=0.25 if times is None else 0.12, top=0.92)
    axes = figure.subplots()
    title = "Prediction with its 95 % band" + ("" if len(shown) == len(widest) else ", of the least certain nodes")
    axes.set(title=title, ylabel=f"temperature ({unit})")
    if times is None:
        reach = np.abs(np.array([band.low[0], band.high[0]]) - values[0])[:, shown]
        axes.errorbar(range(len(shown)), values[0, shown], reach, fmt="o", capsize=3, color=COLOURS[0])
        axes.set_xticks(range(len(shown)), names, rotation=90)
        return figure
    rows = slice(None, None, 1 + len(times) // _MOST_BAND_TIMES)
    for colour, name, index in zip(COLOURS, names, shown, strict=False):
        axes.plot(times[rows], values[rows, index], color=colour, label=name)
        axes.fill_between(times[rows], band.low[rows, index], band.high[rows, index], color=colour, alpha=0.25, lw=0)
    axes.set_xlabel("time (s)")
    figure.legend(loc="upper left", bbox_to_anchor=(0.845, 0.93))
    return figure
