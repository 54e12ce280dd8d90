"""Opens the files that the browser uploads, and writes those it saves. Neither touches the disk.

Like tables.py, this runs in a process of its own.
"""

import dataclasses
from collections.abc import Sequence
from pathlib import Path

from spiel_bai.adapters.faults import game_faults
from spiel_bai.adapters.formats.archives import TextFile
from spiel_bai.adapters.formats.books import Book
from spiel_bai.adapters.game_in_progress import GameInProgress
from spiel_bai.adapters.records import GameRecord
from spiel_bai.adapters.saved import SavedGame, holds_saved_game, parse_saved_game
from spiel_bai.adapters.start import record_in
from spiel_bai.errors import InputError
from spiel_bai.options import checked, whole
from spiel_bai.reports.pgn_files import pgn_of
from spiel_bai.reports.played_games import PlayedGame
from spiel_bai.reports.sgf_files import sgf_of
from spiel_bai.textfiles import decode_text
from spiel_bai.web.menu import Menu
from spiel_bai.web.requests import MOST_ACTIONS
from spiel_bai.web.tables import Json, rules_of, table_of_saved

_ARCHIVES = (b"PK\x03\x04", b"\x1f\x8b")
_FILE = "The file"
"""The browser shows the file's name. We are never told it."""


def opened(menu: Menu, data: bytes, number: object, current_game: object) -> Json:
    """The file's game of that number. A bare list of moves is read as one of the current game."""
    if data.startswith(_ARCHIVES):
        raise InputError("This is an archive. Unpack it, and open a file from it.")
    text = decode_text(data, _FILE)
    if holds_saved_game(text):
        saved, count = parse_saved_game(text, Path(_FILE), menu.game_string), 1
    else:
        book = Book([TextFile(_FILE, text)], Path(_FILE))
        count = len(book)
        index = checked("The game's number", number, whole(1, count)) - 1
        game_string = menu.game_string(book.game_string(index) or current_game)
        saved = SavedGame(record_in(book, index, rules_of(menu, game_string), game_string))
    if len(saved.record.position.actions) > MOST_ACTIONS:
        raise InputError(f"This game has over {MOST_ACTIONS:,} actions. Open a shorter one.")
    record = dataclasses.replace(saved.record, game=menu.game_string(saved.record.game))
    return table_of_saved(menu, dataclasses.replace(saved, record=record)) | {"count": count}


def files_of(
    menu: Menu, record: GameRecord, specs: Sequence[str | None], names: Sequence[str]
) -> dict[str, str]:
    """By suffix, the game in each format that can hold it. A person's spec is None."""
    rules = rules_of(menu, record.game)
    seat = next((seat for seat, spec in enumerate(specs) if spec is None), 0)
    with game_faults(rules):
        result = GameInProgress(rules, record).result()
        record = dataclasses.replace(record, result=record.result or result)
        played = PlayedGame(record, rules, names)
        saved = SavedGame(record, seat, specs[1 - seat])
        texts = {"json": saved.text(), "pgn": pgn_of(played), "sgf": sgf_of(played)}
    return {suffix: text for suffix, text in texts.items() if text is not None}
