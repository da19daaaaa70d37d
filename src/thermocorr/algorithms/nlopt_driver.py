"""Running an NLopt method safely. Its own exceptions have no text, cannot be pickled and hide ours."""

import math
from collections.abc import Callable

import numpy as np

from thermocorr.algorithms.base import Outcome
from thermocorr.arrays import Floats

Function = Callable[[Floats], tuple[float, Floats]]

_PROGRESS = 0.99


class Minimiser:
    """Minimises a sum of squares inside bounds. `function` gives its value and gradient; the latter may be empty."""

    def __init__(self, method: str, function: Function, start: Floats, lower: Floats, upper: Floats) -> None:
        self._method = method
        self._function = function
        self._lower, self._upper = lower, upper
        self._interruption: BaseException | None = None
        self.best = np.clip(start, lower, upper)
        self.least = math.inf
        self.evaluations = 0

    def run(
        self,
        tolerance: float,
        max_evaluations: int,
        first_step: float | None = None,
        *,
        first_radius: float | None = None,
    ) -> Outcome:
        """Start again from the best point for as long as that pays; the methods often stop early in a valley.

        Quasi-Newton methods first step along the gradient, by its length, so each attempt scales the function to make
        that `first_step`. A derivative-free method takes a `first_radius` instead.
        """
        while True:
            before = self.least
            settled = self._attempt(tolerance, max_evaluations - self.evaluations, first_step, first_radius)
            if self.evaluations >= max_evaluations:
                return Outcome(False, f"still moving after {self.evaluations} evaluations")
            if not self.least < _PROGRESS * before:
                return Outcome(settled, "the step is within the tolerance" if settled else "no further progress")

    def _attempt(
        self, tolerance: float, evaluations: int, first_step: float | None, first_radius: float | None
    ) -> bool:
        import nlopt

        optimiser = nlopt.opt(getattr(nlopt, self._method), len(self.best))
        scale = None if first_step else 1.0

        def evaluate(point: Floats, gradient: Floats) -> float:
            nonlocal scale
            if self._interruption is None:
                try:
                    value, slope = self._evaluate(np.clip(point, self._lower, self._upper))
                    if scale is None:
                        scale = (first_step or 1.0) / (float(np.linalg.norm(slope)) or 1.0)
                    gradient[:] = scale * slope[: len(gradient)]
                    return float(scale * value)
                except BaseException as error:  # raised again below, once NLopt has let go
                    self._interruption = error
            optimiser.force_stop()
            return math.inf

        optimiser.set_min_objective(evaluate)
        optimiser.set_lower_bounds(self._lower)
        optimiser.set_upper_bounds(self._upper)
        if first_radius:
            optimiser.set_initial_step(first_radius)
        optimiser.set_xtol_abs(tolerance)
        optimiser.set_maxeval(int(evaluations))
        try:
            optimiser.optimize(self.best)
            settled = True
        except (nlopt.exception, nlopt.RoundoffLimited, nlopt.ForcedStop) as error:
            settled = isinstance(error, nlopt.RoundoffLimited)
        if self._interruption is not None:
            raise self._interruption
        return settled

    def _evaluate(self, point: Floats) -> tuple[float, Floats]:
        self.evaluations += 1
        # After a breakdown NLopt may ask for NaN.
        value, slope = self._function(point) if np.isfinite(point).all() else (math.inf, np.zeros(len(point)))
        if value < self.least:
            self.best, self.least = point, value
        return value, slope
