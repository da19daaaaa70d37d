"""A DataFrame that stands where a problem names a file."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Frame:
    """It is read as CSV, so that it meets the checks of a file, and a saved copy gives the same result."""

    label: str  # what messages call it
    csv: bytes
    header_rows: int
