"""The spiel-bai command."""

import io
import pkgutil
import sys
from typing import Annotated

import typer

from spiel_bai import __version__
from spiel_bai.apps.cli.common import console
from spiel_bai.core.errors import InputError
from spiel_bai.reports.text import plain

_COMMANDS = {
    "web": "web:web",
    "play": "play:play",
    "analyze": "analyze:analyze",
    "tournament": "tournament:tournament",
    "report": "report:report",
    "engine": "engine:engine",
    "train": "train:train",
    "complexity": "complexity:complexity",
    "accuracy": "accuracy:accuracy",
    "select": "select:select",
    "optimize": "optimize:optimize",
    "check": "check:check",
    "compile": "compile:compile_",
    "list": "listing:listing",
}
"""Each command's module and function in this package, in the order of --help."""


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"spiel-bai {__version__}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """OpenSpiel bots that choose a move by best-arm identification, and say how sure they are."""


def _app(first_word: str) -> typer.Typer:
    """If that word names a command, no other command is imported."""
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
    )
    app.callback()(_root)
    for name in [first_word] if first_word in _COMMANDS else _COMMANDS:
        app.command(name)(pkgutil.resolve_name(f"spiel_bai.apps.cli.{_COMMANDS[name]}"))
    return app


def main() -> None:
    for stream in (sys.stdin, sys.stdout):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    try:
        _app("".join(sys.argv[1:2]))(prog_name="spiel-bai")
    except InputError as error:
        message = " ".join(str(error).splitlines())
        console(stderr=True).print(plain(f"spiel-bai: {message}"), soft_wrap=True)
        sys.exit(2)
