"""All that exists only to read earlier formats of saved games, and of a tournament's games."""

import contextlib
import dataclasses
from collections.abc import Callable

import pyspiel

from spiel_bai.adapters.efg_games import efg_game
from spiel_bai.adapters.game_strings import efg_path
from spiel_bai.core.errors import InputError
from spiel_bai.core.silence import silenced
from spiel_bai.records.game_record import GameRecord, Result

Renumbering = Callable[[list[int]], list[int]]


def upgraded_actions(version: int, game: str, actions: list[int]) -> list[int]:
    """The actions of a saved game of this format version, as today's."""
    return renumbering_from_version_1(game)(actions) if version == 1 else actions


def upgraded_players(
    record: GameRecord, seat: int | None, bot: str | None, loser: int | None
) -> GameRecord:
    """Up to version 3, a saved game had one person's seat, one bot, and who resigned."""
    if seat is not None or bot is not None:
        record = record.seated([None if each == (seat or 0) else bot or "bai" for each in (0, 1)])
    if loser is None:
        return record
    scores = [float(each != loser) for each in (0, 1)]
    return dataclasses.replace(record, result=Result("resigned", scores))


def renumbering_from_version_1(game: str) -> Renumbering:
    """A function that converts a history of this game from format version 1.

    Version 1 has the ids of OpenSpiel's .efg reader, in which equal labels share one. Both readers
    list a node's moves in the file's order. Actions that cannot be converted, as when the file has
    gone, stay as they are, and the code that plays them reports the error.
    """
    with contextlib.suppress(InputError, pyspiel.SpielError, IndexError):
        if (path := efg_path(game)) is not None:
            new = efg_game(path)
            with silenced():
                old = pyspiel.load_game("efg_game", {"filename": str(path)})
            return lambda actions: _renumbered(actions, old, new)
    return lambda actions: actions


def _renumbered(actions: list[int], old: pyspiel.Game, new: pyspiel.Game) -> list[int]:
    before, after = old.new_initial_state(), new.new_initial_state()
    for action in actions:
        if type(action) is not int or action not in before.legal_actions():
            return actions
        after.apply_action(after.legal_actions()[before.legal_actions().index(action)])
        before.apply_action(action)
    return list(after.history())
