"""A copy of a problem file that starts from the fitted values."""

import os
from collections.abc import Mapping
from functools import reduce
from operator import getitem
from pathlib import Path
from typing import Any

from thermocorr.errors import KeyPath
from thermocorr.files import yaml_tree
from thermocorr.files.yaml_editing import as_yaml, set_scalars
from thermocorr.problems.problem import Problem


def correlated_text(original: str, origin: Path, problem: Problem, values: Mapping[str, float], folder: Path) -> str:
    """The `original` text with new starts, and with its relative paths leading from `folder` to the same files."""
    tree = yaml_tree.parse(original, str(origin))
    replacements: dict[KeyPath, str] = {}
    for name, value in values.items():
        entry = tree["parameters"][name]
        if not isinstance(entry, dict):
            replacements["parameters", name] = repr(value)
            continue
        replacements["parameters", name, "start"] = repr(value)
        # A prior without a mean is centred on the start, and must not move with it.
        if entry.get("prior") and entry["prior"].get("mean") is None:
            replacements["parameters", name, "prior", "mean"] = entry["start"]
    for path in problem.path_entries:
        given: Any = reduce(getitem, path, tree)
        if not Path(given).is_absolute():
            replacements[path] = as_yaml(_seen_from(folder, origin.parent / given))
    return set_scalars(original, replacements)


def _seen_from(folder: Path, target: Path) -> str:
    target = target.parent.resolve() / target.name
    try:
        return Path(os.path.relpath(target, folder.resolve())).as_posix()
    except ValueError:  # on another drive
        return target.as_posix()
