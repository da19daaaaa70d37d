"""An answer of the verdict, and the wording that all share."""

from collections.abc import Sequence
from typing import NamedTuple

from thermocorr.analysis.rank_tests import Evidence
from thermocorr.printing import listing
from thermocorr.report.markup import TextTable
from thermocorr.report.numbers import p_value

_MOST_NAMES = 5


class Answer(NamedTuple):
    question: str
    winners: list[str]  # several in a tie, and none if the question cannot be judged
    headline: str
    reason: str = ""
    table: TextTable | None = None  # holds every figure that the reason quotes
    advice: str = ""
    caution: str = ""  # what the answer is about, and how often correlating did harm


def listed(names: Sequence[str]) -> str:
    return listing(names, _MOST_NAMES)


def headline(winners: Sequence[str], against_next: Evidence | None) -> str:
    tie = f"a tie between {listed(winners)}" if len(winners) > 1 else ""
    if against_next is None or against_next.too_little:
        return f"{tie or f'{winners[0]} leads'}, on too little evidence"
    return tie or (winners[0] if against_next.significant else f"{winners[0]} leads, but not significantly")


def significance(evidence: Evidence | None, difference: str, unit: str) -> str:
    if evidence is None:
        return f"A single run is too little evidence to test {difference}."
    if evidence.too_little:
        needed = f"it takes {evidence.needed} {unit}, not {evidence.pairs}"
        return f"There is too little evidence to test {difference}: {needed}."
    verdict = "significant" if evidence.significant else "not significant"
    p = p_value(evidence.p)
    return f"{difference[0].upper()}{difference[1:]} is {verdict} (p {p if p.startswith('<') else f'= {p}'})."
