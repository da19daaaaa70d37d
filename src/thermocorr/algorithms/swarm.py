"""The global-best particle swarm of pyswarms."""

import os
import sys
from pathlib import Path

import numpy as np
from pydantic import Field

from thermocorr.algorithms.population import Costs, PopulationMethod
from thermocorr.arrays import Floats
from thermocorr.seeds import global_generator_from


class ParticleSwarm(PopulationMethod):
    """A global search with few settings; usually closer than `genetic` on a smooth model for the same solves."""

    name = "pso"
    source = "Kennedy and Eberhart 1995, in pyswarms"
    libraries = ("pyswarms",)

    population: int = Field(30, ge=4, description="Members of a generation")
    inertia: float = Field(0.6, ge=0, description="Share of its velocity that a particle keeps")
    cognitive: float = Field(1.49618, ge=0, description="Pull towards a particle's own best point")
    social: float = Field(1.49618, ge=0, description="Pull towards the swarm's best point")
    max_velocity: float = Field(0.05, gt=0, le=1, description="Longest move in a generation, as a share of the box")

    def load_libraries(self) -> None:
        os.environ["LOG_CFG"] = str(Path(__file__).with_name("pyswarms_logging.yaml"))
        super().load_libraries()

    def search(self, costs: Costs, first_population: Floats, random: np.random.Generator) -> None:
        self.load_libraries()
        from pyswarms.single import GlobalBestPSO

        dimensions = first_population.shape[1]
        with global_generator_from(random):
            swarm = GlobalBestPSO(
                self.population,
                dimensions,
                options={"w": self.inertia, "c1": self.cognitive, "c2": self.social},
                bounds=(np.zeros(dimensions), np.ones(dimensions)),
                bh_strategy="nearest",  # the default wraps around, and so misses optima on a bound
                velocity_clamp=(-self.max_velocity, self.max_velocity),
                init_pos=first_population,
            )
            swarm._populate_history = lambda _: None  # it would keep every position of every particle
            swarm.optimize(costs, iters=sys.maxsize, verbose=False)
