"""Why fitted values may be wrong although the temperatures match."""

from thermocorr.analysis.sensor_errors import is_beyond_sensors
from thermocorr.correlation.intervals import TOO_NARROW
from thermocorr.correlation.results import Correlation
from thermocorr.correlation.strategy_notes import WRONG_FORM
from thermocorr.correlation.thermostats import TOO_ROUGH
from thermocorr.printing import counted


def reservations(result: Correlation) -> list[str]:
    lost = sum(parameter.identifiable is False for parameter in result.parameters.values())
    unidentified = [f"{lost} of {len(result.parameters)} parameters are not identified"] if lost else []
    return [*unidentified, *about_all_values(result)]


def undermining(result: Correlation) -> bool:
    """Whether even the values that have a narrow interval are in doubt."""
    return not result.passed or bool(about_all_values(result))


def has_unexplained_residuals(result: Correlation) -> bool:
    errors = result.sensor_errors
    warned = any(TOO_NARROW in warning or WRONG_FORM in warning for warning in result.warnings)
    return warned or result.noise_basis == "misfit" or (errors is not None and is_beyond_sensors(errors))


def has_rough_thermostat(result: Correlation) -> bool:
    return any(TOO_ROUGH in warning for warning in result.warnings)


def is_incomplete_import(note: str) -> bool:
    return note.startswith("incomplete import:")


def unsettled(result: Correlation) -> dict[str, str]:
    """The notes on steady cases whose windows were still storing heat, by case."""
    starts = {case.name: f"case {case.name!r} has not settled" for case in result.cases}
    return {name: note for name, start in starts.items() for note in result.warnings if note.startswith(start)}


def about_all_values(result: Correlation) -> list[str]:
    still_moving = unsettled(result).keys() & {case.name for case in result.cases if not case.held_out}
    bounded = sum(parameter.on_bound for parameter in result.parameters.values())
    doubts = {
        f"{counted(bounded, 'parameter')} ended on a bound": bounded > 0,
        "a heat path is likely missing": bool(result.missing_paths),
        "a sensor is in doubt": bool(result.suspect_sensors),
        "the fit is unfinished": result.status != "converged",
        "the residuals are larger than the sensors explain": has_unexplained_residuals(result),
        "a steady case had not settled": bool(still_moving),
        "a thermostat makes the fit rough": has_rough_thermostat(result),
        "the import of the model is incomplete": any(map(is_incomplete_import, result.warnings)),
    }
    return [doubt for doubt, holds in doubts.items() if holds]
