"""Where a DataFrame has its time: in a column, as a file does, or in its index."""

from collections.abc import Collection, Sequence
from typing import Any

import numpy as np
import pandas as pd

from thermocorr.api.dictionaries.frames import holds_durations
from thermocorr.errors import InputError
from thermocorr.formats.logs.header import Header
from thermocorr.formats.logs.table import default_time

_DATES = ("datetime64", "datetime", "date", "time", "period")


def with_time(table: pd.DataFrame, stated: Sequence[str], read: Collection[str]) -> tuple[pd.DataFrame, str | None]:
    """The table, with its index as the first column if that may be the time.

    `stated` is the `time` key, and `read` names the columns that hold data. Where no time is stated and the reader of
    files would not find it, the name of its column comes too.
    """
    if table.empty:
        return table, None
    if stated:
        return _with_stated_time(table, stated), None
    index = table.index
    index_is_data = index.names != [None] or _holds_times(index)
    table = _index_first(table) if index_is_data else table
    header = _header(table)
    usual = default_time(header)[0]
    if usual in header.time_columns or _holds_times(table.iloc[:, usual]):
        return table, None
    if typed := [at for at in range(table.shape[1]) if _holds_times(table.iloc[:, at])]:
        name = header.label(typed[0])
        return table, name if header.positions(name) == typed[:1] else f"column {typed[0] + 1}"
    if index_is_data:
        return table, None
    if index.dtype.kind not in "iu":
        return _index_first(table), None
    # Whole numbers without a name may be seconds, or the numbers of the rows.
    is_data = any(usual in header.positions(name) for name in read)
    if not is_data and _may_be_time(table.iloc[:, usual]):
        return table, None
    if len(steps := np.unique(np.diff(index))) == 1 and steps[0] > 1:
        return _index_first(table), None
    remedy = 'name the column under `time`, or if the index is in seconds, pass `frame.rename_axis("time")`'
    raise InputError(f"the DataFrame has no column of times, and its index may only number the rows; {remedy}")


def is_timed_by_durations(table: pd.DataFrame, time: str) -> bool:
    header = _header(table)
    return any(holds_durations(table.iloc[:, at]) for at in (header.positions(time) if time else default_time(header)))


def _with_stated_time(table: pd.DataFrame, stated: Sequence[str]) -> pd.DataFrame:
    index = table.index
    if set(stated) & set(map(str, index.names)):
        return _index_first(table)
    if all(map(_header(table).positions, stated)):
        return table
    if stated[-1] == "index":
        return _index_first(table.rename_axis("index") if index.nlevels == 1 else table)
    return table if index.names == [None] and index.dtype.kind in "iu" else _index_first(table)


def _header(table: pd.DataFrame) -> Header:
    names, *lower = (list(map(str, table.columns.get_level_values(at))) for at in range(table.columns.nlevels))
    return Header(names, [], lower, 1 + len(lower), 0)


def _holds_times(values: "pd.Series[Any] | pd.Index[Any]") -> bool:
    return holds_durations(values) or values.dtype.kind == "M" or pd.api.types.infer_dtype(values) in _DATES


def _may_be_time(column: "pd.Series[Any]") -> bool:
    if column.dtype.kind not in "biuf":
        return True
    return column.dropna().is_monotonic_increasing and (len(column) == 1 or column.nunique() > 1)


def _index_first(table: pd.DataFrame) -> pd.DataFrame:
    """A level that is also a column, as after `set_index(drop=False)`, is not repeated."""
    header, index = _header(table), table.index
    table = table.reset_index(drop=True)
    for at, name in reversed(list(enumerate(index.names))):
        level = index.get_level_values(at)
        if name is None:
            is_time = (index.nlevels == 1 or _holds_times(level)) and not header.positions("time")
            name = "time" if is_time else "index"
        if str(name) not in header.names:
            table.insert(0, name, level.array)
    return table
