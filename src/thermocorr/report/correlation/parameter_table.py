"""The rows of the report's table of parameters, with each change drawn on one scale."""

from collections import defaultdict
from typing import NamedTuple

from thermocorr.correlation.names import described
from thermocorr.correlation.results import Correlation, FittedParameter
from thermocorr.formats.imported.freeing import CONSTANT
from thermocorr.problems.problem import Problem
from thermocorr.report.correlation import tables
from thermocorr.report.numbers import significant

_REACHES = (10, 25, 50, 100)  # per cent, to either side


class ParameterRow(NamedTuple):
    name: str
    description: str
    parameter: FittedParameter
    value: str
    interval: str
    change: float | None  # per cent; None for a start of 0
    ends: tuple[float, ...]  # of the interval, likewise
    remark: str


def parameter_table(problem: Problem, result: Correlation) -> tuple[list[ParameterRow], int]:
    """The rows, with any that `select` chose first, and the reach of their scale."""
    selected = None if result.selected is None else {entry.name for entry in result.selected}
    stated = {name: text for name, text in problem.labels.parameters.items() if not text.startswith(CONSTANT)}
    rows, descriptions = [], _places_of_use(problem) | stated
    for name, entry in sorted(result.parameters.items(), key=lambda item: item[0] not in (selected or ())):
        changes = [100 * (x - entry.start) / abs(entry.start or 1) for x in (entry.value, *(entry.interval or ()))]
        remarks = {
            "not determined": entry.identifiable is False,
            "on a bound": entry.on_bound,
            "held at its start": selected is not None and name not in selected,
        }
        value = significant(entry.value, max(tables.digits(entry), 4))
        change, ends = (changes[0], tuple(changes[1:])) if entry.start else (None, ())
        remark = ", ".join(words for words, holds in remarks.items() if holds)
        rows.append(
            ParameterRow(name, descriptions.get(name, ""), entry, value, tables.interval(entry), change, ends, remark)
        )
    largest = max(abs(change) for row in rows for change in (row.change or 0, *row.ends))
    return rows, next((reach for reach in _REACHES if reach >= largest), _REACHES[-1])


def _places_of_use(problem: Problem) -> dict[str, str]:
    """By parameter: the conductors and capacities that it is in."""
    if (network := problem.simulator.thermal_network()) is None:
        return {}
    rows, nodes = defaultdict(list), defaultdict(list)
    for row, expression in network.conductors.expressions.items():
        for name in expression.names:
            rows[name].append(row)
    for node in network.nodes:
        for name in node.capacity.names:
            nodes[name].append(node.name)
    places = {}
    for name in problem.free:
        parts = [f"{len(rows[name])} conductors"] if len(rows[name]) > 1 else []
        if len(rows[name]) == 1:
            parts.append(" to ".join(described(problem, end) for end in network.conductors[rows[name][0]].between))
        if len(nodes[name]) == 1:
            parts.append(f"capacity of {described(problem, nodes[name][0])}")
        elif nodes[name]:
            parts.append(f"{len(nodes[name])} capacities")
        places[name] = "; ".join(parts)
    return places
