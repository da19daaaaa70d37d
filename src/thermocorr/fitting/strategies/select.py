"""`select`: stepwise selection of the few parameters that are wrong, on weighted residuals."""

import numpy as np
from pydantic import Field
from scipy import special

from thermocorr.analysis.error_estimation import column_space
from thermocorr.arrays import Floats
from thermocorr.fitting.findings import Selected
from thermocorr.fitting.stages import Stages
from thermocorr.fitting.strategy import Strategy

_MOST_FITS, _MOST_STEPS = 10, 200
_PLAUSIBLE = 1.0  # relative change; a parameter that would need far more explains nothing
_BEYOND_SENSORS, _FAR_BETTER = 1.0, 3.0  # K RMS, and a ratio of RMS
_ALIKE = 6.0  # of chi-square: a stand-in that fits worse by less cannot be ruled out


class Select(Strategy):
    """Fits only the parameters that the readings show to be wrong. Suits a large model with a few mistakes.

    Parameters are added and dropped in the linearised model, then the chosen ones are fitted, and the model is
    linearised again. At first the misfit passes for sensor errors, so only the plainest culprits stand out. If that
    leaves a gross misfit which the other parameters could remove, all are fitted, and the selection begins anew there.
    """

    name = "select"

    false_alarms: float = Field(0.05, gt=0, lt=1, description="The chance of choosing any parameter of a right model")

    def run(self, stages: Stages) -> None:
        chosen, residuals, matrix = self._selection(stages, afresh=False)
        if _others_would_do_far_better(stages, chosen, residuals, matrix):
            # The misfit passed for sensor errors, or was too large for the linearised model. A fit of all ends both.
            stages.found(selected=None)
            stages.fit(0.4)
            self._selection(stages, afresh=True)

    def _selection(self, stages: Stages, afresh: bool) -> tuple[list[int], Floats, Floats]:
        """Select and fit in turn. Returns the chosen columns, and the residuals and derivatives at the end."""
        names = stages.problem.free
        limit = float(special.chdtri(1, self.false_alarms / len(names)))
        chosen: list[int] = []
        tried: list[set[int]] = []
        while True:
            residuals, matrix = stages.linearise()
            # The first choice needs errors that the misfit has not swollen, so all parameters may absorb it.
            first = not tried and (afresh or 2 * matrix.shape[1] < len(matrix))
            errors = stages.weigh_by_errors(residuals, matrix if first else matrix[:, chosen])
            white = errors.whiten(matrix)
            at_start = errors.whiten(residuals) - white @ stages.departures
            choice = _Choice(white.T @ white + np.eye(len(names)) / _PLAUSIBLE**2, white.T @ at_start)
            better = choice.improved(chosen, limit, len(names) if afresh else 10 + len(chosen))
            if chosen or not afresh:  # after a fit of all, none is held until a choice has been fitted
                stages.found(selected=[choice.described(chosen, index, names) for index in chosen])
            if not better or set(better) in tried or len(tried) == _MOST_FITS:
                return chosen, residuals, matrix
            chosen = better
            tried.append(set(chosen))
            stages.fit_weighted(errors, 0.4, np.isin(np.arange(len(names)), chosen))


def _others_would_do_far_better(stages: Stages, chosen: list[int], residuals: Floats, matrix: Floats) -> bool:
    """Whether the residuals are beyond any sensor's error, and the held parameters could remove most of them."""
    basis = column_space(matrix)
    freedom = len(residuals) - basis.shape[1]
    if freedom < 1 or len(chosen) == matrix.shape[1]:
        return False
    now = np.linalg.norm(residuals) / np.sqrt(max(len(residuals) - len(chosen), 1))
    with_all = np.linalg.norm(residuals - basis @ (basis.T @ residuals)) / np.sqrt(freedom)
    return bool(now > max(_BEYOND_SENSORS, _FAR_BETTER * with_all, _FAR_BETTER * (stages.noise or 0.0)))


class _Choice:
    """A linear least-squares problem by its normal equations."""

    def __init__(self, products: Floats, slopes: Floats) -> None:
        self._products, self._slopes = products, slopes

    def gains(self, chosen: list[int]) -> Floats:
        """By how much each other parameter would lower chi-square."""
        shared = self._products[chosen]
        absorbed = np.linalg.solve(shared[:, chosen], shared)
        own = self._products.diagonal() - (shared * absorbed).sum(axis=0)
        gains = (self._slopes - self._slopes[chosen] @ absorbed) ** 2 / np.maximum(own, 1 / _PLAUSIBLE**2)
        gains[chosen] = 0.0
        return np.asarray(gains)

    def improved(self, chosen: list[int], limit: float, most_new: int) -> list[int]:
        most = len(chosen) + most_new
        for _ in range(_MOST_STEPS):
            before = set(chosen)
            gains = self.gains(chosen)
            if gains.max() > limit and len(chosen) < most:
                chosen = [*chosen, int(gains.argmax())]
            for index in list(chosen):
                others = [other for other in chosen if other != index]
                gains = self.gains(others)
                best = index if gains[index] > gains.max() - 0.1 else int(gains.argmax())
                chosen = [*others, best] if gains[best] > limit else others
            if set(chosen) == before:
                break
        return chosen

    def described(self, chosen: list[int], index: int, names: tuple[str, ...]) -> Selected:
        gains = self.gains([other for other in chosen if other != index])
        alike = np.flatnonzero(gains > max(gains[index] - _ALIKE, 0.5 * gains[index]))
        ranked = alike[np.argsort(-gains[alike])]
        return Selected(name=names[index], score=gains[index], look_alikes=[names[n] for n in ranked if n != index])
