"""Temperature units."""

from dataclasses import dataclass

from thermocorr.errors import InputError, unknown


@dataclass(frozen=True)
class TemperatureUnit:
    name: str
    absolute_zero: float
    kelvin_per_degree: float


CELSIUS = TemperatureUnit("degC", -273.15, 1.0)
KELVIN = TemperatureUnit("K", 0.0, 1.0)
FAHRENHEIT = TemperatureUnit("degF", -459.67, 5 / 9)
RANKINE = TemperatureUnit("degR", 0.0, 5 / 9)
_SPELLED_OUT = {"celsius": CELSIUS, "kelvin": KELVIN, "fahrenheit": FAHRENHEIT, "rankine": RANKINE}


def temperature_unit(text: str) -> TemperatureUnit:
    """Reads `degC`, `°C`, `C` or `Celsius`, and the like for the others, in any letter case."""
    bare = text.lower().replace(" ", "").removeprefix("deg").removeprefix("\N{DEGREE SIGN}")
    for name, unit in _SPELLED_OUT.items():
        if bare in (name, name[0]):
            return unit
    raise InputError(unknown("temperature unit", text, [unit.name for unit in _SPELLED_OUT.values()]))
