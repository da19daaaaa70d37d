"""`auto` and `secant` where the papers' methods stall. benchmarks/claims.py measures the whole sets."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import minimize

from thermocorr.algorithms.trust_region import LinearModel
from thermocorr.harness.planning.config import load_sweep
from thermocorr.problems.python_problem import PythonProblem, build_python_problem
from thermocorr.problems.variant import make_variant

from support.files import write
from support.runs import run, variant


def cost_to_cut_the_gap(record, least=0.0, share=1e-3):
    target = least + share * (record.rss_start - least)
    return next((cost for cost, rss in zip(record.curve.cost, record.curve.rss, strict=True) if rss <= target), np.inf)


def test_auto_recovers_every_hidden_node_problem_with_under_half_the_jacobians_of_trf():
    ratios = []
    for posed in load_sweep("hidden-nodes").variants:
        record = run(posed, "auto")
        assert record.parameter_error_percent < 1e-3, posed.label
        ratios.append(record.jacobians / run(posed, "trf").jacobians)
    assert len(ratios) == 35
    assert np.exp(np.mean(np.log(ratios))) <= 0.5


@pytest.mark.parametrize("cases", [["cold"], None])
def test_auto_succeeds_from_random_starts_with_both_nodes_hidden(cases):
    posed = variant("tribolab7", hidden=[85040, 85070], start_spread=5, cases=cases)
    assert sum(run(posed, "auto", seed=seed).parameter_error_percent < 1e-3 for seed in range(100)) >= 95


@pytest.mark.parametrize("seed", [6, 18, 22])
def test_auto_leaves_a_false_valley_before_it_has_spent_the_budget_there(seed):
    posed = variant("transient4", hidden=[2], start_spread=5)
    assert run(posed, "auto", seed=seed, cost=2700).parameter_error_percent < 1e-3


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("algorithm", ["auto", "secant"])
def test_they_recover_networks_that_they_were_not_tuned_on(tmp_path, algorithm, seed):
    path = write(tmp_path, f"kind: panel\nseed: {seed}\nnodes: 50\nparameters: 12\nsensors: 25\ncases: 2\nsteps: 15\n")
    assert run(path, algorithm, cost=400).parameter_error_percent < 1e-2


def test_secant_needs_fewer_solves_than_its_peers_on_every_transient_problem():
    for posed in (variant("transient4"), variant("tribolab7"), variant("tribolab7", hidden=[85040, 85070])):
        peers = run(posed, "dfols", cost=150), run(posed, "trf", derivatives="forward", cost=150)
        assert cost_to_cut_the_gap(run(posed, "secant", cost=150)) < min(map(cost_to_cut_the_gap, peers))


@pytest.mark.parametrize("problem", ["klement4-underdetermined", "phi-ele4", "transient4", "tribolab7"])
def test_secant_reaches_the_rounding_error_of_outputs_with_two_decimals(problem):
    posed = variant(problem, round=2)
    record = run(posed, "secant", cost=200)
    assert record.rss / np.sqrt(posed.objective().size) < 0.005


@pytest.mark.parametrize("algorithm", ["auto", "secant"])
def test_they_find_an_optimum_on_the_bounds(algorithm):
    assert run("phi-ele7-detailed", algorithm).rss == pytest.approx(2.028, abs=1e-3)


class Cliff(PythonProblem):
    name = "cliff"
    parameters = {"a": {"start": 1, "reference": 0.5}, "b": {"start": 1, "reference": 3}}
    sensors = ["first", "second"]

    def predict(self, values):
        return (
            [np.nan] * 2 if values["a"] > 1.01 or values["b"] > 3.2 else [values["a"] * values["b"], values["b"] ** 0.3]
        )


def test_secant_works_around_solves_that_fail():
    record = run(make_variant(build_python_problem(Cliff, "")), "secant", cost=100)
    assert record.failed_solves > 0
    assert record.parameter_error_percent < 1e-4


@given(st.integers(0, 2**32), st.integers(1, 6), st.integers(1, 8), st.floats(0.1, 5))
def test_the_trust_region_step_is_as_good_as_a_general_solvers(seed, columns, rows, radius):
    random = np.random.default_rng(seed)
    jacobian, residuals = random.normal(size=(rows, columns)), random.normal(size=rows)
    lower, upper = -random.choice([0, 0.3, 9], columns), random.choice([0.3, 9], columns)

    def squares(step):
        return np.sum((residuals + jacobian @ step) ** 2)

    step = LinearModel(jacobian).step(residuals, radius, lower, upper)
    ball = {"type": "ineq", "fun": lambda step: radius**2 - step @ step}
    best = minimize(squares, np.zeros(columns), bounds=np.column_stack([lower, upper]), constraints=ball, tol=1e-12)
    assert (lower <= step).all()
    assert (step <= upper).all()
    assert np.linalg.norm(step) <= 1.03 * radius
    assert residuals @ residuals - squares(step) >= 0.9 * (residuals @ residuals - best.fun) - 1e-9
