"""Clobber on one word a player, row by row from the top.

OpenSpiel's action is 4 * cell + direction: up, right, down, left. Whenever one player can capture,
so can the other, and the last to capture wins.
"""

import pyspiel

from spiel_bai.compiled.interface import MARKS, game_over, mark, win_for
from spiel_bai.compiled.jit import Floats, Words, inlined
from spiel_bai.compiled.machine import count_bits, lowest_index, shift_down, without_lowest
from spiel_bai.compiled.rng import random_bit_among
from spiel_bai.compiled.simd import in_any_lane, in_every_lane, store_shares, where
from spiel_bai.games.shared.bitboards import MOVER, word_of
from spiel_bai.games.spec.kernel import Encoding, Inputs, Kernel, from_grid

# STEP has an entry for each direction.
NOT_LEFT, NOT_RIGHT, STEP = range(3)
DOWN = 2


def encoding(game: pyspiel.Game) -> Encoding | None:
    parameters = game.get_parameters()
    rows, columns = parameters["rows"], parameters["columns"]
    if min(rows, columns) < 2 or rows * columns > 64 or columns > 26:
        return None
    cells = range(rows * columns)
    sides = [word_of(c for c in cells if c % columns != edge) for edge in (0, columns - 1)]
    return Encoding([*sides, -columns, 1, columns, -1], 3, from_grid("ox", slice(-1)))


@inlined
def _capturers(constants: Words, own: int, other: int) -> tuple[int, int, int, int]:
    """The stones that can capture in each direction."""
    columns = constants[STEP + DOWN]
    return (
        own & other << columns,
        own & constants[NOT_RIGHT] & shift_down(other, 1),
        own & shift_down(other, columns),
        own & constants[NOT_LEFT] & other << 1,
    )


def legal(constants: Words, position: Words, actions: Words, chances: Floats) -> int:
    own, other = position[position[MOVER]], position[1 - position[MOVER]]
    capturers, count = _capturers(constants, own, other), 0
    while own:
        cell = lowest_index(own)
        for direction in range(4):
            if (capturers[direction] >> cell) & 1:
                actions[count] = 4 * cell + direction
                count += 1
        own = without_lowest(own)
    return count


def play(constants: Words, position: Words, action: int, outcome: Floats) -> int:
    player, cell = int(position[MOVER]), action >> 2
    target = 1 << (cell + constants[STEP + (action & 3)])
    position[player] ^= 1 << cell | target
    position[1 - player] ^= target
    position[MOVER] = 1 - player
    up, right, down, left = _capturers(constants, position[0], position[1])
    return 1 - player if up | right | down | left else game_over(outcome, win_for(player))


def rollout(
    constants: Words,
    position: Words,
    stream: Words,
    policy: int,
    wants: int,
    plies: Words,
    marks: Words,
) -> float:
    player = position[MOVER]
    own, other = position[player], position[1 - player]
    while True:
        direction, stone = random_bit_among(stream, _capturers(constants, own, other))
        if not stone:
            return win_for(1 - player)
        cell = lowest_index(stone)
        plies[0] += 1
        if wants & MARKS:
            mark(marks, player, 4 * cell + direction)
        target = 1 << (cell + constants[STEP + direction])
        own, other, player = other ^ target, own ^ stone | target, 1 - player


def simd_rollouts(
    constants: Words, position: Words, stream: Words, values: Floats, start: int
) -> int:
    """Every move takes a stone, so the stones that are left tell who moved last."""
    player, stone = position[MOVER], 1
    own, other = in_every_lane(position[player]), in_every_lane(position[1 - player])
    while in_any_lane(stone):
        direction, stone = random_bit_among(stream, _capturers(constants, own, other))
        step = where(direction & 1, 1, constants[STEP + DOWN])
        target = where((direction + 1) & 2, stone << step, shift_down(stone, step))
        own, other = other ^ target, own ^ stone | target
    moves = count_bits(position[0] | position[1]) - count_bits(own | other)
    return store_shares(values, start, (player + moves) & 1, 1)


def inputs(constants: Words, position: Words, bits: Words) -> int:
    """Each side's stones that can capture, and those that cannot yet but touch one that can."""
    mover = int(position[MOVER])
    for side in range(2):
        own = position[mover ^ side]
        up, right, down, left = _capturers(constants, own, position[1 - mover ^ side])
        bits[side] = up | right | down | left
        up, right, down, left = _capturers(constants, own & ~bits[side], bits[side])
        bits[2 + side] = up | right | down | left
    return mover


KERNEL = Kernel(encoding, legal, play, rollout, simd_rollouts, inputs=Inputs(inputs, 4))
