"""UCI's long algebraic notation, for the games whose moves OpenSpiel can write in it."""

from types import ModuleType

import pyspiel

from spiel_bai.games.protocols import UCIPosition


def is_chess960(game: pyspiel.Game) -> bool:
    return bool(game.get_parameters().get("chess960"))


def lan_move(rules: ModuleType, state: pyspiel.State, action: int) -> str:
    """`rules` is the game's module in pyspiel."""
    board = state.board()
    return str(rules.action_to_move(action, board).to_lan(is_chess960(state.get_game()), board))


def lan_position(rules: ModuleType, state: pyspiel.State) -> UCIPosition:
    """With all of the moves, so that the engine knows of repetitions."""
    game, fen, moves = state.get_game(), state.start_fen(), state.moves_history()
    if not is_chess960(game):
        return UCIPosition(fen, tuple(move.to_lan() for move in moves))
    # There, castling is written by its rook, which only the board of the time shows.
    replay, names = game.new_initial_state(fen), []
    for move in moves:
        names.append(move.to_lan(True, replay.board()))
        replay.apply_action(rules.move_to_action(move))
    return UCIPosition(fen, tuple(names))
