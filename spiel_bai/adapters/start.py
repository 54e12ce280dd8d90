"""From what a user typed to the game and the position that they name."""

import dataclasses
from collections.abc import Iterable
from pathlib import Path

import pyspiel

from spiel_bai.adapters.faults import game_faults
from spiel_bai.adapters.loading import supported_game
from spiel_bai.adapters.notation import apply_moves
from spiel_bai.adapters.positions import is_fen, parse_position
from spiel_bai.adapters.records import GameRecord
from spiel_bai.adapters.saved import SavedGame, is_saved_game, read_saved_game
from spiel_bai.errors import InputError
from spiel_bai.shown import counted


def names_a_file(argument: str, *suffixes: str) -> bool:
    """Whether an argument is a file's path, and not a game string or an .efg game."""
    name = argument.strip().lower()
    if name.endswith((".efg", ")")):
        return False
    return name.endswith(suffixes) or (
        name not in pyspiel.registered_names() and len(name) < 250 and Path(argument).is_file()
    )


def starting_point(
    argument: str, moves: str, fen: str | None, imports: Iterable[str] | None
) -> tuple[pyspiel.Game, SavedGame]:
    """A game string or a saved game, with any further moves played."""
    is_problem = argument.lower().endswith((".csv", ".tsv", ".json"))
    if not names_a_file(argument, ".json") or (is_problem and not is_saved_game(Path(argument))):
        game = supported_game(argument, imports)
        if fen is not None and not is_fen(fen):
            raise InputError("That is not a FEN. Give the board, mover, castling and en passant.")
        with game_faults(game):
            position = parse_position(game, moves if fen is None else f"{fen} {moves}")
        return game, SavedGame(GameRecord(argument, position))
    if fen is not None:
        raise InputError("A saved game has its own start. Leave out --fen.")
    saved = read_saved_game(Path(argument))
    game, before = supported_game(saved.record.game, imports), saved.record.position
    further = apply_moves(before.state(game), moves)
    position = before._replace(actions=(*before.actions, *further))
    return game, dataclasses.replace(saved, record=GameRecord(saved.record.game, position))


def position_title(state: pyspiel.State, game_name: str) -> str:
    if plies := len(state.history()):
        return f"{game_name} after {counted(plies, 'move')}"
    with game_faults(state.get_game()):
        is_set_up = str(state) != str(state.get_game().new_initial_state())
    return f"{game_name} from a given position" if is_set_up else game_name
