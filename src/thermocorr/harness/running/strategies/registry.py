"""The strategies by name."""

from collections.abc import Callable

from thermocorr.harness.running.strategies.prior import combined, prior
from thermocorr.harness.running.strategies.robust import robust
from thermocorr.harness.running.strategies.select import select
from thermocorr.harness.running.strategies.stages import Stages
from thermocorr.harness.running.strategies.weighted import weighted

STRATEGIES: dict[str, Callable[[Stages], None]] = {
    each.__name__: each for each in (weighted, robust, prior, select, combined)
}
