"""A result in a notebook. A block of 600 J/K on a link of 0.5 W/K gets 5 W, and is fitted from 1 W/K."""

import copy
import json
import pickle

import numpy as np
import pandas as pd
import pytest
import yaml
from matplotlib import dates

import thermocorr

SECONDS = np.arange(0, 3601, 60)
STAMPS = pd.Timestamp("2025-03-17 08:00") + pd.to_timedelta(SECONDS, "s")
READINGS = np.where(SECONDS == 600, np.nan, 20 + 10 * (1 - np.exp(-SECONDS / 1200)))
INPUTS = {"loads": {40: 5}, "boundaries": {99: 20}}
PROBLEM = {
    "name": "<b>box</b>",
    "parameters": {"g": {"start": 1, "unit": "W/K"}, "idle": 3},
    "nodes": {40: {"capacity": 600, "description": "Optics"}, 99: {"boundary": True}},
    "conductors": [{"between": [40, 99], "linear": "g"}],
    "sensors": {40: {"noise": 0.1}, "q": {"flow": [40, 99], "noise": 0.1}},
    "cases": {
        "run": INPUTS | {"log": pd.Series(READINGS, STAMPS, name="TC7"), "initial": 20},
        "hot": INPUTS | {"measured": {40: 36, "q": 5}},
    },
    "validation": "hot",
}
PROBLEM["cases"]["run"]["measured"] = {40: {"column": "TC7"}}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("fit")


@pytest.fixture(scope="module")
def result(folder):
    return thermocorr.correlate(PROBLEM, out=folder)


def test_it_is_the_dictionary_of_result_json(result, folder):
    stored = json.loads((folder / "result.json").read_text(encoding="utf-8"))
    assert result == stored == json.loads(json.dumps(result)) == yaml.safe_load(yaml.safe_dump(result))
    assert (yaml.dump(result), repr(result)) == (yaml.dump(stored), repr(stored))


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda result: pickle.loads(pickle.dumps(result))])
def test_a_copy_keeps_the_tables_and_the_display(result, clone):
    assert clone(result) == result
    assert clone(result).residuals.equals(result.residuals)
    assert clone(result)._repr_html_() == result._repr_html_()


def test_the_tables(result, folder):
    assert result.parameters.value.to_dict() == pytest.approx({"g": 0.5, "idle": 3}, rel=1e-3)
    assert result.parameters.low["g"] < 0.5 < result.parameters.high["g"]
    assert np.isnan(result.parameters.low["idle"])
    assert result.cases.passed.to_dict() == {"run": True, "hot": False}
    assert result.cases.largest["hot"] == pytest.approx(-6, abs=0.01)
    for name in "residuals", "sensors":
        stored = pd.read_csv(folder / f"{name}.csv", dtype={"sensor": str, "node": str}).fillna({"column": ""})
        pd.testing.assert_frame_equal(getattr(result, name), stored, check_dtype=False)


def test_simulate_takes_the_table_of_parameters(result):
    table = thermocorr.simulate(PROBLEM, values=result.parameters, case="hot")
    assert table.temperature[0] == pytest.approx(30, abs=0.01)


def test_a_transient_is_drawn_against_its_clock_with_the_sensors_names(result):
    figure = result.plot_case("run")
    measured = figure.axes[0].lines[0]
    assert dates.num2date(measured.get_xdata()[0]).strftime("%F %H:%M") == "2025-03-17 08:00"
    assert set(measured.get_ydata()) <= set(READINGS)
    assert figure.legends[0].texts[-1].get_text().strip() == "40 (TC7, Optics)"


def test_by_default_the_worst_case_is_drawn_and_flows_have_their_own_figure(result):
    assert result.plot_case().axes[1].lines[-1].get_ydata() == pytest.approx([-6], abs=0.01)
    assert result.plot_case("hot", "q").axes[0].get_ylabel() == "heat flow (W)"
    for arguments, message in (
        (["rum"], "did you mean 'run'"),
        (["hot", 41], "unknown sensor '41'"),
        (["hot", [40, "q"]], "either thermometers or heat flows"),
    ):
        with pytest.raises(thermocorr.InputError, match=message):
            result.plot_case(*arguments)


def test_the_parameters_are_drawn_as_changes(result):
    assert result.plot_parameters().axes[0].lines[0].get_xdata() == pytest.approx([-50], abs=0.1)


def test_the_display_gives_the_verdict_and_keeps_names_as_text(result):
    assert "&lt;b&gt;box&lt;/b&gt;: FAIL" in result._repr_html_()
    assert "<b>" not in result._repr_html_()


def test_a_diagnosis_has_a_table_and_a_display():
    diagnosis = thermocorr.diagnose(PROBLEM)
    assert diagnosis.parameters.identifiable.to_dict() == {"g": True, "idle": False}
    assert diagnosis.parameters.relative_error["idle"] == np.inf
    assert "unobservable" in diagnosis._repr_html_()
    assert yaml.safe_load(yaml.safe_dump(diagnosis)) == pickle.loads(pickle.dumps(diagnosis)) == diagnosis
