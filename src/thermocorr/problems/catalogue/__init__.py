"""The benchmark problems: one YAML file each, in the same format as a user's model."""

from pathlib import Path

from thermocorr.files.shelf import Shelf

PROBLEMS = Shelf("problem", Path(__file__).parent)
