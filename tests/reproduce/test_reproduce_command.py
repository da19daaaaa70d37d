import io

import pytest
from rich.console import Console

from thermocorr.cli.commands.reproduce import reproduce
from thermocorr.errors import InputError, ThermocorrError
from thermocorr.reproduce import papers, torralbo, torralbo_curves
from thermocorr.reproduce.checks import matching
from thermocorr.reproduce.rows import Paper, Section
from thermocorr.reproduce.terminal import print_summary, unexplained_differences
from thermocorr.reproduce.trials import published

from support.commands import thermocorr


@pytest.fixture
def torralbo_only(monkeypatch):
    parts = [torralbo.singular_jacobians, torralbo_curves.start_factor_curves]
    monkeypatch.setattr(papers, "PARTS", {"torralbo": parts})


@pytest.mark.usefixtures("torralbo_only")
def test_the_details_the_markdown_and_the_page_show_both_figures(tmp_path, capsys):
    reproduce(tmp_path, details=True)
    markdown, page = ((tmp_path / f"reproduce.{suffix}").read_text() for suffix in ("md", "html"))
    for text in (capsys.readouterr().out, markdown, page):
        assert "Torralbo et al. 2018" in text
        assert "0.97" in text
        assert "0.978" in text
        assert "Counted: 1 differs. Cause: Probably the text reads" in text
    assert "(figure-6.svg)" in markdown
    assert b"<svg" in (tmp_path / "figure-6.svg").read_bytes()
    assert page.count('<img src="data:image/svg+xml') == 3


@pytest.mark.usefixtures("torralbo_only")
def test_a_row_that_should_match_and_does_not_is_an_error_after_the_files_are_written(tmp_path, monkeypatch):
    figures = published("torralbo")
    figures["table_2"]["modified start"]["jacobian"][0][0] = 1.2
    monkeypatch.setattr(papers, "published", lambda name: figures if name == "torralbo" else published(name))
    with pytest.raises(ThermocorrError, match="Table 2: modified start") as raised:
        reproduce(tmp_path)
    assert not isinstance(raised.value, InputError)  # so the exit status is 1
    assert "UNEXPLAINED" in (tmp_path / "reproduce.md").read_text()


def test_the_summary_fits_one_screen_however_many_rows_fail():
    rows = [matching("x", 1, 2, 0)] * 50
    tables = [Section(f"Table {number}", "", "", rows) for number in range(4, 13)]
    failing = [Paper(published(name)["title"], "", tables) for name in papers.PARTS]
    console = Console(file=io.StringIO(), width=160)
    print_summary(failing, console)
    lines = (console.file.getvalue() + unexplained_differences(failing)).splitlines()
    assert len(lines) <= 24 - 3  # the paths take three more
    assert max(map(len, lines)) <= 100
    assert lines[2].split() == ["Klement", "2014", "0", "0", "0", "9"]
    assert "Klement 2014: Tables 4, 5, 6," in lines[11]


def test_a_bad_folder_is_refused_before_any_work(tmp_path):
    (tmp_path / "file").touch()
    result = thermocorr("reproduce", "--out", tmp_path / "file", expect=2)
    assert "cannot be used as the output folder" in result.stderr
    assert "Reproducing" not in result.stderr
