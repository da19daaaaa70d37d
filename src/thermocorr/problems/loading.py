"""Loading a problem by name or path."""

from pathlib import Path

from thermocorr.files.document import Document
from thermocorr.problems.catalogue import PROBLEMS
from thermocorr.problems.load_options import DEFAULTS, LoadOptions
from thermocorr.problems.problem import Problem
from thermocorr.problems.problem_file import build_network_problem
from thermocorr.problems.schema import FORMAT


def load_problem(name_or_path: str | Path, beside: Path = Path(), options: LoadOptions = DEFAULTS) -> Problem:
    """A catalogue problem by name, or a problem file; a relative path starts from the folder `beside`."""
    path = PROBLEMS.find(name_or_path, beside)
    document = Document.read(path, FORMAT)
    with document.locating():
        return build_network_problem(document.tree, path, options)
