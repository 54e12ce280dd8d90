"""Connect four on one word a player.

A column takes rows + 1 bits, bottom first. The spare bit on top keeps lines from wrapping round.
"""

import pyspiel

from spiel_bai.compiled.interface import CAREFUL, game_over, win_for
from spiel_bai.compiled.jit import Floats, Words, inlined
from spiel_bai.compiled.machine import (
    count_bits,
    lowest_index,
    shift_down,
    without_lowest,
    wrapping_add,
)
from spiel_bai.compiled.rng import mixed, random_bit, random_word
from spiel_bai.compiled.simd import in_any_lane, in_every_lane, lane_numbers, store_shares, where
from spiel_bai.games.shared.bitboards import MOVER, word_of
from spiel_bai.games.spec.kernel import Encoding, Inputs, Kernel

STRIDE, BOTTOM, CELLS = range(3)
# A SIMD rollout samples several columns from one random word. It reads the word as a fixed-point
# fraction and multiplies it by `columns`: the whole part is a column, and the rest is used again.
_FRACTION_BITS, _COLUMNS_PER_WORD = 57, 5
_SMALL = 31
"""Masking the stride with this shows the compiler that it is small, so that multiplying lanes by it
takes one instruction."""


def encoding(game: pyspiel.Game) -> Encoding | None:
    parameters = game.get_parameters()
    rows, columns = parameters["rows"], parameters["columns"]
    stride = rows + 1
    if parameters["x_in_row"] != 4 or not (1 <= rows <= 15 and 0 < stride * columns <= 64):
        return None
    cells = [column * stride + row for row in reversed(range(rows)) for column in range(columns)]

    def enter(state: pyspiel.State) -> list[int]:
        text, mover = str(state), state.current_player()
        shown = dict(zip(cells, "".join(text.split()), strict=True))
        return [*(word_of(cell for cell in cells if shown[cell] == own) for own in "xo"), mover]

    return Encoding([stride, word_of(cells[-columns:]), word_of(cells)], 3, enter)


@inlined
def _open_cells(constants: Words, taken: int) -> int:
    return wrapping_add(taken, constants[BOTTOM]) & int(constants[CELLS])


@inlined
def _fours(stones: int, step: int) -> int:
    pairs = stones & shift_down(stones, step)
    return pairs & shift_down(pairs, 2 * step)


@inlined
def _has_four(stones: int, stride: int) -> int:
    straight = _fours(stones, 1) | _fours(stones, stride)
    return (straight | _fours(stones, stride - 1) | _fours(stones, stride + 1)) != 0


@inlined
def _completions(stones: int, step: int) -> int:
    behind, ahead = stones << step, shift_down(stones, step)
    two_behind, two_ahead = behind & (behind << step), ahead & shift_down(ahead, step)
    return two_behind & (ahead | stones << 3 * step) | two_ahead & (
        behind | shift_down(stones, 3 * step)
    )


@inlined
def _winning_cells(stones: int, stride: int) -> int:
    straight = (stones << 1) & (stones << 2) & (stones << 3) | _completions(stones, stride)
    return straight | _completions(stones, stride - 1) | _completions(stones, stride + 1)


def legal(constants: Words, position: Words, actions: Words, chances: Floats) -> int:
    cells = _open_cells(constants, position[0] | position[1])
    count = 0
    while cells:
        actions[count] = lowest_index(cells) // constants[STRIDE]
        count += 1
        cells = without_lowest(cells)
    return count


def play(constants: Words, position: Words, action: int, outcome: Floats) -> int:
    stride, mover = constants[STRIDE], int(position[MOVER])
    column = ((1 << stride) - 1) << (action * stride)
    position[mover] |= _open_cells(constants, position[0] | position[1]) & column
    position[MOVER] = 1 - mover
    if _has_four(position[mover], stride):
        return game_over(outcome, win_for(mover))
    if position[0] | position[1] == constants[CELLS]:
        return game_over(outcome, 0.5)
    return 1 - mover


@inlined
def _careful_rollout(constants: Words, position: Words, stream: Words, plies: Words) -> float:
    """Takes a win, and otherwise plays at random among the moves that do not lose at once."""
    stride, mover = constants[STRIDE], position[MOVER]
    own, other = position[mover], position[1 - mover]
    cells = _open_cells(constants, own | other)
    if cells & _winning_cells(own, stride):
        plies[0] += 2
        return win_for(mover)
    while cells:
        plies[0] += 2
        threats = _winning_cells(other, stride) & constants[CELLS]
        forced = cells & threats
        safe = (forced if forced else cells) & ~shift_down(threats, 1)
        if not safe or without_lowest(forced):
            return win_for(1 - mover)
        own, other, mover = other, own | random_bit(stream, safe), 1 - mover
        cells = _open_cells(constants, own | other)
    return 0.5


def rollout(
    constants: Words,
    position: Words,
    stream: Words,
    policy: int,
    wants: int,
    plies: Words,
    marks: Words,
) -> float:
    if policy == CAREFUL:
        return _careful_rollout(constants, position, stream, plies)
    stride, mover = constants[STRIDE], position[MOVER]
    own, taken = position[mover], position[0] | position[1]
    while taken != constants[CELLS]:
        plies[0] += 1
        cell = random_bit(stream, _open_cells(constants, taken))
        if _has_four(own | cell, stride):
            return win_for(mover)
        own, taken, mover = taken ^ own, taken | cell, 1 - mover
    return 0.5


def simd_rollouts(
    constants: Words, position: Words, stream: Words, values: Floats, start: int
) -> int:
    """Rejection sampling: a lane that picks a full column skips the step, as does a won game."""
    stride, full = constants[STRIDE] & _SMALL, constants[CELLS]
    columns, lane = count_bits(constants[BOTTOM]), lane_numbers(in_every_lane(0))
    first_column, at_start = (1 << stride - 1) - 1, position[0] | position[1]
    latest, taken, is_won = position[1 - position[MOVER]], at_start, 0
    while in_any_lane(where(is_won, 0, taken != full)):
        digits = mixed(wrapping_add(random_word(stream), lane))
        for _ in range(_COLUMNS_PER_WORD):
            digits = (digits & (1 << _FRACTION_BITS) - 1) * columns
            column = first_column << shift_down(digits, _FRACTION_BITS) * stride
            cell = where(is_won, 0, wrapping_add(taken, constants[BOTTOM]) & column)
            latest, taken = where(cell, taken ^ latest | cell, latest), taken | cell
            is_won = _has_four(latest, stride)
    loser = position[MOVER] ^ count_bits(taken ^ at_start) & 1
    return store_shares(values, start, where(is_won, 2 * loser, 1), 2)


def inputs(constants: Words, position: Words, bits: Words) -> int:
    """Each side's stones, the empty cells on which it would win, and those that can be played."""
    mover, taken = int(position[MOVER]), position[0] | position[1]
    for side in range(2):
        bits[side] = position[mover ^ side]
        bits[2 + side] = _winning_cells(bits[side], constants[STRIDE]) & constants[CELLS] & ~taken
        bits[4 + side] = bits[2 + side] & _open_cells(constants, taken)
    bits[6] = _open_cells(constants, taken)
    return mover


KERNEL = Kernel(
    encoding, legal, play, rollout, simd_rollouts, has_careful_policy=True, inputs=Inputs(inputs, 7)
)
