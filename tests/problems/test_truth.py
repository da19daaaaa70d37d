import numpy as np
import pytest

import thermocorr
from thermocorr import InputError

from support.files import write
from support.runs import variant

# The model has T = wall + load / g. The truth loses another 0.5 W/K, so there T = wall + load / 2.5.
MODEL = """\
truth: real.yaml
parameters: {g: 1}
nodes: {a: {capacity: 100}, wall: {boundary: true}}
conductors: [{between: [a, wall], linear: g}]
sensors: [a]
cases:
  hot: {loads: {a: 10}, boundaries: {wall: 20}}
  cooling: {duration: 80, step: 40, initial: 30, boundaries: {wall: 20}}
"""
REAL = """\
parameters: {g: {start: 7, reference: 2}, leak: 0.5}
nodes: {a: {capacity: 100}, wall: {boundary: true}}
conductors: [{between: [a, wall], linear: g + leak}]
cases:
  hot: {loads: {a: 10}, boundaries: {wall: 20}}
  cooling: {duration: 80, step: 10, initial: 30, boundaries: {wall: 20}}
"""
IN_KELVIN = ("parameters", "temperature_unit: K\nparameters", "30", "303.15", *("wall: 20}", "wall: 293.15}") * 2)


def problem(folder, *changes):
    write(folder, REAL, *changes, name="real.yaml")
    return write(folder, MODEL)


@pytest.mark.parametrize("changes", [(), IN_KELVIN])
def test_readings_come_from_the_truth_at_its_reference_values(tmp_path, changes):
    readings = variant(problem(tmp_path, *changes)).problem.readings
    assert readings["hot"].values.ravel() == pytest.approx([24])
    assert readings["cooling"].values.ravel() == pytest.approx(20 + 10 * np.exp([-1, -2]), abs=1e-3)


def test_an_edited_truth_makes_another_problem(tmp_path):
    before = variant(problem(tmp_path)).problem.fingerprint
    assert variant(problem(tmp_path, "0.5", "0.6")).problem.fingerprint != before


def test_the_correlated_file_still_finds_its_truth(tmp_path):
    result = thermocorr.correlate(problem(tmp_path), out=tmp_path / "out")
    assert result["parameters"]["g"]["value"] == pytest.approx(2.5, rel=1e-3)
    assert variant(tmp_path / "out/correlated.yaml").problem.readings["hot"].values.ravel() == pytest.approx([24])


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        (("hot:", "warm:"), "real.yaml has no case 'hot'"),
        (("{a: {c", "{b: {c", "[a, wall]", "[b, wall]", "{a: 10}", "{b: 10}"), "no sensor or solved node 'a'"),
        (("step: 10", "step: 16"), "has no time 40"),
        (("duration: 80", "duration: 40"), "has no time 80"),
        (("hot: {", "hot: {duration: 9, step: 3, initial: 0, "), "steady in only one"),
        (("parameters", "truth: box.yaml\nparameters"), "cannot have one itself"),
        (("g + leak", "g + lek"), r"real.yaml:3: .*'lek'"),
    ],
)
def test_a_truth_that_does_not_match_is_refused(tmp_path, changes, cause):
    with pytest.raises(InputError, match=f"box.yaml:1: truth: .*{cause}"):
        variant(problem(tmp_path, *changes))
