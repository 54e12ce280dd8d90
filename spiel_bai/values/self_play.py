"""Games that a value plays against itself, looking one ply ahead."""

import math
from typing import NamedTuple

import numpy as np

from spiel_bai.compiled.callback import FAILED
from spiel_bai.compiled.jit import Floats, Words, compiled, inlined
from spiel_bai.compiled.rng import random_below, random_fraction, random_index
from spiel_bai.kernels.interface import (
    CHANCE,
    TERMINAL,
    Workspace,
    copy_position,
    list_actions,
    play_action,
    value_children,
)
from spiel_bai.values.network import read_inputs


class Records(NamedTuple):
    """Positions, in the order in which they were played."""

    bits: Words
    turns: Words
    results: Floats
    """What is known of the value, where the next record does not say: after a game's last move,
    or one made at random. Otherwise NaN."""


def new_records(count: int, input_words: int) -> Records:
    return Records(
        np.zeros((count, input_words), np.int64), np.zeros(count, np.int64), np.zeros(count)
    )


class Habits(NamedTuple):
    candidates: int
    """The most moves that are compared. They are drawn at random."""
    opening: int
    """Up to so many moves at the start of a game are random."""
    exploration: float
    """The chance that a later one is."""
    longest: int
    """Plies after which a game is left unfinished."""


@compiled
def play_games(
    space: Workspace,
    model: Words,
    start: Words,
    mover: int,
    habits: Habits,
    games: int,
    records: Records,
    count: int,
    values: Floats,
) -> tuple[int, int]:
    """Add to the first `count` records, while there is room for a whole game.

    Returns the games played, and the new count. `values` has room for every action.
    """
    position = space.spare_positions[1]
    for game in range(games):
        if count + habits.longest > len(records.turns):
            return game, count
        copy_position(start, position)
        end = _play_game(space, model, position, mover, habits, records, count, values)
        if end == FAILED:
            return game, count
        count = end
    return games, count


@inlined
def _play_game(
    space: Workspace,
    model: Words,
    position: Words,
    mover: int,
    habits: Habits,
    records: Records,
    first: int,
    values: Floats,
) -> int:
    opening = random_below(space.stream, habits.opening + 1)
    for record in range(first, first + habits.longest):
        records.turns[record] = read_inputs(model, position, records.bits[record])
        count = list_actions(space, position, space.actions)
        if count <= 0:
            records.results[record] = 0.5
            return FAILED if count == FAILED else record + 1
        is_last, result = record + 1 == first + habits.longest, math.nan
        if mover == CHANCE:
            action = space.actions[random_index(space.stream, space.chances, count)]
            result = 0.5 if is_last else result
        else:
            best = _best_candidate(space, position, mover, count, habits.candidates, values)
            if best == FAILED:
                return FAILED
            index, opening = best, opening - 1
            if opening >= 0 or random_fraction(space.stream) < habits.exploration:
                index = random_below(space.stream, count)
            action, result = (
                space.actions[index],
                values[best] if index != best or is_last else result,
            )
        mover = play_action(space, position, action)
        records.results[record] = result
        if mover in (TERMINAL, FAILED):
            records.results[record] = space.outcome[0] if math.isnan(result) else result
            return FAILED if mover == FAILED else record + 1
    return first + habits.longest


@inlined
def _best_candidate(
    space: Workspace, position: Words, mover: int, count: int, most: int, values: Floats
) -> int:
    """Its index in `space.actions`, which are shuffled if there are too many."""
    actions = space.actions
    for index in range(most if count > most else 0):
        other = index + random_below(space.stream, count - index)
        actions[index], actions[other] = actions[other], actions[index]
    count = value_children(space, position, min(count, most), values)
    if count == FAILED:
        return FAILED
    best, sign = random_below(space.stream, count), 1 - 2 * mover
    for index in range(count):
        if sign * values[index] > sign * values[best]:
            best = index
    return best
