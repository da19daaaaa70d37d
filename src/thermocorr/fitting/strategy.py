"""What a strategy is. An algorithm minimises; a strategy decides what is minimised."""

from abc import abstractmethod
from typing import ClassVar

from thermocorr.algorithms.base import Algorithm
from thermocorr.files.schema import Schema, with_settings
from thermocorr.fitting.stages import Stages
from thermocorr.objectives.model import Access


class Strategy(Schema):
    """A way of posing a problem to an algorithm. Its fields are its options; its docstring says when it suits.

    To add one, subclass this in a Python file, give it a `name` and a `run` method, and list the file under `plugins`
    in a sweep config. It then works with every algorithm that does not need the model's equations.

    Attributes:
        name: What configs and `--strategy` call it.
        stochastic: Whether it draws from `stages.random`. If so, it is run once for each seed.
        source: The publication that describes it.
        libraries: Modules to import before the clock starts. If one is missing, the run is skipped.
        files: Other files or folders that it depends on, relative to the plug-in's. A change to one redoes its runs.
        resumes: Whether a fit may go on from its last result. False if it takes the start for the design values.

    Example:
        >>> class StrongestFirst(thermocorr.Strategy):
        ...     '''Fits the parameter that matters most, and then all.'''
        ...
        ...     name = "strongest-first"
        ...     share: float = 0.3  # an option
        ...
        ...     def run(self, stages):
        ...         effects = (stages.linearise()[1] ** 2).sum(axis=0)
        ...         stages.fit(self.share, moving=effects == effects.max())
        ...         stages.fit()
        >>> StrongestFirst(share=0.5).label
        'strongest-first(share=0.5)'
    """

    name: ClassVar[str]
    stochastic: ClassVar[bool] = False
    source: ClassVar[str] = ""
    libraries: ClassVar[tuple[str, ...]] = ()
    files: ClassVar[tuple[str, ...]]
    resumes: ClassVar[bool] = False

    @property
    def label(self) -> str:
        """The name with the options that were given, as tables show it."""
        return with_settings(self.name, self.model_dump(exclude_unset=True))

    def declines(self, algorithm: Algorithm) -> str | None:
        """Why this algorithm cannot follow the strategy, if it cannot."""
        if algorithm.access is Access.EQUATIONS:
            return f"works on the model's equations, so it cannot follow the strategy {self.name}"
        return None

    @abstractmethod
    def run(self, stages: Stages) -> None:
        """Fit once or more through `stages`. Its `point` at the end is the result.

        Args:
            stages: Has `names`, `start`, `lower`, `upper`, `labels`, `noise`, `random`, `remaining` and `log`, as an
                algorithm's objective does; and `point`, `fit` and `linearise`. All else in it is internal.
        """
