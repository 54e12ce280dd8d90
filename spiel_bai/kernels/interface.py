"""The interface between a search and a game: three C functions over arrays of words.

A position is a fixed number of words, and equal words mean equal futures. Values are for player 0,
from 0 to 1.

    legal(constants, position, actions, chances) -> count
        Writes the legal actions in rising order, and at a chance node their probabilities.
    play(constants, position, action, outcome) -> who moves next
        Changes the position in place. If the game is then OVER, writes its value to outcome[0].
    rollout(constants, position, stream, policy, trace) -> value
        Plays a live position out, and leaves it unchanged. Adds its plies to trace[0], and may mark
        the actions played with `mark`.

A search calls them by address, so it is compiled once for all games.
"""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np
from numba import types

from spiel_bai.compiled.jit import Floats, Words, compiled, inlined
from spiel_bai.compiled.machine import call_for_float, call_for_int
from spiel_bai.compiled.rng import STREAM_WORDS

# Who moves, after players 0 and 1.
CHANCE = 2
OVER = 3

# Rollout policies, and after them users' evaluators. TRACED is UNIFORM where the marks are needed.
# POOLED is the mean of trace[0] uniform rollouts, which only the relay offers.
UNIFORM, TRACED, POOLED, CAREFUL, FIRST_EVALUATOR = range(5)

_WORDS, _FLOATS = types.CPointer(types.int64), types.CPointer(types.float64)
LEGAL = types.int64(_WORDS, _WORDS, _WORDS, _FLOATS)
PLAY = types.int64(_WORDS, _WORDS, types.int64, _FLOATS)
ROLLOUT = types.float64(_WORDS, _WORDS, _WORDS, types.int64, _WORDS)


class Board(NamedTuple):
    """A kernel's view of one set of game parameters."""

    constants: list[int]
    width: int
    """Words in a position."""
    read: Callable[[str, int], list[int]]
    """From OpenSpiel's text of a state, and its mover, to a position."""


class Kernel(NamedTuple):
    """The rules of one game, as functions to compile."""

    board: Callable[[Mapping[str, Any]], Board | None]
    """None for parameters that the kernel does not cover."""
    legal: Callable[[Words, Words, Words, Floats], int]
    play: Callable[[Words, Words, int, Floats], int]
    rollout: Callable[[Words, Words, Words, int, Words], float]
    has_careful_policy: bool = False


class Functions(NamedTuple):
    """The addresses of a game's compiled functions."""

    legal: int
    play: int
    peek: int
    """Like `play`, for a position that is dropped before the next rollout ends."""
    rollout: int


class Rules(NamedTuple):
    """A game as a search sees it, with the buffers that its functions write to."""

    functions: Functions
    has_careful_policy: bool
    constants: Words
    stream: Words
    actions: Words
    chances: Floats
    outcome: Floats
    trace: Words
    spare_positions: Words
    spare_actions: Words


def new_rules(
    functions: Functions,
    constants: Words,
    *,
    width: int,
    most_actions: int,
    has_careful_policy: bool = False,
) -> Rules:
    return Rules(
        functions,
        has_careful_policy,
        constants,
        stream=np.zeros(STREAM_WORDS, np.int64),
        actions=np.zeros(most_actions, np.int64),
        chances=np.zeros(most_actions),
        outcome=np.zeros(1),
        trace=new_trace(most_actions),
        spare_positions=np.zeros((3, width), np.int64),
        spare_actions=np.zeros(most_actions, np.int64),
    )


def new_trace(most_actions: int) -> Words:
    """With marks for a power of two of actions, so that any id can be folded into range."""
    return np.zeros(1 + 2 * (1 << (max(most_actions - 1, 0) // 64).bit_length()), np.int64)


@compiled
def last_marked_action(trace: Words) -> int:
    """All ones: a game written in Python may use ids that it did not declare."""
    return 64 * (len(trace) // 2) - 1


@inlined
def list_actions(rules: Rules, position: Words, actions: Words) -> int:
    return call_for_int(rules.functions.legal, (rules.constants, position, actions, rules.chances))


@inlined
def play_action(rules: Rules, position: Words, action: int) -> int:
    return call_for_int(rules.functions.play, (rules.constants, position, action, rules.outcome))


@inlined
def roll_out(rules: Rules, position: Words, policy: int) -> float:
    """NaN means that no sample could be drawn, and that the search must return to Python."""
    arguments = (rules.constants, position, rules.stream, policy, rules.trace)
    return call_for_float(rules.functions.rollout, arguments)


@inlined
def mark(trace: Words, player: int, action: int) -> None:
    """Note that a rollout saw `player` play `action`."""
    mark_word(trace, player, action >> 6, 1 << (action & 63))


@inlined
def mark_word(trace: Words, player: int, word: int, actions: int) -> None:
    """Mark up to 64 actions at once: bit i of `actions` stands for action 64 * word + i."""
    trace[1 + 2 * word + player] |= actions


@inlined
def is_marked(trace: Words, player: int, action: int) -> int:
    return int((trace[1 + 2 * (action >> 6) + player] >> (action & 63)) & 1)


@inlined
def win_for(player: int) -> float:
    return 1.0 - player


@inlined
def game_over(outcome: Floats, value: float) -> int:
    outcome[0] = value
    return OVER
