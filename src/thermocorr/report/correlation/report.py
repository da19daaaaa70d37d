"""The self-contained HTML report of one correlation."""

from collections.abc import Sequence

from matplotlib.figure import Figure

from thermocorr.correlation.judging import Comparison
from thermocorr.correlation.results import Correlation
from thermocorr.formats.units import TemperatureUnit
from thermocorr.problems.problem import Problem
from thermocorr.report import plotting
from thermocorr.report.correlation import plots, tables
from thermocorr.report.markup import TextTable
from thermocorr.report.pages import render_page

_STRONG_CORRELATION = 0.9
_LISTED_PAIRS = 15


def correlation_page(
    problem: Problem, result: Correlation, comparisons: Sequence[Comparison], folder_notes: Sequence[str] = ()
) -> str:
    with plotting.drawing():
        parameter_image = _image(plots.parameter_figure(result, result.diagnosis))
        case_images = [_case_images(comparison, problem.unit) for comparison in comparisons]
    shown = [plots.MOST_ROWS if comparison.readings.times is None else plots.MOST_CURVES for comparison in comparisons]
    return render_page(
        "correlation.html",
        title=result.problem,
        problem=problem,
        result=result,
        tables=tables,
        parameter_image=parameter_image,
        cases=zip(result.cases, comparisons, case_images, shown, strict=True),
        pairs=_strong_pairs(result),
    )


def _image(figure: Figure) -> str:
    return plotting.data_uri(plotting.render(figure, "svg"))


def _case_images(comparison: Comparison, unit: TemperatureUnit) -> dict[str, str]:
    parts = {
        "Temperatures": (
            comparison.temperatures(),
            plots.Quantity(f"temperature ({unit.name})", "K", unit.kelvin_per_degree),
        ),
        "Heat flows": (comparison.flows(), plots.Quantity("heat flow (W)", "W", 1.0)),
    }
    return {name: _image(plots.case_figure(*part)) for name, part in parts.items() if part[0].readings.sensors}


def _strong_pairs(result: Correlation) -> TextTable:
    pairs = [(first, second, value) for first, row in result.correlations.items() for second, value in row.items()]
    strong = [pair for pair in pairs if pair[0] < pair[1] and abs(pair[2]) >= _STRONG_CORRELATION]
    strong.sort(key=lambda pair: -abs(pair[2]))
    rows = [[first, second, f"{value:.3f}"] for first, second, value in strong[:_LISTED_PAIRS]]
    return TextTable(["parameter", "with", "correlation"], rows, {"parameter", "with"})
