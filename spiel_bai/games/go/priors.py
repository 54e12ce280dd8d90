"""How promising a go move looks before any rollout, as a weight. A plain move has 1."""

from spiel_bai.compiled.jit import Floats, inlined
from spiel_bai.compiled.machine import stack_words
from spiel_bai.games.go.board import EMPTY, Board, is_in_atari, is_legal, neighbours
from spiel_bai.games.go.policy import MOST_REPLIES, PASS, atari_replies
from spiel_bai.games.go.shapes import has_shape
from spiel_bai.games.go.tactics import is_atari_on, is_eye, self_atari

_FUTILE = 0.05
"""For a pass, and for a move that fills an eye or gives stones away."""
_THROW_IN = 0.2
# Factors, which multiply.
_CAPTURE, _RESCUE, _ATARI, _ATARI_REPLY, _SHAPE, _NEAR = 4.0, 3.0, 1.5, 2.0, 2.0, 2.0
_IN_THE_OPEN = (0.1, 0.3, 1.5)
"""On the first line, the second, and any other."""


@inlined
def weigh_moves(board: Board, player: int, last: int, weights: Floats) -> None:
    """The legal points in rising order, and then the pass."""
    replies, count = stack_words(MOST_REPLIES), 0
    reply_count = 0 if last == PASS else atari_replies(board, player, last, replies)
    for point in range(board.stride * board.stride):
        if board.content[point] == EMPTY and is_legal(board, point, player):
            weights[count] = _weight(board, point, player, last)
            for index in range(reply_count):
                weights[count] *= _ATARI_REPLY if replies[index] == point else 1.0
            count += 1
    weights[count] = _FUTILE


@inlined
def _weight(board: Board, point: int, player: int, last: int) -> float:
    stones = self_atari(board, point, player)
    if stones or is_eye(board, point, player):
        return _THROW_IN if stones == 1 else _FUTILE
    is_shape = has_shape(board, point)
    weight = _SHAPE if is_shape else 1.0
    for beside in neighbours(board, point):
        if board.content[beside] == player and is_in_atari(board, beside):
            weight *= _RESCUE
        elif board.content[beside] == 1 - player:
            if is_in_atari(board, beside):
                weight *= _CAPTURE
            elif is_atari_on(board, point, beside):
                weight *= _ATARI
    row, column = divmod(point, board.stride)
    rows, columns = abs(row - last // board.stride), abs(column - last % board.stride)
    if last != PASS and rows + columns <= 2:
        weight *= _NEAR * (_SHAPE if is_shape and max(rows, columns) == 1 else 1.0)
    if _is_in_the_open(board, row, column):
        line = min(row, column, board.stride - row, board.stride - column, 3)
        weight *= _IN_THE_OPEN[line - 1]
    return weight


@inlined
def _is_in_the_open(board: Board, row: int, column: int) -> bool:
    """Whether no stone is within two steps."""
    for near in range(max(row - 2, 1), min(row + 3, board.stride)):
        reach = 2 - abs(near - row)
        for across in range(max(column - reach, 1), min(column + reach + 1, board.stride)):
            if board.content[near * board.stride + across] != EMPTY:
                return False
    return True
