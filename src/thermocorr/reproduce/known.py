"""The differences that are on record in `published/known-differences.yaml`.

A record gives a row its cause, and never changes its verdict. It covers a difference of the recorded sign and size
only, since otherwise any number would pass in that row.
"""

from dataclasses import replace

from thermocorr.reproduce.rows import Row, Section
from thermocorr.reproduce.trials import Entries

_SLACK = 0.1  # relative; the records have two digits, and fits end a little differently on other machines


def with_causes(section: Section, records: Entries) -> Section:
    """`records` are those of the section's paper."""
    if (record := records.get(section.name)) is None:
        return section
    rows = [replace(row, cause=record["cause"]) if _covered(row, record) else row for row in section.rows]
    return replace(section, rows=rows)


def _covered(row: Row, record: Entries) -> bool:
    recorded = record["differences"].get(row.label)
    if not row.missed or row.published is None or recorded is None:
        return False
    return bool(abs((row.ours - row.published) / recorded - 1) <= _SLACK)
