"""From the arguments of `run_tournament` to the run that they begin, or resume."""

import dataclasses
import os
from pathlib import Path
from typing import Any, NamedTuple

import pyspiel

from spiel_bai.adapters.own_dice import samples_chance
from spiel_bai.core.errors import InputError, unknown
from spiel_bai.core.native import game_name
from spiel_bai.core.options import fields_of
from spiel_bai.records.formats.books import Book, read_book
from spiel_bai.records.positions import parse_position
from spiel_bai.tournament.book_openings import (
    SMALL_BOOK,
    LargeBook,
    ListedOpenings,
    Skipped,
    checked_whole,
)
from spiel_bai.tournament.entrants import Entrants, entered
from spiel_bai.tournament.migrations.openings import old_position
from spiel_bai.tournament.migrations.resuming import old_run
from spiel_bai.tournament.openings import Openings
from spiel_bai.tournament.run_file import default_folder, read_settings, read_skipped
from spiel_bai.tournament.schedule import Schedule
from spiel_bai.tournament.settings import OF_OBJECTS, Settings, with_opening_order


class Plan(NamedTuple):
    settings: Settings
    entrants: Entrants
    folder: Path
    schedule: Schedule
    skipped: list[Skipped]
    """It grows as the schedule meets bad entries of a large book."""
    warnings: tuple[str, ...]


def planned(
    games: Any, bots: Any, options: dict[str, Any], out: str | os.PathLike[str] | None
) -> Plan:
    if name := next((name for name in OF_OBJECTS if name in options), None):
        raise unknown("tournament option", name, fields_of(Settings).keys() - OF_OBJECTS)
    book, out = None, None if out is None else Path(out)
    if isinstance(options.get("openings"), str | os.PathLike):
        book = read_book(Path(options["openings"]))
        options = options | {"openings": None, "book_fingerprint": book.fingerprint()}
    settings, entrants = entered(games, bots, options)
    _require_visible_dice(settings, entrants.games)
    old = old_run(settings, entrants.objects, book, out)
    settings, warnings = old or (with_opening_order(settings), ())
    folder = default_folder(settings) if out is None else out
    skipped = read_skipped(folder)
    openings = _openings(settings, book, entrants.games[0], skipped)
    settings = dataclasses.replace(
        settings, shared_openings=_must_share(settings, openings, folder)
    )
    schedule = Schedule(settings, entrants, openings)
    return Plan(settings, entrants, folder, schedule, skipped, warnings)


def _require_visible_dice(settings: Settings, games: list[pyspiel.Game]) -> None:
    if settings.openings or settings.book_fingerprint or settings.opening_plies:
        for game in filter(samples_chance, games):
            raise InputError(
                f"{game_name(game)} rolls its own dice, so a list of moves does not give a "
                "position. Leave out openings and opening_plies."
            )


def _must_share(settings: Settings, book: Openings | LargeBook | None, folder: Path) -> bool:
    """Whether the book is too short to give each pairing its own. A run keeps its first answer."""
    if (folder / "run.json").is_file():
        return read_settings(folder).shared_openings
    pairings = len(settings.pairings())
    return pairings > 1 and book is not None and not book.has(pairings * settings.pair_count)


def _openings(
    settings: Settings, book: Book | None, game: pyspiel.Game, skipped: list[Skipped]
) -> Openings | LargeBook | None:
    if settings.openings:
        read = old_position if settings.old_notation else parse_position
        return checked_whole(ListedOpenings(settings.openings, read), game, settings, skipped)
    if book is None:
        return None
    if sum(len(file.text) for file in book.files) <= SMALL_BOOK:
        return checked_whole(book, game, settings, skipped)
    return LargeBook(book, game, settings, skipped)
