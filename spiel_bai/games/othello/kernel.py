"""Othello on one word a player, row by row from the top."""

import pyspiel

from spiel_bai.compiled.interface import game_over, mark_word
from spiel_bai.compiled.jit import Floats, Words, inlined
from spiel_bai.compiled.machine import count_bits, shift_down
from spiel_bai.compiled.rng import random_bit
from spiel_bai.compiled.simd import in_any_lane, in_every_lane, store_shares, where
from spiel_bai.games.shared.bitboards import MOVER, list_bits
from spiel_bai.games.spec.kernel import Encoding, Inputs, Kernel, from_grid

PASS = 64
_INNER_COLUMNS = 0x7E7E7E7E7E7E7E7E


def encoding(game: pyspiel.Game) -> Encoding:
    return Encoding(constants=[], width=3, enter=from_grid("xo", slice(2, -1)))


@inlined
def _shifted(cells: int, step: int) -> int:
    return cells << step if step > 0 else shift_down(cells, -step)


@inlined
def _run_from(start: int, other: int, step: int) -> int:
    """The unbroken runs of the other's discs that lead away from `start`."""
    other = other if abs(step) == 8 else other & _INNER_COLUMNS
    run = other & _shifted(start, step)
    run |= other & _shifted(run, step)
    twos = other & _shifted(other, step)
    run |= twos & _shifted(run, 2 * step)
    return run | twos & _shifted(run, 2 * step)


@inlined
def _moves(own: int, other: int) -> int:
    ends = 0
    for step in (1, 7, 8, 9):
        ends |= _shifted(_run_from(own, other, step), step)
        ends |= _shifted(_run_from(own, other, -step), -step)
    return ends & ~(own | other)


@inlined
def _flips(own: int, other: int, cell: int) -> int:
    flips = 0
    for step in (1, 7, 8, 9):
        ahead, behind = _run_from(cell, other, step), _run_from(cell, other, -step)
        flips |= where(_shifted(ahead, step) & own, ahead, 0)
        flips |= where(_shifted(behind, -step) & own, behind, 0)
    return flips


@inlined
def _halves(own: int, other: int, player: int) -> int:
    """Twice the value of a finished game."""
    lead = (count_bits(own) - count_bits(other)) * (1 - 2 * player)
    return 1 + (lead > 0) - (lead < 0)


def legal(constants: Words, position: Words, actions: Words, chances: Floats) -> int:
    actions[0] = PASS
    moves = _moves(position[position[MOVER]], position[1 - position[MOVER]])
    return max(list_bits(moves, 0, actions, 0), 1)


def play(constants: Words, position: Words, action: int, outcome: Floats) -> int:
    player = int(position[MOVER])
    own, other = position[player], position[1 - player]
    if action != PASS:
        flips = _flips(own, other, 1 << action)
        own, other = own | flips | 1 << action, other ^ flips
    position[player], position[1 - player], position[MOVER] = own, other, 1 - player
    if _moves(other, own) or _moves(own, other):
        return 1 - player
    return game_over(outcome, _halves(own, other, player) / 2)


def rollout(
    constants: Words,
    position: Words,
    stream: Words,
    policy: int,
    wants: int,
    plies: Words,
    marks: Words,
) -> float:
    player, passes = position[MOVER], 0
    own, other = position[player], position[1 - player]
    while passes < 2:
        moves = _moves(own, other)
        passes = 0 if moves else passes + 1
        if moves:
            cell = random_bit(stream, moves)
            flips = _flips(own, other, cell)
            own, other = own | flips | cell, other ^ flips
            plies[0] += 1
            mark_word(marks, player, 0, cell)
        own, other, player = other, own, 1 - player
    return _halves(own, other, player) / 2


def simd_rollouts(
    constants: Words, position: Words, stream: Words, values: Floats, start: int
) -> int:
    player, before, last = position[MOVER], 1, 1
    own, other = in_every_lane(position[player]), in_every_lane(position[1 - player])
    while in_any_lane(before | last):
        before, last = last, random_bit(stream, _moves(own, other))
        flips = _flips(own, other, last)
        own, other, player = other ^ flips, own | flips | last, 1 - player
    return store_shares(values, start, _halves(own, other, player), 2)


def inputs(constants: Words, position: Words, bits: Words) -> int:
    """Each side's discs and moves."""
    mover = int(position[MOVER])
    own, other = position[mover], position[1 - mover]
    bits[0], bits[1], bits[2], bits[3] = own, other, _moves(own, other), _moves(other, own)
    return mover


KERNEL = Kernel(encoding, legal, play, rollout, simd_rollouts, inputs=Inputs(inputs, 4))
