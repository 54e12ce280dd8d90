"""Why a game of hive has ended."""

import pyspiel

from spiel_bai.games.hive.layout import layout_of
from spiel_bai.games.spec.finish import AT_THE_LIMIT, Finish


def _draw(state: pyspiel.State) -> str:
    if all(map(layout_of(state).is_surrounded, ("wQ", "bQ"))):
        return "Both queens are surrounded."
    if state.move_number() >= state.get_game().max_game_length():
        return AT_THE_LIMIT
    return "The hive has grown past the edge of OpenSpiel's board."


FINISH = Finish("{loser}'s queen is surrounded.", _draw)
