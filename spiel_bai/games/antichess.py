"""Antichess, in which a side may have any number of kings."""

import functools
import re

import pyspiel

from spiel_bai.games.shared.chess_finish import FINISH
from spiel_bai.games.shared.chessboard import board
from spiel_bai.games.shared.fen import FEN, FILES, SETUP, pieces_of, uci_start
from spiel_bai.games.shared.lan import (
    CASTLING,
    EN_PASSANT,
    fen_to_play_on,
    start_fen,
    without_field,
)
from spiel_bai.games.shared.san import algebraic
from spiel_bai.games.spec.game_spec import GameSpec
from spiel_bai.games.spec.protocols import UCIDialect, UCIPosition, plain_position

_ACTIONS_A_SQUARE, _WHITE = 76, 1


def _uci_move(state: pyspiel.State, action: int) -> str:
    """The action has the source, as the mover sees it, and the label has the rest."""
    file, rank = divmod(action // _ACTIONS_A_SQUARE, 8)
    rank = rank if state.current_player() == _WHITE else 7 - rank
    target, promotion = re.findall(r"([a-h][1-8])(?:=(\w))?", state.action_to_string(action))[-1]
    return f"{'abcdefgh'[file]}{rank + 1}{target}{promotion.lower()}"


def _captures_en_passant(state: pyspiel.State) -> list[int]:
    """OpenSpiel does not count these as captures, so they are found with a pawn on their target."""
    ranks, side, _, target, *_ = str(state).split()
    if target == "-":
        return []
    own, enemy = "Pp" if side == "w" else "pP"
    pieces = pieces_of(ranks) | {target: enemy}
    rows = ["".join(pieces.get(file + rank, ".") for file in FILES) for rank in "87654321"]
    twin = state.get_game().new_initial_state(plain_position(rows, "wb".index(side)).fen)
    moves = {action: _uci_move(twin, action) for action in twin.legal_actions()}
    return [a for a, move in moves.items() if move[2:] == target and pieces[move[:2]] == own]


def _uci_actions(state: pyspiel.State) -> list[int]:
    """OpenSpiel does not force a capture en passant, and forbids it if there is another capture."""
    actions, en_passant = list(state.legal_actions()), _captures_en_passant(state)
    if not en_passant or en_passant[0] in actions:
        return en_passant or actions
    return actions + en_passant


def _uci_position(state: pyspiel.State) -> UCIPosition:
    """A position in which each move that an engine finds legal is legal in OpenSpiel too.

    It has only the moves since the last chance to capture en passant, which may have been declined.
    The engine misses no repetition, since a pawn has just moved.
    """
    if not set(_captures_en_passant(state)) <= set(state.legal_actions()):
        return UCIPosition(without_field(str(state), EN_PASSANT))
    game, fen = state.get_game(), start_fen(state)
    replay = game.new_initial_state(fen) if fen else game.new_initial_state()
    position = UCIPosition(str(replay))
    for action in state.history():
        had_en_passant = str(replay).split()[EN_PASSANT] != "-"
        moves = (*position.moves, _uci_move(replay, action))
        replay.apply_action(action)
        position = UCIPosition(str(replay)) if had_en_passant else UCIPosition(position.fen, moves)
    return position


def _uci_start(game: pyspiel.Game, fen: str) -> pyspiel.State:
    """Some GUIs leave the castling rights of chess in the FEN, and engines ignore them."""
    return uci_start(game, without_field(fen, CASTLING) if FEN.match(fen) else fen)


_UCI = UCIDialect(
    lambda game: "antichess", _uci_position, _uci_move, _uci_start, fen_to_play_on, _uci_actions
)

SPEC = GameSpec(
    notation=algebraic(_uci_move),
    board=functools.partial(board, _uci_move),
    finish=FINISH,
    setup=SETUP,
    uci=_UCI,
)
