"""residuals.csv, with every reading, and sensors.csv, with each sensor's worst."""

from collections.abc import Iterator, Sequence

import numpy as np

from thermocorr.arrays import Bools, Floats
from thermocorr.correlation.judging import Comparison
from thermocorr.correlation.names import Place, place_of
from thermocorr.correlation.results import Correlation
from thermocorr.files.writing import csv_text
from thermocorr.problems.problem import Problem

COLUMNS = ("case", "time", "sensor", "measured", "before", "after", "used")
_JUDGED = ("time", "measured", "before", "after", "deviation", "limit", "rms_before", "rms", "mean")
SENSOR_COLUMNS = ("case", "sensor", *Place._fields, *_JUDGED, "passed")


def used_readings(comparison: Comparison) -> Bools:
    """Those that the fit was made to."""
    used: Bools = ~np.isnan(comparison.measured) & (not comparison.held_out)
    return used if comparison.spikes is None else used & ~comparison.spikes


def residuals_text(comparisons: Sequence[Comparison]) -> str:
    return "".join([csv_text(COLUMNS, ()), *(lines for each in comparisons for lines in _lines_by_time(each))])


def _lines_by_time(comparison: Comparison) -> Iterator[str]:
    """There may be millions of lines, so only the names go through the CSV writer."""
    readings = comparison.readings
    case, *sensors = (csv_text([name], ()).removesuffix("\n") for name in (readings.case, *readings.sensors))
    times = [""] if readings.times is None else _cells(readings.times)
    tables = comparison.measured, comparison.before, comparison.after
    for time, used, *rows in zip(times, used_readings(comparison), *tables, strict=True):
        cells = zip(sensors, *map(_cells, rows), used.tolist(), strict=True)
        yield "".join([f"{case},{time},{sensor},{a},{b},{c},{is_used}\n" for sensor, a, b, c, is_used in cells])


def _cells(values: Floats) -> list[str]:
    return ["" if text == "nan" else text for text in map(repr, values.tolist())]


def sensor_rows(problem: Problem, result: Correlation) -> Iterator[tuple[object, ...]]:
    """Under `SENSOR_COLUMNS`."""
    for case in result.cases:
        for name, sensor in case.sensors.items():
            judged = (getattr(sensor, field) for field in _JUDGED)
            yield case.name, name, *place_of(problem, case.name, name), *judged, sensor.share_of_limit <= 1


def sensors_text(problem: Problem, result: Correlation) -> str:
    return csv_text(SENSOR_COLUMNS, sensor_rows(problem, result))
