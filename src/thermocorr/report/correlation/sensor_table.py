"""The rows of a case's table of sensors, the one nearest to its limit first."""

from typing import NamedTuple

import numpy as np

from thermocorr.correlation.judging import Comparison
from thermocorr.correlation.names import Place, place_of
from thermocorr.correlation.results import CaseResult, SensorResult
from thermocorr.correlation.time_scale import time_scale
from thermocorr.problems.problem import Problem
from thermocorr.report.markup import TextTable
from thermocorr.report.numbers import number


class SensorRow(NamedTuple):
    position: int  # among the case's sensors, by which its chart knows it
    name: str
    place: Place
    result: SensorResult | None  # None if it has no usable reading
    when: str

    @property
    def has_own_column(self) -> bool:
        return self.place.column not in ("", self.name)

    @property
    def location(self) -> str:
        """The node and its description, as far as the sensor's name does not say them."""
        node, description = self.place.node, self.place.description
        if node == self.name or not description:
            return "" if (description or node) == self.name else description or node
        return f"{node} ({description})"


def sensor_table(problem: Problem, case: CaseResult, comparison: Comparison) -> list[SensorRow]:
    scale, rows = time_scale(problem, case.name), []
    for position, name in enumerate(comparison.readings.sensors):
        if name not in comparison.readings.flows:
            result = case.sensors.get(name)
            when = "" if result is None or result.time is None else scale.text(result.time)
            rows.append(SensorRow(position, name, place_of(problem, case.name, name), result, when))
    return sorted(rows, key=lambda row: 1 if row.result is None else -row.result.share_of_limit)


def flow_table(problem: Problem, case: CaseResult, comparison: Comparison) -> TextTable:
    """Of the sensors of heat flow, with means over the times of their readings."""
    rows = []
    for name, flow in case.flows.items():
        column = comparison.readings.sensors.index(name)
        read = ~np.isnan(comparison.measured[:, column])
        means = (table[read, column].mean() for table in (comparison.measured, comparison.before, comparison.after))
        place = place_of(problem, case.name, name)
        rows.append([name, place.description or place.node, *map(number, (*means, flow.rms_before, flow.rms))])
    means_of = ["mean measured (W)", "mean before (W)", "mean after (W)"]
    return TextTable(["sensor", "flow", *means_of, "RMS before (W)", "RMS after (W)"], rows, {"sensor", "flow"})
