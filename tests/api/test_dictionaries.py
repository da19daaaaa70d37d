"""Problems and configs as dictionaries. A plate on a link of 2 W/K to a sink is 5 K warmer under 10 W."""

import copy
import json
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml

import thermocorr
from thermocorr.api.exporting import export_values
from thermocorr.api.importing import import_model
from thermocorr.api.sweeps import RunSettings
from thermocorr.harness.planning.plan import plan_runs
from thermocorr.problems.catalogue import PROBLEMS

LOG = pd.DataFrame({"TC": [24.99, 25.01, 24.99, 25.01], "P": 10}, pd.date_range("2025-01-02", periods=4, freq="min"))
HOT = {"log": LOG, "steady": True, "loads": {1: {"column": "P"}}, "measured": {1: {"column": "TC"}}}
PLATE = {
    "parameters": {"g": np.float64(1)},
    "nodes": {1: {}, 99: {"boundary": np.True_}},
    "conductors": [{"between": np.array([1, 99]), "linear": "g"}],
    "cases": {"hot": HOT | {"boundaries": {99: 20}}, "flight": {"loads": {1: 30}, "boundaries": pd.Series({99: -5})}},
}


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("name", ["two-node", "phi-ele7", "wall"])
def test_a_loaded_file_gives_what_the_file_gives(name):
    given = yaml.safe_load(PROBLEMS.find(name).read_text(encoding="utf-8"))
    pd.testing.assert_frame_equal(thermocorr.simulate(given), thermocorr.simulate(name))


def test_nothing_is_written_or_changed_unasked():
    before = copy.deepcopy(PLATE)
    assert thermocorr.correlate(PLATE)["parameters"]["g"]["value"] == pytest.approx(2)
    assert thermocorr.diagnose(PLATE)["rank"] == 1
    assert repr(before) == repr(PLATE)
    assert not list(Path().iterdir())


def test_a_result_folder_works_on_its_own_wherever_it_is_moved():
    thermocorr.correlate(PLATE | {"description": "a: #b\n\x85\u2028\x7f"}, cases="hot", out="first")
    shutil.move("first", "deeper/second")
    assert thermocorr.predict("deeper/second", "flight").temperature[0] == pytest.approx(10)
    other = PLATE | {"cases": {"cold": {"loads": {1: 4}, "boundaries": {99: -40}}}}
    assert thermocorr.predict("deeper/second", "cold", problem=other).temperature[0] == pytest.approx(-38)


def test_an_imported_deck_is_fitted_to_a_frame_and_exported():
    Path("plate.d").write_text(
        "$MODEL PLATE\n$NODES\nD1 = 'plate', T = 20.0, C = 10.0;\nB99 = 'sink', T = 20.0;\n"
        "$CONDUCTORS\nGL(1, 99) = 1.0;\n$EXECUTION\n      CALL SOLVFM\n$ENDMODEL\n"
    )
    import_model(Path("plate.d"), Path("plate.yaml"), ["GL(1,99)"])
    given = yaml.safe_load(Path("plate.yaml").read_text()) | {"cases": PLATE["cases"]}
    thermocorr.correlate(given, out="fit")
    export_values(Path("fit"), Path("plate.d"), Path("new.d"))
    assert float(Path("new.d").read_text().partition("GL(1, 99) =")[2].partition(";")[0]) == pytest.approx(2)


def test_files_and_frames_mix_and_lists_may_be_frames():
    LOG.to_csv("log.csv", index_label="time")
    given = PLATE | {
        "nodes": {"file": pd.DataFrame({"name": [1, 99], "boundary": [False, True]}).set_index("name")},
        "conductors": {"file": pd.DataFrame({"from": [1, 1], "to": 99, "linear": ["g", 0.5], "radiative": np.nan})},
        "cases": PLATE["cases"] | {"hot": PLATE["cases"]["hot"] | {"log": Path("log.csv")}},
    }
    assert thermocorr.correlate(given, out="a/b")["parameters"]["g"]["value"] == pytest.approx(1.5)
    assert thermocorr.predict("a/b", "flight").temperature[0] == pytest.approx(10)


def test_the_truth_may_be_a_dictionary():
    model = PLATE | {"sensors": [1], "cases": {"flight": PLATE["cases"]["flight"]}}
    result = thermocorr.correlate(model | {"truth": model | {"parameters": {"g": 3}}}, out="fit")
    assert result["parameters"]["g"]["value"] == pytest.approx(3)
    assert thermocorr.predict("fit", "flight").temperature[0] == pytest.approx(5)


def test_simulate_takes_fitted_values_in_each_form():
    result = thermocorr.correlate(PLATE)
    for values in (result["parameters"], result, json.loads(json.dumps(result))["parameters"], pd.Series({"g": 2})):
        assert thermocorr.simulate(PLATE, values=values, case="flight").temperature[0] == pytest.approx(10)
    with pytest.raises(thermocorr.InputError, match="values: g: expected a number, found 'big'"):
        thermocorr.simulate(PLATE, values={"g": "big"})


def test_arrays_are_lists_and_nan_is_a_gap():
    case = {"duration": pd.Timedelta(minutes=2), "step": 60, "initial": 25, "boundaries": {99: 20}}
    case |= {"loads": {1: {"table": pd.DataFrame({"t": [0, 120], "W": 10})}}, "measured": {1: np.array([25, np.nan])}}
    given = PLATE | {"nodes": {1: {"capacity": 50}, 99: {"boundary": True}}, "cases": {"run": case}}
    assert thermocorr.objective(given).residuals(np.array([2.0])) == pytest.approx([0], abs=1e-6)


def test_a_config_may_hold_problems_and_its_folder_can_repeat_it():
    config = {"problems": ["two-node", PLATE, {"name": PLATE, "start": {"g": 5}}], "algorithms": ("auto",)}
    sweep = RunSettings().load(config)
    assert [variant.label for variant in sweep.variants] == ["two-node", "problem-2", "problem-3"]
    Path("results/sweep/again.yaml").write_text(json.dumps(sweep.config))
    again = RunSettings().load("results/sweep/again.yaml")
    assert [run.key for run in plan_runs(again)] == [run.key for run in plan_runs(sweep)]


CIRCLE = {}
CIRCLE["cases"] = CIRCLE


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (PLATE | {"conducters": []}, "problem: conducters: unknown key 'conducters'; did you mean 'conductors'?"),
        (PLATE | {"name": "box", "parameters": {"g": np.nan}}, "box: parameters.g.start: expected a finite number"),
        (PLATE | {"parameters": {"g": print}}, "problem: parameters.g: expected text, a number, a list or a dict"),
        (PLATE | {"nodes": {1: {}, "1": {}}}, "problem: nodes: repeated key '1'"),
        (PLATE | {"format": 7}, "problem: format: this release reads format 1 and earlier"),
        (PLATE | {"solver": {"command": ["x"]}}, "problem: solver: this file runs `x`"),
        (CIRCLE, "problem: cases.cases.cases: nested deeper than the limit"),
        ({}, "problem: the key 'cases' is required"),
        (LOG, "problem: expected a name, a path or a dictionary; found DataFrame"),
    ],
)
def test_a_wrong_problem_is_refused_by_key_and_cause(given, message):
    with pytest.raises(thermocorr.InputError) as caught:
        thermocorr.simulate(given)
    assert str(caught.value).startswith(message)


def test_a_wrong_config_is_refused_before_anything_is_written():
    with pytest.raises(thermocorr.InputError, match=r"^config: problems\[0\]: problem: sigma: expected a number"):
        thermocorr.run({"problems": PLATE | {"sigma": "x"}, "algorithms": "auto"})
    assert not list(Path().iterdir())
