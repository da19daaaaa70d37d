"""Success in temperature and in parameters together, by which the verdict and the short tables order algorithms."""

from collections.abc import Sequence
from typing import NamedTuple

from thermocorr.report.sweep.standings import Standing, Standings
from thermocorr.report.sweep.targets import Effort


class Overall(NamedTuple):
    temperature: Standing
    parameters: Standing | None  # None if none of its problems can judge them

    @property
    def algorithm(self) -> str:
        return self.temperature.algorithm

    @property
    def success(self) -> float:
        return round(self._mean([goal.success.value for goal in self._goals]), 9)

    @property
    def cut_short(self) -> float:
        return self._mean([goal.cut_short for goal in self._goals])

    @property
    def _goals(self) -> list[Standing]:
        return [self.temperature] if self.parameters is None else [self.temperature, self.parameters]

    def _mean(self, shares: list[float]) -> float:
        weights = [goal.problems for goal in self._goals]
        return sum(share * weight for share, weight in zip(shares, weights, strict=True)) / sum(weights)


def overall_ranking(
    standings: Standings, problems: Sequence[str], algorithms: Sequence[str], effort: Effort
) -> list[Overall]:
    """Those that were run on the most problems come first, then the most successful, then those of least effort."""
    judged = [name for name in problems if name in standings.problems("parameters")]
    by_parameters = {entry.algorithm: entry for entry in standings.ranking(judged, algorithms, "parameters", effort)}
    ranking = [
        Overall(entry, by_parameters.get(entry.algorithm))
        for entry in standings.ranking(problems, algorithms, "temperature", effort)
    ]
    return sorted(ranking, key=lambda entry: (-entry.temperature.problems, -entry.success, entry.temperature.mean_rank))
