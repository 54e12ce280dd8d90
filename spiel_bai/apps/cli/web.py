"""spiel-bai web"""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from spiel_bai.apps.cli import common
from spiel_bai.core.errors import InputError

if TYPE_CHECKING:
    from spiel_bai.apps.web.records import NamedFile
    from spiel_bai.records.game_record import GameRecord


def web(
    subject: Annotated[
        str | None,
        typer.Argument(
            metavar="[GAME_OR_RUN_FOLDER]",
            help="A game string, a saved game, a record, or a tournament's folder.",
            show_default=False,
        ),
    ] = None,
    port: Annotated[
        int | None, typer.Option(min=0, max=65535, metavar="N", help="Listen here; 0 picks one.")
    ] = None,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Only print the page's address.")
    ] = False,
    bots: Annotated[
        list[str] | None,
        typer.Option("--bot", metavar="SPEC", help="A further bot for the page to offer."),
    ] = None,
    number: common.Number = None,
    imports: common.Imports = None,
    seed: common.Seed = None,
) -> None:
    """Play, watch a search or follow a tournament, on a local page."""
    import threading
    import webbrowser

    from spiel_bai.apps.web.app import Site
    from spiel_bai.apps.web.menu import Menu
    from spiel_bai.apps.web.runs import WatchedRun
    from spiel_bai.apps.web.server import address_of, listening, serve
    from spiel_bai.bots.registry import require_known
    from spiel_bai.core.imports import import_users

    start, run, games = None, None, tuple[str, ...]()
    with common.working():
        for module in imports or ():
            import_users(module)
        for spec in bots or ():
            require_known(spec)
        if subject is not None and not _names_a_folder(subject):
            start, games = _start(subject, number, imports)
        elif number is not None:
            raise InputError(
                "--number picks among the games of a record. Give one, or leave it out."
            )
        elif subject is not None:
            run = WatchedRun(Path(subject))
            games = run.game_names
    site = Site(Menu(games, tuple(bots or ()), tuple(imports or ()), seed), start, run)
    with listening(port) as listener:
        address = address_of(listener)
        print(f"The page is at {address}\nCtrl-C ends it.", flush=True)
        if not no_browser:  # In a thread, since a browser that runs in the terminal would block.
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        serve(site, listener)


def _start(
    subject: str, number: int | None, imports: list[str] | None
) -> "tuple[GameRecord | NamedFile, tuple[str, ...]]":
    """What the page opens on, and its game. The page itself tells of a record's faults."""
    from spiel_bai.apps.web.records import NamedFile
    from spiel_bai.records.formats.books import read_book
    from spiel_bai.records.formats.format import notices
    from spiel_bai.records.saved import is_saved_game
    from spiel_bai.records.start import names_a_game, starting_point

    def opened() -> "GameRecord":
        return starting_point(subject, "", None, imports, number=number, up_to_fault=True)[1]

    path = Path(subject)
    if names_a_game(subject) or is_saved_game(path):
        record = opened()
        return record, _own_games(record)
    with notices():
        book = read_book(path)
        file = NamedFile(path, number or 1, book.fingerprint())
        try:
            return file, _own_games(opened())
        except InputError:
            if len(book) == 1 or file.number > len(book) or not any(book.headings(len(book))):
                raise
    return file, ()  # The page lists the file's other games.


def _own_games(record: "GameRecord") -> tuple[str, ...]:
    """For the page to offer. A handicap game's string has a komi that suits no new game."""
    return () if record.handicap else (record.game,)


def _names_a_folder(subject: str) -> bool:
    """False for a folder that only shares a game's name. True for a mistyped path."""
    import os

    import pyspiel

    if os.path.isdir(subject):  # noqa: PTH112  Path's own raises if the text is long.
        return subject not in pyspiel.registered_names() or Path(subject, "run.json").exists()
    return os.sep in subject and "(" not in subject and not Path(subject).suffix
