"""`fit`: the one way in which an algorithm is run on a problem, in a sweep as in a correlation."""

import importlib
import sys
from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import replace
from functools import lru_cache

from threadpoolctl import ThreadpoolController

from thermocorr import seeds
from thermocorr.algorithms.base import Algorithm, Outcome
from thermocorr.algorithms.registry import find_algorithm
from thermocorr.errors import MESSAGE_LENGTH, InputError, explain, missing_package
from thermocorr.fitting.findings import Counts, Status
from thermocorr.fitting.fit import Fit
from thermocorr.fitting.meter import Budget, BudgetSpent, Checkpoint, Meter, TimeUp
from thermocorr.fitting.shared_model import SharedModel
from thermocorr.fitting.stages import Stages
from thermocorr.fitting.strategy import Strategy
from thermocorr.objectives.model import Access
from thermocorr.objectives.objective import Objective
from thermocorr.problems.problem import Problem
from thermocorr.problems.variant import ProblemOptions, Variant


class DeclinedError(InputError):
    """The algorithm cannot work on this problem or under this strategy. The message says why."""

    def __init__(self, reason: str, rss_start: float | None = None) -> None:
        super().__init__(reason)
        self.rss_start = rss_start


def fit(
    variant: Variant,
    algorithm: Algorithm | None,
    strategy: Strategy,
    budget: Budget,
    *,
    seed: int = 0,
    label: str | None = None,
    on_checkpoint: Callable[[Checkpoint], None] | None = None,
) -> Fit:
    """Search for the parameter values that match all readings of the variant.

    Without an algorithm, it takes the one that suits the kind of model. Whatever stops the algorithm, the Fit has the
    best point so far, and says why in its status. `seed` draws the variant's noise and start, and with the algorithm's
    `label` also the algorithm's random numbers.

    Raises:
        DeclinedError: Nothing was searched.
        SolveError: The model has no solution at its start.
    """
    variant = variant.of_seed(seed)
    objective = variant.objective(seed)
    algorithm = algorithm or _default_algorithm(objective)
    try:
        algorithm.load_libraries()
        for library in strategy.libraries:
            importlib.import_module(library)
    except ModuleNotFoundError as error:
        raise DeclinedError(missing_package(error.name)) from None
    with one_thread():
        if algorithm.access not in objective.access:
            raise DeclinedError(f"needs the model's {algorithm.access}, which this problem does not offer")
        if reason := strategy.declines(algorithm):
            raise DeclinedError(reason)
        variant.problem.simulator.warm_up()
        start = Checkpoint(0, 0, 0.0, objective.start, objective.exact_rss(objective.start))
        seen = _without_truth(variant.problem, objective)
        random = seeds.stream("algorithm", variant.label, label or algorithm.name, seed)
        max_cost = budget.max_cost(len(objective.names))
        shared = SharedModel(objective, algorithm.uses_twin)
        metered = objective if Access.DERIVATIVES in objective.access else shared.recording(objective)
        meter = Meter(metered, algorithm.access, random, max_cost, budget.seconds, on_checkpoint)
        stages = Stages(seen, objective, algorithm, meter, shared)
        status, message = _run(algorithm, strategy, stages, meter)
        counts = _counts(meter)
    if status is Status.SKIPPED:
        raise DeclinedError(message, start.rss)
    if stages.problem is not seen:
        options = ProblemOptions(label=variant.label, round=objective.decimals, hidden=variant.options.hidden)
        variant = Variant.at_its_start(stages.problem, options)
        objective = variant.objective()
    history = [start, *meter.checkpoints]
    found = Fit(variant, objective, stages.point, stages.findings, algorithm, status, message, counts, history)
    black_box = Access.DERIVATIVES not in objective.access
    return replace(
        found,
        shared=stages.shared if black_box else None,
        own_answer=stages.own_answer,
        own_metrics=meter.own_metrics.series,
    )


def _default_algorithm(objective: Objective) -> Algorithm:
    if Access.DERIVATIVES in objective.access:
        return find_algorithm("auto")()
    return find_algorithm("secant" if objective.twin is None else "twin")()


def one_thread() -> AbstractContextManager[object]:
    """Keeps linear algebra to one thread, so that neither the rounding nor the time depends on the machine's cores."""
    return _thread_pools(len(sys.modules)).limit(limits=1)  # type: ignore[no-any-return]


@lru_cache(maxsize=1)
def _thread_pools(_imported_modules: int) -> ThreadpoolController:
    """Finding the pools takes milliseconds, and only an import can add one."""
    return ThreadpoolController()


def _without_truth(problem: Problem, objective: Objective) -> Problem:
    """The problem as an engineer would have it: this run's readings and start, and nothing of the right answer."""
    starts = problem.constants() | dict(zip(objective.names, objective.start.tolist(), strict=True))
    return replace(
        problem,
        parameters={
            name: replace(each, start=starts[name], reference=None) for name, each in problem.parameters.items()
        },
        readings={entry.case: entry for entry in objective.readings},
        sensor_noise=objective.sensor_noise,
        validation=(),
        truth=None,
        logs={},
    )


def _run(algorithm: Algorithm, strategy: Strategy, stages: Stages, meter: Meter) -> tuple[Status, str]:
    try:
        if reason := algorithm.declines(meter):
            return Status.SKIPPED, reason
        try:
            strategy.run(stages)
            outcome = stages.ending()
        finally:
            stages.settle()
    except BudgetSpent as stop:
        return Status.BUDGET, str(stop)
    except TimeUp as stop:
        return Status.TIMEOUT, str(stop)
    except (Exception, SystemExit) as error:
        return Status.FAILED, explain(error)
    if not isinstance(outcome, Outcome):
        return Status.FAILED, f"run() returned {repr(outcome)[:60]} in place of an Outcome"
    return Status.CONVERGED if outcome.converged else Status.STALLED, str(outcome.message)[:MESSAGE_LENGTH]


def _counts(meter: Meter) -> Counts:
    return Counts(
        iterations=meter.iterations,
        solves=meter.solves,
        jacobians=meter.jacobians,
        failed_solves=meter.failed_solves,
        solves_outside_bounds=meter.solves_outside_bounds,
        cost=meter.cost if meter.has_cost else None,
        seconds=meter.seconds,
    )
