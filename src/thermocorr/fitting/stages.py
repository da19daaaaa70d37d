"""A fit in stages under one budget: what a strategy is given to work with."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from thermocorr.algorithms.base import Algorithm, Outcome
from thermocorr.analysis.sensor_errors import Layout
from thermocorr.arrays import Bools, Floats
from thermocorr.fitting.error_model import ErrorModel, layout_of
from thermocorr.fitting.findings import Findings
from thermocorr.fitting.fit import readings_without
from thermocorr.fitting.meter import BudgetSpent, Meter
from thermocorr.fitting.model_steps import LEAST_NOISE, take_model_steps
from thermocorr.fitting.own_answer import OwnAnswer
from thermocorr.fitting.posed import Posed, Weighing, departures
from thermocorr.fitting.sensitivity import sizes_at
from thermocorr.fitting.shared_model import SharedModel
from thermocorr.fitting.stored_heat_errors import beside_shared_errors, stored_heat_errors
from thermocorr.objectives.model import Access
from thermocorr.objectives.objective import Objective
from thermocorr.problems.problem import Problem
from thermocorr.problems.variant import ProblemOptions, Variant

if TYPE_CHECKING:
    import pandas as pd

_AMPLE = 3  # Jacobians that a stage must be able to pay for, if its algorithm is to start afresh
_STEPS_AFTER_PROBES = 2
_NO_FIT = Outcome(True, "the readings show no parameter to be wrong")


class Stages:
    """A fit in progress, as a strategy sees it. Every solve is metered, and all stages share one budget.

    They also share one model of the solver, built from all runs so far. A stage steps on that model if its algorithm
    would learn one anyway, or if its share of the budget is too small for the algorithm to start afresh.

    Attributes:
        problem: With this run's readings and start values, and without reference values or held-out cases.
        point: The values of the free parameters so far.
        findings: What the strategy has decided so far.
    """

    def __init__(
        self, problem: Problem, objective: Objective, algorithm: Algorithm, meter: Meter, shared: SharedModel
    ) -> None:
        self.shared, self.own_answer = shared, OwnAnswer()
        self._last_stage: Callable[[float], None] | None = None
        self.problem, self.point, self.findings = problem, objective.start.copy(), Findings()
        self._objective, self._algorithm, self._meter = objective, algorithm, meter
        self._outcome, self._cut_short = _NO_FIT, False
        self.random, self.log = meter.random, meter.log

    @property
    def names(self) -> tuple[str, ...]:
        return self._objective.names

    @property
    def start(self) -> Floats:
        return self._objective.start.copy()

    @property
    def lower(self) -> Floats:
        return self._objective.lower.copy()

    @property
    def upper(self) -> Floats:
        return self._objective.upper.copy()

    @property
    def labels(self) -> "pd.DataFrame":
        """The `case`, `time` and `sensor` of each reading."""
        return self._objective.labels[: self._objective.reading_count]

    @property
    def noise(self) -> float | None:
        """The standard deviation of a residual's noise, K, if the problem states it."""
        return self._objective.noise

    @property
    def layout(self) -> Layout:
        """The sensor, case and time of each reading."""
        return layout_of(self._objective)

    @property
    def used(self) -> Bools:
        """The readings that have not been found to be spikes."""
        return readings_without(self._objective, self.findings.spikes)

    @property
    def departures(self) -> Floats:
        """How far `point` is from the start, relative to it."""
        return departures(self._objective, self.point)[0]

    @property
    def objective(self) -> Objective:
        """Of `problem`. It is not metered, so a strategy must `charge` for what it solves."""
        return self._objective

    @property
    def remaining(self) -> float:
        """The cost that may still be spent."""
        return self._meter.remaining

    @property
    def is_finished(self) -> bool:
        """Whether the last fit ended within its share of the budget."""
        return not self._cut_short

    def charge(self, derivatives: int) -> None:
        self._meter.charge(derivatives)

    def found(self, **findings: Any) -> None:
        self.findings = self.findings.model_copy(update=findings)

    def change(self, problem: Problem, *, same_solver: bool = False) -> None:
        """Go on with another model of the same readings, such as one with a further conductor and its parameter.

        With `same_solver`, a slow solver's runs so far still hold: the two differ only in parameters that it lacks.
        """
        if problem is self.problem:
            return
        values = problem.start_values() | dict(zip(self.problem.free, self.point.tolist(), strict=True))
        self.problem, self._objective = problem, self._objective_of(problem)
        self.point = np.array([values[name] for name in problem.free])
        self.own_answer = OwnAnswer()
        earlier, self._last_stage = self.shared, None
        self.shared = SharedModel(self._objective, self._algorithm.uses_twin)
        if same_solver and Access.DERIVATIVES not in self._objective.access:
            self.shared.take_over(earlier)

    def linearise(self) -> tuple[Floats, Floats]:
        """The readings' residuals at `point`, and their derivatives for changes of the parameters by 100 %."""
        objective, point, count = self._objective, self.point, self._objective.reading_count
        has_slopes = Access.DERIVATIVES in objective.access or objective.twin is not None
        if has_slopes and not self._steps_on_the_model(0.5) and self._meter.remaining > len(point):
            with self._meter.part(objective, Access.DERIVATIVES) as part:
                if objective.twin is None:
                    residuals, jacobian = part.linearise(point)
                else:
                    residuals, jacobian = part.residuals(point), objective.twin.jacobian(point)
        else:
            self._prepare_the_model()
            residuals, jacobian = self.shared.stand_in(objective).linearise(point)
        return residuals[:count], jacobian[:count] * sizes_at(objective, point)

    def weigh_by_errors(self, residuals: Floats, matrix: Floats) -> ErrorModel:
        """The errors that these residuals show, once the columns of `matrix` are fitted; for `fit_weighted`."""
        values = self.problem.constants() | dict(zip(self.problem.free, self.point.tolist(), strict=True))
        matrix = beside_shared_errors(matrix, stored_heat_errors(self.problem, self._objective, values), self.used)
        errors = ErrorModel.estimated(self._objective, residuals, matrix, self.used)
        if errors.basis == "unknown":
            errors = replace(errors, sensors=ErrorModel.assumed(self._objective).sensors)
        errors = errors.with_least_noise(LEAST_NOISE).tempered(residuals, matrix)
        self.found(weighed=True, tempering=errors.tempering)
        return errors

    def weigh_if_credible(self, residuals: Floats, matrix: Floats) -> ErrorModel:
        """As `weigh_by_errors`; but the weights are equal if the residuals are more likely errors of the model."""
        errors = self.weigh_by_errors(residuals, matrix)
        credible = errors.are_credible(self._objective, residuals, matrix)
        self.found(weighed=credible, equal_weights=not credible, tempering=errors.tempering if credible else 1.0)
        return errors if credible else errors.with_equal_weights(residuals, matrix)

    def fit_as_it_is(self) -> None:
        """Hand the algorithm the problem unchanged, with the whole budget."""
        try:
            self._outcome = self._algorithm.run(self._meter)
        finally:
            if self._meter.checkpoints:
                self.point = self._meter.checkpoints[-1].point
        self._take_own_answer(np.ones(len(self.point), bool))

    def fit_weighted(
        self, errors: ErrorModel, share: float, moving: Bools | None = None, pull: Floats | None = None
    ) -> None:
        """Generalised least squares. `pull` draws each parameter toward its start: one over the relative spread."""
        self.fit(share, errors.in_kelvin, errors.noise, moving, None if pull is None else errors.noise * pull)

    def fit(
        self,
        share: float = 1.0,
        weigh: Weighing | None = None,
        noise: float | None = None,
        moving: Bools | None = None,
        pull: Floats | None = None,
        *,
        weights: Floats | None = None,
    ) -> None:
        """Run the algorithm from `point`, on a share of the remaining budget. What is not `moving` is at its start.

        `weights` multiply the readings' residuals. `weigh`, `noise` and `pull` are internal.
        """
        if not 0 < share <= 1:
            raise ValueError(f"a fit's share of the budget must be above 0 and at most 1; found {share}")
        self._check_point()
        if weights is not None:
            factors = _one_each("weights", weights, self._objective.reading_count, "reading")
            weigh = lambda rows: (factors * rows.T).T  # noqa: E731
        if moving is not None:
            moving = _one_each("moving", moving, len(self.point), "parameter").astype(bool)
        self.own_answer = OwnAnswer()
        self._last_stage = partial(self.fit, weigh=weigh, noise=noise, moving=moving, pull=pull)
        columns = np.ones(len(self.point), bool) if moving is None else moving
        base = self._objective if moving is None else self._objective_of(self._with_only(moving))
        pose = partial(
            Posed, start=self.point[columns], weigh=weigh or np.asarray, noise=noise or self.noise, pull=pull
        )

        def move_to(values: Floats) -> Floats:
            self.point = self.shared.centre = self._objective.start.copy()
            self.point[columns] = values
            return self._in_the_first_problem()

        try:
            if self._steps_on_the_model(share):
                self._prepare_the_model()
                with self._meter.part(pose(self.shared.recording(base)), Access.OUTPUTS, share, move_to) as part:
                    if (self.point != self._objective.start)[~columns].any():
                        part.residuals(part.start)
                    self._outcome = self._model_steps(part, pose(self.shared.stand_in(base)), columns)
            else:
                posed = base if Access.DERIVATIVES in base.access else self.shared.recording(base)
                if weigh is not None or not np.array_equal(self.point[columns], base.start):
                    posed = pose(posed)
                with self._meter.part(posed, self._algorithm.access, share, move_to) as part:
                    self._outcome = self._algorithm.run(part)
                self._take_own_answer(columns)
            self._cut_short = False
        except BudgetSpent:
            self._cut_short = True

    def ending(self) -> Outcome:
        """The outcome of the last fit, once that has had what is left of the budget. Raises BudgetSpent if need be."""
        if self._last_stage is not None and self._meter.remaining:
            probed = self._steps_on_the_model(1.0) and self.shared.is_stale(self.point) and self._probe_again()
            if probed or self._cut_short:
                self._last_stage(1.0)
        if self._cut_short:
            raise self._meter.spent()
        undecided = self._outcome is _NO_FIT and self.findings == Findings()
        return Outcome(False, "the strategy made no fit") if undecided else self._outcome

    def settle(self) -> None:
        """Make `point` the meter's result too, since a strategy may set it after its last fit."""
        last = self._meter.checkpoints[-1].point if self._meter.checkpoints else self._meter.start
        try:
            self._check_point()
        except ValueError:
            self.point = last.copy()
            raise
        if not np.array_equal(point := self._in_the_first_problem(), last):
            self.own_answer = OwnAnswer()
            self._meter.adopt(point)

    def _check_point(self) -> None:
        self.point = _one_each("point", self.point, len(self.names), "parameter")
        if (outside := (self.point < self.lower) | (self.point > self.upper)).any():
            raise ValueError(f"the strategy's `point` has {self.names[int(outside.argmax())]!r} outside its bounds")

    def _take_own_answer(self, columns: Bools) -> None:
        self.own_answer = OwnAnswer.of(self._outcome, self._objective, columns)
        if self.own_answer.estimate is not None:
            self.point = self.own_answer.estimate
            self._meter.adopt(self._in_the_first_problem())

    def _steps_on_the_model(self, share: float) -> bool:
        """A random search needs no Jacobian to start, and would be another method altogether on the model.

        But no algorithm may spend runs on parameters that the solver lacks.
        """
        if not self.shared.in_solver.all():
            return True
        tight = share * self._meter.remaining < _AMPLE * (len(self.point) + 1)
        return self._algorithm.learns_a_model or (tight and not self._algorithm.stochastic)

    def _model_steps(self, part: Meter, stand_in: Objective, columns: Bools) -> Outcome:
        outcome = take_model_steps(part, self.shared, stand_in, lambda: self.point[columns], self._probe_again)
        if self._algorithm.learns_a_model or not self.shared.in_solver.all():
            return outcome
        why = f"the budget was too small to start {self._algorithm.name} afresh, so secant steps stood in"
        return replace(outcome, message=f"{outcome.message}; {why}")

    def _prepare_the_model(self) -> None:
        """See that it has a run at `point` and every parameter's slope: a fresh one, if there are runs to spare."""
        shared, point = self.shared, self.point
        shared.centre, wanted = point, shared.unknown(point)
        if shared.is_stale(point) and self._meter.remaining > _AMPLE * shared.in_solver.sum():
            wanted[:] = True
        self._probe(wanted)

    def _probe_again(self) -> bool:
        if affordable := self._meter.remaining > int(self.shared.in_solver.sum()) + _STEPS_AFTER_PROBES:
            self._probe(np.ones(len(self.point), bool))
        return affordable

    def _probe(self, wanted: Bools) -> None:
        with self._meter.part(self.shared.recording(self._objective), self._algorithm.access) as part:
            if wanted.any() and self._algorithm.access is Access.DERIVATIVES:
                part.linearise(self.point)
            elif wanted.any():
                self.shared.probe(self.point, wanted, part.residuals_batch)
            elif not self.shared.has_run(self.point):
                part.residuals(self.point)

    def _with_only(self, moving: Bools) -> Problem:
        free = tuple(name for name, moves in zip(self.problem.free, moving, strict=True) if moves)
        return replace(self.problem, free=free)

    def _objective_of(self, problem: Problem) -> Objective:
        return Variant.at_its_start(problem, ProblemOptions(round=self._objective.decimals)).objective()

    def _in_the_first_problem(self) -> Floats:
        """The meter's history keeps to the parameters that the fit began with."""
        values = self.problem.constants() | dict(zip(self.problem.free, self.point.tolist(), strict=True))
        return np.array([values[name] for name in self._meter.names])


def _one_each(name: str, given: object, count: int, what: str) -> Floats:
    values = np.array(given, float)
    if values.shape != (count,) or not np.isfinite(values).all():
        raise ValueError(f"the strategy's `{name}` must have one finite value for each {what}, {count} in all")
    return values
