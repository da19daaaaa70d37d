"""Which algorithms the verdict, the short tables and the figures put first.

They are ordered by their success in temperature and in parameters together. Where only a few fit in, each family of
related algorithms is represented by its best.
"""

from collections.abc import Sequence
from typing import NamedTuple

from thermocorr.report.sweep.results import Results
from thermocorr.report.sweep.standings import Standing, Standings
from thermocorr.report.sweep.targets import Effort

_FAMILIES = {
    "Gauss-Newton": "auto jacobian quasilinearization trf",
    "Broyden": "broyden broyden-klement secant twin",
    "interpolation": "bobyqa dfols kriging",
    "gradient": "lbfgs mma slsqp",
    "evolution": "cmaes de genetic",
    "swarm": "apso pso",
    "heat balance": "flux-least-squares heat-balance regression",
    "Kalman": "ekf ensemble-kalman kalman recursive-least-squares",
    "wall": "arx-frequency arx-indirect arx-poles direct-frequency direct-time",
}
_FAMILY_OF = {name: family for family, names in _FAMILIES.items() for name in names.split()}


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
    """The algorithms in order: first those run on the most problems, then the most successful, then the cheapest."""
    judged = [name for name in problems if name in standings.problems("parameters")]
    by_parameters = {entry.algorithm: entry for entry in standings.ranking(judged, algorithms, "parameters", effort)}
    ranking = [
        Overall(entry, by_parameters.get(entry.algorithm))
        for entry in standings.ranking(problems, algorithms, "temperature", effort)
    ]
    return sorted(ranking, key=lambda entry: (-entry.temperature.problems, -entry.success, entry.temperature.mean_rank))


def family(results: Results, algorithm: str) -> str:
    """The name of an algorithm's family. One that is not listed, such as a plug-in, is a family of its own."""
    name = results.algorithms[algorithm].name
    return _FAMILY_OF.get(name, name)


def representatives(results: Results, ranked: Sequence[str], most: int) -> list[str]:
    """At most so many of the `ranked` algorithms: the first two, the best of each family, then the best of the rest."""
    leaders: dict[str, str] = {}
    for algorithm in ranked:
        leaders.setdefault(family(results, algorithm), algorithm)
    chosen = list(dict.fromkeys([*ranked[:2], *leaders.values(), *ranked]))[:most]
    return [algorithm for algorithm in ranked if algorithm in chosen]
