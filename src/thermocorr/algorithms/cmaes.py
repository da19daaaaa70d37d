"""The evolution strategy of pycma."""

import math
import warnings

import numpy as np
from pydantic import Field

from thermocorr.algorithms.population import Costs, PopulationMethod
from thermocorr.arrays import Floats


class CmaEs(PopulationMethod):
    """A stochastic search that learns how the parameters are coupled, and so can follow a narrow valley."""

    name = "cmaes"
    source = "Hansen and Ostermeier 2001, in pycma"
    libraries = ("cma",)

    population: int = Field(0, ge=0, description="Members of a generation; 0 is Hansen's 4 + 3 ln n")
    spread: float = Field(0.05, gt=0, le=1, description="The first standard deviation, as a share of the box")

    def population_size(self, dimensions: int) -> int:
        return max(self.population, 4) if self.population else 4 + int(3 * math.log(dimensions))

    def search(self, costs: Costs, first_population: Floats, random: np.random.Generator) -> None:
        import cma

        size, dimensions = first_population.shape
        start = np.resize(first_population[0], max(dimensions, 2))  # pycma needs two dimensions; the spare one is idle
        options = {"bounds": [0.0, 1.0], "popsize": size, "seed": math.nan, "verbose": -9, "verb_log": 0}
        options |= {"randn": lambda *shape: random.standard_normal(shape), "signals_filename": ""}
        options |= {
            "tolfun": 0,
            "tolfunhist": 0,
            "tolx": 1e-14,
            "maxiter": math.inf,
            "tolstagnation": 0,
            "CMA_mirrors": 0,
        }
        costs(first_population[:1])
        with warnings.catch_warnings(action="ignore"):
            strategy = cma.CMAEvolutionStrategy(start, self.spread, options)
            while not strategy.stop():
                members = strategy.ask()
                strategy.tell(members, costs(np.array(members)[:, :dimensions]).tolist())
