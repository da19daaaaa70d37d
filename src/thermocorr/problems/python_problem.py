"""A problem whose model is Python code, for plug-ins."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field

from thermocorr.arrays import Floats
from thermocorr.errors import EntryError, SolveError
from thermocorr.files.document import under
from thermocorr.files.schema import Names, Schema, shorthand
from thermocorr.problems.model import Model, Readings, Simulator
from thermocorr.problems.parameters import build_parameter, choose_free
from thermocorr.problems.problem import Problem, reference_values
from thermocorr.problems.schema import ParameterEntry

_CASE = "test"


class PythonProblem(ABC):
    """Subclass this to put any function of parameters into a sweep. Algorithms get `outputs` access to it."""

    name: ClassVar[str]
    source: ClassVar[str] = ""
    parameters: ClassVar[Mapping[str, Any]]
    """As in a problem file: by name, `start` and optionally `bounds`, `reference` and `unit`."""
    sensors: ClassVar[Sequence[str]]
    times: ClassVar[Sequence[float] | None] = None
    """None for a steady problem."""
    measured: ClassVar[ArrayLike | None] = None
    """Shaped like a prediction, with NaN for gaps. If None, the data are made from the reference values."""

    @abstractmethod
    def predict(self, values: Mapping[str, float]) -> ArrayLike:
        """Temperatures in K or degC: one a sensor, or a row of them per time. Raise SolveError if there are none."""


class _Declaration(Schema):
    parameters: dict[str, Annotated[ParameterEntry, shorthand("start")]] = Field(min_length=1)
    sensors: Annotated[Names, Field(min_length=1)]


@dataclass(frozen=True, eq=False)
class _PythonSimulator(Simulator):
    definition: type[PythonProblem]
    everything: Readings

    def model(self, readings: Sequence[Readings], free: Sequence[str], constants: Mapping[str, float]) -> Model:
        return _PythonModel(self, readings[0], free, constants)

    def outputs(self) -> Mapping[str, Readings]:
        return {_CASE: self.everything}


class _PythonModel(Model):
    def __init__(
        self, simulator: _PythonSimulator, readings: Readings, free: Sequence[str], constants: Mapping[str, float]
    ) -> None:
        self._predict, self._shape = simulator.definition().predict, simulator.everything.shape
        self._columns = [simulator.everything.sensors.index(name) for name in readings.sensors]
        self._free, self._constants = free, dict(constants)
        self.size = self._shape[0] * len(self._columns)

    def predict(self, point: Floats) -> Floats:
        values = self._constants | dict(zip(self._free, np.asarray(point).tolist(), strict=True))
        table = _as_table(self._predict(values), self._shape, "predict")
        if not np.isfinite(table).all():
            raise SolveError("the prediction is not finite")
        return table[:, self._columns].ravel()


def _as_table(values: ArrayLike, shape: tuple[int, int], origin: str) -> Floats:
    table = np.array(values, float)
    if table.shape != shape and not (1 in shape and table.ndim <= 1 and table.size == shape[0] * shape[1]):
        raise EntryError((origin,), f"expected {shape[0]} times by {shape[1]} sensors, found the shape {table.shape}")
    return table.reshape(shape)


def build_python_problem(definition: type[PythonProblem], fingerprint: str) -> Problem:
    declared = _Declaration.check({key: getattr(definition, key, None) for key in _Declaration.model_fields})
    parameters = {}
    for name, entry in declared.parameters.items():
        with under("parameters", name):
            parameters[name] = build_parameter(name, entry)
    free = choose_free(parameters, list(parameters), {}, ())
    everything = Readings(
        _CASE, None if definition.times is None else np.array(definition.times, float), declared.sensors
    )
    measured = None if definition.measured is None else _as_table(definition.measured, everything.shape, "measured")
    if measured is None and reference_values(parameters, free, {}) is None:
        raise EntryError(("measured",), "is needed unless every parameter has a `reference`")
    return Problem(
        name=definition.name,
        description=(definition.__doc__ or "").strip().partition("\n")[0],
        source=definition.source,
        fingerprint=fingerprint,
        parameters=parameters,
        free=free,
        simulator=_PythonSimulator(definition, everything),
        readings={_CASE: Readings(_CASE, everything.times, declared.sensors, measured)},
        default_cases=(_CASE,),
    )
