"""How a go rollout chooses its moves."""

from spiel_bai.compiled.jit import Words, inlined
from spiel_bai.compiled.machine import stack_words
from spiel_bai.compiled.rng import random_below
from spiel_bai.games.go.board import (
    EMPTY,
    EMPTY_COUNT,
    NO_POINT,
    Board,
    is_in_atari,
    is_legal,
    last_liberty,
    move_to_slot,
    neighbours,
    surroundings,
)
from spiel_bai.games.go.shapes import has_shape
from spiel_bai.games.go.tactics import counter_capture, is_eye, self_atari

PASS = NO_POINT
MOST_REPLIES = 9
_LARGEST_SACRIFICE = 5
"""Stones that may be given up inside an eye, to kill it."""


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
    """Answer an atari at the last move, or else make a shape beside it, or else play anywhere.

    After Gelly, Wang, Munos and Teytaud (see shapes.py), without their search for other captures.
    """
    point, replies = PASS, stack_words(MOST_REPLIES)
    if last != PASS:
        count = atari_replies(board, player, last, replies)
        point = _safe_choice(board, player, replies, count, stream)
        if point == PASS:
            count = _shape_replies(board, last, replies)
            point = _safe_choice(board, player, replies, count, stream)
    return _quiet_move(board, player, stream) if point == PASS else point


@inlined
def atari_replies(board: Board, player: int, last: int, replies: Words) -> int:
    """List the capture of the last stone, and ways out for the chains that it has put in atari."""
    count = 0
    if is_in_atari(board, last):
        replies[0], count = last_liberty(board, last), 1
    for beside in neighbours(board, last):
        if board.content[beside] == player and is_in_atari(board, beside):
            for point in (counter_capture(board, beside), last_liberty(board, beside)):
                replies[count] = point
                count += point != NO_POINT
    return count


@inlined
def _shape_replies(board: Board, last: int, replies: Words) -> int:
    count = 0
    for near in surroundings(board, last):
        if board.content[near] == EMPTY:
            replies[count] = near
            count += has_shape(board, near)
    return count


@inlined
def _safe_choice(board: Board, player: int, points: Words, count: int, stream: Words) -> int:
    """Any of the points that is legal and no self-atari, or else PASS."""
    while count:
        index = random_below(stream, count)
        point = int(points[index])
        if is_legal(board, point, player) and not self_atari(board, point, player):
            return point
        count -= 1
        points[index] = points[count]
    return PASS


@inlined
def _quiet_move(board: Board, player: int, stream: Words) -> int:
    """Any move that fills no eye. Only as a last resort does it put several stones in atari."""
    candidates, last_resort = board.state[EMPTY_COUNT], PASS
    while candidates:
        point = int(board.empty[random_below(stream, candidates)])
        if is_legal(board, point, player) and not is_eye(board, point, player):
            stones = self_atari(board, point, player)
            if stones <= 1:
                return point
            if stones <= _LARGEST_SACRIFICE:
                last_resort = point
        candidates -= 1
        move_to_slot(board, point, candidates)
    return last_resort
