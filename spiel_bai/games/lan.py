"""UCI's long algebraic notation, for the games whose moves OpenSpiel can write in it."""

import re
from types import ModuleType

import pyspiel

from spiel_bai.games.protocols import UCIPosition

_FEN_FIELDS = re.compile(r"(?P<position>\S+ [wb] \S+ \S+) \d+ (?P<move>\d+)")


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


def with_counters(fen: str) -> str:
    """Some GUIs leave out the two move counters."""
    return f"{fen} 0 1" if len(fen.split()) == 4 else fen


def fen_to_play_on(state: pyspiel.State) -> str | None:
    """The board of a finished game, without the repetitions and quiet moves that may have drawn it.

    OpenSpiel ends a game where a player might claim a draw, but a GUI may play on.
    """
    fields = _FEN_FIELDS.fullmatch(str(state))
    return fields and f"{fields['position']} 0 {fields['move']}"


def moves_without_mating_material(state: pyspiel.State) -> dict[int, str]:
    """The moves of a chess position that OpenSpiel has drawn for insufficient material.

    Its chess lists none there. Its crazyhouse has no such draw, and the same moves.
    """
    if state.get_game().get_type().short_name != "chess":
        return {}
    twin = pyspiel.load_game("crazyhouse").new_initial_state(fen_to_play_on(state))
    names = [lan_move(pyspiel.crazyhouse, twin, action) for action in twin.legal_actions()]
    return {state.parse_move_to_action(name): name for name in names}
