"""Why a game of shogi has ended. OpenSpiel tries its rules in this order."""

import pyspiel

from spiel_bai.games.spec.finish import NO_MOVE, Finish

SKIP_DROPS = False


def _win(state: pyspiel.State) -> str:
    if state.is_repetition_end():
        return "{loser} gave perpetual check."
    if state.board().has_legal_moves(SKIP_DROPS):
        return "{winner}'s king has entered the far ranks, with at least 28 points."
    return "Checkmate." if state.in_check() else NO_MOVE


def _draw(state: pyspiel.State) -> str:
    if state.is_repetition_end():
        return "The position has stood four times."
    return "Both kings have entered the far ranks."


FINISH = Finish(_win, _draw)
