import json

import pandas as pd
import pytest

import thermocorr

from support.files import BOX, write

EDIT = "# checked against the drawing\n"


def correlate(folder, **keys):
    return thermocorr.correlate(folder / "box.yaml", out=folder / "out", cases=["hot"], diagnosis=False, **keys)


def copies(folder):
    return {path.name: path.read_text() for path in (folder / "out").glob("correlated-*")}


def test_each_edited_model_is_kept_and_that_is_said(tmp_path):
    write(tmp_path)
    correlate(tmp_path)
    model = tmp_path / "out/correlated.yaml"
    fitted = model.read_text()
    for edit, name in ((EDIT, "correlated-edited.yaml"), (2 * EDIT, "correlated-edited-2.yaml")):
        model.write_text(fitted + edit)
        with pytest.warns(thermocorr.InputWarning, match=name):
            result = correlate(tmp_path)
        assert name in result["warnings"][-1]
        assert name in (tmp_path / "out/report.html").read_text(encoding="utf-8")
    assert copies(tmp_path) == {"correlated-edited.yaml": fitted + EDIT, "correlated-edited-2.yaml": fitted + 2 * EDIT}
    assert model.read_text() == fitted


def test_a_changed_problem_or_other_line_ends_are_no_edit(tmp_path):
    write(tmp_path)
    correlate(tmp_path)
    model = tmp_path / "out/correlated.yaml"
    model.write_bytes(model.read_bytes().replace(b"\n", b"\r\n"))
    write(tmp_path, BOX, "linear: 2}", "linear: 3}")
    correlate(tmp_path)
    assert not copies(tmp_path)


@pytest.mark.parametrize("edit", ["", EDIT])
def test_an_edit_shows_also_in_a_folder_without_a_digest(tmp_path, edit):
    write(tmp_path)
    result = correlate(tmp_path)
    del result["correlated_digest"]
    (tmp_path / "out/result.json").write_text(json.dumps(result))
    with (tmp_path / "out/correlated.yaml").open("a") as model:
        model.write(edit)
    correlate(tmp_path)
    assert len(copies(tmp_path)) == bool(edit)


def test_a_log_with_the_name_of_a_table_is_not_replaced(tmp_path):
    write(tmp_path)
    correlate(tmp_path)
    (tmp_path / "out/sensors.csv").write_text("time,TC1\n0,20\n")
    warnings = correlate(tmp_path)["warnings"]
    assert (tmp_path / "out/sensors.csv").read_text() == "time,TC1\n0,20\n"
    assert [warning.split()[2] for warning in warnings if "not replaced" in warning] == ["sensors.csv"]


def test_the_csv_files_keep_names_as_text(tmp_path):
    write(tmp_path, BOX.replace("board", "'=a,\"b'"), "350}", "350, description: '@Optics'}")
    correlate(tmp_path)
    sensors, residuals = (pd.read_csv(tmp_path / f"out/{name}.csv") for name in ("sensors", "residuals"))
    assert sensors.sensor.tolist() == residuals.sensor.tolist() == ["'=a,\"b", "frame"]
    row = sensors.loc[0, ["description", "measured", "before", "limit", "passed"]].tolist()
    assert row == ["'@Optics", 58.5, pytest.approx(50 + 12 / 3.2 + 6), 5, True]
