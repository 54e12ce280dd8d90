"""Antichess, in which a side may have any number of kings."""

import functools
import re

import pyspiel

from spiel_bai.games.chessboard import board
from spiel_bai.games.fen import SETUP
from spiel_bai.games.home import Home
from spiel_bai.games.protocols import UCIDialect, UCIPosition
from spiel_bai.games.san import algebraic

_ACTIONS_A_SQUARE, _WHITE = 76, 1


def _uci_move(state: pyspiel.State, action: int) -> str:
    """The action has the source, as the mover sees it, and the label has the rest."""
    file, rank = divmod(action // _ACTIONS_A_SQUARE, 8)
    rank = rank if state.current_player() == _WHITE else 7 - rank
    target, promotion = re.findall(r"([a-h][1-8])(?:=(\w))?", state.action_to_string(action))[-1]
    return f"{'abcdefgh'[file]}{rank + 1}{target}{promotion.lower()}"


def _uci_position(state: pyspiel.State) -> UCIPosition:
    """The position, with only the moves since the last chance to capture en passant.

    OpenSpiel lets a player decline that capture, and an engine would stop reading at such a move.
    The engine misses no repetition, since a pawn has just moved.
    """
    game, fen = state.get_game(), state.serialize().splitlines()[0].removeprefix("FEN:").strip()
    replay = game.new_initial_state(fen) if fen else game.new_initial_state()
    position = UCIPosition(str(replay))
    for action in state.history():
        had_en_passant = str(replay).split()[3] != "-"
        moves = (*position.moves, _uci_move(replay, action))
        replay.apply_action(action)
        position = UCIPosition(str(replay)) if had_en_passant else UCIPosition(position.fen, moves)
    return position


HOME = Home(
    notation=algebraic(_uci_move),
    board=functools.partial(board, _uci_move),
    setup=SETUP,
    uci=UCIDialect(lambda game: "antichess", _uci_position, _uci_move),
)
