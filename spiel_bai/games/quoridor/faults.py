"""What is wrong with OpenSpiel's quoridor once it has more than two players.

It pays players 1 and 2 each other's returns, since `returns` is in the order of moving, which is
0, 2, 1, 3. The bots play for what OpenSpiel pays, as its own MCTS does.

And a pawn that is shut in gets its own square as a pass, which is then misread as a step. That
may throw, crash, or put the pawn where the search for its path never ends.
"""

from collections.abc import Callable

import pyspiel

from spiel_bai.games.quoridor.notation import pawns, size_of, wall

_SWAPPED = "OpenSpiel counts the second and the third player's pawns for each other"
_TRUE_STEPS = {(1, 2): (0, 1), (2, 1): (1, 0)}
"""The squares whose pass has the id of a step, with that step's rows and columns."""


def remark(game: pyspiel.Game) -> str | None:
    return f"{_SWAPPED}, and the bots play to that." if game.num_players() > 2 else None


def reason(end: pyspiel.State) -> str:
    if end.num_players() > 2 and max(end.returns()[1:3]) > 0:
        return f"A pawn has reached the far side, and {_SWAPPED}."
    return "{winner} has reached the far side."


def dead_end(game: pyspiel.Game) -> Callable[[pyspiel.State], bool] | None:
    return _is_shut_in if game.num_players() > 2 else None


def _is_shut_in(state: pyspiel.State) -> bool:
    size = size_of(state.get_game())
    taken, width = pawns(state, size), 2 * size - 1
    row, column = square = taken[state.current_player()]
    if state.legal_actions() != [2 * row * width + 2 * column]:
        return False
    if square not in _TRUE_STEPS:
        return True
    down, right = _TRUE_STEPS[square]
    if max(row + down, column + right) >= size or (row + down, column + right) in taken:
        return True
    way = "h" if down else "v"
    in_the_way = {(square, way), ((row - right, column - down), way)}
    return any(wall(action, size) in in_the_way for action in state.history())
