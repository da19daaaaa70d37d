"""Predicting a case from a finished correlation."""

import json
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from thermocorr.api.dictionaries.source import Given, ProblemSource
from thermocorr.api.notes import warn_of
from thermocorr.correlation.prediction import Band, predict_band
from thermocorr.correlation.stored_fit import linear_fit, read_result
from thermocorr.errors import InputError
from thermocorr.files.writing import write_atomically
from thermocorr.problems.load_options import LoadOptions
from thermocorr.problems.loading import load_problem
from thermocorr.problems.problem import Problem
from thermocorr.simulators.network.simulator import NetworkSimulator

if TYPE_CHECKING:
    import pandas as pd

FORMAT = 1
COLUMNS = ("case", "time", "node", "temperature", "low", "high")


def predict_case(folder: Path, case: str, problem: Given | None, allow_commands: bool) -> tuple[Band, dict[str, Any]]:
    """Writes the prediction's page and JSON, and returns its band and the content of the JSON."""
    from thermocorr.report.correlation.prediction import prediction_page

    result, options = read_result(folder), LoadOptions(allow_commands, folder / "solves", keep_logs=True)
    fitted = load_problem(folder / "correlated.yaml", options=options)
    target = fitted if problem is None else ProblemSource.of(problem).load(options)
    band = predict_band(linear_fit(fitted, result), target, case)
    values = target.start_values() | {name: entry.value for name, entry in result.parameters.items()}
    notes = [*band.notes, *(() if problem is None else target.notes)]
    if not result.passed or result.missing_paths or result.suspect_sensors:
        notes.append("The correlation fails its criteria or doubts the model or a sensor; see report.html.")
    summary = {
        "format": FORMAT,
        "case": case,
        "unit": target.unit.name,
        "extremes": dict(_extremes(band)),
        "heaters": dict(_heaters(target, case, values)),
        "notes": notes,
    }
    stem = "prediction-" + re.sub(r'[\x00-\x1f<>:"/\\|?*]', "_", case)
    write_atomically(folder / f"{stem}.json", json.dumps(summary, indent=1))
    write_atomically(folder / f"{stem}.html", prediction_page(target, result, band, summary))
    return band, summary


def _extremes(band: Band) -> Iterator[tuple[str, dict[str, float]]]:
    values = np.asarray(band.readings.values)
    table = np.column_stack([band.low.min(axis=0), values.min(axis=0), values.max(axis=0), band.high.max(axis=0)])
    for node, row in zip(band.readings.sensors, table.tolist(), strict=True):
        yield node, dict(zip(("low", "min", "max", "high"), row, strict=True))


def _heaters(target: Problem, name: str, values: Mapping[str, float]) -> Iterator[tuple[str, dict[str, float | None]]]:
    from thermocorr.simulators.network.duty import heater_duties

    if not isinstance(target.simulator, NetworkSimulator):
        return
    case, duties = target.simulator.cases[name], heater_duties(target.simulator, name, values)
    for heater in case.heaters:
        power = duties[heater.name] * case.resolved(heater.power).evaluate(values)
        energy = None if case.times is None else power * float(np.ptp(case.times))
        yield heater.name, {"duty": duties[heater.name], "power": power, "energy": energy}


def rows(band: Band) -> Iterator[tuple[Any, ...]]:
    readings = band.readings
    tables = (table.tolist() for table in (np.asarray(readings.values), band.low, band.high))
    for time, *row in zip([None] if readings.times is None else readings.times.tolist(), *tables, strict=True):
        for cells in zip(readings.sensors, *row, strict=True):
            yield readings.case, time, *cells


def predict(
    folder: str | Path, case: str, *, problem: Given | None = None, allow_commands: bool = False
) -> "pd.DataFrame":
    """Predict a load case with the fitted values, and say how sure each temperature is.

    The 95 % band covers the uncertainty of the parameters, and no error in the model's form. The folder gets
    prediction-CASE.html and prediction-CASE.json.

    Args:
        folder: What `correlate` was given as `out`.
        case: The name of a load case. It needs no measurements.
        problem: Another problem, as a path or a dictionary, that has the case, and parameters of the same names.
        allow_commands: Let the files run the external solver that they name. Only for files that you trust.

    Returns:
        A DataFrame with the columns case, time, node, temperature, low and high. Its `attrs` are the content of the
        JSON file, with each node's `extremes` and the duty and energy of the `heaters`.

    Example:
        >>> import tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     case = thermocorr.correlate("two-node", out=folder)["cases"][0]["name"]
        ...     thermocorr.predict(folder, case).temperature.round(2).tolist()
        [15.22, 7.39]
    """
    import pandas as pd

    if isinstance(folder, Mapping):
        raise InputError("folder: expected the folder of a correlation, not its result; give `correlate` an `out`")
    band, summary = predict_case(Path(folder), str(case), problem, allow_commands)
    warn_of(folder, summary["notes"][1:])  # the first is what the band covers, which is said above
    table = pd.DataFrame(rows(band), columns=COLUMNS).astype({"time": float})
    table.attrs.update(summary)
    return table
