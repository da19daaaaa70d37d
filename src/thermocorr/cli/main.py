"""The `thermocorr` program and its exit statuses: 0 done, 2 bad input, 1 otherwise."""

import importlib
import os
import pkgutil
import sys
from typing import Annotated

import typer

from thermocorr.cli import commands
from thermocorr.cli.output import complain
from thermocorr.errors import InputError, ThermocorrError
from thermocorr.version import __version__

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)
for module in pkgutil.iter_modules(commands.__path__, f"{commands.__name__}."):
    for name, command in importlib.import_module(module.name).COMMANDS.items():
        app.command(name)(command)


def _print_version(asked: bool) -> None:
    if asked:
        print(__version__)
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Print the version.")] = False,
) -> None:
    """Compare methods of spacecraft thermal model correlation, and correlate your own model."""


def main() -> None:
    try:
        app(prog_name="thermocorr")
    except ThermocorrError as error:
        complain(f"error: {error}")
        sys.exit(2 if isinstance(error, InputError) else 1)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # the reader has gone, as with `| head`
        sys.exit(1)
