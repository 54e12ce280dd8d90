"""Pig. The first face of the die loses the turn's total, and the horizon counts decisions.

With more than two players, seats are counted from the one who searches.
"""

import pyspiel

from spiel_bai.compiled.interface import CHANCE, CHANCE_TURN, game_over, win_for
from spiel_bai.compiled.jit import Floats, Words, inlined
from spiel_bai.compiled.machine import shift_down
from spiel_bai.compiled.rng import random_below
from spiel_bai.compiled.simd import in_any_lane, in_every_lane, store_shares, where
from spiel_bai.games.shared.bitboards import thermometer
from spiel_bai.games.spec.kernel import Encoding, Inputs, Kernel

PLAYER, TOTAL, DECISIONS_LEFT, IS_ROLLING, SCORES = range(5)
ROLL, STOP = range(2)
GOAL, FACES, IS_PIGLET, PLAYERS = range(4)
_QUEUE_BITS = 63
"""In a rollout, the scores of those who wait share one word, with the next player's lowest."""
_STEPS = 50
"""A learnt value sees a score as one of this many steps from 0 to the goal."""


def encoding(game: pyspiel.Game) -> Encoding | None:
    parameters = game.get_parameters()
    faces, is_piglet = parameters["diceoutcomes"], int(parameters["piglet"])
    goal, players = parameters["winscore"], parameters["players"]
    if faces < 2 or players < 2 or goal > 2 ** (_QUEUE_BITS // (players - 1)):
        return None

    def start(state: pyspiel.State) -> list[int]:
        searcher = max(state.current_player(), 0) if players > 2 else 0
        return [-searcher % players, 0, parameters["horizon"], 0, *[0] * players]

    return Encoding([goal, faces, is_piglet, players], SCORES + players, start, replays=True)


@inlined
def _total_after(constants: Words, total: int, face: int) -> int:
    return where(face, total + where(constants[IS_PIGLET], 1, face + 1), 0)


@inlined
def _uniform_shares(
    constants: Words, position: Words, stream: Words, is_live: int, players: int
) -> tuple[int, int]:
    """A rollout's value times the players, in each lane of `is_live`; and the most decisions."""
    player, total, shares = position[PLAYER], position[TOTAL], 1
    bits, queue = _QUEUE_BITS // (players - 1), 0
    for later in range(1, players):
        queue |= position[SCORES + (position[PLAYER] + later) % players] << bits * (later - 1)
    own, is_rolling = position[SCORES + position[PLAYER]], position[IS_ROLLING]
    most = int(position[DECISIONS_LEFT] + is_rolling)
    for decision in range(most):
        luck = random_below(stream, 2 * constants[FACES] * (is_live | 1))
        has_won = own + total >= constants[GOAL]
        stops, is_rolling = where(is_rolling, 0, has_won | luck & 1), 0
        shares = where(is_live & has_won, where(player, 0, players), shares)
        is_live = where(has_won, 0, is_live)
        if not in_any_lane(is_live):
            return shares, decision + 1
        own, total = (
            own + where(stops, total, 0),
            where(stops, 0, _total_after(constants, total, luck >> 1)),
        )
        if players == 2:
            own, queue = where(total, own, queue), where(total, queue, own)
            player ^= total == 0
        else:
            joined = shift_down(queue, bits) | own << bits * (players - 2)
            own, queue = where(total, own, queue & ~(-1 << bits)), where(total, queue, joined)
            player = where(total, player, where(player == players - 1, 0, player + 1))
    return shares, most


@inlined
def _rolled_out(constants: Words, position: Words, stream: Words, is_live: int) -> tuple[int, int]:
    if constants[PLAYERS] == 2:  # As a constant, it folds the loop's test away.
        return _uniform_shares(constants, position, stream, is_live, 2)
    return _uniform_shares(constants, position, stream, is_live, constants[PLAYERS])


def legal(constants: Words, position: Words, actions: Words, chances: Floats) -> int:
    if not position[IS_ROLLING]:
        must_stop = position[SCORES + position[PLAYER]] + position[TOTAL] >= constants[GOAL]
        actions[0], actions[1] = STOP if must_stop else ROLL, STOP
        return 1 if must_stop else 2
    count = 2 if constants[IS_PIGLET] else int(constants[FACES])
    for face in range(count):
        actions[face], chances[face] = face, 1 / constants[FACES]
    if constants[IS_PIGLET]:
        chances[1] = 1 - chances[0]
    return count


def play(constants: Words, position: Words, action: int, outcome: Floats) -> int:
    player, players = int(position[PLAYER]), constants[PLAYERS]
    if position[IS_ROLLING]:
        position[TOTAL], position[IS_ROLLING] = _total_after(constants, position[TOTAL], action), 0
    else:
        position[DECISIONS_LEFT] -= 1
        position[IS_ROLLING] = action == ROLL
        if action == STOP:
            position[SCORES + player] += position[TOTAL]
            position[TOTAL] = 0
    if position[SCORES + player] >= constants[GOAL]:
        return game_over(outcome, win_for(min(player, 1)))
    if not position[DECISIONS_LEFT]:
        return game_over(outcome, 1 / players)
    if position[IS_ROLLING]:
        return CHANCE
    position[PLAYER] = player if position[TOTAL] else where(player + 1 == players, 0, player + 1)
    return int(min(position[PLAYER], 1))


def rollout(
    constants: Words,
    position: Words,
    stream: Words,
    policy: int,
    wants: int,
    plies: Words,
    marks: Words,
) -> float:
    shares, decisions = _rolled_out(constants, position, stream, 1)
    plies[0] += decisions
    return float(shares / constants[PLAYERS])


def simd_rollouts(
    constants: Words, position: Words, stream: Words, values: Floats, start: int
) -> int:
    shares, _ = _rolled_out(constants, position, stream, in_every_lane(1))
    return store_shares(values, start, shares, constants[PLAYERS])


def inputs(constants: Words, position: Words, bits: Words) -> int:
    """The mover's score, the other's, and the mover's if the turn ended now."""
    player = int(position[PLAYER])
    own = position[SCORES + player]
    scores = own, position[SCORES + 1 - player], own + position[TOTAL]
    for word in range(len(scores)):
        bits[word] = thermometer(scores[word] * _STEPS // max(constants[GOAL], 1))
    return player + CHANCE_TURN * int(position[IS_ROLLING])


KERNEL = Kernel(encoding, legal, play, rollout, simd_rollouts, inputs=Inputs(inputs, 3))
