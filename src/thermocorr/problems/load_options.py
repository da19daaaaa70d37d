"""What the user, and never the file, decides about loading a problem."""

from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class LoadOptions:
    allow_commands: bool = False
    solve_cache: Path | None = None  # where an external solver's finished solves are kept


DEFAULTS = LoadOptions()
