"""One algorithm's runs on one problem: their median and spread over seeds, how they ended, and the wording of both."""

import statistics
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from thermocorr.fitting.findings import Status
from thermocorr.harness.storage.records import ProblemInfo
from thermocorr.report.numbers import ABSENT, number
from thermocorr.report.sweep.results import Run

NOT_APPLICABLE = "n/a"
UNTESTED = "untested"
TIME_LIMIT = "\N{DAGGER}"
UNDETERMINED = "\N{DOUBLE DAGGER}"
SPREAD_NOTE = "Median [lower quartile, upper quartile] over seeds; a single value where all seeds agree."
_MARKS = {
    UNTESTED: "Untested: too few unrelated networks, or seeds, for a statistical test.",
    NOT_APPLICABLE: "n/a: the algorithm does not apply to the problem.",
    TIME_LIMIT: f"{TIME_LIMIT} The time limit stopped a run within its cost budget.",
    UNDETERMINED: f"{UNDETERMINED} The data cannot determine the parameters, so their error judges no algorithm.",
    " %)": "A share in parentheses is that of the fits which predict worse than the uncorrelated model.",
}
# Timings differ by this much from one run to the next.
_SAME_SECONDS, _SAME_TIME_RATIO = 0.01, 1.25


@dataclass(frozen=True)
class Metric:
    column: str
    title: str
    heading: str
    counted: bool = False
    exact: float = 0.0  # errors below this are rounding, and tie

    @property
    def is_effort(self) -> bool:
        return self.counted or self.column == "seconds"

    def is_undetermined(self, problem: ProblemInfo) -> bool:
        return self.column.startswith("parameter_error") and problem.parameter_target is None

    def ties(self, value: float, least: float) -> bool:
        if self.column == "seconds":
            return same_time(value, least)
        return value <= self.exact or number(value, self.counted) == number(least, self.counted)


METRICS = (
    Metric("iterations", "Iterations", "iterations", counted=True),
    Metric("solves", "Model solves", "solves", counted=True),
    Metric("jacobians", "Jacobians and gradients", "Jacobians", counted=True),
    Metric("cost", "Cost: solves + parameters \N{MULTIPLICATION SIGN} Jacobians", "cost", counted=True),
    Metric("rss", "Temperature RSS (K)", "RSS (K)", exact=1e-9),
    Metric("parameter_error", "Parameter error (Euclidean, in the problem's units)", "distance"),
    Metric("parameter_error_percent", "Mean parameter error (%)", "error (%)", exact=1e-6),
    Metric("seconds", "Time (s)", "time (s)"),
)
PREDICTION = Metric("prediction_error", "Prediction error (K)", "prediction error (K)", exact=1e-9)


def same_time(first: float, second: float) -> bool:
    less, more = sorted((first, second))
    return more <= max(less + _SAME_SECONDS, less * _SAME_TIME_RATIO)


class Spread(NamedTuple):
    median: float
    lower_quartile: float
    upper_quartile: float


def spread(runs: Sequence[Run], metric: Metric) -> Spread | None:
    """A metric's median and quartiles over the runs that have it. A failed run counts with what it had reached."""
    values = [value for run in runs if (value := getattr(run, metric.column)) is not None]
    if len(values) < 2:
        return Spread(*[float(values[0])] * 3) if values else None
    lower, median, upper = statistics.quantiles(values, method="inclusive")
    return Spread(median, lower, upper)


def count(runs: Iterable[Run], status: Status) -> int:
    return sum(run.status is status for run in runs)


def applies(runs: Sequence[Run]) -> bool:
    return count(runs, Status.SKIPPED) < len(runs)


def cell_text(runs: Sequence[Run], metric: Metric, problem: ProblemInfo, *, quartiles: bool = True) -> str:
    """A metric of one algorithm on one problem, as a table shows it; empty where nothing was run."""
    if not applies(runs):
        return NOT_APPLICABLE if runs else ""
    failed, mark = count(runs, Status.FAILED), TIME_LIMIT if count(runs, Status.TIMEOUT) else ""
    values = spread(runs, metric)
    if values is None:
        return ("failed" if failed else ABSENT) + mark
    median, lower, upper = (number(value, metric.counted) for value in values)
    parts = [median + mark + (UNDETERMINED if metric.is_undetermined(problem) else "")]
    if quartiles and lower != upper:
        parts.append(f"[{lower}, {upper}]")
    if failed:
        parts.append(f"({failed} failed)")
    return " ".join(parts)


def statuses(runs: Sequence[Run], *, as_stored: bool = False) -> str:
    words = {} if as_stored else {Status.SKIPPED: NOT_APPLICABLE}
    counts = Counter(words.get(run.status, run.status.value) for run in runs)
    if len(counts) == 1:
        return next(iter(counts))
    return ", ".join(f"{seeds} {status}" for status, seeds in counts.most_common())


def explain_marks(rows: Iterable[Sequence[str]], note: str = "") -> str:
    """The meaning of the marks that the rows use, unless the note gives it."""
    cells = {cell for row in rows for cell in row[1:]}
    used = [mark for mark in _MARKS if mark not in note and any(mark in cell for cell in cells)]
    return " ".join(_MARKS[mark] for mark in used)
