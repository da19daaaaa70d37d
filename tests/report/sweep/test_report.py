import csv
from xml.etree import ElementTree

import pytest

from thermocorr.report.markup import markdown_table
from thermocorr.report.plotting import line_styles
from thermocorr.report.sweep.report import write_report
from thermocorr.report.sweep.results import load_results

from support.commands import thermocorr
from support.stores import ODD_NAMES, empty_run, invented_run, invented_store


def reported(folder):
    write_report(load_results([folder]), folder)
    return folder


@pytest.fixture(scope="module")
def odd_report(tmp_path_factory):
    runs = [
        invented_run(problem, name, costs=(0, 3 + 4 * n))
        for problem in ODD_NAMES[:3]
        for n, name in enumerate(ODD_NAMES)
    ]
    runs.append(empty_run(ODD_NAMES[3], ODD_NAMES[0], "failed", "<i>why</i>"))
    return reported(invented_store(tmp_path_factory.mktemp("odd"), runs))


def test_a_real_sweeps_report_leads_with_the_verdict_and_draws_each_problem(small_sweep, visit):
    page = visit(small_sweep[0] / "results/small/report.html")
    assert page.locator("h2").first.inner_text() == "Verdict"
    assert page.locator(".verdict dt").count() == 4
    assert page.locator("img[alt^='The network of']").count() == page.locator("img[alt^='Convergence']").count() == 3
    assert "Parameter error is not ranked, because it has no reference values" in page.inner_text("main")
    assert "{name: transient4, noise: 0.05, start_spread: 2}" in page.inner_text("pre")


def test_tables_sort_by_number_in_both_directions(odd_report, visit):
    table = visit(odd_report / "report.html").locator("#problem-1 ~ .scroll table").first
    for expected in (["3", "7", "11", "15"], ["15", "11", "7", "3"]):
        table.get_by_role("button", name="solves").click()
        assert table.locator("tbody td:nth-child(4)").all_inner_texts() == expected


def test_names_and_reasons_stay_text_in_html(odd_report, visit):
    page = visit(odd_report / "report.html")
    assert page.locator("h3[id]").all_inner_texts() == ODD_NAMES
    assert page.locator("b, i").count() == 0
    assert "<i>why</i>" in page.inner_text("main")


def test_a_report_renders_when_every_run_failed(tmp_path, visit):
    runs = [empty_run("a", "x", "failed", "it broke"), empty_run("a", "y", "skipped", "it would not")]
    assert "1 failed" in thermocorr("report", invented_store(tmp_path, runs)).stdout
    text = visit(tmp_path / "report.html").inner_text("main")
    assert all(words in text for words in ("No algorithm reached a target", "it broke", "it would not"))


def test_a_sweep_that_was_interrupted_before_its_first_result_has_a_report(tmp_path):
    next((invented_store(tmp_path, [invented_run("a", "x")]) / "runs").iterdir()).unlink()
    assert "1 planned runs have no result" in (reported(tmp_path) / "report.html").read_text(encoding="utf-8")


def test_no_csv_cell_is_a_formula(odd_report):
    cells = {
        cell for path in odd_report.rglob("*.csv") for row in csv.reader(path.open(encoding="utf-8")) for cell in row
    }
    assert {"'=1+1", *ODD_NAMES[1:]} <= cells
    assert not any(cell.startswith(("=", "+", "@", "-")) for cell in cells)


def test_markdown_renders_names_as_text():
    from markdown_it import MarkdownIt

    html = MarkdownIt().enable("table").render(markdown_table(["name"], [[name] for name in ODD_NAMES]))
    cells = list(ElementTree.fromstring(html).iter("td"))
    assert [cell.text for cell in cells] == ODD_NAMES


def test_every_figure_is_there_as_svg_and_pdf(odd_report):
    drawings = list((odd_report / "figures").glob("*.svg"))
    assert len(drawings) == 8
    for path in drawings:
        assert ElementTree.parse(path).getroot().tag.endswith("svg")
        assert path.with_suffix(".pdf").read_bytes().startswith(b"%PDF")


def test_thirty_algorithms_each_have_their_own_colour_and_marker_pair():
    assert len({(style.color, style.marker) for style in line_styles(list(map(str, range(30)))).values()}) == 30
