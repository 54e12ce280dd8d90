"""Crazyhouse."""

import functools

import pyspiel

from spiel_bai.core.errors import InputError
from spiel_bai.games.shared.chess_finish import FINISH
from spiel_bai.games.shared.chessboard import board
from spiel_bai.games.shared.fen import PROMOTED, SETUP, uci_start
from spiel_bai.games.shared.lan import fen_to_play_on, lan_move, lan_position
from spiel_bai.games.shared.san import algebraic
from spiel_bai.games.spec.game_spec import GameSpec, in_pairs
from spiel_bai.games.spec.protocols import UCIDialect, UCIPosition

_USUAL_RULES = {"insanity": 1, "king_of_hill": False, "sticky_promotions": False}
_uci_move = functools.partial(lan_move, pyspiel.crazyhouse)


def _uci_variant(game: pyspiel.Game) -> str:
    for name, usual in _USUAL_RULES.items():
        if game.get_parameters()[name] != usual:
            raise InputError(f"UCI has no crazyhouse with {name}. Leave that parameter out.")
    return "crazyhouse"


def _uci_position(state: pyspiel.State) -> UCIPosition:
    fen, moves = lan_position(pyspiel.crazyhouse, state)
    ranks, rest = fen.split(" ", 1)
    return UCIPosition(f"{ranks.translate(str.maketrans(PROMOTED))} {rest}", moves)


# Pawn, knight, bishop, rook and queen. On the board they come in the other order, then promoted.
_HELD = (1.0, 2.0, 2.0, 2.5, 4.5)
_BOARD = in_pairs(0, *_HELD[::-1], 4, 2, 1.5, 1.5)

SPEC = GameSpec(
    piece_values=(*_BOARD, *[0] * 8, *(-value for value in _HELD), *_HELD),
    notation=algebraic(_uci_move, drop_mark="@"),
    board=functools.partial(board, _uci_move),
    finish=FINISH,
    setup=SETUP,
    uci=UCIDialect(_uci_variant, _uci_position, _uci_move, uci_start, fen_to_play_on),
)
