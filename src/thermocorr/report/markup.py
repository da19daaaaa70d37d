"""Tables of text, and their Markdown, with users' text kept as text."""

import re
from collections.abc import Sequence
from typing import NamedTuple

_MARKDOWN_SPECIAL = re.compile(r"[\\`*_|~$]|\](?=[(\[:])|(?<=https):|(?<=http):|(?<=www)\.")


class Best(str):
    """A cell that holds the best value, which every format sets in bold."""

    best = True


class TextTable(NamedTuple):
    header: list[str]
    rows: list[list[str]]
    text_columns: set[str]


def markdown_text(text: str) -> str:
    text = " ".join(text.split()).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return _MARKDOWN_SPECIAL.sub(lambda match: f"\\{match.group()}", text)


def markdown_table(header: Sequence[str], rows: Sequence[Sequence[str]], text_columns: int = 1) -> str:
    rule = ["---"] * text_columns + ["--:"] * (len(header) - text_columns)
    lines = [list(map(markdown_text, header)), rule, *(list(map(_markdown_cell, row)) for row in rows)]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def _markdown_cell(cell: str) -> str:
    return f"**{markdown_text(cell)}**" if isinstance(cell, Best) else markdown_text(cell)
