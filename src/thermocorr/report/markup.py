"""Tables as Markdown and LaTeX, with users' text kept as text."""

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

_MARKDOWN_SPECIAL = re.compile(r"[\\`*_|~$]|\](?=[(\[:])|(?<=https):|(?<=http):|(?<=www)\.")
_LATEX = {character: f"\\{character}" for character in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",  # after a line break, a bracket or a star would be read as its argument
    "]": "{]}",
    "*": "{*}",
}
_LATEX_LETTERS = "\N{DEGREE SIGN}\N{MICRO SIGN}ßæÆøØ"


class TextTable(NamedTuple):
    header: list[str]
    rows: list[list[str]]
    text_columns: set[str]


def markdown_text(text: str) -> str:
    text = " ".join(text.split()).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return _MARKDOWN_SPECIAL.sub(lambda match: f"\\{match.group()}", text)


def latex_text(text: str) -> str:
    """A character that plain pdflatex cannot set is spelled as its code point."""
    return "".join(map(_latex_character, " ".join(text.split())))


def _latex_character(character: str) -> str:
    accented = len(unicodedata.normalize("NFD", character)) > 1
    if character.isascii() and character.isprintable():
        return _LATEX.get(character, character)
    if character in _LATEX_LETTERS or (ord(character) < 0x100 and accented):
        return character
    return f"{{[}}U+{ord(character):04X}{{]}}"


def markdown_table(header: Sequence[str], rows: Sequence[Sequence[str]], text_columns: int = 1) -> str:
    rule = ["---"] * text_columns + ["--:"] * (len(header) - text_columns)
    lines = [list(map(markdown_text, header)), rule, *(list(map(markdown_text, row)) for row in rows)]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def latex_table(header: Sequence[str], rows: Sequence[Sequence[str]], text_columns: int = 1) -> str:
    """A `tabular` for the booktabs package."""

    def line(cells: Sequence[str]) -> str:
        return " & ".join(map(latex_text, cells)) + " \\\\\n"

    columns = "l" * text_columns + "r" * (len(header) - text_columns)
    body = f"\\toprule\n{line(header)}\\midrule\n{''.join(map(line, rows))}\\bottomrule\n"
    return f"\\begin{{tabular}}{{{columns}}}\n{body}\\end{{tabular}}\n"
