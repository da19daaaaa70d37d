"""Curves for the browser: thinned without losing a peak, and packed small. templates/traces.js unpacks them."""

import base64
import json
import math
import zlib
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from thermocorr.arrays import Bools, Floats, Ints
from thermocorr.correlation.time_scale import TimeScale
from thermocorr.formats.logs.timeline import SLACK

Json = dict[str, Any]

_PAGE_BYTES, _LEAST_ROOM = 9e6, 2e6
_MOST_POINTS, _FEWEST_POINTS = 50_000, 16  # of one trace
_MOST_MARKS = 1000
_BYTES_A_TRACE, _BYTES_A_POINT = 200, 3  # about the least that they take
_LARGEST_COUNT = 1e9  # of steps in a column, so that differences fit into 32 bits
_HOLE_STEPS, _HOLE_SHARE = 10, 1e-3


def page_with_charts(page: Callable[..., str], charts: Callable[[int], dict[str, Json]], traces: int) -> str:
    """`charts` packs about so many `traces` with a given number of points. They get the room that the tables leave."""
    room = max(_PAGE_BYTES - len(page(charts={}).encode()), _LEAST_ROOM)
    points = min((room / max(traces, 1) - _BYTES_A_TRACE) / _BYTES_A_POINT, _MOST_POINTS)
    while True:
        packed = charts(max(int(points), _FEWEST_POINTS))
        if (size := len(json.dumps(packed))) <= room or points <= _FEWEST_POINTS:
            return page(charts=packed)
        points *= 0.9 * room / size


def time_axis(scale: TimeScale, begin: float, end: float) -> Json:
    return {
        "form": scale.form,
        "label": scale.label(end),
        "unit": scale.unit(end),
        "origin": scale.origin,
        "divisor": scale.divisor(end) if scale.form == "elapsed" else 1.0,
        "span": [begin, end if end > begin else begin + 1],
    }


def peak_rows(table: Floats, points: int) -> Ints:
    """About so many rows at most: the ends, and in each stretch those where a column is lowest and highest."""
    rows, columns = table.shape
    if rows <= points:
        return np.arange(rows)
    length = math.ceil(rows / max(points // (2 * columns), 1))
    stretches = np.pad(table, ((0, -rows % length), (0, 0)), "edge").reshape(-1, length, columns)
    starts = length * np.arange(len(stretches))[:, None]
    peaks = np.concatenate([starts + stretches.argmin(axis=1), starts + stretches.argmax(axis=1)], axis=None)
    return np.union1d(np.minimum(peaks, rows - 1), [0, rows - 1])


def trace(times: Floats, *columns: Floats, points: int, readings: bool = False) -> Json | None:
    """Of the rows that have numbers; None if there are none. It breaks at the others, but `readings` at long pauses."""
    table = np.column_stack(columns)
    known = np.isfinite(table).all(axis=1)
    times, table = times[known], table[known]
    if len(times) == 0:
        return None
    holes = _pauses(times) if readings else np.flatnonzero(np.diff(np.flatnonzero(known)) > 1)
    rows = np.union1d(peak_rows(table, points), np.concatenate([holes, holes + 1]))
    places = np.searchsorted(rows, holes) + 1
    times = np.insert(times[rows], places, (times[holes] + times[holes + 1]) / 2)
    table = np.insert(table[rows], places, np.nan, axis=0)
    counted = [_counted(times, _time_step(times)), *(_counted(column, _value_step(column)) for column in table.T)]
    return {"scales": [scale for scale, _ in counted], "packed": _packed(np.array([counts for _, counts in counted]))}


def marks(times: Floats, span: float, points: int) -> list[float]:
    """One time for each part of the span that has any. They take about as much room as a trace of these points."""
    times, most = np.sort(times), min(points // 8, _MOST_MARKS)
    return list(times[np.unique(times // (span / most or 1), return_index=True)[1]].round(3).tolist())


def finite_spans(spans: Iterable[tuple[float, float]], begin: float, end: float) -> list[tuple[float, float]]:
    """The parts of the spans that lie between two times."""
    return [(max(first, begin), min(last, end)) for first, last in spans if first <= end and last >= begin]


def within(times: Floats, span: tuple[float, float]) -> Bools:
    return (times >= span[0] - SLACK) & (times <= span[1] + SLACK)


def _pauses(times: Floats) -> Ints:
    steps = np.diff(times)
    if len(steps) < 3:
        return np.zeros(0, int)
    beside = np.maximum(np.append(steps[1:], np.inf), np.append(np.inf, steps[:-1]))
    return np.flatnonzero((steps > _HOLE_STEPS * beside) & (steps > _HOLE_SHARE * steps.sum()))


def _time_step(times: Floats) -> float:
    finest = 10.0 ** math.ceil(math.log10((np.ptp(times) or 1.0) / _LARGEST_COUNT))
    return float(finest * (np.gcd.reduce(np.round((times - times[0]) / finest).astype(np.int64)) or 1))


def _value_step(values: Floats) -> float:
    """A hundredth, or finer for a curve that hardly moves."""
    spread = np.nanmax(values) - np.nanmin(values)
    fine = np.clip(10.0 ** math.floor(math.log10((spread or 1.0) / 200)), 1e-6, 0.01)
    return float(max(fine, spread / _LARGEST_COUNT))


def _counted(values: Floats, step: float) -> tuple[tuple[float, float], Ints]:
    """The lowest value and the step; and the steps above it, counted from 1, since 0 marks a hole."""
    low = float(np.nanmin(values))
    return (low, step), np.nan_to_num(np.round((values - low) / step) + 1).astype(np.int64)


def _packed(counts: Ints) -> str:
    """Differences, with the sign in the lowest bit and sorted by byte, are mostly zeros and deflate well."""
    changes = np.diff(counts, axis=1, prepend=0)
    unsigned = np.ascontiguousarray((changes << 1) ^ (changes >> 63), "<u4")
    by_byte = unsigned.view(np.uint8).reshape(*counts.shape, 4).transpose(0, 2, 1)
    return base64.b64encode(zlib.compress(by_byte.tobytes())).decode()
