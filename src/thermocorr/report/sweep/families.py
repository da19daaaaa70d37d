"""Families of related algorithms, so that a figure or a short table can show one of each."""

from collections.abc import Sequence

from thermocorr.report.sweep.results import Results

_FAMILIES = {
    "Gauss-Newton": "auto jacobian quasilinearization trf",
    "Broyden": "broyden broyden-klement secant twin",
    "interpolation": "bobyqa dfols",
    "gradient": "lbfgs mma slsqp",
    "evolution": "cmaes de genetic",
    "swarm": "apso pso",
    "heat balance": "flux-least-squares heat-balance regression",
    "Kalman": "ekf kalman recursive-least-squares",
    "wall": "arx-frequency arx-indirect arx-poles direct-frequency direct-time",
}
_FAMILY_OF = {name: family for family, names in _FAMILIES.items() for name in names.split()}


def family(results: Results, algorithm: str) -> str:
    """Any other algorithm, such as a plug-in, is a family of its own."""
    name = results.algorithms[algorithm].name
    return _FAMILY_OF.get(name, name)


def representatives(results: Results, ranked: Sequence[str], most: int) -> list[str]:
    """The first two, the best of each family, and then the best of the rest. `ranked` has the best first."""
    leaders: dict[str, str] = {}
    for algorithm in ranked:
        leaders.setdefault(family(results, algorithm), algorithm)
    chosen = list(dict.fromkeys([*ranked[:2], *leaders.values(), *ranked]))[:most]
    return [algorithm for algorithm in ranked if algorithm in chosen]
