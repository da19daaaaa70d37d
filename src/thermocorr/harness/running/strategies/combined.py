"""`combined`: `robust` finds the spikes, and `prior` then fits the other readings."""

from thermocorr.harness.running.strategies.prior import prior
from thermocorr.harness.running.strategies.robust import robust
from thermocorr.harness.running.strategies.stages import Stages


def combined(stages: Stages) -> None:
    robust(stages)
    prior(stages)
