"""The guide, followed command by command. What it shows is what the reader gets."""

import json
import re
import runpy

import pytest

from support.manual import ROOT, code_blocks, follow_guide

GUIDE = "docs/guide.md"
TRUTH = runpy.run_path(ROOT / "examples/thermal-vacuum/make_log.py")["TRUTH"]


@pytest.fixture(scope="module")
def followed(tmp_path_factory):
    return follow_guide(tmp_path_factory.mktemp("guide"))


def test_every_excerpt_is_from_a_file_or_was_printed(followed):
    folder, printed = followed
    files = [
        (folder / name).read_text(encoding="utf-8") for name in ("unit.d", "unit.yaml", "chamber.csv", "supply.csv")
    ]
    for block in code_blocks(GUIDE, "yaml", "text"):
        if not any(block in file for file in files):
            assert [line for line in block.splitlines() if line not in printed] == []
    assert "incomplete import" not in printed


def test_the_table_of_parameters_is_the_result_to_its_last_digit(followed):
    result = json.loads((followed[0] / "fit/result.json").read_text(encoding="utf-8"))
    rows = re.findall(
        r"(?m)^\| `(\w+)` \| (\S+) \| (\S+) \| (\S+) to (\S+) \| (\S+) \|$", (ROOT / GUIDE).read_text("utf-8")
    )
    assert {row[0] for row in rows} == TRUTH.keys()
    for name, *shown in rows:
        entry = result["parameters"][name]
        for text, value in zip(shown, [entry["start"], entry["value"], *entry["interval"], TRUTH[name]], strict=True):
            assert float(text) == pytest.approx(value, abs=0.6 * 10 ** -len(text.partition(".")[2])), name
    assert result["passed"]


def test_the_thermostat_catches_the_radiator_in_the_eclipse(followed):
    prediction = json.loads((followed[0] / "fit/prediction-transient.json").read_text(encoding="utf-8"))
    assert prediction["extremes"]["30"]["min"] == pytest.approx(-42, abs=0.2)
    assert 0 < prediction["heaters"]["survival"]["duty"] < 35 / 90


def test_the_exported_deck_differs_in_the_six_constants_alone(followed):
    before, after = ((followed[0] / name).read_text().splitlines() for name in ("unit.d", "unit-correlated.d"))
    changed = dict(new.rstrip(";").split(" = ") for old, new in zip(before, after, strict=True) if old != new)
    assert {name: float(value) for name, value in changed.items()} == pytest.approx(TRUTH, rel=0.02)
