"""What can be seen of a go move without playing it."""

from spiel_bai.compiled.jit import inlined
from spiel_bai.games.go.board import (
    MARGIN,
    NO_POINT,
    Board,
    as_liberty,
    is_in_atari,
    is_one_point,
    last_liberty,
    liberty_count,
    neighbours,
)


@inlined
def is_eye(board: Board, point: int, player: int) -> bool:
    """An eye is false if the opponent has two of its diagonals, or one at the edge."""
    if liberty_count(board, point):
        return False
    at_edge = opposed = 0
    for beside in neighbours(board, point):
        if board.content[beside] == 1 - player:
            return False
        at_edge |= board.content[beside] == MARGIN
    for row in (point - board.stride, point + board.stride):
        opposed += (board.content[row - 1] == 1 - player) + (board.content[row + 1] == 1 - player)
    return at_edge + opposed < 2


@inlined
def self_atari(board: Board, point: int, player: int) -> int:
    """How many of its own stones a move leaves in atari, if it captures nothing."""
    if liberty_count(board, point) >= 2:
        return 0
    liberties, stones, joined = board.liberties[point], 1, (NO_POINT, NO_POINT, NO_POINT)
    for beside in neighbours(board, point):
        if board.content[beside] == player:
            head = board.head[beside]
            liberties -= as_liberty(point)
            if head not in joined:
                liberties, stones = liberties + board.liberties[head], stones + board.stones[head]
                joined = head, joined[0], joined[1]
        elif board.content[beside] == 1 - player and is_in_atari(board, beside):
            return 0
    return stones if is_one_point(liberties) else 0


@inlined
def counter_capture(board: Board, stone: int) -> int:
    """A move that captures a neighbour of this chain, or NO_POINT."""
    opponent = 1 - board.content[stone]
    for _ in range(board.stones[board.head[stone]]):
        for beside in neighbours(board, stone):
            if board.content[beside] == opponent and is_in_atari(board, beside):
                return last_liberty(board, beside)
        stone = board.link[stone]
    return NO_POINT


@inlined
def is_atari_on(board: Board, point: int, stone: int) -> bool:
    """Whether filling this liberty of a chain leaves it at most one."""
    rest = board.liberties[board.head[stone]]
    for beside in neighbours(board, point):
        rest -= as_liberty(point) * (board.head[beside] == board.head[stone])
    return is_one_point(rest)
