"""`weighted`: generalised least squares."""

from thermocorr.fitting.stages import Stages
from thermocorr.fitting.strategy import Strategy


class Weighted(Strategy):
    """Weighs the readings by their sensors' errors. Suits a model of the right form, and sensors with offsets or drift.

    The errors are estimated from the residuals of the fit before, twice over.
    """

    name = "weighted"

    def run(self, stages: Stages) -> None:
        stages.fit(0.4)
        for share in (0.6, 1.0):
            stages.fit_weighted(stages.weigh_if_credible(*stages.linearise()), share)
