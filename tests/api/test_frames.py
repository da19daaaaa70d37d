"""A DataFrame as a log. A block of 600 J/K on a link of 0.5 W/K gets 5 W, so its temperature has a closed form."""

import warnings

import numpy as np
import pandas as pd
import pytest

import thermocorr

SECONDS = np.arange(0, 3601, 60)
BLOCK = 20 + 10 * (1 - np.exp(-SECONDS / 1200))
ELAPSED = pd.to_timedelta(SECONDS, "s")
STAMPS = pd.Timestamp("2025-03-30 00:30", tz="UTC") + ELAPSED  # in Berlin, summer time begins half way
DATA = {"T": BLOCK, "on": True}


def problem(log, column="T", switch="on", **keys):
    return {
        "parameters": {"g": 0.5},
        "nodes": {"block": {"capacity": 600}, "sink": {"boundary": True}},
        "conductors": [{"between": ("block", "sink"), "linear": "g"}],
        "cases": {
            "run": {
                "log": log,
                "initial": 20,
                "loads": {"block": {"column": switch, "factor": 5}},
                "boundaries": {"sink": 20},
                "measured": {"block": {"column": column}},
                **keys,
            }
        },
    }


def residuals(given):
    return thermocorr.objective(given).residuals(np.array([0.5]))


def by_column(name, times, **keys):
    return problem(pd.DataFrame({**DATA, name: times}), **keys)


def by_index(index, **keys):
    return problem(pd.DataFrame(DATA, index=index), **keys)


FORMS = {
    "seconds": by_column("time", SECONDS),
    "minutes by name": by_column("Time (min)", SECONDS / 60),
    "stated": by_column("Zeit/h", SECONDS / 3600, time="Zeit/h"),
    "first column": problem(pd.DataFrame({"t": SECONDS, **DATA})),
    "first column of picked rows": problem(pd.DataFrame({"t": SECONDS, **DATA}, index=np.arange(61) * 2 + 7)),
    "first column under any name": problem(pd.DataFrame({"Sekunden": SECONDS, **DATA})),
    "behind a count of the rows": problem(pd.DataFrame({"t": SECONDS, **DATA}).reset_index()),
    "beside a named count": problem(pd.DataFrame({**DATA, "t_min": SECONDS / 60}).rename_axis("scan")),
    "last column": by_column("time_s", SECONDS),
    "datetimes under any name": by_column("when", STAMPS.tz_localize(None)),
    "timedeltas under a name that says hours": by_column("time_h", ELAPSED),
    "timedeltas as objects": by_column("since", pd.Series(list(ELAPSED.to_pytimedelta()), dtype=object)),
    "clock times": by_column("clock", STAMPS.time),
    "text": by_column("Timestamp", STAMPS.strftime("%d.%m.%Y %H:%M:%S")),
    "index of datetimes": by_index(STAMPS),
    "index across summer time": by_index(STAMPS.tz_convert("Europe/Berlin").rename("stamp")),
    "index of periods": by_index(STAMPS.tz_localize(None).to_period("min")),
    "index of timedeltas": by_index(ELAPSED),
    "index of floats": by_index(SECONDS * 1.0),
    "index of whole seconds": by_index(range(0, 3601, 60)),
    "index in a stated unit": by_index(pd.Index(SECONDS / 60, name="t"), time="t", time_unit="min"),
    "index called so": by_index(STAMPS, time="index"),
    "index that is a column too": problem(pd.DataFrame({**DATA, "t": STAMPS}).set_index("t", drop=False)),
    "index of two levels": by_index(pd.MultiIndex.from_arrays([["a"] * 61, STAMPS])),
    "numbers as names": problem(pd.DataFrame(np.column_stack([SECONDS, BLOCK, SECONDS * 0 + 1])), 1, 2),
    "numbers as names, and an index": problem(pd.DataFrame({101: BLOCK, 0: True}, index=ELAPSED), 101, 0),
    "tuples as names": problem(
        pd.DataFrame({("rig", 1): BLOCK, ("rig", 2): True}, index=STAMPS), ("rig", 1), ("rig", 2)
    ),
    "a level of units": problem(pd.DataFrame({("T", "K"): BLOCK + 273.15, ("on", ""): True}, index=STAMPS)),
    "awkward names": problem(pd.DataFrame({'+X; "top",\nleft': BLOCK, "on": "ON"}, index=STAMPS), '+X; "top", left'),
    "nullable types": problem(pd.DataFrame({"time": SECONDS, **DATA}).convert_dtypes()),
    "categories and singles": problem(pd.DataFrame(DATA, index=STAMPS).astype({"T": "float32", "on": "category"})),
    "newest row first": problem(pd.DataFrame(DATA, index=STAMPS)[::-1]),
    "points beside commas": problem(pd.DataFrame({"T": BLOCK.round(3), "on": "1,0"}, index=STAMPS), decimal="comma"),
    "a series": problem(pd.Series(BLOCK, STAMPS, name="T"), loads={"block": 5}),
    "a window of timestamps": by_index(STAMPS, window=(STAMPS[0], STAMPS[-1].tz_convert("Asia/Tokyo"))),
    "a window of timedeltas": by_column("Time (min)", SECONDS / 60, window=ELAPSED[[0, -1]]),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_closed_form(form):
    found = residuals(FORMS[form])
    assert len(found) == 61
    assert np.abs(found).max() < 0.005


def test_a_column_may_have_a_frame_of_its_own_on_another_clock():
    supply = pd.Series([5.0, 5.0, 0.0], STAMPS[0] + pd.to_timedelta([-100, 500, 3642], "s"), name="P")
    given = by_index(STAMPS, loads={"block": {"column": "P", "log": supply, "shift": pd.Timedelta(seconds=-42)}})
    assert np.abs(residuals(given)).max() < 0.005


@pytest.mark.parametrize("dtype", [float, "Float64", object])
def test_gaps_get_the_note_of_a_file_with_positions_for_lines(dtype, tmp_path):
    log = pd.DataFrame({"time": SECONDS, **DATA}).astype({"T": dtype})
    log.loc[[7, 8, 30], "T"] = None
    log.to_csv(tmp_path / "log.csv", index=False)
    before = log.copy()
    with warnings.catch_warnings(record=True, action="always") as caught:
        assert np.array_equal(residuals(problem(log)), residuals(problem(tmp_path / "log.csv")))
    of_frame, of_file = (str(warning.message) for warning in caught)
    assert of_frame.startswith("problem: the DataFrame at cases.run.log: column 'T': 3 of 61 readings")
    assert of_frame.partition("column")[2] == of_file.partition("column")[2].replace(
        "line 9; lines 9 to 10, 32", "row 7; rows 7 to 8, 30"
    )
    assert caught[0].filename == __file__
    pd.testing.assert_frame_equal(log, before)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (by_index(STAMPS, column="TT"), "cases.run.measured.block.*unknown column 'TT'; did you mean 'T'"),
        (by_index(None), "cases.run.log: it is not clear where the DataFrame has its time"),
        (by_index(np.delete(np.arange(62), 5)), "not clear where"),
        (problem(pd.DataFrame({"scan": range(1, 62), "x": SECONDS, **DATA})), "not clear where"),
        (problem(pd.DataFrame({"unused": BLOCK, **DATA}, index=range(0, 3601, 60))), "not clear where"),
        (by_index(None, time="time"), "cases.run.time: .*unknown column 'time'"),
        (by_index(STAMPS, time="stamp"), "cases.run.time: .*unknown column 'stamp'"),
        (
            by_column("time", np.roll(SECONDS, 5)),
            "DataFrame at cases.run.log, row 5: column 'time': the time goes back",
        ),
        (by_index(ELAPSED, time_unit="min"), "cases.run.time_unit: the DataFrame's times are timedeltas"),
        (by_index(STAMPS, header_row=3), "cases.run.header_row: belongs to a file"),
        (problem(pd.DataFrame(DATA, index=STAMPS)[:0]), "cases.run.log: the DataFrame holds no rows of data"),
        (problem(pd.DataFrame()), "cases.run.log: the DataFrame holds no rows of data"),
        (problem(pd.DataFrame(DATA, index=STAMPS)[["T", "T", "on"]]), "2 columns are named 'T'"),
    ],
)
def test_a_wrong_frame_is_refused_by_place_and_cause(given, message):
    with pytest.raises(thermocorr.InputError, match=f"^problem: .*{message}"):
        residuals(given)
