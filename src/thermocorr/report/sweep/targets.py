"""When a run counts as a success, and what it had spent by then."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from thermocorr.arrays import Bools, Floats
from thermocorr.fitting.findings import Status
from thermocorr.harness.storage.records import Curve, ProblemInfo
from thermocorr.printing import counted, listing
from thermocorr.problems.sensor_faults import RANDOM_ERRORS
from thermocorr.report.sweep.cells import applies, count
from thermocorr.report.sweep.results import Results, Run

Goal = Literal["temperature", "parameters"]
Effort = Literal["cost", "seconds"]
GOALS: tuple[Goal, ...] = ("temperature", "parameters")
EFFORTS: tuple[Effort, ...] = ("cost", "seconds")

RSS_GAP_SHARE = 1e-3
GAP_SHARES = (1e-1, 1e-2, RSS_GAP_SHARE, 1e-5)  # at which success is also shown
_SAME_RSS = 1e-9  # K
_STAND_INS = {
    "fit": "a separate fit by thermocorr stood in, from the true values if there are any",
    "reference": "the RSS of the true values stood in",
    "runs": "the least of this sweep's own runs stood in, so a success there only means that no other did better",
}
DEFINITIONS: dict[Goal, str] = {
    "temperature": "A run succeeds in temperature if it closes 99.9 % of the gap from the start's RSS to the least "
    "known for that problem and seed.",
    "parameters": "A run succeeds in parameters if its mean parameter error ends within the problem's target: 1 %, or "
    "under noise three times the error of the best possible estimate. Problems that cannot identify their parameters "
    "are not ranked.",
}


@dataclass(frozen=True)
class Attempts:
    """The runs of one algorithm on one problem, by seed, judged against a target.

    `reached` is the effort at the target, and infinite for a failure or a skip.
    """

    reached: dict[tuple[Goal, Effort], Floats]
    spent: dict[Effort, Floats]
    skipped: bool
    failed: int  # runs that ended in an error
    stopped: Bools  # by the time limit
    gap_left: Floats  # the share of the RSS gap that is left at the end; 1 for a failure or a skip
    claimed: Bools  # that it had converged to the least RSS


def judge_problem(results: Results, problem: str) -> dict[str, Attempts]:
    """The `Attempts` of each algorithm that has runs on this problem."""
    info = results.problems[problem]
    cells = {algorithm: runs for algorithm in results.algorithms if (runs := results.cell(problem, algorithm))}
    least = {data: rss for data, (rss, _) in _least_known(results, problem).items()}
    return {algorithm: _attempts(runs, info, least) for algorithm, runs in cells.items()}


def stand_ins(results: Results) -> str:
    """What the least RSS was taken from, on the problems that have none stored."""
    sources: dict[str, list[str]] = {}
    for problem in results.problems:
        for source in dict.fromkeys(source for _, source in _least_known(results, problem).values()):
            sources.setdefault(source, []).append(problem)
    return " ".join(
        f"For {counted(len(problems), 'problem') if problems[3:] else listing(problems)} none is stored, and {words}."
        for source, words in _STAND_INS.items()
        if (problems := sources.get(source))
    )


def _least_known(results: Results, problem: str) -> dict[int, tuple[float, str]]:
    """For each set of readings: the least RSS, and where it comes from."""
    by_data: dict[int, list[Run]] = {}
    for run in (run for algorithm in results.algorithms for run in results.cell(problem, algorithm)):
        if run.rss_start is not None:
            by_data.setdefault(_data_of(run, results.problems[problem]), []).append(run)
    least = {}
    for data, runs in by_data.items():
        fixed = [(run.rss_best, str(run.rss_best_from)) for run in runs if run.rss_best is not None]
        fixed = fixed or [(run.rss_reference, "reference") for run in runs if run.rss_reference is not None]
        # Where no run has improved on the start, nothing shows that it is the least.
        reached = (run.rss for run in runs if run.rss is not None and run.rss < (run.rss_start or 0.0))
        least[data] = min(fixed) if fixed else (min(reached, default=0.0), "runs")
    return least


def _data_of(run: Run, info: ProblemInfo) -> int:
    """A number that is equal for runs on the same readings. Seeds share theirs unless random errors are added."""
    return run.seed if any(info.options.get(error) for error in (*RANDOM_ERRORS, "rehearse")) else 0


def _attempts(runs: Sequence[Run], info: ProblemInfo, least: dict[int, float]) -> Attempts:
    reached = {(goal, effort): np.full(len(runs), np.inf) for goal in GOALS for effort in EFFORTS}
    gap_left = np.ones(len(runs))
    for index, run in enumerate(runs):
        if run.status is Status.FAILED or run.rss is None or run.rss_start is None:
            continue
        floor, curve = least[_data_of(run, info)], run.curve()
        gap = max(run.rss_start - floor, 0.0)
        gap_left[index] = (run.rss - floor - _SAME_RSS) / max(gap, _SAME_RSS)
        targets = floor + RSS_GAP_SHARE * gap + _SAME_RSS, info.parameter_target
        for goal, errors, target in zip(GOALS, (curve.rss, curve.parameter_error_percent), targets, strict=True):
            if (point := arrival(errors, target)) is not None:
                point = -1 if run.scored == "estimate" else point  # its answer exists only at its end
                reached[goal, "cost"][index], reached[goal, "seconds"][index] = _efforts(curve, point)
    # A run that was killed has no counts, and is charged its whole budget.
    costs = [(info.max_cost or 0) if run.cost is None else run.cost for run in runs]
    seconds = [info.max_seconds if run.seconds is None else run.seconds for run in runs]
    spent: dict[Effort, Floats] = {"cost": np.array(costs, float), "seconds": np.array(seconds, float)}
    stopped = np.array([run.status is Status.TIMEOUT for run in runs])
    # Another strategy does not claim the least RSS.
    claimed = np.array([run.status is Status.CONVERGED and run.strategy == "plain" for run in runs])
    return Attempts(reached, spent, not applies(runs), count(runs, Status.FAILED), stopped, gap_left, claimed)


def arrival(errors: Sequence[float | None] | None, target: float | None) -> int | None:
    """The point of the curve from which on it stays within the target."""
    if not errors or target is None:
        return None
    missed = [index for index, error in enumerate(errors) if error is None or error > target]
    first = missed[-1] + 1 if missed else 0
    return first if first < len(errors) else None


def _efforts(curve: Curve, point: int) -> tuple[float, float]:
    return math.inf if curve.cost is None else curve.cost[point], curve.seconds[point]
