"""A method says "converged" only at a minimum. On these exact data the true one has no error at all."""

import pytest

from support.runs import run, variant


@pytest.mark.parametrize(
    ("problem", "options", "seed"),
    [
        ("transient4", {"hidden": [2], "start_spread": 3}, 0),
        (
            "tribolab7",
            {"label": "tribolab7-hidden1-random-start", "hidden": [85040], "cases": ["hot"], "start_spread": 5},
            4,
        ),
    ],
)
def test_secant_does_not_take_a_lost_valley_for_a_minimum(problem, options, seed):
    record = run(variant(problem, **options), "secant", seed=seed, cost=300)
    assert record.status != "converged" or record.rss < 1e-6


@pytest.mark.parametrize("algorithm", ["secant", "broyden", "jacobian"])
@pytest.mark.parametrize(("problem", "least"), [("phi-ele7-detailed", 2.028), ("klement4-overdetermined", 0.04428)])
def test_a_published_minimum_with_an_error_left_is_converged(algorithm, problem, least):
    record = run(problem, algorithm)
    assert record.status == "converged"
    assert record.rss == pytest.approx(least, rel=1e-3)


def test_the_pseudo_inverse_iteration_has_stalled_where_bounds_block_it():
    record = run(variant("transient4", hidden=[2]), "jacobian")
    assert record.rss > 0.01
    assert record.status == "stalled"
