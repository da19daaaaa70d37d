"""Markov chain Monte Carlo with emcee, started at the posterior's peak."""

import math
from contextlib import suppress
from typing import Any

import numpy as np
from pydantic import Field

from thermocorr.algorithms.auto import Auto
from thermocorr.algorithms.base import MeteredObjective, Outcome
from thermocorr.algorithms.bayesian import BayesianMethod, Belief
from thermocorr.algorithms.differences import SelfCheckingDifferences
from thermocorr.arrays import Floats

_FINE_STEP = 1e-6
_PEAK_SHARE = 0.75  # of the budget, at most: a chain that starts far from the peak would need far more
_FEWEST_STEPS = 8  # of each walker, for a chain to be worth starting
_LAST_STEPS = 3
_RETREATS = 4
_ENOUGH = 50  # autocorrelation times, as emcee's authors advise
_SAMPLES = 400


class Mcmc(BayesianMethod):
    """Samples the posterior, for an uncertainty that assumes no linear model. It needs thousands of solves.

    Gauss-Newton steps with forward differences find the peak, and the walkers start from the normal approximation
    there (Laplace's). They then make differential-evolution moves and independent draws from that approximation. The
    first third of the chain is dropped. If the budget pays for no chain, the approximation itself is the answer.
    """

    name = "mcmc"
    source = "Foreman-Mackey et al. 2013, in emcee; ter Braak 2006"
    libraries = ("emcee", "scipy.linalg")

    walkers: int = Field(16, ge=4, description="Chains that run side by side; at least 2 (n + 1) are used")
    independent: float = Field(0.3, ge=0, lt=1, description="Share of the moves that draw from the approximation")
    max_steps: int = Field(1000, ge=_FEWEST_STEPS, description="Stop after this many moves of each walker")

    def run(self, objective: MeteredObjective) -> Outcome:
        belief, walkers = Belief(objective, self.spread), max(self.walkers, 2 * len(objective.start) + 2)
        shortest = walkers * (_RETREATS + _FEWEST_STEPS) + 1
        reserve = min((1 - _PEAK_SHARE) * objective.remaining, walkers * self.max_steps)
        peak = _Peak(belief, reserve if reserve >= shortest else 0)
        peak.climb()
        if peak.slopes is None:
            return Outcome(False, "the budget pays for no Jacobian")
        centre, root = belief.coordinates.step_to(peak.point), peak.root()
        if objective.remaining < shortest:
            draws = belief.reflected(centre + objective.random.standard_normal((_SAMPLES, len(centre))) @ root.T)
            message = "the budget pays for no chain, so the samples are of the normal approximation"
            return Outcome(False, message, estimate=peak.point, samples=belief.points(draws))
        return self._sample(belief, walkers, centre, root, peak.log_density())

    def _sample(self, belief: Belief, walkers: int, centre: Floats, root: Floats, highest: float) -> Outcome:
        import emcee

        objective, count, whiten = belief.objective, len(centre), np.linalg.inv(root)

        def log_density(steps: Floats) -> Floats:
            values = np.full(len(steps), -np.inf)
            if (inside := ((steps >= belief.lower) & (steps <= belief.upper)).all(axis=1)).any():
                values[inside] = belief.log_density(steps[inside], belief.residuals(steps[inside]))
            return values

        def draw(steps: Floats, random: Any) -> tuple[Floats, Floats]:
            normal, present = random.standard_normal(steps.shape), (steps - centre) @ whiten.T
            return centre + normal @ root.T, 0.5 * np.sum(normal**2 - present**2, axis=1)

        # Where the valley curves, draws land high on its walls. Those are pulled in, which shortens the burn-in.
        steps = belief.reflected(centre + objective.random.standard_normal((walkers, count)) @ root.T)
        densities = log_density(steps)
        for _ in range(_RETREATS - 1):
            poor = densities < highest - count - 5
            steps[poor] = centre + 0.25 * (steps[poor] - centre)
            densities[poor] = log_density(steps[poor])

        moves = [(emcee.moves.DEMove(), 1 - self.independent), (emcee.moves.MHMove(draw), self.independent)]
        sampler = emcee.EnsembleSampler(walkers, count, log_density, moves=moves, vectorize=True)
        sampler.log_prob_fn = log_density  # emcee's wrapper prints a traceback when the time limit ends the run
        random_state = np.random.RandomState(objective.random.integers(2**32)).get_state()
        state = emcee.State(steps, log_prob=np.fmax(densities, -1e300), random_state=random_state)
        for _ in sampler.sample(state, iterations=self.max_steps, skip_initial_state_check=True):
            objective.iteration()
            if objective.remaining <= walkers:
                break

        burn_in = sampler.iteration // 3
        chain, densities = sampler.get_chain(discard=burn_in), sampler.get_log_prob(discard=burn_in, flat=True)
        with np.errstate(invalid="ignore"):  # a walker that never moved has no autocorrelation
            memory = np.nan_to_num(emcee.autocorr.integrated_time(chain, tol=0), nan=len(chain)).max()
        lengths, samples = sampler.iteration / max(memory, 1.0), chain.reshape(-1, count)
        likeliest = samples[densities.argmax()] if densities.max() > highest else centre
        return Outcome(
            bool(lengths >= _ENOUGH),
            f"the chain is {lengths:.0f} autocorrelation times long, where {_ENOUGH} are advised",
            estimate=belief.estimate(samples, likeliest, float(np.median(densities))),
            samples=belief.points(objective.random.permutation(samples)[:_SAMPLES]),
        )


class _Spent(BaseException):
    pass


class _Peak:
    """The search for the likeliest point, as a `LeastSquaresProblem` whose last rows are the prior's."""

    def __init__(self, belief: Belief, reserve: float) -> None:
        self._belief, self._objective, self._reserve = belief, belief.objective, reserve
        self._differences = SelfCheckingDifferences(self._objective, _FINE_STEP)
        self.start, self.lower, self.upper = self._objective.start, self._objective.lower, self._objective.upper
        self.size = self._objective.size + len(self.start)
        self.noise: float | None = belief.noise
        self.point, self._misfit = self.start, self._objective.residuals(self.start)
        self._solved = {self.point.tobytes(): self._misfit}
        self._latest: tuple[Floats, Floats, Floats] | None = None  # point, misfit and Jacobian
        self.slopes: Floats | None = None  # of the misfit by the steps, from the latest Jacobian

    def climb(self) -> None:
        """The noise weighs the prior against the readings, so the search is repeated while its estimate changes."""
        belief = self._belief
        with suppress(_Spent):
            for _ in range(3):
                self.start, self.noise = self.point, belief.noise
                Auto(first_step=0.5, tolerance=1e-5, restarts=0).run(self)
                belief.learn_noise(float(self._misfit @ self._misfit))
                if math.isclose(belief.noise, self.noise, rel_tol=0.3):
                    break
            if self.slopes is None:
                self.jacobian(self.point)
        belief.learn_noise(float(self._misfit @ self._misfit))

    def root(self) -> Floats:
        """Of the normal approximation's covariance, in steps."""
        assert self.slopes is not None
        prior = np.eye(len(self.point)) / np.minimum(self._belief.spread, self._belief.upper - self._belief.lower)
        return np.asarray(np.linalg.inv(np.linalg.qr(np.vstack([self.slopes / self._belief.noise, prior]), mode="r")))

    def log_density(self) -> float:
        return -0.5 * float(np.sum(self._with_prior(self.point, self._misfit) ** 2)) / self._belief.noise**2

    def residuals(self, point: Floats) -> Floats:
        if (misfit := self._solved.get(point.tobytes())) is None:
            self._afford(1)
            misfit = self._solved[point.tobytes()] = self._objective.residuals(point)
        rows = self._with_prior(point, misfit)
        if rows @ rows < np.sum(self._with_prior(self.point, self._misfit) ** 2):
            self.point, self._misfit = point, misfit
        return rows

    def jacobian(self, point: Floats) -> Floats:
        misfit = self._solved[point.tobytes()]
        self._solved = {self.point.tobytes(): self._misfit, point.tobytes(): misfit}
        if self._latest is None or self._objective.remaining - self._reserve >= len(point) + _LAST_STEPS:
            self._afford(len(point) if self._latest else 2 * len(point) + 1)  # the first may have to be redone
            jacobian = self._differences.jacobian(point, misfit)
        else:  # Broyden's update, so that the last solves go into steps
            before, misfit_before, jacobian = self._latest
            step, scales = point - before, self._belief.coordinates.sizes**-2
            surprise = misfit - misfit_before - jacobian @ step
            jacobian = jacobian + np.outer(surprise, step * scales / (step**2 @ scales or 1.0))
        self._latest = point, misfit, jacobian
        sizes = np.where(self.lower > 0, point, self._belief.coordinates.sizes)
        self.slopes = jacobian * sizes
        return np.vstack([jacobian, np.diag(self._belief.noise / self._belief.spread / sizes)])

    def iteration(self) -> None:
        self._objective.iteration()

    def _with_prior(self, point: Floats, misfit: Floats) -> Floats:
        belief = self._belief
        return np.append(misfit, belief.noise / belief.spread * belief.coordinates.step_to(point))

    def _afford(self, cost: int) -> None:
        if self._objective.remaining - cost < self._reserve:
            raise _Spent
