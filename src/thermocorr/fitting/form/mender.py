"""The rounds of the strategy `mended`: choose mends in the linearised model, fit them, and linearise again.

What a plain fit leaves is of one of two kinds. If it looks like errors of sensors but for a few *distinct* faults, the
readings are weighed by those errors, and only what stands out beyond chance is mended. Mostly it is *diffuse*: the
model is a little wrong in many ways, and `choosing` finds the mends that serve best.
"""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from thermocorr.analysis.sensor_errors import is_beyond_sensors
from thermocorr.arrays import Bools, Floats
from thermocorr.fitting.error_model import ErrorModel
from thermocorr.fitting.findings import Mending, MendingOutcome
from thermocorr.fitting.form.candidates import effects
from thermocorr.fitting.form.choosing import Choice, Weights, choose
from thermocorr.fitting.form.evidence import FALSE_ALARMS, FALSE_ALARMS_IF_DIFFUSE, GROSS, Evidence
from thermocorr.fitting.form.survey import Survey, for_the_network
from thermocorr.fitting.posed import Weighing, departures
from thermocorr.fitting.sensitivity import sizes_at
from thermocorr.fitting.stages import Stages
from thermocorr.fitting.stored_heat_errors import stored_heat_errors
from thermocorr.problems.mends.applying import network_of, with_mends
from thermocorr.problems.mends.writing import can_be_written

_SPREAD, _TAILS = 0.6, 3  # of a start value, in logarithms; and the degrees of freedom of that prior
_LEAST_MISFIT = 0.003  # K, RMS; the solver's own error may be as large
_FEWEST_CANDIDATES = 10
_JACOBIANS_A_FIT, _RUNS_A_FIT = 5, 2  # the latter of a slow solver
_DISTINCT_ROUNDS, _MOST_DISTINCT, _RUNNERS_UP = 2, 4, 15
_WITH_OFFSETS = (
    2.0  # a plain fit absorbs part of the sensors' offsets, so a right model may leave so many times its RMS
)


class Mender:
    """Goes on from the plain fit at which `stages` stands. A slow solver's candidates cost none of its runs."""

    def __init__(self, stages: Stages) -> None:
        self._stages, self._problem, self._network = stages, stages.problem, network_of(stages.problem)
        self._is_slow = self._network is not stages.problem.simulator
        self._plain, self._count = dict(zip(stages.problem.free, stages.point.tolist(), strict=True)), len(stages.point)
        self._residuals = self._matrix = np.empty(0)  # at the last fit
        self._shared = stored_heat_errors(stages.problem, stages.objective, self._values())

    def run(self) -> MendingOutcome:
        """Unless that is `mended`, the caller has to go back to the plain fit."""
        stages = self._stages
        most = np.inf if self._is_slow else 0.4 * (stages.remaining - _JACOBIANS_A_FIT * (self._count + 1))
        if most < _FEWEST_CANDIDATES or stages.remaining < _RUNS_A_FIT:
            return "no-budget"
        self._residuals, self._matrix = linearised = stages.linearise()
        if (plain := self._rms()) < _LEAST_MISFIT:
            return "form-right"
        known = self._values(), linearised, self._shared, stages.used
        survey = Survey.at(self._problem, stages.objective, *known, most, or_offsets=True)
        self._charge(survey)
        errors, credible = self._errors()
        if credible:
            self._mend_distinct(survey, errors)
            if not stages.findings.mends:
                return "form-right"
            return "mended" if self._rms() < _WITH_OFFSETS * plain else "no-better"
        evidence = Evidence(survey, errors.sensors, with_gains=True)
        standing_out = evidence.beyond_chance(self._allowed(survey), 1, FALSE_ALARMS_IF_DIFFUSE)
        if not standing_out.any() and not is_beyond_sensors(errors.sensors):
            return "form-right"
        self._mend_diffuse(survey)
        if self._network is None and not self._errors()[1]:  # offsets would only hide what the model lacks
            return "no-better"
        return "mended" if stages.findings.mends and self._rms() < plain else "no-better"

    def _mend_diffuse(self, survey: Survey) -> None:
        weights = Weights(survey)  # for both rounds: one run differs from the next no less for being fitted better
        self._fit(survey, self._choice(survey, weights), weights.of_readings, weights.noise, self._values())
        if not self._can_survey(survey):
            return
        survey = self._surveyed_again(survey)
        choice, values = self._choice(survey, weights), self._values()
        errors, credible = self._errors()  # one gross fault may have hidden that the rest is the sensors'
        if not (credible and self._can_survey(survey) and self._mend_distinct(survey, errors)):
            self._fit(survey, choice, weights.of_readings, weights.noise, values)

    def _mend_distinct(self, survey: Survey, errors: ErrorModel) -> bool:
        """Returns whether these mends leave nothing but errors of sensors."""
        stages, credible = self._stages, True
        for done in range(_DISTINCT_ROUNDS + 1):
            evidence = Evidence(survey, errors.sensors, with_gains=True)
            made = [place for place, mend in enumerate(survey.mends) if mend in stages.findings.mends]
            few = evidence.beyond_chance(self._allowed(survey), _MOST_DISTINCT, FALSE_ALARMS, made if done else ())
            choice = Choice(few, np.full(len(few), 1 / GROSS))
            if np.flatnonzero(few).tolist() == made and (done or not made):
                if made and self._is_slow:  # its steps stopped early, under errors that the fault itself had swollen
                    errors = errors.tempered(self._residuals, self._matrix)
                    self._fit(survey, choice, errors.in_kelvin, errors.noise, self._values())
                return credible and len(made) < _MOST_DISTINCT
            if done == _DISTINCT_ROUNDS:
                break
            errors = errors.tempered(self._residuals, self._matrix)
            self._fit(survey, choice, errors.in_kelvin, errors.noise, self._values())
            survey = survey.only(evidence.runners_up(few != 0, _RUNNERS_UP))
            if not self._can_survey(survey):
                break
            survey, (errors, credible) = self._surveyed_again(survey), self._errors()
        return False

    def _rms(self) -> float:
        return float(np.sqrt(np.mean(self._residuals**2)))

    def _values(self) -> dict[str, float]:
        stages = self._stages
        return stages.problem.constants() | dict(zip(stages.problem.free, stages.point.tolist(), strict=True))

    def _errors(self) -> tuple[ErrorModel, bool]:
        """As the last fit shows them, and whether they are credible as the sensors'."""
        objective, matrix = self._stages.objective, np.hstack([self._matrix, self._shared])
        errors = ErrorModel.estimated(objective, self._residuals, matrix, self._stages.used)
        errors = errors.with_least_noise(_LEAST_MISFIT)
        return errors, errors.are_credible(objective, self._residuals, matrix)

    def _allowed(self, survey: Survey) -> Bools:
        return np.array([can_be_written(self._problem, mend) for mend in survey.mends])

    def _pulls(self) -> Floats:
        """One over each parameter's relative spread about its start. One that is clearly far off is pulled less."""
        stages, objective = self._stages, self._stages.objective
        offsets, slopes = departures(objective, stages.point)
        signed = objective.lower * objective.upper > 0
        spreads = np.maximum(_SPREAD, np.where(signed, 0.0, slopes * (objective.upper - objective.lower) / 4))
        pulled = [stages.problem.parameters[name].prior is None for name in stages.problem.free]
        return np.asarray(pulled / np.sqrt((_TAILS * spreads**2 + offsets**2) / (_TAILS + 1)))

    def _choice(self, survey: Survey, weights: Weights) -> Choice:
        objective, point = self._stages.objective, self._stages.point
        (offsets, slopes), sizes = departures(objective, point), sizes_at(objective, point)
        priors = np.column_stack([self._pulls() * slopes * sizes, offsets / (slopes * sizes)])
        for name, (mean, spread) in objective.priors.items():
            place = objective.names.index(name)
            priors[place] = sizes[place] / spread, (point[place] - mean) / sizes[place]
        return choose(survey, weights, priors[: self._count], self._allowed(survey))

    def _fit(self, survey: Survey, choice: Choice, weigh: Weighing, noise: float, start: Mapping[str, float]) -> None:
        stages, chosen = self._stages, np.flatnonzero(choice.values).tolist()
        mends = [survey.mends[place] for place in chosen]
        problem = with_mends(self._problem, mends)
        values = problem.start_values()
        for mend, value in zip(mends, choice.values[chosen].tolist(), strict=True):
            if mend.is_positive:  # from its bound it could hardly get away
                values[mend.parameter] = float(np.clip(0.5 * value, 0.01, GROSS)) * mend.size
        stages.change(problem, same_solver=True)
        stages.point = np.array([start.get(name, values[name]) for name in problem.free])
        mending = Mending(outcome="mended", plain=self._plain, cross_validation=choice.cross_validation)
        stages.found(mends=mends, mending=mending, weighed=True)
        pulls, slopes = self._pulls(), departures(stages.objective, stages.point)[1]
        for mend, pull in zip(mends, choice.pulls[chosen].tolist(), strict=True):
            place = problem.free.index(mend.parameter)
            pulls[place] = pull / (mend.size * slopes[place])
        stages.fit(0.6, weigh, noise, pull=noise * pulls)
        if self._is_slow or stages.remaining > len(stages.point):
            self._residuals, self._matrix = stages.linearise()

    def _can_survey(self, survey: Survey) -> bool:
        """Whether the budget pays for that, and for a fit after it."""
        if self._is_slow:
            return self._stages.remaining >= _RUNS_A_FIT
        return self._stages.remaining > len(survey.mends) + _JACOBIANS_A_FIT * (len(self._stages.point) + 1)

    def _charge(self, survey: Survey) -> None:
        if not self._is_slow:
            self._stages.charge(len(survey.mends))

    def _surveyed_again(self, survey: Survey) -> Survey:
        """The same candidates, linearised at the last fit, with the residuals that it would have without its mends."""
        stages, values, made = self._stages, self._values(), self._stages.findings.mends
        self._charge(survey)
        found = survey.effects  # those of offsets never change
        if self._network is not None:
            own = for_the_network(self._problem, values)
            found = effects(self._network, survey.mends, stages.objective.readings, own, made)
            found = survey.means @ stages.objective.as_residuals(found)
        present = [values[mend.parameter] / mend.size if mend in made else 0.0 for mend in survey.mends]
        residuals, matrix = survey.means @ self._residuals, survey.means @ self._matrix[:, : self._count]
        return replace(survey, residuals=residuals - found @ present, matrix=matrix, effects=found)
