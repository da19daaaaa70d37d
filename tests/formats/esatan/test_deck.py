import shutil
from pathlib import Path

import pytest

from thermocorr.api.importing import import_model
from thermocorr.errors import InputError
from thermocorr.problems.loading import load_problem
from thermocorr.problems.simulation import simulate

from support.commands import thermocorr
from support.decks import box_temperatures, esatan_deck, imported

UNIT = Path(__file__).with_name("unit.d")
SMALL = """$MODEL M
$NODES
D1 = 'a', T = 20.0, C = 10.0; B2 = 'sink', T = 5.0;{nodes}
$CONDUCTORS
GL(1, 2) = 0.5;{conductors}
$INITIAL
      QI1 = 2.0
{code}
$ENDMODEL
"""


def small(folder, nodes="", conductors="", code=""):
    (folder / "m.d").write_text(SMALL.format(nodes=nodes, conductors=conductors, code=code))
    return imported(folder / "m.d", folder)


def test_the_network_and_the_load_case_after_the_set_up_code(tmp_path):
    tree, report = imported(UNIT, tmp_path)
    assert (report.notes, report.incomplete, report.obstacle) == ([], [], "")
    assert tree["sigma"] == 5.6686e-8
    assert tree["nodes"] == {
        "UNIT:5": {"capacity": 150, "description": "Board"},
        "UNIT:6": {"capacity": 400, "description": "Frame"},
        10: {"capacity": pytest.approx(486), "description": "Panel #1; left"},
        11: {"description": "Panel"},
        2000: {"boundary": True, "description": "Plate"},
        99999: {"boundary": True, "description": "ENVIRONMENT"},
    }
    assert tree["conductors"] == [
        {"between": ["UNIT:6", "UNIT:5"], "linear": 2},
        {"between": ["UNIT:6", 10], "linear": 1.25},
        {"between": [10, 11], "linear": pytest.approx(0.8)},
        {"between": [11, 2000], "linear": 0.5},
        {"between": [2000, 11], "linear": 0.25},
        {"between": [10, 99999], "radiative": pytest.approx(0.04)},
    ]
    steady = {"loads": {"UNIT:5": 6, 11: 2}, "boundaries": {2000: -10, 99999: -270}}
    assert tree["cases"] == {"steady": steady, "transient": steady | {"duration": 600, "step": 60, "initial": "steady"}}


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.replace("\n", "\r\n").replace("    ", "\t").encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.replace("$NODES", "$nodes").replace("GL(", "gl (").replace("CALL", "call").encode(),
        lambda text: text.replace("invented", "inventé").encode("cp1252"),
    ],
)
def test_other_ways_to_save_the_file(tmp_path, save):
    shutil.copy(UNIT.with_name("unit.CONDUCTORS.data"), tmp_path)
    (tmp_path / "unit.d").write_bytes(save(UNIT.read_text()))
    assert imported(tmp_path / "unit.d", tmp_path)[0] == imported(UNIT, tmp_path / "clean")[0]


def test_the_result_solves(tmp_path):
    small(tmp_path)
    assert simulate(load_problem(tmp_path / "out.yaml"))[0].values[0, 0] == pytest.approx(5 + 2 / 0.5)


@pytest.mark.parametrize(
    ("parts", "lines"),
    [
        ({"nodes": "\nD3 = SUB:1 + SUB:2;"}, [4]),
        (
            {"conductors": "\nGV(1, 2) = 3.0;\nGL(1, 2) = INTRP1(T1, K, 1);\nGL(1, 7) = 1.0;\nGL(2, 1) = -1.0;"},
            [6, 7, 8, 9],
        ),
        ({"conductors": "\nGL(1, 2) = 3.0"}, [6]),
        ({"conductors": "\nGL(1, 2) = a;\n$LOCALS\na = b + b; b = a + a;"}, [8]),
        ({"code": "      CALL HEATER\n      QI7 = 1.0"}, [8, 9]),
        ({"code": "$FLUID\nF1 = 2.0;"}, [8]),
    ],
)
def test_what_is_not_taken_over_is_listed_by_line_and_changes_nothing(tmp_path, parts, lines):
    tree, report = small(tmp_path, **parts)
    assert sorted(entry.split(":")[:2] for entry in report.incomplete) == [["m.d", str(line)] for line in lines]
    assert tree["incomplete"] == report.incomplete
    assert tree["conductors"] == [{"between": [1, 2], "linear": 0.5}]
    assert tree["cases"] == {"steady": {"loads": {1: 2}, "boundaries": {2: 5}}}


@pytest.mark.parametrize(
    ("written", "kept"),
    [
        (r"C:\Users\somebody\models\shared\links.data", "shared/links.data"),
        ("/srv/somebody/old/links.data", "links.data"),
        (r"D:\work\LINKS.DATA", "case/links.data"),
        (r"D:\work\links.data", "includes/links.data"),
    ],
)
def test_an_include_from_another_machine_is_found_around_the_deck(tmp_path, written, kept):
    deck = esatan_deck(tmp_path / "case", conductors=f'$INCLUDE "{written}"')
    (tmp_path / kept).parent.mkdir(exist_ok=True)
    (tmp_path / kept).write_text("GL(1, 9) = 3.0;")
    tree, report = imported(deck)
    assert tree["conductors"] == [{"between": [1, 9], "linear": 3}]
    assert "is not where it says" in report.notes[0]
    assert "somebody" not in (tmp_path / "case/out.yaml").read_text()


def test_an_include_is_not_chosen_among_several(tmp_path):
    deck = esatan_deck(tmp_path / "case", conductors='$INCLUDE "D:/models/links.data"')
    for folder in ("hot", "cold"):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "links.data").write_text("GL(1, 9) = 3.0;")
    with pytest.raises(InputError, match="is not found"):
        imported(deck)


def test_sigma_defaults_to_that_of_esatan(tmp_path):
    imported(esatan_deck(tmp_path, conductors="GR(1, 9) = 1.0;", initial="QI1 = 459.0 | T9 = -273.15"))
    assert box_temperatures(tmp_path)["steady"] == pytest.approx([(459 / 5.6686e-8) ** 0.25 - 273.15])


def test_comment_lines_change_nothing_and_only_one_that_looks_like_code_makes_a_note(tmp_path):
    _, report = small(tmp_path, conductors="\nC", code="C     QI1 = 9.0\nCALL STATST('N1', 'B')")
    assert report.incomplete == []
    assert report.notes == ["m.d:10: starts in column 1, so it is a comment: CALL STATST('N1', 'B')"]


def test_code_changes_and_switches_conductors(tmp_path):
    code = "      GL(2,1) = 4.0\n      CALL STATST('GR(1,2)', 'OFF')\n      C1 = 30.0"
    tree, _ = small(tmp_path, conductors="GR(1, 2) = 1.0;", code=code)
    assert (tree["conductors"], tree["nodes"][1]["capacity"]) == ([{"between": [1, 2], "linear": 4}], 30)


def test_the_options_of_a_block_are_no_statement(tmp_path):
    assert small(tmp_path, code="$EXECUTION, DYSTOR = 5000\n      CALL SOLVFM")[1].incomplete == []


def test_a_control_block_needs_no_constants_block(tmp_path):
    tree, _ = small(tmp_path, conductors="\n$CONTROL\nTIMEND = 600.0; OUTINT = 60.0;", code="$EXECUTION\n  CALL SLCRNC")
    assert (tree["cases"]["transient"]["duration"], tree["cases"]["transient"]["step"]) == (600, 60)


def test_a_problem_that_cannot_run_is_written_with_a_warning(tmp_path):
    assert "no path leads from node '3'" in small(tmp_path, nodes="D3 = 'loose', C = 1.0;")[1].obstacle


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Time,T1\n0,20\n", r"m.d: no \$MODEL"),
        ("$MODEL M\n$NODES\nD1 = 'a';\n", r"m.d:1: this \$MODEL has no \$ENDMODEL"),
        ('$MODEL M\n$INCLUDE "gone.data"\n', "m.d:2: the included file 'gone.data' is not found"),
        ('$MODEL M\n$INCLUDE "m.d"\n', "m.d:2: m.d includes itself"),
        ("$MODEL M\n$NODES\nD1 = 'a';\nD1 = 'b';\n$ENDMODEL", "m.d:4: node 1 is defined twice, first at m.d:3"),
        ("$MODEL M\n$ENDMODEL", "holds no solved node"),
        ("$MODEL M\n" * 40, "m.d:33: submodels nest deeper than the limit"),
    ],
)
def test_a_broken_model_is_refused_and_nothing_is_written(tmp_path, text, message):
    (tmp_path / "m.d").write_text(text)
    with pytest.raises(InputError, match=message):
        import_model(tmp_path / "m.d", tmp_path / "out.yaml")
    assert not (tmp_path / "out.yaml").exists()


def test_freeing_singly_and_by_group_leaves_the_start_unchanged(tmp_path):
    tree, _ = imported(
        UNIT, tmp_path, free=["gl(2000, 1?)", "C(Board)"], groups=["panel=GL(Panel*,Panel*)", "panel=GR"]
    )
    starts = {name: entry["start"] for name, entry in tree["parameters"].items()}
    assert starts == {"panel": 1, "GL_11_2000": 0.5, "GL_2000_11": 0.25, "C_UNIT_5": 150}
    assert [str(link).count("panel") for link in tree["conductors"]] == [0, 0, 1, 0, 0, 1]
    imported(UNIT, tmp_path / "plain")
    freed, plain = (simulate(load_problem(folder / "out.yaml"))[1].values for folder in (tmp_path, tmp_path / "plain"))
    assert freed == pytest.approx(plain, abs=1e-9)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"free": ["GL(7,*)"]}, "matches no conductor"),
        ({"free": ["GL(1,2"]}, "expected a pattern"),
        ({"groups": ["GL(*,*)"]}, "expected NAME=PATTERN"),
        ({"groups": ["all=GL"], "free": ["GL(10,11)"]}, r"GL\(10, 11\) is already in the group 'all'"),
    ],
)
def test_a_wrong_pattern(tmp_path, options, message):
    with pytest.raises(InputError, match=message):
        imported(UNIT, tmp_path, **options)


def test_the_command_reports_and_never_overwrites(tmp_path):
    (tmp_path / "m.d").write_text(SMALL.format(nodes="", conductors="", code="      CALL HEATER"))
    result = thermocorr("import", "m.d", "--out", "m.yaml", "--free", "GL", cwd=tmp_path)
    assert "1 solved nodes (0 without capacity), 1 boundary, 0 inactive (left out); 1 GL, 0 GR" in result.stdout
    loss = "m.d:8: not applied, as what HEATER does is not known: CALL HEATER"
    assert f"incomplete: {loss}" in result.stderr
    assert result.stdout.splitlines()[-1].startswith("The model is incomplete")
    assert f"incomplete import: {loss}" in thermocorr("simulate", "m.yaml", cwd=tmp_path).stderr
    before = (tmp_path / "m.yaml").read_text()
    assert "is not overwritten" in thermocorr("import", "m.d", "--out", "m.yaml", cwd=tmp_path, expect=2).stderr
    assert (tmp_path / "m.yaml").read_text() == before
