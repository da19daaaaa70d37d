"""Spacecraft thermal model correlation.

The names in `__all__` are the public Python interface; every module of the package is internal.
"""

import importlib
from typing import TYPE_CHECKING, Any

from thermocorr.errors import InputError, SolveError, ThermocorrError
from thermocorr.version import __version__

if TYPE_CHECKING:
    from thermocorr.algorithms.base import Algorithm, Outcome
    from thermocorr.api.checking import check
    from thermocorr.api.correlating import correlate, diagnose
    from thermocorr.api.models import objective, simulate
    from thermocorr.api.sweeps import run
    from thermocorr.problems.python_problem import PythonProblem

__all__ = [
    "Algorithm",
    "InputError",
    "Outcome",
    "PythonProblem",
    "SolveError",
    "ThermocorrError",
    "__version__",
    "check",
    "correlate",
    "diagnose",
    "objective",
    "run",
    "simulate",
]

# Imported on first use, so that the command line starts quickly.
_HOMES = {
    "Algorithm": "algorithms.base",
    "Outcome": "algorithms.base",
    "PythonProblem": "problems.python_problem",
    "check": "api.checking",
    "correlate": "api.correlating",
    "diagnose": "api.correlating",
    "objective": "api.models",
    "run": "api.sweeps",
    "simulate": "api.models",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'thermocorr' has no attribute {name!r}")
    return getattr(importlib.import_module(f"thermocorr.{_HOMES[name]}"), name)
