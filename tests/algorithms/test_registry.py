"""What every registered algorithm owes the harness. A new one is tested here without further ado."""

import gc
import itertools
import types
from dataclasses import dataclass, replace

import numpy as np
import pytest

from thermocorr.algorithms.registry import ALGORITHMS, describe
from thermocorr.fitting.meter import Meter
from thermocorr.objectives.model import Access, Model, Simulator

from support.runs import run, variant

BUILT_IN = {name: method for name, method in ALGORITHMS.items() if name != "program"}  # test_program.py has that
SETTINGS = [(name, {}) for name in BUILT_IN] + [(name, {"derivatives": "forward"}) for name in ("jacobian", "trf")]
every_algorithm = pytest.mark.parametrize(("name", "options"), SETTINGS, ids=lambda value: str(value or ""))


class Witness(Model):
    """Stands between the meter and the solver, and notes every point that is solved or differentiated."""

    def __init__(self, model):
        self.model, self.access, self.size = model, model.access, model.size
        self.solved, self.differentiated = [], []

    def predict(self, point):
        self.solved.append(point.copy())
        return self.model.predict(point)

    def predict_batch(self, points):
        self.solved.extend(points.copy())
        return self.model.predict_batch(points)

    def linearise(self, point):
        self.differentiated.append(point.copy())
        return self.model.linearise(point)

    def equations(self, readings):
        return self.model.equations(readings)

    def twin(self):
        return self.model if Access.DERIVATIVES in self.access else None


@dataclass
class Witnessed(Simulator):
    simulator: Simulator
    witness: Witness = None

    def model(self, readings, free, constants):
        self.witness = Witness(self.simulator.model(readings, free, constants))
        return self.witness

    def outputs(self):
        return self.simulator.outputs()


def witnessed_run(name, options, **settings):
    """On the first problem that the algorithm accepts, with bounds that keep it from the answer."""
    for problem in ("transient4", "cube5", "wall"):
        posed = variant(problem)
        first = posed.problem.free[0]
        start, reference = posed.centre[0], posed.reference[0]
        bounds = tuple(sorted((start, (start + reference) / 2)))
        parameters = dict(posed.problem.parameters) | {first: replace(posed.problem.parameters[first], bounds=bounds)}
        simulator = Witnessed(posed.problem.simulator)
        posed = replace(posed, problem=replace(posed.problem, parameters=parameters, simulator=simulator))
        record = run(posed, name, **settings, **options)
        if record.status != "skipped":
            assert record.status != "failed", record.message
            witness = simulator.witness
            return record, witness, posed.objective()
    pytest.fail(f"{name} declines every problem")


@pytest.mark.parametrize(
    ("name", "options", "budget"),
    [
        (name, options, budget)
        for name, options in SETTINGS
        for budget in ([1] if ALGORITHMS[name].needs is Access.EQUATIONS else [1, 7, 33, 250])
    ],
)
def test_keeps_budget_and_bounds_and_is_charged_what_a_witness_saw(name, options, budget, monkeypatch):
    uncharged = []
    monkeypatch.setattr("thermocorr.objectives.objective.Objective.exact_rss", noting(uncharged))
    record, witness, objective = witnessed_run(name, options, cost=budget)
    points = np.array([*witness.solved, *witness.differentiated, list(record.found.values())])
    scored = np.array([any(np.array_equal(point, other) for other in uncharged) for point in points[:-1]] + [False])
    assert (points[~scored] >= objective.lower).all()
    assert (points[~scored] <= objective.upper).all()
    assert record.solves_outside_bounds == 0
    plain_solves = len(witness.solved) - len(uncharged)
    assert record.jacobians == len(witness.differentiated)
    if record.access == "equations":
        assert record.cost is None
        assert record.solves >= plain_solves
        return
    # A pass that gives residuals and Jacobian together is one solve as well.
    assert record.solves - plain_solves in (0, record.jacobians)
    assert record.cost == record.solves + len(objective.names) * record.jacobians <= budget
    assert record.access == "derivatives" or record.jacobians == 0
    assert record.status != "budget" or record.cost > budget - (
        1 if record.access == "outputs" else len(objective.names)
    )


def noting(calls):
    def exact_rss(objective, point):
        calls.append(point)
        return objective.rss(objective.residuals(point))

    return exact_rss


@every_algorithm
def test_repeats_exactly_under_one_seed_and_uses_the_seed_only_if_it_says_so(name, options):
    def result(seed):
        np.random.seed(None)
        cost = {"annealing": 3000, "mcmc": 1000}.get(name, 200)  # these begin with a descent that draws nothing
        record = witnessed_run(name, options, cost=cost, seed=seed)[0]
        return record.model_dump(
            exclude={"seconds": True, "finished_at": True, "key": True, "seed": True, "curve": {"seconds"}}
        )

    first = result(1)
    assert first == result(1)
    assert (first != result(2)) == ALGORITHMS[name].stochastic


@every_algorithm
def test_stops_when_the_time_is_up(name, options):
    record = witnessed_run(name, options, seconds=1e-9)[0]
    assert record.status == "timeout"
    assert record.iterations <= 1


@pytest.mark.parametrize("name", [name for name, method in BUILT_IN.items() if method.libraries and method.stochastic])
def test_a_library_prints_nothing_when_the_time_runs_out_midway(name, monkeypatch, capsys):
    monkeypatch.setattr("thermocorr.fitting.meter.working_seconds", itertools.count().__next__)
    statuses = [witnessed_run(name, {}, cost=3000, seconds=ticks)[0].status for ticks in (10, 300)]
    assert "timeout" in statuses
    assert capsys.readouterr() == ("", "")


@pytest.mark.parametrize("name", [name for name, method in BUILT_IN.items() if method.needs is not Access.EQUATIONS])
def test_solves_the_two_node_problem(name):
    posed = variant("two-node")
    posed = replace(posed, problem=replace(posed.problem, simulator=Witnessed(posed.problem.simulator)))
    assert run(posed, name, cost=2000).parameter_error_percent < 0.1


@pytest.mark.parametrize("name", ALGORITHMS)
def test_is_documented(name):
    about = describe(ALGORITHMS[name])
    assert about["description"]
    assert about["source"]
    assert all(option["description"] for option in about["options"].values())


def test_no_reference_value_can_be_reached_from_the_meter():
    posed = variant("tribolab7")
    meter = Meter(posed.objective(), Access.EQUATIONS, np.random.default_rng(0))
    assert meter.equations
    pending, seen, numbers = [meter], set(), set()
    while pending:
        item = pending.pop()
        if id(item) in seen or isinstance(item, type | types.ModuleType | types.FunctionType):
            continue
        seen.add(id(item))
        if isinstance(item, float | np.ndarray):
            numbers.update(np.ravel(item).tolist())
        pending += gc.get_referents(item)
    assert set(posed.centre) <= numbers
    assert not set(posed.reference) & numbers
