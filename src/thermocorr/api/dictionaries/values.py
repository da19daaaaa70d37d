"""Python's objects as the maps, lists and text that a YAML file gives."""

import datetime
import math
import os
from collections.abc import Callable, Iterable, Mapping, Set
from decimal import Decimal
from numbers import Real
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from thermocorr.errors import EntryError, KeyPath
from thermocorr.files.yaml_tree import MAX_DEPTH

_IN_SECONDS = ("duration", "step", "timeout", "max_seconds", "time")  # keys that take a number without a unit


def plain(value: Any, stays: Callable[[KeyPath, Any], bool], path: KeyPath = ()) -> Any:
    """A copy. What `stays` accepts is left as it is."""
    if stays(path, value):
        return value
    if len(path) > MAX_DEPTH:
        raise EntryError(path[:3], f"nested deeper than the limit of {MAX_DEPTH}")
    if isinstance(value, pd.DataFrame):
        value = value.to_numpy(object)
    elif isinstance(value, pd.Series) and _is_by_name(value, path):
        value = value.to_dict()
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value[()]
    if isinstance(value, Mapping):
        entries: dict[str, Any] = {}
        for key, item in value.items():
            if (name := (_text(key, path) or "").strip()) in entries:
                raise EntryError(path, f"repeated key {name!r}")
            entries[name] = plain(item, stays, (*path, name))
        return entries
    if isinstance(value, Iterable) and not isinstance(value, str | bytes) and not hasattr(value, "columns"):
        items = sorted(value, key=str) if isinstance(value, Set) and not hasattr(value, "mapping") else value
        return [plain(item, stays, (*path, index)) for index, item in enumerate(items)]
    return _text(value, path)


def _is_by_name(series: "pd.Series[Any]", path: KeyPath) -> bool:
    """Nodes may be named by numbers, so the place tells too."""
    maps = ("parameters", "nodes", "fixed", "start", "initial", "loads", "boundaries", "measured", "signals", "node")
    return path[-1] in maps or (series.index.inferred_type == "string" and path[-2:-1] != ("measured",))


def _text(value: Any, path: KeyPath) -> str | None:
    if value is None or value is pd.NA or value is pd.NaT:
        return None
    if isinstance(value, bool | np.bool_):
        return str(value).lower()
    if isinstance(value, datetime.timedelta | np.timedelta64):
        unit = "" if path and path[-1] in _IN_SECONDS else " s"
        return f"{pd.Timedelta(value).total_seconds()}{unit}"
    if isinstance(value, str):
        return str.__str__(value)
    if isinstance(value, Real | Decimal):
        is_gap = "measured" in path[2:3] and math.isnan(value)
        return None if is_gap else str(value)
    if isinstance(value, datetime.date | datetime.time | np.datetime64):
        return str(value)
    if isinstance(value, os.PathLike):
        return Path(value).as_posix()
    kind = type(value)
    advice = "; a table must be a pandas DataFrame" if hasattr(value, "columns") else ""
    raise EntryError(path, f"expected text, a number, a list or a dictionary; found {kind.__name__}{advice}")
