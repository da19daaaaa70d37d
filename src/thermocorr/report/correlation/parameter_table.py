"""The rows of the report's table of parameters, with each change drawn on one scale."""

from typing import NamedTuple

from thermocorr.correlation.results import Correlation, FittedParameter
from thermocorr.report.correlation import tables
from thermocorr.report.numbers import significant

_REACHES = (10, 25, 50, 100)  # per cent, to either side


class ParameterRow(NamedTuple):
    name: str
    parameter: FittedParameter
    value: str
    interval: str
    change: float | None  # per cent; None for a start of 0
    ends: tuple[float, ...]  # of the interval, likewise
    remark: str


def parameter_table(result: Correlation) -> tuple[list[ParameterRow], int]:
    """The rows, with any that `select` chose first, and the reach of their scale."""
    selected = None if result.selected is None else {entry.name for entry in result.selected}
    rows = []
    for name, entry in sorted(result.parameters.items(), key=lambda item: item[0] not in (selected or ())):
        changes = [100 * (x - entry.start) / abs(entry.start or 1) for x in (entry.value, *(entry.interval or ()))]
        remarks = {
            "not fixed by this test": entry.identifiable is False,
            "on a bound": entry.on_bound,
            "held at its start": selected is not None and name not in selected,
        }
        value = significant(entry.value, tables.digits(entry))
        change, ends = (changes[0], tuple(changes[1:])) if entry.start else (None, ())
        remark = ", ".join(words for words, holds in remarks.items() if holds)
        rows.append(ParameterRow(name, entry, value, tables.interval(entry), change, ends, remark))
    largest = max(abs(change) for row in rows for change in (row.change or 0, *row.ends))
    return rows, next((reach for reach in _REACHES if reach >= largest), _REACHES[-1])
