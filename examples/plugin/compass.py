"""A plug-in with one algorithm and one invented problem."""

import numpy as np

from thermocorr import Algorithm, Outcome, PythonProblem


class Compass(Algorithm):
    """Tries a step up and down in each parameter, and halves the step when none helps."""

    name = "compass"
    step: float = 0.5  # an option: the first relative change

    def run(self, objective):
        point, least, step = objective.start, np.inf, self.step
        while step > 1e-8:
            moves = np.vstack([np.eye(len(point)), -np.eye(len(point))])
            trials = np.clip(point * np.exp(step * moves), objective.lower, objective.upper)
            squares = np.nan_to_num((objective.residuals_batch(trials) ** 2).sum(axis=1), nan=np.inf)
            if squares.min() < least:
                point, least = trials[squares.argmin()], squares.min()
            else:
                step /= 2
            objective.iteration()
        return Outcome(converged=True, message="the step is tiny")


class Cooling(PythonProblem):
    """A body that cools exponentially to 20 degC; invented."""

    name = "cooling"
    parameters = {"rise": {"start": 30, "reference": 45}, "tau": {"start": 200, "reference": 500}}
    sensors = ["body"]
    times = range(0, 1800, 60)

    def predict(self, values):
        return 20 + values["rise"] * np.exp(-np.array(self.times) / values["tau"])
