"""The genetic algorithm and the adaptive particle swarm of pymoo."""

from abc import abstractmethod
from typing import Any

import numpy as np
from pydantic import Field

from thermocorr.algorithms.population import Costs, PopulationMethod
from thermocorr.arrays import Floats


class PymooMethod(PopulationMethod):
    @abstractmethod
    def build(self, first_population: Floats) -> Any: ...

    def search(self, costs: Costs, first_population: Floats, random: np.random.Generator) -> None:
        from pymoo.config import Config
        from pymoo.core.problem import Problem
        from pymoo.core.termination import NoTermination

        Config.warnings["not_compiled"] = False
        problem = Problem(n_var=first_population.shape[1], n_obj=1, xl=0.0, xu=1.0)
        problem._evaluate = lambda members, out, *_, **__: out.update(F=costs(members))
        method = self.build(first_population)
        method.setup(problem, termination=NoTermination(), seed=int(random.integers(2**31)))
        while (members := method.ask()) is not None:
            method.evaluator.eval(problem, members)
            method.tell(infills=members)


class Genetic(PymooMethod):
    """A global search that assumes nothing of the model, at the price of thousands of solves.

    Tournament selection, simulated binary crossover, polynomial mutation and elitist survival.
    """

    name = "genetic"
    source = "Deb and Agrawal 1995, in pymoo"
    libraries = ("pymoo.algorithms.soo.nonconvex.ga",)

    population: int = Field(30, ge=4, description="Members of a generation")
    crossover_index: float = Field(1.0, gt=0, description="Larger keeps children nearer to their parents")
    mutation_index: float = Field(30.0, gt=0, description="Larger makes mutations smaller")

    def build(self, first_population: Floats) -> Any:
        from pymoo.algorithms.soo.nonconvex.ga import GA
        from pymoo.operators.crossover.sbx import SBX
        from pymoo.operators.mutation.pm import PM

        crossover, mutation = SBX(eta=self.crossover_index), PM(eta=self.mutation_index)
        return GA(pop_size=self.population, sampling=first_population, crossover=crossover, mutation=mutation)


class AdaptiveSwarm(PymooMethod):
    """A particle swarm that tunes its own inertia and attraction to the state of the search."""

    name = "apso"
    source = "Zhan, Zhang, Li and Chung 2009, in pymoo"
    libraries = ("pymoo.algorithms.soo.nonconvex.pso",)

    max_velocity: float = Field(0.05, gt=0, le=1, description="Longest move in a generation, as a share of the box")

    def build(self, first_population: Floats) -> Any:
        from pymoo.algorithms.soo.nonconvex.pso import PSO

        return PSO(self.population, sampling=first_population, adaptive=True, max_velocity_rate=self.max_velocity)
