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
    details: Annotated[bool, typer.Option("--details", help="Print every row, as the files hold them.")] = False,
) -> None:
    """Compute the figures of five papers and set them beside the published ones. Takes a few minutes."""
    from thermocorr.cli.progress import progress_display
    from thermocorr.reproduce.output import write_comparison
    from thermocorr.reproduce.papers import compare_papers
    from thermocorr.reproduce.terminal import print_rows, print_summary, unexplained_differences

    try:
        out.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{out}: cannot be used as the output folder: {error.strerror}") from None
    with progress_display() as progress:
        papers = compare_papers(progress)
    written = write_comparison(papers, out)
    if details:
        print_rows(papers, console())
    print_summary(papers, console())
    print("", *(f"Wrote {path}" for path in written), sep="\n")
    if message := unexplained_differences(papers):
        raise ThermocorrError(message)
