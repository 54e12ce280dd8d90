"""What a game can say of a state in which its rules have ended it."""

from collections.abc import Callable, Collection
from typing import NamedTuple

import pyspiel

from spiel_bai.games.spec.board import Board

Reason = str | Callable[[pyspiel.State], str]
"""A sentence, or what makes one. {winner} and {loser} stand for the sides' names."""
WinningLine = Callable[[pyspiel.State, Board, Collection[str]], Collection[str]]
"""From a won state, its pictured board and the last move's cells, to those that show the win."""

NO_MOVE = "{loser} has no move left."
NO_PIECE = "{loser} has no piece left."
AT_THE_LIMIT = "The game has reached OpenSpiel's limit on its length."
FULL_BOARD = "The board is full."


class Finish(NamedTuple):
    win: Reason = ""
    draw: Reason = AT_THE_LIMIT
    line: WinningLine = lambda state, board, last: ()


def by_losers_pieces(
    board: Callable[[pyspiel.State], Board], too_few: str, otherwise: str, few: int = 0
) -> Reason:
    """For a game that is lost by having only `few` pieces, or in one other way."""

    def reason(state: pyspiel.State) -> str:
        end, loser = board(state), int(state.returns()[0] > 0)
        pieces = [*(cell.piece for cell in end.cells), *end.sides[loser].hand]
        left = sum(piece.number for piece in pieces if piece and piece.owner == loser)
        return too_few if left <= few else otherwise

    return reason


def by_score(reason: Reason) -> Finish:
    """For a game that ends in the same way whoever has won."""
    return Finish(reason, reason)
