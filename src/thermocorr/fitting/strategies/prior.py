"""`prior` and `combined`: weighted fits with a pull toward the start."""

import math

import numpy as np
from pydantic import Field

from thermocorr.analysis.sensor_errors import Layout
from thermocorr.arrays import Floats
from thermocorr.fitting.stages import Stages
from thermocorr.fitting.strategies.robust import SpikeLimit, find_spikes
from thermocorr.fitting.strategy import Strategy

_SPREADS = np.geomspace(0.02, 2.0, 60)  # by which the parameters may be off, relative to their start
_UNDER_A_WRONG_FORM = 1.0  # the least spread, since the parameters must then also make up for what the model lacks
_MOST_FITS = 6
_SETTLED = 0.15


class Prior(Strategy):
    """Keeps parameters that the test hardly shows near their start. Suits starts that are honest design values.

    The pull is as strong as makes the readings likeliest (empirical Bayes). A parameter with a prior of its own keeps
    that instead.
    """

    name = "prior"

    spread: float | None = Field(None, gt=0, description="How far the starts may be off, as a share; else estimated")

    def run(self, stages: Stages) -> None:
        pulled = np.array([stages.problem.parameters[name].prior is None for name in stages.problem.free])
        before = None
        for _ in range(_MOST_FITS):
            residuals, matrix = stages.linearise()
            known_spikes = stages.findings.spikes
            if before is not None:
                stages.found(spikes=self._spikes(stages, residuals, matrix))
            errors = stages.weigh_if_credible(residuals, matrix)
            at_start = residuals - matrix[:, pulled] @ stages.departures[pulled]
            spread = self.spread or _likeliest_spread(errors.whiten(at_start), errors.whiten(matrix[:, pulled]))
            if stages.findings.equal_weights and not self.spread:
                spread = max(spread, _UNDER_A_WRONG_FORM)
            now = np.log([spread, errors.noise, math.hypot(errors.noise, errors.sensors.offset, errors.sensors.drift)])
            if before is not None and stages.findings.spikes == known_spikes and np.abs(now - before).max() < _SETTLED:
                return
            before = now
            stages.found(prior_spread=spread if pulled.any() else None)
            stages.fit_weighted(errors, 0.5, pull=pulled / spread)

    def _spikes(self, stages: Stages, residuals: Floats, matrix: Floats) -> list[int]:
        return []


class Combined(Prior):
    """`prior` without the spikes, which it judges anew after each fit, as `robust` does."""

    name = "combined"

    limit: SpikeLimit = 4.0

    def _spikes(self, stages: Stages, residuals: Floats, matrix: Floats) -> list[int]:
        spikes = find_spikes(stages, residuals, matrix, self.limit)[0]
        return _isolated(spikes, stages.layout) if stages.findings.equal_weights else spikes


def _isolated(rows: list[int], layout: Layout) -> list[int]:
    """Those whose sensor has no other just before or after. A model's error lasts, and a spike does not."""
    marked = np.isin(layout.order, rows)
    alone = marked & ~np.append(marked[1:], False) & ~np.append(False, marked[:-1])
    return sorted(layout.order[alone].tolist())


def _likeliest_spread(residuals: Floats, matrix: Floats) -> float:
    left, singular, _ = np.linalg.svd(matrix, full_matrices=False)
    variances = 1 + np.outer(_SPREADS, singular) ** 2
    return float(_SPREADS[(np.log(variances) + (residuals @ left) ** 2 / variances).sum(axis=1).argmin()])
