"""Which comparisons there are, and running them."""

from collections.abc import Callable, Iterator

from thermocorr.reproduce import (
    garmendia,
    ishimoto_estimates,
    ishimoto_temperatures,
    klement,
    soderstrom,
    torralbo,
    torralbo_curves,
)
from thermocorr.reproduce.rows import Paper, Section
from thermocorr.reproduce.trials import Entries, published

Part = Callable[[Entries], Iterator[Section]]

PARTS: dict[str, list[Part]] = {
    "klement": [klement.convergence_rates, klement.stochastic_methods],
    "torralbo": [
        torralbo.singular_jacobians,
        torralbo.first_two_steps,
        torralbo.electronics_box,
        torralbo_curves.start_factor_curves,
    ],
    "garmendia": [garmendia.small_models, garmendia.two_hidden_nodes, garmendia.sixteen_nodes],
    "ishimoto": [
        ishimoto_temperatures.cube_temperatures,
        ishimoto_estimates.flux_least_squares,
        ishimoto_estimates.kalman_filter,
        ishimoto_estimates.program_mafia,
    ],
    "soderstrom": [soderstrom.estimates, soderstrom.validation],
}


def compare_papers(progress: Callable[[str, int, int], None]) -> list[Paper]:
    papers, done, total = [], 0, sum(map(len, PARTS.values()))
    for name, parts in PARTS.items():
        figures = published(name)
        papers.append(Paper(figures["title"], figures["citation"]))
        for part in parts:
            progress("Reproducing the papers", done, total)
            papers[-1].sections.extend(part(figures))
            done += 1
    progress("Reproducing the papers", done, total)
    return papers
