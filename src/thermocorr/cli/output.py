"""Where commands write: results to stdout, everything else to stderr."""

import sys
from collections.abc import Iterable
from typing import TYPE_CHECKING

from thermocorr.printing import printable

if TYPE_CHECKING:
    from rich.console import Console

_WIDTH_OF_A_FILE = 160


def complain(message: str) -> None:
    print(printable(message, keep="\n"), file=sys.stderr)


def print_notes(subject: str, notes: Iterable[str]) -> None:
    for note in notes:
        complain(f"note: {subject}: {note}")


def console() -> "Console":
    from rich.console import Console

    return Console(highlight=False, markup=False, emoji=False, width=None if sys.stdout.isatty() else _WIDTH_OF_A_FILE)
