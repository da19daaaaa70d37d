"""Keeping a results folder free of files that an earlier report left."""

import re
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path

_OUR_SUFFIXES = {".csv", ".md", ".pdf", ".svg", ".tex"}


def remove_stale(folder: Path, ours: re.Pattern[str], written: Collection[str]) -> None:
    """Such as the figure of a problem that the sweep no longer has. Names are without their suffixes."""
    for path in folder.glob("*"):
        if path.suffix in _OUR_SUFFIXES and ours.fullmatch(path.stem) and path.stem not in written:
            with suppress(OSError):  # it may be open in a viewer, on Windows
                path.unlink()
