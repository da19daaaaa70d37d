import numpy as np
import pytest

from thermocorr.errors import InputError
from thermocorr.problems.loading import load_problem

from support.commands import thermocorr
from support.runs import run, variant

FILE = """format: 1
kind: wall
parameters:
  R: {start: 5, reference: 10}
  C: {start: 25, reference: 15}
samples: 1024
"""


def write(tmp_path, text):
    path = tmp_path / "brick.yaml"
    path.write_text(text)
    return path


@pytest.mark.parametrize("order", ["", "order: 6"])
@pytest.mark.parametrize("free", [["R", "C"], ["C"]])
def test_the_jacobian_is_the_derivative(tmp_path, order, free):
    objective = variant(write(tmp_path, FILE + order), free=free).objective()
    steps = 1e-5 * np.eye(len(free))
    quotients = objective.residuals_batch(objective.start + steps) - objective.residuals_batch(objective.start - steps)
    np.testing.assert_allclose(objective.jacobian(objective.start), quotients.T / 2e-5, atol=1e-7)


@pytest.mark.parametrize("algorithm", ["trf", "broyden", "quasilinearization"])
def test_general_algorithms_recover_the_wall(algorithm):
    assert run("wall", algorithm).found == pytest.approx({"R": 10, "C": 15}, rel=1e-6)


def test_an_order_changes_the_model_and_not_the_data(tmp_path):
    exact, coarse = (variant(write(tmp_path, FILE + order)) for order in ("", "order: 6"))
    np.testing.assert_array_equal(*(posed.problem.readings["weather"].values for posed in (exact, coarse)))
    assert run(coarse, "trf").parameter_error_percent > 5


def test_noise_is_a_problem_option():
    posed = variant("wall", noise=0.2)
    assert posed.objective(seed=1).residuals(posed.reference).std() == pytest.approx(0.2, rel=0.03)


def test_inputs_follow_the_seed_and_the_day(tmp_path):
    first, again, other = (load_problem(write(tmp_path, f"{FILE}seed: {seed}")).simulator.inputs for seed in (1, 1, 2))
    np.testing.assert_array_equal(first, again)
    assert np.abs(first - other).max() > 1
    assert 1024 / np.abs(np.fft.rfft(first[1] - first[1].mean())).argmax() == pytest.approx(24, abs=2)
    assert np.corrcoef(first)[0, 1] < -0.5  # the heating works against the weather


def test_flux_scatter_adds_white_noise_to_the_flux_and_leaves_the_weather(tmp_path):
    smooth, rough = (load_problem(write(tmp_path, FILE + key)).simulator.inputs for key in ("", "flux_scatter: 2"))
    added, exterior = rough - smooth
    assert (added.mean(), added.std()) == pytest.approx((0, 2))
    assert abs(np.corrcoef(added[1:], added[:-1])[0, 1]) < 3 / np.sqrt(len(added))
    assert not exterior.any()


def test_simulate_prints_a_mean_that_the_static_gains_give():
    lines = thermocorr("simulate", "wall", "--values", "reference").stdout.splitlines()
    assert lines[1].startswith("weather,1.0,interior,")
    assert len(lines) == 1 + 16384
    flux, exterior = load_problem("wall").simulator.inputs.mean(axis=1)
    assert np.mean([float(line.split(",")[-1]) for line in lines[1:]]) == pytest.approx(10 * flux + exterior)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("kind: wall", "kind: wal", r"brick.yaml:2: kind: unknown value 'wal'; did you mean 'wall'"),
        ("samples: 1024", "samples: 3", r":6: samples: must be greater than or equal to 256"),
        ("samples: 1024", "nodes: {}", r":6: nodes: unknown key"),
        ("samples: 1024", "flux_scatter: -1", r":6: flux_scatter: must be greater than or equal to 0"),
        ("  C:", "  c:", r":5: parameters.c: unknown key 'c'; did you mean 'C'"),
        (", reference: 15", "", r":5: parameters.C: needs a `reference`"),
        ("start: 5,", "start: 5, bounds: [0, 9],", r":4: parameters.R.bounds: must be positive"),
        ("start: 5,", "start: 5, prior: {sd: 1},", r":4: parameters.R.prior: a wall takes no priors"),
    ],
)
def test_faults_are_placed(tmp_path, old, new, message):
    with pytest.raises(InputError, match=message):
        load_problem(write(tmp_path, FILE.replace(old, new)))
