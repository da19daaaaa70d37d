"""The runs of one or several results folders, merged."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeVar

from thermocorr.harness.records import AlgorithmInfo, Manifest, ProblemInfo, RunRecord
from thermocorr.harness.store import Store

COLUMNS = (
    "problem",
    "algorithm",
    "access",
    "seed",
    "status",
    "iterations",
    "solves",
    "jacobians",
    "cost",
    "seconds",
    "rss_start",
    "rss",
    "parameter_error",
    "parameter_error_percent",
    "failed_solves",
    "on_bounds",
    "message",
)

_Info = TypeVar("_Info", ProblemInfo, AlgorithmInfo)


@dataclass
class Results:
    sweeps: list[Manifest] = field(default_factory=list)
    problems: dict[str, ProblemInfo] = field(default_factory=dict)
    algorithms: dict[str, AlgorithmInfo] = field(default_factory=dict)
    cells: defaultdict[tuple[str, str], dict[int, RunRecord]] = field(default_factory=lambda: defaultdict(dict))
    unfinished: int = 0  # planned runs of an interrupted sweep

    @property
    def title(self) -> str:
        return " + ".join(dict.fromkeys(sweep.name for sweep in self.sweeps))

    def cell(self, problem: str, algorithm: str) -> list[RunRecord]:
        """One pairing's runs, by seed."""
        return [run for _, run in sorted(self.cells.get((problem, algorithm), {}).items())]

    def runs(self) -> list[RunRecord]:
        return [
            run for problem in self.problems for algorithm in self.algorithms for run in self.cell(problem, algorithm)
        ]

    def rows(self) -> list[list[object]]:
        """The rows of runs.csv."""
        plain = (dict(run) | {"status": run.status.value, "on_bounds": " ".join(run.on_bounds)} for run in self.runs())
        return [[values[column] for column in COLUMNS] for values in plain]


def load_results(folders: Sequence[Path]) -> Results:
    """A run in several folders counts once. A label that means something else in a later folder gets its number."""
    results = Results()
    code_versions: dict[str, str] = {}
    for number, folder in enumerate(folders, 1):
        store = Store(folder)
        manifest = store.manifest()
        results.sweeps.append(manifest)
        code = manifest.versions.get("thermocorr", "")
        problems = {info.label: _admit(results.problems, info, number, False) for info in manifest.problems}
        algorithms = {}
        for info in manifest.algorithms:
            other_code = code_versions.setdefault(info.label, code) != code
            algorithms[info.label] = _admit(
                results.algorithms, info, number, other_code and _overlaps(results, info, problems)
            )
        for row in manifest.runs:
            if (record := store.record(row.key)) is None:
                results.unfinished += 1
                continue
            changes: dict[str, object] = {"problem": problems[row.problem], "algorithm": algorithms[row.algorithm]}
            changes |= {"start": {}, "found": {}}  # no report shows them, and they are most of a large problem's record
            cell = results.cells[problems[row.problem], algorithms[row.algorithm]]
            cell.setdefault(row.seed, record.model_copy(update=changes))
    return results


def _overlaps(results: Results, info: AlgorithmInfo, problems: dict[str, str]) -> bool:
    return any(results.cell(problem, info.label) for problem in problems.values())


def _admit(known: dict[str, _Info], info: _Info, folder_number: int, distinct: bool) -> str:
    """The label under which `info` is filed."""
    wording = {"description", "source", "label"}
    earlier = known.get(info.label)
    if earlier is not None and (distinct or earlier.model_dump(exclude=wording) != info.model_dump(exclude=wording)):
        info = info.model_copy(update={"label": f"{info.label} [folder {folder_number}]"})
    known.setdefault(info.label, info)
    return info.label
