"""SciPy's differential evolution."""

import sys

import numpy as np
from pydantic import Field

from thermocorr.algorithms.population import Costs, PopulationMethod
from thermocorr.arrays import Floats


class DifferentialEvolution(PopulationMethod):
    """A stochastic search whose moves, the differences between members, line up with a valley by themselves."""

    name = "de"
    source = "Storn and Price 1997, in SciPy"
    libraries = ("scipy.optimize",)

    population: int = Field(30, ge=5, description="Members of a generation")
    recombination: float = Field(0.95, ge=0, le=1, description="Share of the parameters that a move changes")

    def search(self, costs: Costs, first_population: Floats, random: np.random.Generator) -> None:
        from scipy.optimize import differential_evolution

        differential_evolution(
            lambda members: costs(members.T),
            [(0.0, 1.0)] * first_population.shape[1],
            init=first_population,
            recombination=self.recombination,
            maxiter=sys.maxsize - 1,
            tol=0.0,
            polish=False,
            updating="deferred",
            vectorized=True,
            rng=random,
        )
