"""Loading a problem by name or path."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from thermocorr.files.document import Document
from thermocorr.problems.catalogue import PROBLEMS
from thermocorr.problems.load_options import DEFAULTS, LoadOptions
from thermocorr.problems.problem import Problem
from thermocorr.problems.problem_file import build_network_problem
from thermocorr.problems.schema import FORMAT
from thermocorr.problems.wall.wall_file import build_wall_problem


def load_problem(name_or_path: str | Path, beside: Path = Path(), options: LoadOptions = DEFAULTS) -> Problem:
    """A catalogue problem by name, or a problem file; a relative path starts from the folder `beside`."""
    path = PROBLEMS.find(name_or_path, beside)
    document = Document.read(path, FORMAT)
    with document.locating():
        return build_problem(document.tree, path, options)


def build_problem(tree: Mapping[str, Any], path: Path, options: LoadOptions = DEFAULTS) -> Problem:
    """A file without `kind` describes a network."""
    return build_wall_problem(tree, path) if "kind" in tree else build_network_problem(tree, path, options)
