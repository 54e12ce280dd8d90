"""Pentago on one word a player, with eight bits a row.

OpenSpiel's action is 8 * cell + turn. A turn is 2 * quadrant + clockwise, and the quadrants go
clockwise from the top left.
"""

import pyspiel

from spiel_bai.compiled.interface import CAREFUL, game_over, mark_word, value_of_lead, win_for
from spiel_bai.compiled.jit import Floats, Words, inlined
from spiel_bai.compiled.machine import count_bits, lowest_index, nth_bit
from spiel_bai.compiled.rng import random_below
from spiel_bai.compiled.simd import in_any_lane, in_every_lane, lane_numbers, store_shares, where
from spiel_bai.games.shared.bitboards import MOVER, both_sides
from spiel_bai.games.spec.kernel import Encoding, Inputs, Kernel, by_replay

_CELLS = 0x3F3F3F3F3F3F
_CORNERS = 0x181B0300
"""A byte for each quadrant: the bit of its top left cell."""
_TURNS = 8
_TRIES = 4
"""How often a careful rollout looks for a move that leaves the opponent no win."""


def encoding(game: pyspiel.Game) -> Encoding:
    return by_replay([], [0, 0, 0])


@inlined
def _exchange(stones: int, cells: int, distance: int) -> int:
    """Swaps these cells with those so many bits above them."""
    difference = (stones ^ stones >> distance) & cells
    return stones ^ difference ^ difference << distance


@inlined
def _turned(stones: int, turn: int) -> int:
    """A quarter turn is a reflection in the diagonal, and then one in a middle line."""
    corner = _CORNERS >> 8 * (turn >> 1) & 0xFF
    stones = _exchange(_exchange(stones, 0x0402 << corner, 7), 0x04 << corner, 14)
    return _exchange(stones, where(turn & 1, 0x010101, 0x07) << corner, where(turn & 1, 2, 16))


@inlined
def _has_five(stones: int) -> int:
    fives = 0
    for step in (1, 7, 8, 9):
        twos = stones & stones >> step
        fives |= twos & twos >> 2 * step & stones >> 4 * step
    return fives != 0


@inlined
def _lead(own: int, other: int) -> int:
    """Five in a row for both is a draw."""
    return _has_five(own) - _has_five(other)


@inlined
def _is_over(own: int, other: int) -> int:
    return _has_five(own) | _has_five(other) | (own | other == _CELLS)


@inlined
def _can_win(own: int, other: int) -> bool:
    """Tries each turn of a quadrant in a SIMD lane, and seeks a line of five with one gap."""
    turn = lane_numbers(in_every_lane(0)) & _TURNS - 1
    own, other, wins = _turned(own, turn), _turned(other, turn), 0
    for step in (1, 7, 8, 9):
        whole, one_short = -1, 0
        for index in range(5):
            held, free = own >> index * step, (_CELLS & ~other) >> index * step
            whole, one_short = whole & held, one_short & held | whole & free
        wins |= one_short
    return in_any_lane(where(_has_five(other), 0, wins))


@inlined
def _random_move(stream: Words, own: int, other: int) -> tuple[int, int, int]:
    """Both players' stones afterwards, and the cell."""
    empty = _CELLS & ~(own | other)
    rank = random_below(stream, _TURNS * count_bits(empty))
    cell, turn = nth_bit(empty, rank >> 3), rank & _TURNS - 1
    return _turned(own | cell, turn), _turned(other, turn), cell


@inlined
def _uniform_halves(position: Words, stream: Words, is_live: int) -> tuple[int, int]:
    """Twice the value, in as many lanes as `is_live` has; and the plies of the longest game."""
    player, halves, plies = position[MOVER], 1, 0
    own, other = position[player] * is_live, position[1 - player] * is_live
    while in_any_lane(is_live):
        own, other, _ = _random_move(stream, own, other)
        halves = where(is_live, 1 + _lead(own, other) * (1 - 2 * player), halves)
        is_live = where(_is_over(own, other), 0, is_live)
        own, other, player, plies = other, own, 1 - player, plies + 1
    return halves, plies


def legal(constants: Words, position: Words, actions: Words, chances: Floats) -> int:
    count = 0
    for cell in range(36):
        if not (position[0] | position[1]) >> cell + 2 * (cell // 6) & 1:
            for turn in range(_TURNS):
                actions[count + turn] = _TURNS * cell + turn
            count += _TURNS
    return count


def play(constants: Words, position: Words, action: int, outcome: Floats) -> int:
    player, (cell, turn) = int(position[MOVER]), divmod(action, _TURNS)
    own = _turned(position[player] | 1 << cell + 2 * (cell // 6), turn)
    other = _turned(position[1 - player], turn)
    position[player], position[1 - player], position[MOVER] = own, other, 1 - player
    if _is_over(own, other):
        return game_over(outcome, value_of_lead(_lead(own, other), player))
    return 1 - player


def rollout(
    constants: Words,
    position: Words,
    stream: Words,
    policy: int,
    wants: int,
    plies: Words,
    marks: Words,
) -> float:
    """A careful rollout takes a win, and tries a few times to leave the opponent none."""
    if policy != CAREFUL:
        halves, played = _uniform_halves(position, stream, 1)
        plies[0] += played
        return halves / 2
    player = position[MOVER]
    own, other = position[player], position[1 - player]
    is_won = _can_win(own, other)
    while not is_won:
        for _ in range(_TRIES):
            plies[0] += 2
            moved, reply, cell = _random_move(stream, own, other)
            is_won = count_bits(reply) >= 4 and _can_win(reply, moved)
            if not is_won:
                break
        row, column = divmod(lowest_index(cell), 8)
        word, byte = divmod(6 * row + column, 8)
        mark_word(marks, player, word, 0xFF << 8 * byte)
        if _is_over(moved, reply):
            return value_of_lead(_lead(moved, reply), player)
        own, other, player = reply, moved, 1 - player
    return win_for(player)


def simd_rollouts(
    constants: Words, position: Words, stream: Words, values: Floats, start: int
) -> int:
    return store_shares(values, start, _uniform_halves(position, stream, in_every_lane(1))[0], 2)


KERNEL = Kernel(
    encoding,
    legal,
    play,
    rollout,
    simd_rollouts,
    has_careful_policy=True,
    inputs=Inputs(both_sides, 2),
)
