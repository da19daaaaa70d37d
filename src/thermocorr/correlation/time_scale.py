"""A case's times as its log tells them: dates, clock times, or the time elapsed."""

import datetime
import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from thermocorr.formats.logs.clock import SECONDS, Clock, Form
from thermocorr.formats.logs.timestamps import DAY
from thermocorr.problems.problem import Problem
from thermocorr.simulators.wall import WallSimulator

_UNIX_EPOCH = datetime.datetime(1970, 1, 1)
_COMPUTER_TIME = 1e8  # seconds; a log that starts later counts from some epoch, and not from the test's start


@dataclass(frozen=True)
class TimeScale:
    """A case's seconds plus `origin` count from 1970 for a date, from a midnight for a clock, else from the start."""

    form: Literal["date", "day", "clock", "elapsed"] = "elapsed"
    origin: float = 0.0
    zone: str = ""
    in_hours: bool = False  # whether the case counts hours in place of seconds, as a wall does

    def text(self, seconds: float) -> str:
        if self.in_hours:
            return f"{seconds:.12g} h"
        if self.form == "elapsed":
            plain, unit = f"{seconds:.12g} s", self.unit(seconds)
            return plain if unit == "s" or self.origin else f"{plain} ({seconds / SECONDS[unit]:.3g} {unit})"
        moment = _UNIX_EPOCH + datetime.timedelta(seconds=round(seconds + self.origin, 3))
        clock = moment.time().isoformat("milliseconds" if moment.microsecond else "seconds")
        days = (moment - _UNIX_EPOCH).days
        if self.form == "date":
            return f"{moment.date()} {clock}"
        if self.form == "day":
            return f"day {days} {clock}"
        return f"day {days + 1} {clock}" if days else clock

    def unit(self, last: float) -> str:
        """For an axis of elapsed time that ends at `last`."""
        span = abs(last + self.origin)
        return "h" if self.in_hours or span >= 3 * 3600 else "min" if span >= 600 else "s"

    def divisor(self, last: float) -> float:
        """From the case's times to that unit."""
        return 1.0 if self.in_hours else SECONDS[self.unit(last)]

    def label(self, last: float) -> str:
        if self.form != "elapsed":
            return f"clock time ({self.zone})" if self.zone else "clock time"
        return f"time{f' since {-self.origin:.12g} s' if self.origin else ''} ({self.unit(last)})"


def time_scale(problem: Problem, case: str) -> TimeScale:
    if case in problem.logs:
        return _of_clock(problem.logs[case].clock)
    return TimeScale(in_hours=isinstance(problem.simulator, WallSimulator))


def _of_clock(clock: Clock) -> TimeScale:
    if clock.form is Form.DATE and clock.dates:
        origin = next(iter(clock.dates.values())) - _UNIX_EPOCH.toordinal() * DAY
        zone = "" if math.isnan(clock.zone) else str(datetime.timezone(datetime.timedelta(seconds=clock.zone)))
        return TimeScale("date", float(origin), zone)
    if clock.form in (Form.CLOCK, Form.DAY_AND_CLOCK) and clock.origin:  # one that starts at 0 is a stopwatch
        return TimeScale("clock" if clock.form is Form.CLOCK else "day", clock.origin)
    first = float(np.nanmin(clock.seconds))
    return TimeScale(origin=-first if first > _COMPUTER_TIME else 0.0)
