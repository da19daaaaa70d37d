"""The sweep configs that run by name."""

from pathlib import Path

from thermocorr.files.shelf import Shelf

_PACKAGE = Path(__file__).parents[1]
# The wheel holds them inside the package, and a checkout at its root.
CONFIGS = Shelf("config", _PACKAGE / "configs" if (_PACKAGE / "configs").is_dir() else _PACKAGE.parents[1] / "configs")
