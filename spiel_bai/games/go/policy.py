"""How a go rollout chooses its moves."""

from spiel_bai.compiled.jit import Words, inlined
from spiel_bai.compiled.rng import random_below
from spiel_bai.games.go.board import (
    EMPTY_COUNT,
    KO,
    MARGIN,
    NO_POINT,
    Board,
    is_in_atari,
    is_legal,
    last_liberty,
    liberty_count,
    move_to_slot,
    neighbours,
)

PASS = NO_POINT


@inlined
def uniform_move(board: Board, player: int, stream: Words) -> int:
    """Any legal move, the pass included."""
    candidates = board.state[EMPTY_COUNT]
    while True:
        slot = random_below(stream, candidates + 1)
        if slot == candidates:
            return PASS
        point = int(board.empty[slot])
        if is_legal(board, point, player):
            return point
        candidates -= 1
        move_to_slot(board, point, candidates)


@inlined
def careful_move(board: Board, player: int, last: int, stream: Words) -> int:
    """Answer an atari at the last move. Or else fill no eye, and pass if only eyes are left."""
    point = PASS if last == PASS else _answer(board, player, last)
    if point != PASS:
        return point
    candidates = board.state[EMPTY_COUNT]
    while candidates:
        point = int(board.empty[random_below(stream, candidates)])
        if is_legal(board, point, player) and not _is_eye(board, point, player):
            return point
        candidates -= 1
        move_to_slot(board, point, candidates)
    return PASS


@inlined
def _answer(board: Board, player: int, last: int) -> int:
    """Capture the last stone, or lead a chain that it has put in atari to two liberties."""
    if is_in_atari(board, last) and last_liberty(board, last) != board.state[KO]:
        return last_liberty(board, last)
    for beside in neighbours(board, last):
        if (board.content[beside] == player) & is_in_atari(board, beside):
            way_out = last_liberty(board, beside)
            if liberty_count(board, way_out) >= 2:
                return way_out
    return PASS


@inlined
def _is_eye(board: Board, point: int, player: int) -> bool:
    """It is false if the opponent has two of its diagonals, or one at the edge."""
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
