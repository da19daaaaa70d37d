"""`plain`: the algorithm on the problem as it is."""

from thermocorr.algorithms.base import Algorithm
from thermocorr.fitting.stages import Stages
from thermocorr.fitting.strategy import Strategy


class Plain(Strategy):
    """Least squares on all readings, for all parameters. The default, and the safest on measured data."""

    name = "plain"
    resumes = True

    def declines(self, algorithm: Algorithm) -> None:
        return None

    def run(self, stages: Stages) -> None:
        stages.fit_as_it_is()
