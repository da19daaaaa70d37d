"""Arguments that several commands take."""

from typing import Annotated

import typer

ProblemArgument = Annotated[str, typer.Argument(help="A catalogue name, or a path.")]
AllowCommands = Annotated[
    bool, typer.Option("--allow-commands", help="Let the file run the programs and Python code that it names.")
]
