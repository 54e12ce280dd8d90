"""Opens files, and writes those that the browser saves. Like tables.py, it has its own process.

An upload and the file that the command line names are opened alike.
"""

import dataclasses
import functools
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from spiel_bai.adapters.faults import game_faults
from spiel_bai.apps.web.menu import Menu
from spiel_bai.apps.web.requests import MOST_ACTIONS
from spiel_bai.apps.web.tables import rules_of, table_of
from spiel_bai.core.errors import InputError
from spiel_bai.core.options import checked, whole
from spiel_bai.core.textfiles import decode_text, parse_json
from spiel_bai.records.formats.archives import ARCHIVE_STARTS, TextFile
from spiel_bai.records.formats.books import Book, read_book
from spiel_bai.records.formats.format import notice, notices
from spiel_bai.records.game_in_progress import GameInProgress
from spiel_bai.records.game_record import GameRecord, Result
from spiel_bai.records.saved import holds_saved_game, record_from, require_seats
from spiel_bai.records.start import record_in, tell_of_source
from spiel_bai.records.writing.files import texts_of
from spiel_bai.reports.frames import Json

_FILE = Path("The file")
"""The browser shows the file's name. We are never told it."""
_LISTED_GAMES = 1_000


class NamedFile(NamedTuple):
    """A file of records that the command line named."""

    path: Path
    number: int
    fingerprint: str


def opened(menu: Menu, data: bytes, number: object, current_game: object) -> Json:
    """The file's game of that number. A bare list of moves is read as one of the current game."""
    if data.startswith(ARCHIVE_STARTS):
        raise InputError("This is an archive. Unpack it, and open a file from it.")
    text = decode_text(data, _FILE)
    if holds_saved_game(text):
        record = record_from(parse_json(text, _FILE), _FILE, menu.game_string)
        return table_of_saved(menu, _within_limits(menu, record))
    return _from_book(menu, lambda: Book([TextFile(str(_FILE), text)], _FILE), number, current_game)


def table_of_saved(menu: Menu, record: GameRecord) -> Json:
    require_seats(rules := rules_of(menu, record.game), record, _FILE)
    with notices() as told:
        tell_of_source(rules, record)
    return table_of(menu, record) | {"caveat": " ".join(told)}


def named(menu: Menu, file: NamedFile, number: object) -> Json:
    def book() -> Book:
        book, told = _named_book(file)
        for message in told:
            notice(message)
        return book

    return _from_book(menu, book, number or file.number, None)


@functools.cache
def _named_book(file: NamedFile) -> tuple[Book, list[str]]:
    with notices() as told:
        return read_book(file.path), told


def _from_book(menu: Menu, read: Callable[[], Book], number: object, current_game: object) -> Json:
    """`games` lists the file's. If there are several, a bad one gives `error`."""
    with notices() as told:
        book = read()
        index = checked("The game's number", number, whole(1, len(book))) - 1
        try:
            game_string = menu.game_string(book.game_string(index) or current_game)
            record = record_in(book, index, rules_of(menu, game_string), game_string)
            table = table_of(menu, _within_limits(menu, record))
        except InputError as error:
            if len(book) == 1:
                raise
            table = {"error": str(error)}
    games = {"count": len(book), "number": index + 1, "headings": [*book.headings(_LISTED_GAMES)]}
    return table | {"games": games, "caveat": " ".join(told)}


def _within_limits(menu: Menu, record: GameRecord) -> GameRecord:
    if len(record.position.actions) > MOST_ACTIONS:
        raise InputError(f"This game has over {MOST_ACTIONS:,} actions. Open a shorter one.")
    return dataclasses.replace(record, game=menu.game_string(record.game))


def files_of(menu: Menu, record: GameRecord, resigned: int | None) -> dict[str, str]:
    """By suffix, the game in each format that can hold it. `resigned` is a seat that gave up."""
    require_seats(rules := rules_of(menu, record.game), record, Path("The request"))
    if record.is_resigned != (resigned is not None):
        result = None if resigned is None else Result.resigned(rules, resigned)
        record = dataclasses.replace(record, result=result)
    with game_faults(rules):
        return texts_of(rules, GameInProgress(rules, record).record())
