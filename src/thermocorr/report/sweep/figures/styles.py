"""Which algorithms a figure shows in colour. The rest are grey."""

from collections.abc import Sequence

from thermocorr.report.plotting import COLOURS, LineStyle, line_styles
from thermocorr.report.sweep.families import representatives
from thermocorr.report.sweep.results import Results

GREY = "#c4c8ce"
ERROR_FLOOR = 1e-12  # where smaller errors are drawn


def highlighted(results: Results, ranked: Sequence[str]) -> dict[str, LineStyle]:
    """`ranked` has the best first."""
    return line_styles(representatives(results, ranked, len(COLOURS)))


def legend_entries(styles: dict[str, LineStyle], drawn: Sequence[str]) -> dict[str, LineStyle]:
    entries = {name: style for name, style in styles.items() if name in drawn}
    if others := len(drawn) - len(entries):
        entries[f"{others} more"] = LineStyle(GREY, "", "-")
    return entries
