"""Ishimoto et al. (1969): the temperatures of the hollow cubes."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from thermocorr.arrays import Floats
from thermocorr.problems.loading import load_problem
from thermocorr.reproduce.rows import Row, Section, worst_matching
from thermocorr.reproduce.trials import Entries, catalogue_entries, problem_from, published, temperatures

_SAMPLES = np.arange(1, 31) / 100
_INTEGRATION = 0.1  # degF; the report's own integration is no better
_PRINTED = 0.001  # degF; the last digit of the longest figures
_LONG_STEP = 0.5
# Each routine of Table B-2: our scheme, and the known cause of a difference.
_ROUTINES = {
    "CNBACK": ("backward-euler", ""),
    "CNFWBK": ("crank-nicolson", ""),
    "CNFRWD": (None, "the report takes explicit steps of 0.085 h; we have no explicit scheme"),
}


def _node_rows(
    table: Entries, ours: Mapping[str, Floats], times: Sequence[float] | Floats, tolerance: float, known: str = ""
) -> list[Row]:
    labels = [f"{time:g} h" for time in times]
    return [
        worst_matching(f"node {node}, degF", labels, series, ours[str(node)], tolerance, known)
        for node, series in table.items()
    ]


def cube_temperatures(paper: Entries) -> Iterator[Section]:
    cube = load_problem("cube5")
    rows = _node_rows(paper["table_a3"], temperatures(cube, "reference", "transient"), _SAMPLES, _INTEGRATION)
    yield Section("Table A-3: the five-node cube cooling", "Ours is integrated to 0.0001 degF.", rows)

    rows = []
    for name, table in paper["table_b1"].items():
        steady = temperatures(load_problem(name), "reference", "steady")
        rows.append(
            worst_matching(f"{name}, degF", [f"node {n}" for n in steady], table, list(steady.values()), _PRINTED)
        )
    yield Section("Table B-1: steady states", "The CINDSL columns.", rows)

    table, entries = paper["table_b2"], catalogue_entries("cube5")
    samples = np.rint(np.array(table["times"]) / _LONG_STEP).astype(int) - 1
    for routine, (scheme, known) in _ROUTINES.items():
        entries["cases"]["long-steps"]["scheme"] = scheme
        solved = temperatures(problem_from(entries), "reference", "long-steps")
        ours = {node: series[samples] for node, series in solved.items()}
        rows = _node_rows(table[routine], ours, table["times"], _PRINTED, known)
        yield Section(f"Table B-2: {routine}", f"Ours is {scheme or 'the accurate default scheme'}.", rows)

    (eight,) = (table for table in published("ishimoto-estimates")["flux"] if table["table"] == "Table 4-10")
    values = (cube.reference_values() or {}) | dict(zip(eight["free"], eight["fits"][0]["found"], strict=True))
    rows = _node_rows(paper["table_4_12"], temperatures(cube, values, "transient"), _SAMPLES, _INTEGRATION)
    yield Section("Table 4-12: cooling with inexact parameters", "At the first estimates of Table 4-10.", rows)
