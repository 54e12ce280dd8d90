"""2048. A board is one word: four bits a cell, row by row, with the exponent of the tile there.

Every slide is made as one to the left, on a board that has been turned for it. A tile that
the last slide made is marked, because OpenSpiel bars a slide that only merges into such tiles.
"""

import pyspiel

from spiel_bai.compiled.interface import CHANCE, game_over
from spiel_bai.compiled.jit import Floats, Words, inlined
from spiel_bai.compiled.machine import (
    count_bits,
    lowest_index,
    shift_down,
    without_lowest,
    wrapping_add,
    wrapping_product,
)
from spiel_bai.compiled.rng import random_below, random_bit
from spiel_bai.compiled.simd import in_any_lane, in_every_lane, store_shares, where
from spiel_bai.games.shared.bitboards import word_of
from spiel_bai.games.spec.kernel import Encoding, Kernel, by_replay
from spiel_bai.games.twenty_forty_eight.scores import greatest_score

BOARD, MERGED, SCORE, PLIES_LEFT, TILES_DUE = range(5)
GOALS, GREATEST_SCORE = range(2)
"""GOALS is a board full of the tile that ends the game."""
UP, RIGHT, DOWN, LEFT = range(4)
_CELLS, _LARGEST_EXPONENT, _FIRST_TILES = 16, 15, 2
_EVERY_CELL, _FIRST_COLUMN = 0x1111_1111_1111_1111, 0x0001_0001_0001_0001
_LAST_COLUMN, _LAST_ROW = _FIRST_COLUMN << 12, 0x1111 << 48
_TILES_A_FOUR = 10
"""One new tile in so many is a 4, and the rest are 2s."""


def encoding(game: pyspiel.Game) -> Encoding | None:
    goal, length = game.get_parameters()["max_tile"], game.max_game_length()
    if goal not in [2**exponent for exponent in range(1, _LARGEST_EXPONENT + 1)]:
        return None
    goals = word_of(bit for bit in range(4 * _CELLS) if goal.bit_length() - 1 >> bit % 4 & 1)
    return by_replay([goals, greatest_score(goal)], [0, 0, 0, length, _FIRST_TILES])


@inlined
def _filled(board: int) -> int:
    """The lowest bit of each cell that is not 0."""
    board |= board >> 2
    return (board | board >> 1) & _EVERY_CELL


@inlined
def _swapped(board: int, mask: int, distance: int) -> int:
    """Exchange the bits of the mask with those so far above them."""
    change = (board ^ shift_down(board, distance)) & mask
    return board ^ change ^ (change << distance)


@inlined
def _transposed(board: int, is_wanted: int) -> int:
    board = _swapped(board, where(is_wanted, 0x0000_F0F0_0000_F0F0, 0), 12)
    return _swapped(board, where(is_wanted, 0x0000_0000_FF00_FF00, 0), 24)


@inlined
def _mirrored(board: int, is_wanted: int) -> int:
    board = _swapped(board, where(is_wanted, 0x0F0F_0F0F_0F0F_0F0F, 0), 4)
    return _swapped(board, where(is_wanted, 0x00FF_00FF_00FF_00FF, 0), 8)


@inlined
def _turned(board: int, is_vertical: int, is_backward: int) -> int:
    return _mirrored(_transposed(board, is_vertical), is_backward)


@inlined
def _twins(board: int) -> int:
    """The tiles that equal their neighbour on the right."""
    return _filled(board) & ~_filled(board ^ (board >> 4)) & ~_LAST_COLUMN


@inlined
def _may_slide_left(board: int, merged: int) -> int:
    gaps = ~_filled(board) & (_filled(board) >> 4) & ~_LAST_COLUMN
    return (gaps | (_twins(board) & ~merged)) != 0


@inlined
def _closed_up(board: int, holes: int) -> int:
    for column in range(2, -1, -1):
        hole = holes & (_FIRST_COLUMN << 4 * column)
        rest_of_row = wrapping_product(hole, 0xFFFF >> 4 * column)
        board = (board & ~rest_of_row) | shift_down(board & rest_of_row, 4)
    return board


@inlined
def _slid_left(board: int) -> tuple[int, int]:
    """The new board, and its merged tiles."""
    board = _closed_up(board, ~_filled(board))
    twins = _twins(board)
    # Of three or four equal tiles, the second is taken by the first, and cannot take the third.
    merges = twins & ~((twins & ~(twins << 4)) << 4)
    board = wrapping_add(board, merges) & ~wrapping_product(merges, 0xF0)
    return _closed_up(board, merges << 4), _closed_up(merges, merges << 4)


@inlined
def _facing(board: int, direction: int) -> int:
    return _turned(board, direction in (UP, DOWN), direction in (RIGHT, DOWN))


@inlined
def _turned_back(board: int, direction: int) -> int:
    return _transposed(_mirrored(board, direction in (RIGHT, DOWN)), direction in (UP, DOWN))


@inlined
def _is_live(constants: Words, board: int, plies_left: int) -> int:
    across = _filled(board ^ (board >> 4)) | _LAST_COLUMN
    down = _filled(board ^ (board >> 16)) | _LAST_ROW
    can_move = (_filled(board) & across & down) != _EVERY_CELL
    return can_move & (_filled(board ^ constants[GOALS]) == _EVERY_CELL) & (plies_left > 0)


@inlined
def _points_in(board: int) -> int:
    """What merging these tiles out of 2s would score."""
    points = board & 0
    for cell in range(_CELLS):
        exponent = (board >> 4 * cell) & 15
        points += where(exponent, (exponent - 1) << exponent, 0)
    return points


@inlined
def _final_score(constants: Words, position: Words, stream: Words, ones: int) -> tuple[int, int]:
    """A rollout in each lane of `ones`; and the steps that the longest took.

    A direction that moves nothing is drawn again. The board is never turned back, since random play
    does not care which way it lies.
    """
    board, left = ones * position[BOARD], ones * position[PLIES_LEFT]
    merged, due, is_live, steps = ones * position[MERGED], ones * position[TILES_DUE], ones, 0
    score = ones * (position[SCORE] - _points_in(position[BOARD]))
    while in_any_lane(is_live):
        luck = random_below(stream, 4 * _TILES_A_FOUR * ones)
        board, merged = _turned(board, luck & 1, luck & 2), _turned(merged, luck & 1, luck & 2)
        moves = is_live & (due == 0) & _may_slide_left(board, merged)
        slid, made = _slid_left(board)
        board, merged = where(moves, slid, board), where(moves, made, merged)
        due, is_four = where(is_live, due + moves, 0), luck < 4
        cell = random_bit(stream, where(due, _EVERY_CELL & ~_filled(board), 1))
        board |= where(due, cell << is_four, 0)
        score -= where(due, 4 * is_four, 0)  # A new 4 was not merged, and scores nothing.
        left, due, steps = left - moves - (due > 0), due - (due > 0), steps + 1
        is_live = is_live & _is_live(constants, board, left)
    return score + _points_in(board), steps


def legal(constants: Words, position: Words, actions: Words, chances: Floats) -> int:
    board, count = position[BOARD], 0
    if not position[TILES_DUE]:
        for direction in range(4):
            actions[count] = direction
            count += _may_slide_left(
                _facing(board, direction), _facing(position[MERGED], direction)
            )
        return count
    empty = _EVERY_CELL & ~_filled(board)
    four = 1 / (_TILES_A_FOUR * count_bits(empty))
    while empty:
        actions[count], chances[count] = lowest_index(empty) // 2, (_TILES_A_FOUR - 1) * four
        actions[count + 1], chances[count + 1] = actions[count] + 1, four
        empty, count = without_lowest(empty), count + 2
    return count


def play(constants: Words, position: Words, action: int, outcome: Floats) -> int:
    board = position[BOARD]
    if position[TILES_DUE]:
        position[BOARD] |= (1 + (action & 1)) << 4 * (action >> 1)
        position[TILES_DUE] -= 1
    else:
        slid, merged = _slid_left(_facing(board, action))
        position[BOARD], position[MERGED] = _turned_back(slid, action), _turned_back(merged, action)
        position[SCORE] += _points_in(slid) - _points_in(board)
        position[TILES_DUE] = 1
    position[PLIES_LEFT] -= 1
    if not _is_live(constants, position[BOARD], position[PLIES_LEFT]):
        return game_over(outcome, position[SCORE] / constants[GREATEST_SCORE])
    return CHANCE if position[TILES_DUE] else 0


def rollout(
    constants: Words,
    position: Words,
    stream: Words,
    policy: int,
    wants: int,
    plies: Words,
    marks: Words,
) -> float:
    score, steps = _final_score(constants, position, stream, 1)
    plies[0] += steps
    return float(score / constants[GREATEST_SCORE])


def simd_rollouts(
    constants: Words, position: Words, stream: Words, values: Floats, start: int
) -> int:
    scores, _ = _final_score(constants, position, stream, in_every_lane(1))
    return store_shares(values, start, scores, constants[GREATEST_SCORE])


KERNEL = Kernel(
    encoding, legal, play, rollout, simd_rollouts, has_sudden_wins=False, typical_rate=4e5
)
