"""`reproduce`."""

from pathlib import Path
from typing import Annotated

import typer

from thermocorr.cli.output import console
from thermocorr.errors import InputError, ThermocorrError


def reproduce(
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for the Markdown and the HTML.")] = Path(
        "results/reproduce"
    ),
) -> None:
    """Compute the figures of five papers and set them beside the published ones. Takes a few minutes."""
    from thermocorr.cli.progress import progress_display
    from thermocorr.reproduce.output import print_comparison, write_comparison
    from thermocorr.reproduce.papers import compare_papers

    try:
        out.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{out}: cannot be used as the output folder: {error.strerror}") from None
    with progress_display() as progress:
        papers = compare_papers(progress)
    written = write_comparison(papers, out)
    print_comparison(papers, console())
    print(f"\nWrote {' and '.join(map(str, written))}")
    failures = [
        f"\n  {paper.title}, {section.title}: {row.quantity}"
        for paper in papers
        for section in paper.sections
        for row in section.rows
        if row.failed
    ]
    if failures:
        raise ThermocorrError(f"these rows should agree with the paper and do not:{''.join(failures)}")
