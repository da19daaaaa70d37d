"""The limits that a correlated model has to meet."""

import re
from collections.abc import Collection
from fnmatch import fnmatchcase

from pydantic import PositiveFloat

from thermocorr.errors import EntryError, unknown
from thermocorr.files.schema import Schema


class Criteria(Schema):
    """When a correlation passes; all in kelvin, over the deviations of one case."""

    sensor: PositiveFloat = 5.0
    mean: PositiveFloat = 2.0
    standard_deviation: PositiveFloat = 3.0
    by_sensor: dict[str, PositiveFloat] = {}  # in place of `sensor`; a `*` in a name stands for any text

    def limit_of(self, sensor: str) -> float:
        """Its own limit, or else that of the first pattern that matches, or else the general one."""
        matching = (limit for pattern, limit in self.by_sensor.items() if _matches(pattern, sensor))
        return self.by_sensor.get(sensor) or next(matching, self.sensor)

    def check_names(self, thermometers: Collection[str], flows: Collection[str]) -> None:
        """A misspelt name would leave its sensor under the general limit."""
        for pattern in self.by_sensor:
            if pattern in flows:
                raise EntryError(("by_sensor", pattern), "measures a heat flow, and the criteria are in kelvin")
            if pattern not in thermometers and not any(_matches(pattern, name) for name in thermometers):
                cause = "matches no sensor" if "*" in pattern else unknown("sensor", pattern, thermometers)
                raise EntryError(("by_sensor", pattern), cause)


def _matches(pattern: str, name: str) -> bool:
    return "*" in pattern and fnmatchcase(name, re.sub(r"[?[]", r"[\g<0>]", pattern))
