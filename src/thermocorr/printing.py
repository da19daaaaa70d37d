"""Text for people to read."""

import io
import sys
from collections.abc import Sequence

_LISTED = 8


def printable(text: str, keep: str = "") -> str:
    """With a blank for each control character that is not in `keep`."""
    return "".join(character if character.isprintable() or character in keep else " " for character in text)


def escape_what_cannot_be_printed() -> None:
    """Print a character that the output's encoding lacks as its code, where Python would raise an error.

    On Windows, output to a file or a pipe has a code page such as cp1252.
    """
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def counted(count: int, noun: str) -> str:
    """As in "1 node" and "2 nodes"."""
    return f"1 {noun}" if count == 1 else f"{count} {noun}s"


def listing(names: Sequence[str], most: int = _LISTED) -> str:
    """As in "a, b and c". A long list ends with the number of the rest."""
    if len(names) > most:
        return f"{', '.join(names[: most - 1])} and {len(names) - most + 1} more"
    return f"{', '.join(names[:-1])} and {names[-1]}" if len(names) > 1 else "".join(names)


def as_sentence(note: str) -> str:
    """A reader's notes are clauses, to follow a file's name. One that stands alone gets a capital and a full stop."""
    return note if note.endswith(".") else f"{note[:1].upper()}{note[1:]}."
