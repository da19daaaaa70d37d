"""One run: an algorithm on a metered objective, scored afterwards."""

import sys
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache, partial

import numpy as np
from threadpoolctl import ThreadpoolController

from thermocorr import seeds
from thermocorr.algorithms.base import Algorithm, Outcome
from thermocorr.arrays import Bools
from thermocorr.errors import ThermocorrError
from thermocorr.harness.planning.plan import PlannedRun
from thermocorr.harness.running.meter import BudgetSpent, Checkpoint, Meter, TimeUp
from thermocorr.harness.running.scoring import score
from thermocorr.harness.running.strategies.registry import STRATEGIES
from thermocorr.harness.running.strategies.stages import Stages
from thermocorr.harness.storage.records import RunRecord, Status
from thermocorr.harness.strategy_names import PLAIN
from thermocorr.objectives.model import Access
from thermocorr.objectives.objective import Objective
from thermocorr.problems.variant import Variant

_MESSAGE_LENGTH = 1000


def execute(run: PlannedRun, on_checkpoint: Callable[[Checkpoint], None] | None = None) -> RunRecord:
    """Always returns a record; whatever goes wrong is its status."""
    if run.variant.problem.absent:
        return run.record(Status.SKIPPED, run.variant.problem.absent)
    try:
        try:
            run.algorithm_setup.algorithm.load_libraries()
        except ModuleNotFoundError as error:
            return run.record(Status.SKIPPED, f"needs the package {error.name}, which is not installed")
        # One thread, so that neither the rounding nor the time depends on the number of workers.
        with _thread_pools(len(sys.modules)).limit(limits=1):
            return _execute(run, on_checkpoint)
    except Exception as error:
        return run.record(Status.FAILED, explain(error))


def explain(error: BaseException) -> str:
    text = str(error) if isinstance(error, ThermocorrError) else f"{type(error).__name__}: {error}".removesuffix(": ")
    return text[:_MESSAGE_LENGTH].encode(errors="replace").decode()


@lru_cache(maxsize=1)
def _thread_pools(_imported_modules: int) -> ThreadpoolController:
    """Finding the pools takes milliseconds, and only an import can add one."""
    return ThreadpoolController()


def _execute(run: PlannedRun, on_checkpoint: Callable[[Checkpoint], None] | None) -> RunRecord:
    algorithm, objective = run.algorithm_setup.algorithm, run.variant.objective(run.seed)
    if algorithm.access not in objective.access:
        return run.record(Status.SKIPPED, f"needs the model's {algorithm.access}, which this problem does not offer")
    strategy = run.algorithm_setup.strategy
    if strategy != PLAIN and algorithm.access is Access.EQUATIONS:
        return run.record(
            Status.SKIPPED, f"works on the model's equations, so it cannot follow the strategy {strategy}"
        )
    rss_start = objective.exact_rss(objective.start)  # also loads the kernels, before the clock starts
    random = seeds.stream("algorithm", run.variant.label, run.algorithm_setup.label, run.seed)
    meter = Meter(objective, algorithm.access, random, run.max_cost, run.max_seconds, on_checkpoint)
    stages = Stages(objective, algorithm, meter, partial(_narrowed, run, objective))
    status, message = _run_algorithm(algorithm, meter, strategy, stages)
    if status is Status.SKIPPED:
        return run.record(status, message, rss_start=rss_start)
    results = score(objective, meter, meter.seconds, rss_start, run.variant.reference)
    if results["rss"] is None and status is not Status.FAILED:
        status, message = Status.FAILED, "the model cannot be solved at the final estimate"
    if run.held_out is not None:
        problem, found = run.variant.problem, np.array(list(results["found"].values()))
        results["prediction_error_start"] = run.held_out.error(problem, objective.start)
        results["prediction_error"] = run.held_out.error(problem, found)
    return run.record(status, message, findings=stages.findings, **results)


def _narrowed(run: PlannedRun, whole: Objective, moving: Bools) -> Objective:
    """With the other parameters held at their start."""
    problem, names = run.variant.problem, np.array(whole.names, object)
    held = dict(zip(names[~moving], whole.start[~moving].tolist(), strict=True))
    problem = replace(problem, free=tuple(names[moving]), fixed={**problem.fixed, **held})
    options = run.variant.options.model_copy(update={"start_spread": None})
    return Variant(problem, options, whole.start[moving]).objective(run.seed)


def _run_algorithm(algorithm: Algorithm, meter: Meter, strategy: str, stages: Stages) -> tuple[Status, str]:
    try:
        if reason := algorithm.declines(meter):
            return Status.SKIPPED, reason
        if strategy == PLAIN:
            outcome = algorithm.run(meter)
        else:
            STRATEGIES[strategy](stages)
            outcome = stages.ending()
    except BudgetSpent as stop:
        return Status.BUDGET, str(stop)
    except TimeUp as stop:
        return Status.TIMEOUT, str(stop)
    except (Exception, SystemExit) as error:
        return Status.FAILED, explain(error)
    if not isinstance(outcome, Outcome):
        return Status.FAILED, f"run() returned {repr(outcome)[:60]} in place of an Outcome"
    return Status.CONVERGED if outcome.converged else Status.STALLED, str(outcome.message)[:_MESSAGE_LENGTH]
