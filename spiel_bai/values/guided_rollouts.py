"""Rollouts in which a learnt value picks the moves, with the luck of the dice taken out.

Backgammon programs compare plays in this way: Tesauro and Galperin, "On-line Policy Improvement
using Monte-Carlo Search", 1996. docs/backgammon.md says what a sample is.
"""

import functools
import math
from typing import Any

import numba
import pyspiel

from spiel_bai.adapters.rollouts import LONGEST_LIMIT
from spiel_bai.adapters.simulator import Simulator
from spiel_bai.adapters.support import has_dice
from spiel_bai.compiled.callback import FAILED
from spiel_bai.compiled.interface import (
    ABSENT,
    CHANCE,
    CHANCE_TURN,
    MOST_INPUT_WORDS,
    PLIES_PER_VALUE,
    TERMINAL,
    Workspace,
    guided_signature,
    list_actions,
    peek_action,
    value_children,
)
from spiel_bai.compiled.jit import Words, exported, inlined
from spiel_bai.compiled.machine import call_for_int, stack_words
from spiel_bai.compiled.rng import random_index, random_word
from spiel_bai.values.luck import roll

TEMPERATURE = 0.02
"""For games without dice, where the best moves would give one rollout over and over."""


def add_guided_rollouts(simulator: Simulator, game: pyspiel.Game, horizon: int) -> None:
    """The simulator must have a learnt value."""
    space = simulator.workspace
    rules = space.rules._replace(
        guided=_compile(numba.typeof(space)).address,
        horizon=horizon,
        temperature=0.0 if has_dice(game) else TEMPERATURE,
    )
    simulator.workspace = space._replace(rules=rules)


@functools.cache
def _compile(workspace: Any) -> Any:
    return exported(_guided_rollouts, guided_signature(workspace))


def _guided_rollouts(
    space: Workspace, position: Words, count: int, horizon: int, plies: Words
) -> int:
    """Each takes one word of the stream as its seed, so that rival moves can get the same dice."""
    stream, rules = space.stream, space.rules
    turn = call_for_int(rules.inputs, (rules.constants, position, stack_words(MOST_INPUT_WORDS)))
    if turn == FAILED:
        return 0
    for index in range(count):
        seed = random_word(stream)
        resumed_at = stream[0]
        stream[0] = seed
        value = _rollout(space, position, turn if turn < CHANCE_TURN else CHANCE, horizon, plies)
        stream[0] = resumed_at
        if math.isnan(value):
            return index
        space.outputs.values[index] = min(max(value, 0.0), 1.0)
    return count


@inlined
def _rollout(space: Workspace, start: Words, mover: int, horizon: int, plies: Words) -> float:
    """Player 0's result less the luck, or NaN if the game failed or time ran out."""
    rules, position, luck, moves = space.rules, space.spare_positions[1], 0.0, 0
    for word in range(len(position)):
        position[word] = start[word]
    for _ in range(LONGEST_LIMIT):
        if rules.is_late != ABSENT and call_for_int(rules.is_late, (rules.constants,)):
            return math.nan
        count = list_actions(space, position, space.actions)
        if not count:
            break
        index = FAILED
        if count > 0 and mover == CHANCE:
            index, more_luck = roll(space, position, count)
            luck += more_luck
        elif count > 0:
            index, moves = _choose(space, position, mover, count), moves + 1
        if index == FAILED:
            return math.nan
        plies[0] += count * PLIES_PER_VALUE
        if moves == horizon:
            return float(space.spare_values[index] - luck)
        mover = peek_action(space, position, space.actions[index])
        if mover in (TERMINAL, FAILED):
            return float(space.outcome[0] - luck) if mover == TERMINAL else math.nan
    return 0.5 - luck


@inlined
def _choose(space: Workspace, position: Words, mover: int, count: int) -> int:
    """The index of the best move, or of one by a softmax; or FAILED."""
    values, sign, best = space.spare_values, 1 - 2 * mover, 0
    if value_children(space, position, count, values) == FAILED:
        return FAILED
    for index in range(1, count):
        if sign * values[index] > sign * values[best]:
            best = index
    if not space.rules.temperature:
        return best
    total, scale = 0.0, sign / space.rules.temperature
    for index in range(count):
        space.chances[index] = math.exp(scale * (values[index] - values[best]))
        total += space.chances[index]
    for index in range(count):
        space.chances[index] /= total
    return random_index(space.stream, space.chances, count)
