"""The errors that users meet, and the wording that they share."""

import difflib
from collections.abc import Iterable

_LISTED_NAMES = 12


class ThermocorrError(Exception):
    """A failure whose message says all that the user needs; commands print it without a traceback."""


class InputError(ThermocorrError, ValueError):
    """A file or argument is wrong. The message names the place and the cause."""


class SolveError(ThermocorrError, ArithmeticError):
    """The model has no temperatures to give for these parameter values."""


def unknown(kind: str, name: str, valid: Iterable[str]) -> str:
    """Say that `name` is no known `kind`, and offer the nearest valid name."""
    by_lower_case = {candidate.lower(): candidate for candidate in valid}
    message = f"unknown {kind} {name!r}"
    if nearest := difflib.get_close_matches(name.lower(), by_lower_case, n=1):
        return f"{message}; did you mean {by_lower_case[nearest[0]]!r}?"
    if not by_lower_case:
        return f"{message}; there are none"
    names = list(by_lower_case.values())
    return f"{message}; choose from {', '.join(names[:_LISTED_NAMES])}{', ...' if len(names) > _LISTED_NAMES else ''}"


KeyPath = tuple[str | int, ...]


class EntryError(InputError):
    """A wrong entry of a structured file. Whoever knows the file adds its name and line."""

    def __init__(self, path: KeyPath, cause: str) -> None:
        super().__init__(path, cause)
        self.path = path
        self.cause = cause

    def __str__(self) -> str:
        keys = "".join(f"[{key}]" if isinstance(key, int) else f".{key}" for key in self.path).removeprefix(".")
        return f"{keys}: {self.cause}" if keys else self.cause
