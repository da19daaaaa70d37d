"""Which comparisons there are, and running them."""

from collections.abc import Callable, Iterator

from thermocorr.reproduce import (
    garmendia,
    ishimoto_estimates,
    ishimoto_temperatures,
    klement,
    soderstrom,
    soderstrom_validation,
    torralbo,
    torralbo_curves,
)
from thermocorr.reproduce.known import with_causes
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
    "garmendia": [garmendia.small_models, garmendia.fits_in_the_text, garmendia.two_hidden_nodes],
    "garmendia-stand-in": [garmendia.sixteen_nodes],
    "ishimoto": [
        ishimoto_temperatures.cube_temperatures,
        ishimoto_estimates.flux_least_squares,
        ishimoto_estimates.kalman_filter,
        ishimoto_estimates.program_mafia,
    ],
    "soderstrom": [soderstrom.estimates, soderstrom_validation.hessians, soderstrom_validation.orders],
}


def compare_papers(progress: Callable[[str, int, int], None]) -> list[Paper]:
    papers, done, total = [], 0, sum(map(len, PARTS.values()))
    for name, parts in PARTS.items():
        figures, sections = published(name), []
        for part in parts:
            progress("Reproducing the papers", done, total)
            sections += compare_part(name, part, figures)
            done += 1
        papers.append(Paper(figures["title"], figures["citation"], sections))
    progress("Reproducing the papers", done, total)
    return papers


def compare_part(paper: str, part: Part, figures: Entries) -> list[Section]:
    records = published("known-differences").get(paper, {})
    return [with_causes(section, records) for section in part(figures)]
