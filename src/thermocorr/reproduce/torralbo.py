"""Torralbo et al. (2018): the Jacobians, the first two steps, and the PHI electronics box.

Each tolerance is one unit of the last printed digit, because the paper cuts its figures off rather than rounding them.
"""

from collections.abc import Iterator
from itertools import product

import numpy as np

from thermocorr.arrays import Floats
from thermocorr.objectives.objective import Objective
from thermocorr.problems.problem import Problem
from thermocorr.reproduce.checks import all_matching, matching, not_comparable
from thermocorr.reproduce.rows import Row, Section
from thermocorr.reproduce.trials import Entries, catalogue_entries, fit, found_values, pose, problem_from, temperatures

ALL_LINKS = [f"x{link}" for link in range(1, 7)]
_SIGMA = 5.670367e-8  # CODATA 2014. The catalogue's 5.67e-8 misses the last two digits of Table 4's temperatures.
_ROUND_OFF = 1e-12  # K; the printed residuals of 1e-15 are zero in double precision


def four_nodes() -> Problem:
    entries = catalogue_entries("klement4-linear")
    for conductor in entries["conductors"]:
        conductor["linear"] = str(conductor["linear"]).replace("5.67e-8", str(_SIGMA))
    return problem_from(entries)


def forward_jacobian(objective: Objective, point: Floats, step: float) -> Floats:
    return (objective.residuals_batch(point + step * np.eye(len(point))) - objective.residuals(point)).T / step


def _jacobian_row(quantity: str, columns: list[list[float]], ours: Floats) -> Row:
    labels = [f"dT{node + 1}/dx{link + 1}" for link, node in product(*map(range, ours.T.shape))]
    return all_matching(quantity, labels, columns, ours.T, 0.01)


def singular_jacobians(paper: Entries) -> Iterator[Section]:
    objective = pose(four_nodes(), free=ALL_LINKS).objective()
    rows = [
        _jacobian_row(name, entry["jacobian"], forward_jacobian(objective, np.array(entry["start"]), paper["step"]))
        for name, entry in paper["table_2"].items()
    ]
    note = "Forward differences with a step of 0.1 W/K, which we infer from this table."
    yield Section("Table 2", "Jacobians of the four-node model", note, rows)


def first_two_steps(paper: Entries) -> Iterator[Section]:
    variant, table = pose(four_nodes(), fixed=dict.fromkeys(ALL_LINKS[3:], 0.0)), paper["table_4"]
    objective = variant.objective()
    reference = np.asarray(objective.readings[0].values)
    nodes = [f"node {node}" for node in objective.readings[0].sensors]
    rows = [all_matching("reference temperatures, degC", nodes, table["reference_temperatures"], reference, 1e-4)]
    point = objective.start
    for count, step in enumerate(table["steps"], 1):
        record = fit(variant, "jacobian", derivatives="forward", absolute_step=paper["step"], max_iterations=count)
        jacobian, found = forward_jacobian(objective, point, paper["step"]), found_values(record)
        linearised = float(np.linalg.norm(objective.residuals(point) + jacobian @ (found - point)))
        rss_before, digit = step["rss_before"]
        rows += [
            matching(f"S{count}: RSS before, K", rss_before, objective.exact_rss(point), digit),
            _jacobian_row(f"S{count}: Jacobian", step["jacobian"], jacobian),
            all_matching(f"S{count}: parameters, W/K", objective.names, step["found"], found, 0.001),
            matching(f"S{count}: parameter error, W/K", step["parameter_error"], record.parameter_error or 0.0, 0.001),
            matching(f"S{count}: linearised RSS after, K", step["rss_after"], linearised, _ROUND_OFF),
        ]
        point = found
    note = (
        "The jacobian algorithm from zero, with x4 to x6 held at zero as the printed matrices show. The paper's RSS "
        "after a step is what the Jacobian predicts, not what the network gives."
    )
    yield Section("Table 4", "the first two steps", note, rows)


def electronics_box(paper: Entries) -> Iterator[Section]:
    for name, table in paper["phi_ele"].items():
        load = table["conducted"] + table["radiated"]
        note = f"The seven-node model at the values of Table 7, with {load:g} W, the sum of this table's heat flows."
        yield Section(name, f"the PHI electronics box, {table['case']} case", note, _box_rows(table, load))
    manual = float(np.linalg.norm([table["errors"] for table in paper["phi_ele"].values()]))
    correlated = fit(pose("phi-ele7-detailed"), "jacobian").rss or np.nan
    rows = [not_comparable("RSS, K", manual, correlated, "the published fit was made by hand, and ours by jacobian")]
    yield Section("Tables 8 and 9", "distance from the detailed model", "", rows)


def _box_rows(table: Entries, load: float) -> list[Row]:
    entries = catalogue_entries("phi-ele7")
    case = entries["cases"][table["case"]]
    case["loads"][7] = load
    solved = temperatures(problem_from(entries), "reference", table["case"])
    drop = solved["6"][0] - case["boundaries"]["conductive-interface"]
    conducted = float(entries["parameters"]["x6"]["reference"] * drop)
    nodes = [f"node {node}" for node in solved]
    return [
        all_matching("temperatures, degC", nodes, table["temperatures"], list(solved.values()), 0.1),
        matching("conducted, W", table["conducted"], conducted, table["flow_digit"]),
    ]
