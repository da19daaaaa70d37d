import math

import pytest

from thermocorr.cli.commands.reproduce import reproduce
from thermocorr.errors import InputError, ThermocorrError
from thermocorr.reproduce import papers, torralbo, torralbo_curves
from thermocorr.reproduce.rows import both_above_one, in_trend, matching, no_worse, worst_matching
from thermocorr.reproduce.trials import published

from support.commands import thermocorr


@pytest.fixture
def torralbo_only(monkeypatch):
    parts = [torralbo.singular_jacobians, torralbo_curves.start_factor_curves]
    monkeypatch.setattr(papers, "PARTS", {"torralbo": parts})


@pytest.mark.parametrize(
    ("row", "verdict", "failed"),
    [
        (matching("x", 1, 1.05, 0.1), "match", False),
        (matching("x", 1, 0.8, 0.1), "differs", True),
        (matching("x", 1, 0.8, 0.1, "a misprint"), "differs", False),
        (matching("x", 1, math.nan, 0.1, "a misprint"), "differs", True),
        (no_worse("x", 1, 0.8, 0.1), "better", False),
        (no_worse("x", 1, 1.05, 0.1), "match", False),
        (no_worse("x", 1, 1.2, 0.1), "differs", True),
        (worst_matching("x", "abc", [1, 2, 3], [1, 2.5, 3], 0.1), "differs", True),
        (worst_matching("x", "abc", [1, 2, 3], [1, math.nan, 3], 0.1), "differs", True),
        (in_trend("x", None, 3), "trend", False),
        (in_trend("x", 1, math.inf), "differs", True),
        (both_above_one("x", 2, 9), "trend", False),
        (both_above_one("x", 2, 0.9), "differs", True),
    ],
)
def test_verdicts(row, verdict, failed):
    assert (row.verdict, row.failed) == (verdict, failed)


@pytest.mark.usefixtures("torralbo_only")
def test_the_terminal_the_markdown_and_the_page_show_both_figures(tmp_path, capsys):
    reproduce(tmp_path)
    markdown, page = ((tmp_path / f"reproduce.{suffix}").read_text() for suffix in ("md", "html"))
    for text in (capsys.readouterr().out, markdown, page):
        assert "Torralbo et al. 2018" in text
        assert "0.97" in text
        assert "0.978" in text
    assert "(figure-6.svg)" in markdown
    assert b"<svg" in (tmp_path / "figure-6.svg").read_bytes()
    assert page.count('<img src="data:image/svg+xml') == 3


@pytest.mark.usefixtures("torralbo_only")
def test_a_row_that_should_match_and_does_not_is_an_error_after_the_files_are_written(tmp_path, monkeypatch):
    figures = published("torralbo")
    figures["table_2"]["modified start"]["jacobian"][0][0] = 1.2
    monkeypatch.setattr(papers, "published", lambda name: figures)
    with pytest.raises(ThermocorrError, match=r"Table 2.*modified start, worst of 24: dT1/dx1") as raised:
        reproduce(tmp_path)
    assert not isinstance(raised.value, InputError)  # so the exit status is 1
    assert "UNEXPLAINED" in (tmp_path / "reproduce.md").read_text()


def test_a_bad_folder_is_refused_before_any_work(tmp_path):
    (tmp_path / "file").touch()
    result = thermocorr("reproduce", "--out", tmp_path / "file", expect=2)
    assert "cannot be used as the output folder" in result.stderr
    assert "Reproducing" not in result.stderr
