"""What the papers report of their own methods."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from thermocorr.algorithms.broyden import Broyden, BroydenKlement
from thermocorr.algorithms.heat_balance import HeatBalance

from support.runs import run, variant


@pytest.mark.parametrize("algorithm", ["broyden", "broyden-klement"])
@pytest.mark.parametrize(("kind", "least"), [("underdetermined", 0), ("determined", 0), ("overdetermined", 0.04428)])
def test_both_broyden_updates_need_at_most_30_solves_on_klements_model(algorithm, kind, least):
    record = run(f"klement4-{kind}", algorithm, cost=30)
    assert record.solves <= 30
    assert record.rss <= least + 1e-3


@pytest.mark.parametrize("method", [Broyden(), BroydenKlement()])
def test_an_update_satisfies_the_secant_equation(method):
    random = np.random.default_rng(0)
    jacobian, step, change = random.normal(size=(4, 3)), random.normal(size=3), random.normal(size=4)
    assert_allclose(method.update(jacobian, step, change - jacobian @ step) @ step, change)


def test_klements_update_by_hand():
    """k = 5 / (1 + 4), so the entries grow by the factors 1 + 1, 1 + 2 and 1 + 0."""
    updated = BroydenKlement().update(np.array([[1.0, 2.0, 0.0], [0.0, 0.0, 0.0]]), np.ones(3), np.array([5.0, 1.0]))
    assert_allclose(updated, [[2, 6, 0], [0, 0, 0]])


@pytest.mark.parametrize(
    ("steps", "found", "error", "rss"),
    [(1, [0.0985, 0.1024, 0.1061], 0.0318, 0.519), (2, [0.1168, 0.1228, 0.1285], 0.0075, 0.076)],
)
def test_forward_differences_give_torralbo_table_4(steps, found, error, rss):
    posed = variant("klement4-linear", fixed={"x4": 0, "x5": 0, "x6": 0})
    record = run(posed, "jacobian", derivatives="forward", absolute_step=0.1, max_iterations=steps)
    assert_allclose(list(record.found.values()), found, atol=5e-5)
    assert record.parameter_error == pytest.approx(error, abs=5e-5)
    assert record.rss == pytest.approx(rss, abs=5e-4)
    assert (record.access, record.solves, record.jacobians) == ("outputs", 1 + 4 * steps, 0)


@pytest.mark.parametrize(
    ("problem", "options", "published_percent"),
    [
        ("transient4", {"cases": ["cold", "hot"]}, 0.027),
        ("transient4", {}, 0.027),
        ("tribolab7", {"cases": ["cold", "hot"]}, 0.002),
        ("transient4", {"hidden": [2]}, 4.58),
        ("tribolab7", {"cases": ["cold", "hot"], "hidden": [85040]}, 0.005),
    ],
)
def test_heat_balance_recovers_the_parameters_at_least_as_well_as_garmendia(problem, options, published_percent):
    record = run(variant(problem, **options), "heat-balance")
    assert record.parameter_error_percent <= published_percent
    assert record.cost is None


def test_heat_balance_recovers_sixteen_nodes_with_five_hidden():
    """Garmendia's Table 12 has no convergence here."""
    hidden = [85040, 85070, 85030, 85050, 85035]
    record = run(variant("tribolab16-standin", hidden=hidden, cases=["cold", "hot", "stay-alive"]), "heat-balance")
    assert record.status == "converged"
    assert record.parameter_error_percent < 1e-4


def test_both_solvers_of_the_heat_balance_find_the_same_minimum_of_noisy_readings():
    posed = variant("cube5", hidden=[4], noise=0.01)
    projected, whole = (run(posed, "heat-balance", solver=solver).found for solver in ("gauss-newton", "nlopt"))
    assert projected == pytest.approx(whole, rel=1e-3)


def test_an_option_of_nlopt_selects_it():
    assert HeatBalance.check({"dense_limit": 0}).solver == "nlopt"
    assert run("transient4", "heat-balance", dense_limit=0).parameter_error_percent < 0.027
