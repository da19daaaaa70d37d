"""From the entries of a file with `kind: wall` to a problem. docs/wall.md describes the keys."""

import hashlib
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, Literal

from pydantic import Field

from thermocorr.errors import EntryError
from thermocorr.files.document import under
from thermocorr.files.schema import Schema
from thermocorr.formats.problem_file.schema import FORMAT, ParameterEntry
from thermocorr.problems.generators.weather import make_inputs
from thermocorr.problems.parameters import build_parameter
from thermocorr.problems.problem import Problem
from thermocorr.simulators.wall import CASE, WallSimulator
from thermocorr.wall import Wall


class WallParameterEntries(Schema):
    R: ParameterEntry
    C: ParameterEntry


class WallFile(Schema):
    format: float = FORMAT
    kind: Literal["wall"]
    name: str = ""
    description: str = ""
    source: str = ""
    parameters: WallParameterEntries
    samples: int = Field(16384, ge=256, le=2_000_000)
    step: float = Field(1.0, ge=1e-3, le=12)
    seed: int = Field(0, ge=0)
    flux_scatter: float = Field(0.0, ge=0, le=1e4)
    order: int | None = Field(None, ge=1, le=10_000)


def build_wall_problem(tree: Mapping[str, Any], path: Path) -> Problem:
    """The data always come from the diffusion equation itself; `order` changes only the model that is fitted."""
    file = WallFile.check(tree)
    parameters, truth = {}, {}
    for name, entry in file.parameters:
        with under("parameters", name):
            truth[name] = _reference(entry)
            parameters[name] = build_parameter(name, entry)
    inputs = make_inputs(file.samples, file.step, file.seed, file.flux_scatter)
    simulator = WallSimulator(inputs, file.step, file.order)
    interior = Wall(truth["R"], truth["C"]).periodic_response(simulator.inputs, file.step)
    return Problem(
        name=file.name or path.stem,
        description=file.description,
        source=file.source,
        fingerprint=hashlib.sha256(file.model_dump_json(exclude_defaults=True).encode()).hexdigest(),
        parameters=parameters,
        free=tuple(parameters),
        simulator=simulator,
        readings={CASE: replace(simulator.outputs()[CASE], values=interior[:, None])},
        default_cases=(CASE,),
    )


def _reference(entry: ParameterEntry) -> float:
    if entry.reference is None:
        raise EntryError((), "needs a `reference`, which the wall's data are made from")
    if entry.prior is not None:
        raise EntryError(("prior",), "a wall takes no priors")
    least = {"start": entry.start, "reference": entry.reference, "bounds": min(entry.bounds or [entry.start])}
    for key, value in least.items():
        if value <= 0:
            raise EntryError((key,), f"must be positive; found {value:g}")
    return entry.reference
