"""Breakthrough on one word a player, row by row from the top. Player 0 moves down.

OpenSpiel's action is 12 * cell + 2 * direction + captures, with directions 0 to 2 for player 0 and
3 to 5 for player 1, each from left to right.
"""

import pyspiel

from spiel_bai.compiled.interface import CAREFUL, MARKS, game_over, mark, win_for
from spiel_bai.compiled.jit import Floats, Words, inlined
from spiel_bai.compiled.machine import lowest_index, shift_down, without_lowest
from spiel_bai.compiled.rng import random_bit_among
from spiel_bai.compiled.simd import in_any_lane, in_every_lane, store_shares, where
from spiel_bai.games.shared.bitboards import MOVER, turned_round, word_of
from spiel_bai.games.spec.kernel import Encoding, Inputs, Kernel, from_grid

# GOAL and BRINK, the row before it, have an entry for each player.
COLUMNS, CELLS, NOT_LEFT, NOT_RIGHT, GOAL, _, BRINK = range(7)


def encoding(game: pyspiel.Game) -> Encoding | None:
    parameters = game.get_parameters()
    rows, columns = parameters["rows"], parameters["columns"]
    if not (rows >= 3 and 2 <= columns <= 21 and rows * columns <= 64):
        return None
    cells = range(rows * columns)
    sides = [word_of(c for c in cells if c % columns != edge) for edge in (0, columns - 1)]
    ranks = [word_of(c for c in cells if c // columns == row) for row in (rows - 1, 0, rows - 2, 1)]
    return Encoding([columns, word_of(cells), *sides, *ranks], 3, from_grid("bw", slice(-1)))


@inlined
def _step(constants: Words, player: int, side: int) -> int:
    """What a move to the left (0), ahead (1) or to the right (2) adds to a piece's cell."""
    return (1 - 2 * player) * int(constants[COLUMNS]) + side - 1


@inlined
def _leading_to(constants: Words, targets: int, player: int, side: int) -> int:
    step = _step(constants, player, side)
    return targets << -step if player else shift_down(targets, step)


@inlined
def _movers(
    constants: Words, own: int, other: int, player: int, targets: int
) -> tuple[int, int, int]:
    """The pieces that can go left, ahead and right, onto one of `targets`."""
    free = targets & ~own
    return (
        own & constants[NOT_LEFT] & _leading_to(constants, free, player, 0),
        own & _leading_to(constants, free & ~other, player, 1),
        own & constants[NOT_RIGHT] & _leading_to(constants, free, player, 2),
    )


@inlined
def _action(constants: Words, other: int, player: int, cell: int, side: int) -> int:
    captures = (other >> (cell + _step(constants, player, side))) & 1
    return 12 * cell + 6 * player + 2 * side + captures


def legal(constants: Words, position: Words, actions: Words, chances: Floats) -> int:
    player = position[MOVER]
    own, other = position[player], position[1 - player]
    movers, count = _movers(constants, own, other, player, constants[CELLS]), 0
    while own:
        cell = lowest_index(own)
        for side in range(3):
            if (movers[side] >> cell) & 1:
                actions[count] = _action(constants, other, player, cell, side)
                count += 1
        own = without_lowest(own)
    return count


def play(constants: Words, position: Words, action: int, outcome: Floats) -> int:
    player, cell = int(position[MOVER]), action // 12
    target = 1 << (cell + _step(constants, player, action // 2 % 3))
    position[player] ^= 1 << cell | target
    position[1 - player] &= ~target
    position[MOVER] = 1 - player
    if target & constants[GOAL + player] or not position[1 - player]:
        return game_over(outcome, win_for(player))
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
    """In a careful rollout, a piece one step from the goal wins, so the other side must take it."""
    player = position[MOVER]
    own, other = position[player], position[1 - player]
    while True:
        plies[0] += 1
        targets = constants[CELLS]
        if policy == CAREFUL:
            if own & constants[BRINK + player]:
                return win_for(player)
            targets = other & constants[BRINK + 1 - player] or targets
        left, ahead, right = _movers(constants, own, other, player, targets)
        side, piece = random_bit_among(stream, (left, ahead, right, 0))
        if not piece:
            return win_for(1 - player)
        cell = lowest_index(piece)
        if wants & MARKS:
            mark(marks, player, _action(constants, other, player, cell, side))
        target = 1 << (cell + _step(constants, player, side))
        if target & constants[GOAL + player] or other == target:
            return win_for(player)
        own, other, player = other & ~target, own ^ piece | target, 1 - player


def simd_rollouts(
    constants: Words, position: Words, stream: Words, values: Floats, start: int
) -> int:
    """A player with a piece always has a move, so a finished lane has its pieces removed."""
    player, halves = position[MOVER], 0
    own, other = in_every_lane(position[player]), in_every_lane(position[1 - player])
    while in_any_lane(own):
        left, ahead, right = _movers(constants, own, other, player, constants[CELLS])
        side, piece = random_bit_among(stream, (left, ahead, right, own & 0))
        step = _step(constants, player, where(piece, side, 1))
        target = shift_down(piece, 0 - step) if player else piece << step
        wins = where(piece, target & constants[GOAL + player] | (other == target), 0)
        halves = where(wins, 2 - 2 * player, halves)
        own, other = where(wins, 0, other & ~target), where(wins, 0, own ^ piece | target)
        player = 1 - player
    return store_shares(values, start, halves, 2)


@inlined
def _attacks(constants: Words, pieces: int, player: int) -> int:
    left = _leading_to(constants, pieces & constants[NOT_LEFT], 1 - player, 2)
    return left | _leading_to(constants, pieces & constants[NOT_RIGHT], 1 - player, 0)


def inputs(constants: Words, position: Words, bits: Words) -> int:
    """Each side's pieces, those that are attacked, and those of them that are not guarded."""
    mover = int(position[MOVER])
    for side in range(2):
        player = mover ^ side
        pieces = bits[side] = position[player]
        bits[2 + side] = pieces & _attacks(constants, position[1 - player], 1 - player)
        bits[4 + side] = bits[2 + side] & ~_attacks(constants, pieces, player)
    for word in range(6 * mover):
        bits[word] = turned_round(bits[word], constants[CELLS])
    return mover


KERNEL = Kernel(
    encoding, legal, play, rollout, simd_rollouts, has_careful_policy=True, inputs=Inputs(inputs, 6)
)
