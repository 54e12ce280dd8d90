"""A record in each format that can hold it."""

import contextlib

import pyspiel

from spiel_bai.core.errors import InputError
from spiel_bai.records.formats.books import reading_of
from spiel_bai.records.game_record import GameRecord
from spiel_bai.records.positions import Position
from spiel_bai.records.saved import saved_text
from spiel_bai.records.writing.moves import moves_from
from spiel_bai.records.writing.pgn import branched_pgn, new_pgn
from spiel_bai.records.writing.sgf import branched_sgf, new_sgf

SAVED = "json"
HOLDS = {
    "pgn": "PGN holds chess, chess960, crazyhouse and antichess, by their usual rules",
    "sgf": "SGF holds go and hex",
    "mat": "A .mat file is written only for a game that came from one, and is unchanged",
    "epd": "EPD is written only for a position that came from it, and is unchanged",
}
"""By suffix, which games the formats of other programs are written for."""
_NEW = {"pgn": new_pgn, "sgf": new_sgf}
_BRANCHED = {"pgn": branched_pgn, "sgf": branched_sgf}


def text_as(suffix: str, game: pyspiel.Game, record: GameRecord) -> str | None:
    """None if that format cannot hold the game.

    A game that came in that format is written as it came. If it has been played on, the new moves
    become the main line, and those that they replace a variation.
    """
    if suffix == SAVED:
        return saved_text(record)
    source = record.source
    if source is None or source.format != suffix:
        return _NEW[suffix](game, record) if suffix in _NEW else None
    reading = reading_of(game, source)
    if _only_rolled(game, reading.position, record) and not record.is_resigned:
        return source.text
    return _BRANCHED[suffix](game, record, source.text, reading) if suffix in _BRANCHED else None


def _only_rolled(game: pyspiel.Game, opened: Position, record: GameRecord) -> bool:
    """Dice are rolled as soon as a game is opened, which is no change of the person's."""
    plies, now = len(opened.actions), record.position
    if now._replace(actions=now.actions[:plies]) != opened:
        return False
    return next(moves_from(plies, game, record), None) is None


def texts_of(game: pyspiel.Game, record: GameRecord) -> dict[str, str]:
    """By suffix. A source that was damaged in its saved game does not stop the other formats."""
    texts = {}
    for suffix in (SAVED, *HOLDS):
        with contextlib.suppress(InputError):
            if (text := text_as(suffix, game, record)) is not None:
                texts[suffix] = text
    return texts
