"""The comparison in the terminal: one screen, or every row."""

from collections.abc import Sequence

from rich.console import Console

from thermocorr.report.terminal import new_table, plain
from thermocorr.reproduce.output import COUNTING, HEADER, SUMMARY_HEADER, TEXT_COLUMNS, cells, findings, summary
from thermocorr.reproduce.rows import Paper

_WIDTH = 100
_MOST_NAMED = 3


def print_summary(papers: Sequence[Paper], console: Console) -> None:
    table = new_table(SUMMARY_HEADER[0])
    for heading in SUMMARY_HEADER[1:]:
        table.add_column(heading, justify="right")
    for line in summary(papers):
        table.add_row(*line)
    width = min(console.width, _WIDTH)
    console.print(table, plain(COUNTING, "dim"), width=width)
    missed = {
        paper.title: [section.name for section in paper.sections if any(row.missed for row in section.rows)]
        for paper in papers
    }
    if lines := [f"  {title}: {_listed(names)}" for title, names in missed.items() if names]:
        console.print(plain("\n".join(["\nWorse or different, with the causes in the files:", *lines])), width=width)


def print_rows(papers: Sequence[Paper], console: Console) -> None:
    for paper in papers:
        for section in paper.sections:
            table = new_table(HEADER[0])
            for heading in HEADER[TEXT_COLUMNS:]:
                table.add_column(heading, justify="right", overflow="fold")
            table.add_column("verdict and test", overflow="fold")
            for row in section.rows:
                quantity, verdict, test, *figures = cells(row)
                judged = plain(verdict, "red" if row.unexplained else "") + plain(f": {test}", "dim")
                table.add_row(plain(quantity), *figures, judged)
            note = plain(f"{section.note} {findings(section)}".strip(), "dim")
            console.print(plain(f"{paper.title}, {section.title}", "bold"), note, table, "", sep="\n")


def unexplained_differences(papers: Sequence[Paper]) -> str:
    """A message that names the first few, or nothing if there are none."""
    places = [
        f"  {paper.title}, {section.name}: {row.label}"
        for paper in papers
        for section in paper.sections
        for row in section.rows
        if row.unexplained
    ]
    if len(places) > _MOST_NAMED:
        places[_MOST_NAMED - 1 :] = [f"  and {len(places) - _MOST_NAMED + 1} more, marked UNEXPLAINED in the files"]
    return "\n".join(["these rows should agree with the paper and do not:", *places]) if places else ""


def _listed(names: Sequence[str]) -> str:
    tables = [name.removeprefix("Table ") for name in names if name.startswith("Table ")]
    tables.sort(key=lambda number: (len(number), number))  # 4-3 before 4-12
    others = [name for name in names if not name.startswith("Table ")]
    if tables:
        others.insert(0, f"{'Tables' if len(tables) > 1 else 'Table'} {', '.join(tables)}")
    return "; ".join(others)
