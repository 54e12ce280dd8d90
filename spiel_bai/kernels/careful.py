"""A rollout that takes wins and avoids immediate losses, for any game."""

import math

from spiel_bai.compiled.callback import FAILED
from spiel_bai.compiled.jit import Floats, Words, inlined
from spiel_bai.compiled.machine import call_for_int
from spiel_bai.compiled.rng import random_below, random_fraction
from spiel_bai.kernels.interface import (
    CAREFUL,
    CHANCE,
    OVER,
    UNIFORM,
    Rules,
    list_actions,
    roll_out,
)

NO_WIN = -1
LOOKAHEADS = 200
"""Care ends once this many moves have been tried out, and the rest of the rollout is uniform.

Tactics close to the leaf matter most, and care to the end of a game of go would take a second.
"""


@inlined
def sample(rules: Rules, position: Words, mover: int, policy: int) -> float:
    """One sample under any policy, for player 0. NaN if none could be drawn."""
    if policy == CAREFUL and not rules.has_careful_policy:
        return _careful_rollout(rules, position, mover)
    return roll_out(rules, position, policy)


@inlined
def copy_position(source: Words, target: Words) -> None:
    for word in range(len(source)):
        target[word] = source[word]


@inlined
def pick_by_chance(stream: Words, chances: Floats, count: int) -> int:
    left = random_fraction(stream)
    for index in range(count - 1):
        left -= chances[index]
        if left < 0:
            return index
    return count - 1


@inlined
def _try(rules: Rules, position: Words, action: int, after: Words) -> int:
    copy_position(position, after)
    rules.trace[0] += 1
    return call_for_int(rules.functions.peek, (rules.constants, after, action, rules.outcome))


@inlined
def _is_won(rules: Rules, player: int) -> bool:
    return bool(rules.outcome[0] > 0.5 if player == 0 else rules.outcome[0] < 0.5)


@inlined
def winning_move(rules: Rules, position: Words, player: int) -> int:
    """The index of a move that wins at once, or NO_WIN. Its value is left in `rules.outcome`."""
    for index in range(list_actions(rules, position, rules.spare_actions)):
        mover = _try(rules, position, rules.spare_actions[index], rules.spare_positions[2])
        if mover == OVER and _is_won(rules, player):
            return index
    return NO_WIN


@inlined
def can_win(rules: Rules, position: Words, player: int) -> bool:
    return winning_move(rules, position, player) != NO_WIN


@inlined
def _careful_rollout(rules: Rules, start: Words, mover: int) -> float:
    position, after = rules.spare_positions[0], rules.spare_positions[1]
    copy_position(start, position)
    last_lookahead = rules.trace[0] + LOOKAHEADS
    if mover != CHANCE and can_win(rules, position, mover):
        return float(rules.outcome[0])
    while rules.trace[0] < last_lookahead:
        count = list_actions(rules, position, rules.actions)
        if count <= 0:
            break
        while True:
            if mover == CHANCE:
                index = pick_by_chance(rules.stream, rules.chances, count)
            else:
                index = random_below(rules.stream, count)
            next_mover = _try(rules, position, rules.actions[index], after)
            if next_mover == FAILED:
                return math.nan
            ends = next_mover == OVER or (
                next_mover != CHANCE and can_win(rules, after, next_mover)
            )
            avoidable = mover != CHANCE and count > 1 and rules.trace[0] < last_lookahead
            if not (ends and avoidable and _is_won(rules, 1 - mover)):
                break
            count -= 1
            rules.actions[index] = rules.actions[count]
        if ends:
            return float(rules.outcome[0])
        copy_position(after, position)
        mover = next_mover
    return roll_out(rules, position, UNIFORM)
