"""What a correlation writes into its folder."""

import hashlib
import itertools
import json
import re
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from thermocorr.correlation.judging import Comparison
from thermocorr.correlation.results import Correlation
from thermocorr.errors import ThermocorrError
from thermocorr.files.writing import write_atomically
from thermocorr.problems.problem import Problem

FILES = ("result.json", "correlated.yaml", "report.html", "residuals.csv", "sensors.csv")
_TABLE_STARTS = {"sensors.csv": "case sensor column node", "residuals.csv": "case time sensor measured before"}


class ResultFolder:
    """`model_text` gives the text of correlated.yaml for fitted values and a folder. `notes` tells of kept files."""

    def __init__(self, path: Path, problem: Problem, model_text: Callable[[Mapping[str, float], Path], str]) -> None:
        self._path, self._problem, self._model_text = path, problem, model_text
        self._foreign = [name for name, start in _TABLE_STARTS.items() if _is_foreign(path / name, start)]
        self.notes = [
            f"The folder's {name} is not from a correlation, so it is not replaced." for name in self._foreign
        ]

    def store(self, result: Correlation) -> Correlation:
        """Writes the fit itself, and returns it as result.json has it."""
        values = {name: parameter.value for name, parameter in result.parameters.items()}
        model = self._model_text(values, self._path).encode()
        self._keep_an_edited_model()
        additions = {"correlated_digest": _digest(model), "warnings": [*result.warnings, *self.notes]}
        result = result.model_copy(update=additions)
        write_atomically(self._path / "result.json", result.model_dump_json(indent=1))
        write_atomically(self._path / "correlated.yaml", model)
        for name, text in self._problem.generated_files.items():
            write_atomically(self._path / name, text)
        return result

    def report(self, result: Correlation, comparisons: Sequence[Comparison]) -> None:
        from thermocorr.report.correlation.report import correlation_page
        from thermocorr.report.correlation.residuals import residuals_text, sensors_text

        problem = self._problem
        write_atomically(self._path / "report.html", correlation_page(problem, result, comparisons, self.notes))
        if "sensors.csv" not in self._foreign:
            write_atomically(self._path / "sensors.csv", sensors_text(problem, result))
        if "residuals.csv" not in self._foreign:
            write_atomically(self._path / "residuals.csv", residuals_text(comparisons))

    def _keep_an_edited_model(self) -> None:
        model = self._path / "correlated.yaml"
        try:
            if not model.is_file() or _digest(content := model.read_bytes()) == self._written_digest():
                return
            names = (f"correlated-edited{f'-{number}' if number > 1 else ''}.yaml" for number in itertools.count(1))
            paths = (self._path / name for name in names)
            copy = next(path for path in paths if not path.exists() or _holds(path, content))
        except OSError as error:
            raise ThermocorrError(f"{error.filename}: cannot be read: {error.strerror}") from None
        write_atomically(copy, content)
        self.notes.append(f"The folder's correlated.yaml had been changed, so that version is kept as {copy.name}.")

    def _written_digest(self) -> str | None:
        """An older result.json has none, but its values give the same text again unless a file has changed."""
        try:
            earlier = json.loads((self._path / "result.json").read_bytes())
            values = {name: entry["value"] for name, entry in earlier["parameters"].items()}
            return earlier.get("correlated_digest") or _digest(self._model_text(values, self._path).encode())
        except (OSError, ValueError, LookupError, TypeError, AttributeError):
            return None


def _is_foreign(path: Path, start: str) -> bool:
    """A log may well have the name of one of our tables. Ours is still ours after a spreadsheet has saved it."""
    try:
        with path.open("rb") as stream:
            return not b" ".join(re.findall(rb"[a-z]+", stream.read(100))).startswith(start.encode())
    except OSError:
        return False


def _holds(path: Path, content: bytes) -> bool:
    return path.is_file() and path.read_bytes() == content


def _digest(content: bytes) -> str:
    """Version control may change the line ends, which is no edit."""
    return hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()
