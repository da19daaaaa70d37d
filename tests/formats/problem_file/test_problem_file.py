import re

import numpy as np
import pytest
from numpy.testing import assert_allclose

import thermocorr
from thermocorr import InputError
from thermocorr.problems.loading import load_problem

from support.files import BOX, write
from support.networks import central_differences


@pytest.mark.parametrize(
    ("old", "new", "line", "message"),
    [
        ("cases:", "criteria: {by_sensor: {bord: 1}}\ncases:", 14, "unknown sensor 'bord'; did you mean 'board'?"),
        ("cases:", "criteria: {by_sensor: {TC*: 1}}\ncases:", 14, "matches no sensor"),
        ("conductors:", "conducters:", 10, "unknown key 'conducters'; did you mean 'conductors'?"),
        ("{capacity: 350}", "{capacty: 350}", 7, "did you mean 'capacity'?"),
        ("[board, frame], linear", "[board, fram], linear", 11, "unknown node 'fram'; did you mean 'frame'?"),
        ("{board: 12}", "{bord: 12}", 16, "unknown node 'bord'; did you mean 'board'?"),
        ("sensors: [board, frame]", "sensors: [board, Frame]", 13, "did you mean 'frame'?"),
        ("4 * bolt", "4 * blot", 12, "unknown parameter 'blot'; did you mean 'bolt'?"),
        ("initial: hot", "initial: hoot", 22, "did you mean 'hot'?"),
        ("step: 600", "step: 600\n    scheme: backward_euler", 22, "did you mean 'backward-euler'?"),
        ("  frame: {capacity", "  board: {capacity", 8, "repeated key 'board', first given on line 7"),
        ("start: 0.8", "start: 11", 4, "bolt.start: 11 is outside the bounds [0.05, 10]"),
        ("[0.05, 10]", "[10, 0.05]", 4, "the lower bound must be below the upper one"),
        ("start: 900", "start: 0", 5, "starts at 0, so it needs `bounds`"),
        ("capacity: 350", "capacity: -350", 7, "nodes.board.capacity: -350 is negative"),
        ("start: 900", "start: -900", 8, "c_frame = -900 at the start values, which is negative"),
        ("linear: 2}", "linear: -2}", 11, "-2 is negative"),
        ("linear: 2}", "linear: .nan}", 11, "expected a finite number"),
        ("linear: 2}", "linear: 1 / 0}", 11, "has no finite value"),
        ("start: 0.8", "start: .NaN", 4, "expected a finite number"),
        ("board: 58.5", "board: nan", 18, "expected a finite number"),
        ("{plate: 50}", "{plate: -274}", 17, "-274 is below absolute zero (-273.15 degC)"),
        ("initial: hot", "initial: -300", 22, "below absolute zero"),
        ("board: 58.5", "board: -300", 18, "below absolute zero"),
        ("{plate: 50}", "{}", 17, "no temperature is given for the boundary node 'plate'"),
        ("{board: 12}", "{plate: 12}", 16, "'plate' is a boundary"),
        ("  plate: {", "  lid: {capacity: 1}\n  plate: {", 16, "no path leads from node 'lid' to a boundary"),
        ("duration: 1800", "duration: 1700", 20, "not a whole number of steps"),
        ("duration: 1800", "duration: 1e15", 21, "the limit is 2,000,000"),
        ("initial: hot", "initial: {board: 20}", 22, "no temperature is given for node 'frame'"),
        ("format: 1", "format: 99", 1, "upgrade thermocorr"),
        ("name: box", "name: box\nfree: [blt]", 3, "did you mean 'bolt'?"),
    ],
)
def test_a_fault_is_reported_with_its_line_and_cause(tmp_path, old, new, line, message):
    with pytest.raises(InputError, match=rf"box\.yaml:{line}: .*{re.escape(message)}"):
        load_problem(write(tmp_path, BOX, old, new))


def test_a_transient_can_start_from_a_steady_case_at_the_current_parameters(tmp_path):
    path = write(tmp_path, BOX, "{plate: 20}", "{plate: 50}\n    loads: {board: 12}")
    table = thermocorr.simulate(path, values={"bolt": 1.5})
    assert table.time.tolist()[2:] == [600, 600, 1200, 1200, 1800, 1800]
    assert_allclose(table.temperature, [58, 52] * 4, atol=1e-9)


def test_links_on_one_pair_add_up(tmp_path):
    path = write(tmp_path, BOX, "linear: 2}", "linear: 2}\n  - {between: [frame, board], linear: 1}")
    assert_allclose(thermocorr.simulate(path, values="reference", case="hot").temperature, [56.5, 52.5])


def test_measured_and_synthetic_cases_mix(tmp_path):
    objective = thermocorr.objective(write(tmp_path, BOX, "frame: 52.5", "frame: 52"))
    assert_allclose(objective.residuals(np.array([1.2, 700])), [0, 0.5, 0, 0, 0, 0, 0, 0], atol=1e-9)


def test_a_case_without_data_is_left_out_with_a_note(tmp_path):
    path = write(tmp_path, BOX, ", reference: 700", "")
    assert load_problem(path).notes == ("case 'cooling' has no data and is left out of fits",)
    assert thermocorr.objective(path).size == 2


def test_a_case_that_leads_to_one_with_data_is_not_said_to_be_left_out(tmp_path):
    last = "  soak: {duration: 60, step: 60, initial: cooling, boundaries: {plate: 20}, measured: {board: [21]}}\n"
    path = write(tmp_path, BOX + last, ", reference: 700", "", "    measured: {board: 58.5, frame: 52.5}\n", "")
    assert load_problem(path).notes == ()


def test_descriptions_come_from_the_file_and_from_its_list_of_nodes(tmp_path):
    (tmp_path / "nodes.csv").write_text("name,capacity,description\nboard,350,Main board\n")
    path = write(tmp_path, BOX, "board: {capacity: 350}", "file: nodes.csv", "c_frame}", "c_frame, description: Rim}")
    assert load_problem(path).labels.nodes == {"board": "Main board", "frame": "Rim"}


def test_inline_readings_may_have_gaps_and_give_the_initial_state(tmp_path):
    readings = "initial: measured\n    measured: {board: [20, 21, null, 23], frame: [20, 20, 20, 24]}"
    objective = thermocorr.objective(write(tmp_path, BOX, "initial: hot", readings), cases=["cooling"])
    assert_allclose(objective.residuals(objective.start), [0, 0, -1, 0, 0, -3, -4], atol=1e-9)


def test_noise_weights_bias_and_priors_enter_the_residuals(tmp_path):
    sensors = "sensors: {board: {noise: 0.4, bias: offset}, frame: {noise: 0.1}}"
    offset = "  offset: {start: 0.5, bounds: [-2, 2], reference: 0, prior: {mean: 0.1, sd: 0.2}}\nnodes:"
    path = write(tmp_path, BOX, "sensors: [board, frame]", sensors, "nodes:", offset)
    objective, point = thermocorr.objective(path), np.array([1.5, 700, 0.9])
    residuals, jacobian = objective.linearise(point)
    assert_allclose(residuals[[0, 1, -1]], [(58 + 0.9 - 58.5) / 4, -0.5, 0.1 * 0.8 / 0.2])
    assert_allclose(jacobian * point, central_differences(objective.residuals, point), atol=1e-6)
    assert_allclose(objective.residuals_batch(point[None])[0], residuals)
    assert_allclose(objective.gradient(point), residuals @ jacobian)
    hot = thermocorr.objective(path, cases=["hot"])
    assert hot.rss(hot.residuals(point)) == pytest.approx(np.hypot(0.4, 0.5))
    assert_allclose(thermocorr.simulate(path, values={"bolt": 1.5}, case="hot").temperature, [58, 52])


def test_a_conductors_table_is_read_at_the_mean_temperature(tmp_path):
    """With a factor of T / 50, the flow 4 * bolt * (T^2 - 50^2) / 100 carries the 12 W."""
    path = write(tmp_path, BOX, "4 * bolt}", "4 * bolt, table: [[10, 0.2], [100, 2]]}")
    assert thermocorr.simulate(path, values={"bolt": 1}, case="hot").temperature[1] == pytest.approx(2800**0.5)
