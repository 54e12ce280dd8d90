"""Why a game of the chess family has ended."""

import pyspiel

from spiel_bai.games.shared.fen import board_and_pockets, is_in_check
from spiel_bai.games.shared.lan import QUIET_MOVES
from spiel_bai.games.spec.finish import Finish

_FIFTY_MOVES = 100


def _win(state: pyspiel.State) -> str:
    ranks, side = board_and_pockets(str(state))[0], str(state).split()[1]
    if state.get_game().get_type().short_name == "antichess":
        has_both_colours = ranks not in (ranks.lower(), ranks.upper())
        return f"{{winner}} has no {'move' if has_both_colours else 'piece'} left."
    is_mate = is_in_check(ranks, side) and not state.board().has_legal_moves()
    return "Checkmate." if is_mate else "{winner}'s king has reached the centre."


def _draw(state: pyspiel.State) -> str:
    name = state.get_game().get_type().short_name
    if name != "antichess" and not state.board().has_legal_moves():
        return "Stalemate."
    if int(str(state).split()[QUIET_MOVES]) >= _FIFTY_MOVES:
        return "Fifty moves have passed without a capture or a pawn's move."
    if name == "chess" and not state.is_repetition_draw():
        return "Neither side has the material to mate."
    return "The position has stood three times."


FINISH = Finish(_win, _draw)
