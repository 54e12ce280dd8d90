"""The seam between a search and a game: C functions over arrays of words.

A position is a fixed number of words, and equal words mean equal futures. Values are for player 0,
from 0 to 1. Unless a game has two players and a constant sum, player 0 is the one who searches, and
player 1 is all of the others. A search calls the functions by address, so it is compiled once for
all games.

    legal(constants, position, actions, chances) -> count
        Writes the legal actions in rising order, and at a chance node their probabilities.
        Gives SEALED for a leaf that may only be sampled.
    play(constants, position, action, outcome) -> who moves next
        Changes the position in place. If that is TERMINAL, writes its value to outcome[0].
    rollout(constants, position, stream, policy, wants, plies, marks) -> value
        Plays a live position out, and leaves it unchanged. Adds the positions that it worked
        through to plies[0]. If MARKS are wanted, it may `mark` the actions played.

A game may also play a uniform rollout in each lane of a SIMD vector at once:

    simd_rollouts(constants, position, stream, values, start) -> start + SIMD_WIDTH
        Writes their values from `start` on.

A game may say which moves look likely, for a search to try first:

    priors(constants, position, weights) -> mover
        Writes a weight for each legal action, in order. An ordinary move has 1.

A game that is quicker by the batch has this in place of `rollout`:

    batch(constants, position, stream, count, policy, wants, plies, values, marks, priors) -> taken
        As `evaluate` below.

A learnt value sees a live position as a row of bits, and as one of four turns:

    inputs(constants, position, bits) -> turn
        The turn is the mover. At a chance node it is CHANCE_TURN plus either player.

Searches reach that value through three more functions, which are the same for all games:

    value(model, position, outcome) -> turn
        Writes the value to outcome[0].
    children(model, position, after, actions, count, values, movers) -> count
        Writes the value after each action, and who moves then. `after` is a spare position.
    guided(workspace, position, count, horizon, plies) -> taken
        Plays rollouts by the value, into the outputs. It uses all of the workspace's buffers.
"""

from typing import Any, NamedTuple

import numpy as np
from numba import types

from spiel_bai.compiled.jit import Floats, Words, inlined
from spiel_bai.compiled.machine import call_for_float, call_for_int, stack_words
from spiel_bai.compiled.references import by_reference
from spiel_bai.compiled.rng import STREAM_WORDS, new_stream

# Who moves, where it is not seat 0 or 1. These are OpenSpiel's codes.
CHANCE, TERMINAL = -1, -4
CHANCE_TURN, TURNS = 2, 4
SEALED = -3
MOST_INPUT_WORDS = 1024
MOST_OUTCOMES = 36
"""The most outcomes of a chance node that are all valued. Five dice have thousands."""

# What samples a leaf: a rollout's policy, the learnt value, or one of the user's evaluators.
UNIFORM, CAREFUL, GUIDED, LEARNT, FIRST_EVALUATOR = range(5)
ROLLOUTS = {"uniform": UNIFORM, "careful": CAREFUL, "guided": GUIDED}

# What a request wants, as flags. An output that is not wanted may be left out, or be rough.
PLIES, MARKS, PRIORS = 1, 2, 4
POOLED = 8
"""Only the sum of the values matters, so each may be given as their mean."""

LARGEST_BATCH = 1024
_FEWEST_FOR_SIMD = 6
"""From this many rollouts on, it is quicker to fill all lanes and leave some unread."""
PLIES_PER_VALUE = 4
"""What reading a learnt value costs, where costs are counted in plies."""
ABSENT = 0
"""The address of a function that a game does not have."""
_CACHE_LINE_WORDS = 16

_WORDS, _FLOATS, _WORD = types.CPointer(types.int64), types.CPointer(types.float64), types.int64
LEGAL = _WORD(_WORDS, _WORDS, _WORDS, _FLOATS)
PLAY = _WORD(_WORDS, _WORDS, _WORD, _FLOATS)
ROLLOUT = types.float64(_WORDS, _WORDS, _WORDS, _WORD, _WORD, _WORDS, _WORDS)
WEIGH = _WORD(_WORDS, _WORDS, _FLOATS)
SIMD_ROLLOUTS = _WORD(_WORDS, _WORDS, _WORDS, _FLOATS, _WORD)
BATCH = _WORD(_WORDS, _WORDS, _WORDS, _WORD, _WORD, _WORD, _WORDS, _FLOATS, _WORDS, _FLOATS)
IS_LATE = _WORD(_WORDS)
INPUTS = _WORD(_WORDS, _WORDS, _WORDS)
VALUE = _WORD(_WORDS, _WORDS, _FLOATS)
CHILDREN = _WORD(_WORDS, _WORDS, _WORDS, _WORDS, _WORD, _FLOATS, _WORDS)


def guided_signature(workspace: Any) -> Any:
    return _WORD(workspace, _WORDS, _WORD, _WORD, _WORDS)


@by_reference
class Rules(NamedTuple):
    """A game as a search sees it: constants, and the addresses of its functions."""

    constants: Words
    legal: int = ABSENT
    play: int = ABSENT
    peek: int = ABSENT
    """Like `play`, for a position that is dropped before the next evaluation ends."""
    rollout: int = ABSENT
    simd_rollouts: int = ABSENT
    priors: int = ABSENT
    batch: int = ABSENT
    inputs: int = ABSENT
    model: int = ABSENT
    """The address of what `value` and `children` need to know."""
    value: int = ABSENT
    children: int = ABSENT
    guided: int = ABSENT
    horizon: int = 0
    """The moves after which a guided rollout ends at the learnt value."""
    temperature: float = 0.0
    """At 0 a guided rollout plays the best move. Above, a move this much worse is e times rarer."""
    values_by_best_play: bool = False
    """Whether a player's position has the value of its best play, the model's own being a guess."""
    is_late: int = ABSENT
    """For a game that is slow to play: from `constants` to whether the search's time is up."""
    has_careful_policy: bool = False
    has_sudden_wins: bool = True
    """Whether it may pay to try all moves of a position for one that wins at once."""
    spread: float = 1.0
    """The standard deviation of samples, over a fair coin's. It is the unit of exploration."""


class Request(NamedTuple):
    samples: int
    """How many are wanted, at most LARGEST_BATCH."""
    policy: int
    wants: int


@by_reference
class Outputs(NamedTuple):
    """Where an evaluation puts its results. Each thread has its own."""

    values: Floats
    marks: Words
    """A bit for each player and action, set if a rollout saw it played. The caller clears them."""
    priors: Floats
    """A weight for each legal action, in order. A source without any leaves them as they are."""


@by_reference
class Workspace(NamedTuple):
    """One thread's means of playing a game: the rules, which threads share, and its own buffers."""

    rules: Rules
    stream: Words
    outputs: Outputs
    actions: Words
    chances: Floats
    outcome: Floats
    spare_positions: Words
    spare_actions: Words
    spare_values: Floats


def _new_outputs(most_actions: int) -> Outputs:
    words = 2 * marked_actions(most_actions) // 64
    # The padding keeps two threads' marks out of one cache line.
    marks = np.zeros(words + _CACHE_LINE_WORDS, np.int64)[:words]
    return Outputs(np.zeros(LARGEST_BATCH), marks, np.zeros(most_actions))


def marked_actions(most_actions: int) -> int:
    """How many actions the marks have room for.

    It is a power of two, so that a mask brings an id that a game did not declare into range.
    """
    return 64 << (max(most_actions - 1, 0) // 64).bit_length()


def new_workspace(rules: Rules, *, width: int = 1, most_actions: int = 0) -> Workspace:
    return Workspace(
        rules,
        stream=np.zeros(STREAM_WORDS, np.int64),
        outputs=_new_outputs(most_actions),
        actions=np.zeros(most_actions, np.int64),
        chances=np.zeros(most_actions),
        outcome=np.zeros(1),
        spare_positions=np.zeros((3, width), np.int64),
        spare_actions=np.zeros(most_actions, np.int64),
        spare_values=np.zeros(most_actions),
    )


def workspace_like(space: Workspace, generator: np.random.Generator) -> Workspace:
    """A workspace for another thread, with the same rules and a new random stream."""
    sizes = {"width": space.spare_positions.shape[1], "most_actions": len(space.actions)}
    return new_workspace(space.rules, **sizes)._replace(stream=new_stream(generator))


@inlined
def list_actions(space: Workspace, position: Words, actions: Words) -> int:
    rules = space.rules
    return call_for_int(rules.legal, (rules.constants, position, actions, space.chances))


@inlined
def play_action(space: Workspace, position: Words, action: int) -> int:
    return call_for_int(space.rules.play, (space.rules.constants, position, action, space.outcome))


@inlined
def evaluate(space: Workspace, position: Words, request: Request) -> tuple[int, int]:
    """Sample a live position into the outputs. Returns how many values were taken, and the plies.

    With fewer values than were asked for, the search must return to Python.
    """
    (count, policy, wants), plies = request, stack_words(1)
    rules, stream, outputs = space.rules, space.stream, space.outputs
    values, marks, priors = outputs.values, outputs.marks, outputs.priors
    constants, plies[0] = rules.constants, 0
    if policy == LEARNT:
        turn = call_for_int(rules.value, (rules.model, position, values))
        if rules.values_by_best_play and 0 <= turn < CHANCE_TURN:
            rollouts = horizon = 1  # That ends at the best play, and replaces values[0].
            call_for_int(rules.guided, (space, position, rollouts, horizon, plies))
        count *= turn >= 0
        for index in range(1, count):
            values[index] = values[0]
        plies[0] = count * PLIES_PER_VALUE
    elif policy == GUIDED:
        count = call_for_int(rules.guided, (space, position, count, rules.horizon, plies))
    elif rules.batch != ABSENT:
        whole = (constants, position, stream, count, policy, wants, plies, values, marks, priors)
        count = call_for_int(rules.batch, whole)
    else:
        start, has_simd_rollouts = 0, rules.simd_rollouts != ABSENT and policy == UNIFORM
        while (
            has_simd_rollouts and not wants & (PLIES | MARKS) and count - start >= _FEWEST_FOR_SIMD
        ):
            start = call_for_int(rules.simd_rollouts, (constants, position, stream, values, start))
        one = (constants, position, stream, policy, wants, plies, marks)
        for index in range(start, count):
            values[index] = call_for_float(rules.rollout, one)
    return count, plies[0]


@inlined
def value_children(space: Workspace, position: Words, count: int, values: Floats) -> int:
    """The learnt value after each of `space.actions`. Who moves then is in `spare_actions`."""
    rules, after, movers = space.rules, space.spare_positions[0], space.spare_actions
    arguments = (rules.model, position, after, space.actions, count, values, movers)
    return call_for_int(rules.children, arguments)


@inlined
def peek_action(space: Workspace, position: Words, action: int) -> int:
    return call_for_int(space.rules.peek, (space.rules.constants, position, action, space.outcome))


@inlined
def copy_position(source: Words, target: Words) -> None:
    for word in range(len(source)):
        target[word] = source[word]


@inlined
def is_seat(mover: int) -> bool:
    return mover >= 0


@inlined
def mark(marks: Words, player: int, action: int) -> None:
    """Note that a rollout saw `player` play `action`."""
    mark_word(marks, player, action >> 6, 1 << (action & 63))


@inlined
def mark_word(marks: Words, player: int, word: int, actions: int) -> None:
    """Mark up to 64 actions at once: bit i of `actions` stands for action 64 * word + i."""
    marks[2 * word + player] |= actions


@inlined
def is_marked(marks: Words, player: int, action: int) -> int:
    return int((marks[2 * (action >> 6) + player] >> (action & 63)) & 1)


@inlined
def win_for(player: int) -> float:
    return 1.0 - player


@inlined
def value_of_lead(lead: int, player: int) -> float:
    """Player 0's value of a game that `player` ends this far ahead, or behind if negative."""
    return 0.5 if lead == 0 else win_for(player if lead > 0 else 1 - player)


@inlined
def game_over(outcome: Floats, value: float) -> int:
    outcome[0] = value
    return TERMINAL


# How a search's compiled loop ends.
PAUSED = 0
"""It has taken the samples that it was asked for, and can go on."""
CONFIDENT = 1
SOLVED = 2
SPENT = 3
"""The next sample would cost more than is left."""
HALTED = 4
"""No sample could be taken: the cap or the deadline is reached, or Python raised."""
