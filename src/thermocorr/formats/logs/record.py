"""A case's logs in full, also beyond its window, as a report draws them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from thermocorr.arrays import Bools, Floats
from thermocorr.errors import KeyPath
from thermocorr.formats.logs.channel import Channel
from thermocorr.formats.logs.clock import Clock


@dataclass(frozen=True, eq=False)
class LoggedColumn:
    heading: str
    seconds: Floats  # on the case's clock
    values: Floats  # NaN where there is no usable number
    faulty: Bools  # the rows that hold something, but were left out
    held: bool  # whether an input keeps its value until the next row
    factor: str | None  # by which a load is still to be multiplied

    @staticmethod
    def of(channel: Channel, seconds: Floats) -> "LoggedColumn":
        filled = channel.timeline.table.cells[channel.position][channel.timeline.rows] != ""
        held = getattr(channel.source, "hold", "") == "previous"
        factor = None if channel.is_reading else getattr(channel.source, "factor", None)
        faulty = np.isnan(channel.values) & filled
        return LoggedColumn(channel.source.column, seconds, channel.values, faulty, held, factor)


@dataclass(frozen=True, eq=False)
class LogRecord:
    name: str  # of the file that gives the case its clock; empty if the case has a `duration`
    clock: Clock
    window: tuple[float, float]
    excluded: Sequence[tuple[float, float]]
    columns: Mapping[KeyPath, LoggedColumn]  # by their keys in the case
