"""`mended`: a fit of the parameters, and of the likeliest errors in the model's form."""

import numpy as np

from thermocorr.analysis.error_estimation import column_space
from thermocorr.errors import SolveError
from thermocorr.fitting.findings import Mending
from thermocorr.fitting.form.mender import Mender
from thermocorr.fitting.stages import Stages
from thermocorr.fitting.strategy import Strategy
from thermocorr.problems.mends.applying import can_be_mended, network_of


class Mended(Strategy):
    """Adds what the model seems to lack, such as a hidden mass or a stray heat path. Suits measured data.

    It starts with a plain fit. If the sensors' errors cannot explain what that leaves, it chooses among many small
    changes of the network, and fits them together with the parameters. Otherwise the plain fit is the result.
    For a slow solver it changes the twin, and adds the effect of that to the solver's temperatures.
    """

    name = "mended"

    def run(self, stages: Stages) -> None:
        if not can_be_mended(stages.problem):
            stages.found(mending=Mending(outcome="no-network"))
            stages.fit_as_it_is()
            return
        stages.found(mending=Mending(outcome="no-budget"))
        stages.fit(0.4)
        network = network_of(stages.problem)
        while network is not stages.problem.simulator and stages.remaining and _is_far_from_its_end(stages):
            stages.fit(0.2)  # a slow solver's share is a few steps, and a mend must not stand in for the rest
        problem, point, finished = stages.problem, stages.point, stages.is_finished
        try:
            outcome = Mender(stages).run()
        except SolveError:
            outcome = "no-better"
        if outcome == "mended":
            return
        if network is None and outcome != "no-budget":
            outcome = "no-network"  # and so nothing is known of the model's form
        stages.found(mends=[], mending=Mending(outcome=outcome), weighed=False)
        if stages.problem is not problem or not finished:
            stages.change(problem, same_solver=True)
            stages.point = point
            stages.fit(1.0)


def _is_far_from_its_end(stages: Stages) -> bool:
    """Whether the fit was cut short, and its parameters could still remove most of the squared residuals."""
    if stages.is_finished:
        return False
    residuals, matrix = stages.linearise()
    return bool(np.sum((residuals @ column_space(matrix)) ** 2) > 0.5 * residuals @ residuals)
