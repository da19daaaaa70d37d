"""Ishimoto et al. (1969): the temperatures of the hollow cubes."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from thermocorr.arrays import Floats
from thermocorr.problems.loading import load_problem
from thermocorr.problems.problem import Problem
from thermocorr.reproduce.checks import all_matching, not_comparable
from thermocorr.reproduce.rows import Row, Section
from thermocorr.reproduce.trials import Entries, catalogue_entries, problem_from, published, temperatures

_SAMPLES = np.arange(1, 31) / 100
_PRINTED = 0.001  # degF; the last digit of the longest figures
_LONG_STEP = 0.5
_SCHEMES = {"CNBACK": "backward-euler", "CNFWBK": "crank-nicolson", "CNFRWD": None}  # by the report's routine
_NO_EXPLICIT_SCHEME = "the report takes explicit steps of 0.085 h; we have no explicit scheme, and integrate accurately"


def _cube(case: str, scheme: str | None) -> Problem:
    entries = catalogue_entries("cube5")
    entries["cases"][case]["scheme"] = scheme
    return problem_from(entries)


def _node_rows(
    table: Entries, ours: Mapping[str, Floats], times: Sequence[float] | Floats, lead: str = ""
) -> list[Row]:
    labels = [f"{time:g} h" for time in times]
    return [
        all_matching(f"{lead}node {node}, degF", labels, series, ours[str(node)], _PRINTED)
        for node, series in table.items()
    ]


def cube_temperatures(paper: Entries) -> Iterator[Section]:
    cube = _cube("transient", "crank-nicolson")
    rows = _node_rows(paper["table_a3"], temperatures(cube, "reference", "transient"), _SAMPLES)
    note = "Crank-Nicolson steps of 0.01 h, which we infer from this table. Accurate integration is 0.1 degF away."
    yield Section("Table A-3", "the five-node cube cooling", note, rows)

    rows = []
    for name, table in paper["table_b1"].items():
        steady = temperatures(load_problem(name), "reference", "steady")
        nodes = [f"node {node}" for node in steady]
        rows.append(all_matching(f"{name}, degF", nodes, table, list(steady.values()), _PRINTED))
    yield Section("Table B-1", "steady states", "The columns of the report's routine CINDSL.", rows)

    note = "The report's CNBACK is our backward-euler, and its CNFWBK our crank-nicolson."
    yield Section("Table B-2", "long time steps", note, list(_long_step_rows(paper["table_b2"])))

    (eight,) = (table for table in published("ishimoto-estimates")["flux"] if table["table"] == "Table 4-10")
    values = (cube.reference_values() or {}) | dict(zip(eight["free"], eight["fits"][0]["found"], strict=True))
    rows = _node_rows(paper["table_4_12"], temperatures(cube, values, "transient"), _SAMPLES)
    note = "At the first estimates of Table 4-10, integrated as for Table A-3."
    yield Section("Table 4-12", "cooling with inexact parameters", note, rows)


def _long_step_rows(table: Entries) -> Iterator[Row]:
    samples = np.rint(np.array(table["times"]) / _LONG_STEP).astype(int) - 1
    for routine, scheme in _SCHEMES.items():
        solved = temperatures(_cube("long-steps", scheme), "reference", "long-steps")
        ours = {node: series[samples] for node, series in solved.items()}
        for row in _node_rows(table[routine], ours, table["times"], f"{routine}, "):
            yield row if scheme else not_comparable(row.quantity, row.published, row.ours, _NO_EXPLICIT_SCHEME)
