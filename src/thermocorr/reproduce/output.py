"""The comparison for the terminal, as Markdown and as HTML."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from rich.console import Console

from thermocorr.files.writing import write_atomically
from thermocorr.report.markup import markdown_table, markdown_text
from thermocorr.report.pages import render_page
from thermocorr.report.plotting import data_uri
from thermocorr.report.terminal import new_table, plain
from thermocorr.reproduce.figures import draw_curves
from thermocorr.reproduce.rows import Paper, Row, Verdict

TITLE = "Published figures beside ours"
MEANINGS = {
    Verdict.MATCH: "agrees within the stated tolerance",
    Verdict.BETTER: "a smaller error or effort than published",
    Verdict.TREND: "comparable in trend only, because an input is not published or the model is a stand-in",
    Verdict.DIFFERS: "differs, with the cause if we know it",
}
_HEADER = ("quantity", "verdict", "remark", "published", "ours", "difference")
_TEXT_COLUMNS = 3
_SUMMARY_HEADER = ("paper", *Verdict, "failed")


def _figure(value: float, digits: int) -> str:
    return f"{value:.{digits if abs(value) >= 1e-4 else 2}g}"


def cells(row: Row) -> tuple[str, ...]:
    """In the order of `_HEADER`."""
    texts = row.quantity, row.verdict.value, row.remark
    if row.published is None:
        return *texts, "no convergence", _figure(row.ours, 6), ""
    return *texts, _figure(row.published, 6), _figure(row.ours, 6), _figure(row.ours - row.published, 3)


def _summary(papers: Sequence[Paper]) -> list[list[str]]:
    groups = {paper.title: paper.rows() for paper in papers}
    groups["all"] = [row for rows in groups.values() for row in rows]
    lines = []
    for title, rows in groups.items():
        counts = Counter(row.verdict for row in rows)
        lines.append([title, *(str(counts[verdict]) for verdict in Verdict), str(sum(row.failed for row in rows))])
    return lines


def print_comparison(papers: Sequence[Paper], console: Console) -> None:
    for paper in papers:
        for section in paper.sections:
            table = new_table(_HEADER[0])
            for heading in _HEADER[_TEXT_COLUMNS:]:
                table.add_column(heading, justify="right", overflow="fold")
            table.add_column("verdict", overflow="fold")
            for row in section.rows:
                quantity, verdict, remark, *figures = cells(row)
                judged = plain(verdict, "red" if row.failed else "") + plain(f", {remark}" if remark else "", "dim")
                table.add_row(plain(quantity), *figures, judged)
            note = [plain(section.note, "dim")] if section.note else []
            console.print(plain(f"{paper.title}, {section.title}", "bold"), *note, table, "", sep="\n")
    summary = new_table(*_SUMMARY_HEADER)
    for line in _summary(papers):
        summary.add_row(*line)
    console.print(summary)


def write_comparison(papers: Sequence[Paper], folder: Path) -> list[Path]:
    """Returns the Markdown file and the page. The former links to figures beside it; the latter holds its own."""
    drawn = (section.curves for paper in papers for section in paper.sections)
    figures = {curves.name: draw_curves(curves) for curves in drawn if curves}
    for name, svg in figures.items():
        write_atomically(folder / f"{name}.svg", svg)
    page = render_page(
        "reproduce.html",
        title=TITLE,
        papers=papers,
        meanings=MEANINGS,
        summary_header=_SUMMARY_HEADER,
        summary=_summary(papers),
        cells=cells,
        figures={name: data_uri(svg) for name, svg in figures.items()},
    )
    files = {folder / "reproduce.md": _markdown(papers), folder / "reproduce.html": page}
    for path, content in files.items():
        write_atomically(path, content)
    return list(files)


def _markdown(papers: Sequence[Paper]) -> str:
    meanings = "\n".join(f"- **{verdict}**: {meaning}" for verdict, meaning in MEANINGS.items())
    blocks = [f"# {TITLE}", markdown_table(_SUMMARY_HEADER, _summary(papers)), meanings]
    for paper in papers:
        blocks += [f"## {markdown_text(paper.title)}", markdown_text(paper.citation)]
        for section in paper.sections:
            blocks += [f"### {markdown_text(section.title)}", markdown_text(section.note)]
            blocks.append(markdown_table(_HEADER, [cells(row) for row in section.rows], _TEXT_COLUMNS))
            if section.curves:
                blocks.append(f"![{markdown_text(section.title)}]({section.curves.name}.svg)")
    return "\n\n".join(block.strip() for block in blocks if block) + "\n"
