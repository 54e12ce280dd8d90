"""Checkers on the dark squares alone, with spare ones at the side so that no move wraps round.

OpenSpiel's action is 8 * square + 2 * direction + captures. The directions go clockwise from up and
to the left, player 0 moves up, and each jump of a chain is an action.
"""

import itertools
from typing import NamedTuple

import pyspiel

from spiel_bai.compiled.interface import game_over, win_for
from spiel_bai.compiled.jit import Floats, Words, inlined
from spiel_bai.compiled.machine import lowest_index, shift_down, without_lowest
from spiel_bai.compiled.rng import random_bit_among
from spiel_bai.compiled.simd import in_any_lane, in_every_lane, store_shares, where
from spiel_bai.games.shared.bitboards import thermometer, turned_round, word_of
from spiel_bai.games.spec.kernel import Encoding, Inputs, Kernel, by_replay

# A step down is SHORT to the left and LONG to the right. CROWNING has a row for each player.
SHORT, LONG, CELLS, CROWNING = range(4)
SQUARE_OF_BIT = CROWNING + 2
BIT_OF_SQUARE = SQUARE_OF_BIT + 64
_QUIET_LIMIT = 40

_Sets = tuple[int, int, int, int]


class _Board(NamedTuple):
    """A position has the same words, in this order."""

    own: int
    other: int
    player: int
    kings: int
    quiet_moves: int
    jumper: int
    """The piece that must jump again, or 0."""


def encoding(game: pyspiel.Game) -> Encoding | None:
    parameters = game.get_parameters()
    rows, columns = parameters["rows"], parameters["columns"]
    stride = columns + 1 | 1
    # OpenSpiel loses track of a jumping piece on a board that is wider than it is high.
    if not 2 <= columns <= rows or rows * stride > 128:
        return None
    places = itertools.product(range(rows), range(columns))
    bits = {r * columns + c: (r * stride + c) // 2 for r, c in places if (r + c) % 2}

    def in_rows(first: int, end: int) -> int:
        return word_of(bit for square, bit in bits.items() if first <= square // columns < end)

    squares = {bit: square for square, bit in bits.items()}
    constants = [
        stride // 2,
        stride // 2 + 1,
        in_rows(0, rows),
        in_rows(0, 1),
        in_rows(rows - 1, rows),
    ]
    constants += [squares.get(bit, 0) for bit in range(64)]
    constants += [bits.get(square, 0) for square in range(rows * columns)]
    return by_replay(constants, [in_rows(max(rows - 3, 3), rows), in_rows(0, 3), 0, 0, 0, 0])


@inlined
def _read(position: Words, one: int) -> _Board:
    """The board as scalars if `one` is 1, or as SIMD vectors if it is a vector of ones."""
    return _Board(
        position[0] * one,
        position[1] * one,
        position[2] * one,
        position[3] * one,
        position[4] * one,
        position[5] * one,
    )


@inlined
def _leading_to(constants: Words, cells: _Sets) -> _Sets:
    """For each direction, where a step onto its cells starts."""
    short, long = constants[SHORT], constants[LONG]
    return (
        cells[0] << long,
        cells[1] << short,
        shift_down(cells[2], long),
        shift_down(cells[3], short),
    )


@inlined
def _moves(constants: Words, board: _Board) -> tuple[_Sets, int]:
    """The pieces that can move in each direction, and whether they capture, which is compulsory."""
    pieces, other = where(board.jumper, board.jumper, board.own), board.other
    up = where(board.player, pieces & board.kings, pieces)
    down = where(board.player, pieces, pieces & board.kings)
    free = constants[CELLS] & ~(board.own | other)
    a, b, c, d = _leading_to(constants, (free, free, free, free))
    e, f, g, h = _leading_to(constants, (a & other, b & other, c & other, d & other))
    captures = up & (e | f) | down & (g | h) != 0
    a, b = where(captures, e, a), where(captures, f, b)
    c, d = where(captures, g, c), where(captures, h, d)
    return (up & a, up & b, down & c, down & d), captures


@inlined
def _step(constants: Words, piece: int, direction: int) -> int:
    distance = where(direction & 1, constants[SHORT], constants[LONG])
    return where(direction & 2, piece << distance, shift_down(piece, distance))


@inlined
def _after(constants: Words, board: _Board, piece: int, direction: int, captures: int) -> _Board:
    """Being crowned ends a chain of jumps."""
    beside = _step(constants, piece, direction)
    target = where(captures, _step(constants, beside, direction), beside)
    own, other = board.own ^ piece | target, board.other & ~beside
    crowned = target & where(board.player, constants[CROWNING + 1], constants[CROWNING])
    kings = board.kings & ~(piece | beside) | where(board.kings & piece, target, crowned)
    may_go_on = where(board.kings & piece, captures, where(crowned, 0, captures))
    _, jumps = _moves(constants, _Board(own, other, board.player, kings, board.quiet_moves, target))
    again = may_go_on & jumps
    return _Board(
        where(again, own, other),
        where(again, other, own),
        board.player ^ 1 ^ again,
        kings,
        where(captures, 0, board.quiet_moves + 1),
        where(again, target, 0),
    )


@inlined
def _uniform_halves(
    constants: Words, position: Words, stream: Words, is_live: int
) -> tuple[int, int]:
    """Twice a rollout's value, in as many lanes as `is_live` has; and the longest game's plies."""
    board, halves, plies = _read(position, is_live), 1, 0
    while in_any_lane(is_live):
        moves, captures = _moves(constants, board)
        direction, piece = random_bit_among(stream, moves)
        halves = where(where(piece, 0, is_live), 2 * board.player, halves)
        board, plies = _after(constants, board, piece, direction, captures), plies + 1
        is_live &= (piece != 0) & (board.quiet_moves < _QUIET_LIMIT)
    return halves, plies


def legal(constants: Words, position: Words, actions: Words, chances: Floats) -> int:
    (moves, captures), count = _moves(constants, _read(position, 1)), 0
    pieces = moves[0] | moves[1] | moves[2] | moves[3]
    while pieces:
        bit = lowest_index(pieces)
        for direction in range(4):
            if moves[direction] >> bit & 1:
                actions[count] = 8 * constants[SQUARE_OF_BIT + bit] + 2 * direction + captures
                count += 1
        pieces = without_lowest(pieces)
    return count


def play(constants: Words, position: Words, action: int, outcome: Floats) -> int:
    piece = 1 << constants[BIT_OF_SQUARE + (action >> 3)]
    board = _after(constants, _read(position, 1), piece, action >> 1 & 3, action & 1)
    for word in range(len(board)):
        position[word] = board[word]
    if board.quiet_moves >= _QUIET_LIMIT:
        return game_over(outcome, 0.5)
    a, b, c, d = _moves(constants, board)[0]
    return board.player if a | b | c | d else game_over(outcome, win_for(1 - board.player))


def rollout(
    constants: Words,
    position: Words,
    stream: Words,
    policy: int,
    wants: int,
    plies: Words,
    marks: Words,
) -> float:
    halves, played = _uniform_halves(constants, position, stream, 1)
    plies[0] += played
    return halves / 2


def simd_rollouts(
    constants: Words, position: Words, stream: Words, values: Floats, start: int
) -> int:
    halves, _ = _uniform_halves(constants, position, stream, in_every_lane(1))
    return store_shares(values, start, halves, 2)


def inputs(constants: Words, position: Words, bits: Words) -> int:
    """Each side's men and kings, the piece that must jump again, and how near the draw is."""
    board = _read(position, 1)
    bits[0], bits[1] = board.own & ~board.kings, board.other & ~board.kings
    bits[2], bits[3], bits[4] = board.own & board.kings, board.other & board.kings, board.jumper
    for word in range(5 * board.player):
        bits[word] = turned_round(bits[word], constants[CELLS])
    bits[5] = thermometer(board.quiet_moves >> 2)
    return board.player


KERNEL = Kernel(encoding, legal, play, rollout, simd_rollouts, inputs=Inputs(inputs, 6))
