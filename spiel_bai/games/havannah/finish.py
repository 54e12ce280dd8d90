"""Which figure has won a game of havannah."""

import pyspiel

from spiel_bai.games.havannah.display import board, hexagons_of
from spiel_bai.games.shared.winning_lines import last_chain
from spiel_bai.games.spec.finish import FULL_BOARD, Finish


def _sides_at(action: int, size: int) -> frozenset[int]:
    """The sides that a cell lies on. A corner lies on two."""
    (row, column), far = divmod(action, 2 * size - 1), size - 1
    distances = (
        row,
        column,
        2 * far - row,
        2 * far - column,
        far + row - column,
        far - row + column,
    )
    return frozenset(side for side, distance in enumerate(distances) if distance == 0)


def _win(state: pyspiel.State) -> str:
    hexagons, size = hexagons_of(state), state.get_game().get_parameters()["board_size"]
    chain = last_chain(state, board(state), [hexagons.name(state.history()[-1])])
    cells = (action for action in state.history() if hexagons.name(action) in chain)
    touched = [len(sides) for sides in {_sides_at(cell, size) for cell in cells}]
    figure = "bridge" if touched.count(2) >= 2 else "fork" if touched.count(1) >= 3 else "ring"
    return f"{{winner}} has made a {figure}."


FINISH = Finish(_win, FULL_BOARD, last_chain)
