"""Go, played by moving a cursor."""

import pyspiel

from spiel_bai.games.cursor_go import display, notation
from spiel_bai.games.go.display import goban
from spiel_bai.games.spec.finish import Finish
from spiel_bai.games.spec.game_spec import GameSpec


def _draw(state: pyspiel.State) -> str:
    """OpenSpiel plays on after a position has come back, and only then calls the draw."""
    replay, boards = state.get_game().new_initial_state(), []
    for action in state.history():
        is_stone = notation.name(replay, action) not in ("pass", *notation.STEPS)
        replay.apply_action(action)
        if is_stone:
            boards.append(tuple(cell.piece for cell in goban(replay).cells))
    if len(set(boards)) < len(boards):
        return "Both sides passed. A position had come back, which OpenSpiel counts as a draw."
    return "Both sides passed. The areas are level."


SPEC = GameSpec(
    notation=notation.NOTATION,
    board=display.board,
    finish=Finish("Both sides passed, and {winner} has the greater area, with komi.", _draw),
)
