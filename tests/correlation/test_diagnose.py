import json

import numpy as np
import pytest

import thermocorr as package

from support.commands import thermocorr
from support.files import BOX, write

CUBE_CONDUCTORS = ["a12", "a15", "a23", "a34", "a45", "b12", "b15", "b23", "b34", "b45"]


def test_phi_ele7_has_one_dead_link_and_four_identical_walls():
    found = json.loads(thermocorr("diagnose", "phi-ele7", "--json").stdout)
    assert (found["rank"], found["unobservable"], found["confounded"]) == (5, ["x1"], [])
    assert found["duplicate_sensors"] == [["1", "2", "3", "4"]]
    assert list(found["influence"])[-1] == "x1"
    text = " ".join(thermocorr("diagnose", "phi-ele7").stdout.split())
    assert "x1 is unobservable" in text
    assert "The sensors at 1 (side wall), 2 (side wall), 3 (side wall) and 4 (side wall) respond identically" in text


def test_klements_underdetermined_start_has_rank_3_and_three_dead_links():
    found = package.diagnose("klement4-underdetermined")
    assert (found["rank"], found["numerical_rank"], found["unobservable"]) == (3, 3, ["x4", "x5", "x6"])
    assert (found["cases"], found["least_cases"]) == (1, 2)


@pytest.mark.parametrize(("problem", "rank"), [("phi-ele4", 5), ("tribolab7", 10), ("cube5", 10)])
def test_a_well_posed_problem_has_full_rank(problem, rank):
    found = package.diagnose(problem)
    assert (found["rank"], found["unobservable"], found["duplicate_sensors"]) == (rank, [], [])


@pytest.mark.parametrize("initial", [[], ["T2", "T4"]])
def test_cube5_without_its_mirrored_nodes_is_nearly_singular_and_one_of_them_is_proposed(initial):
    found = package.diagnose("cube5", hidden=[2, 4], free=CUBE_CONDUCTORS + initial)
    assert found["rank"] < found["numerical_rank"] == 10 + len(initial)
    assert found["confounded"]
    assert any("nearly singular" in sentence for sentence in found["verdict"])
    assert {advice["node"] for advice in found["next_sensors"]} == {"2", "4"}
    assert found["next_sensors"][0]["rank"] > found["rank"]


def test_the_singular_value_of_two_node_has_its_closed_form():
    """Torralbo's equation 3.11 at k12 = 2."""
    length = 2 * (0.8 * 10 - 0.4 * 2) / (0.32 + 2 * 1.2) ** 2 * np.hypot(0.4, 0.8)
    found = package.diagnose("two-node", sensor_noise=0.2)
    assert found["singular_values"] == pytest.approx([length])
    assert found["relative_errors"]["k12"] == pytest.approx(0.2 / length)
    assert package.diagnose("two-node", sensor_noise=1.01 * length)["rank"] == 0


def test_links_in_series_are_confounded_until_the_node_between_them_is_measured(tmp_path):
    path = write(
        tmp_path,
        BOX,
        "linear: 2}",
        "linear: clamp}",
        "  c_frame: {start: 900, reference: 700}",
        "  clamp: 2",
        "c_frame}",
        "1}",
    )
    found = package.diagnose(path, hidden=["frame"])
    assert (found["rank"], found["confounded"]) == (1, [["bolt", "clamp"]])
    # The resistances 1 / 3.2 and 1 / 2 keep their sum.
    assert found["loosest_changes"] == [pytest.approx({"bolt": 1, "clamp": -2 / 3.2})]
    assert found["next_sensors"][0] | {"error_factor": 0} == {
        "node": "frame",
        "rank": 2,
        "identifiable": 2,
        "error_factor": 0,
    }


def test_a_sensor_that_no_parameter_reaches_is_named(tmp_path):
    path = write(tmp_path, BOX, "linear: 2}", "linear: bolt}", "4 * bolt", "4")
    assert package.diagnose(path, cases=["hot"])["uninfluenced_sensors"] == ["frame"]


def test_a_problem_in_which_nothing_acts_has_rank_0(tmp_path):
    found = package.diagnose(write(tmp_path, BOX, "4 * bolt", "4"), cases=["hot"])
    assert (found["rank"], found["unobservable"]) == (0, ["bolt", "c_frame"])
