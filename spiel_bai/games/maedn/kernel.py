"""Maedn for three or four. Two players keep to OpenSpiel's rules, which their learnt value reads.

A player's pieces are bits of one word, by how far they have come: 40 common fields, then the goal.
"""

import pyspiel

from spiel_bai.compiled.interface import CHANCE, TERMINAL, game_over
from spiel_bai.compiled.jit import Floats, Words, inlined
from spiel_bai.compiled.machine import count_bits, lowest_index, stack_floats, stack_words
from spiel_bai.compiled.rng import random_below, random_bit
from spiel_bai.compiled.simd import where
from spiel_bai.games.shared.bitboards import list_bits
from spiel_bai.games.spec.kernel import Encoding, Kernel

PLAYER, DIE, SEARCHER, PIECES = range(4)
"""The die is 0 until it is rolled."""
PLAYERS = 0
PASS, BRING_IN, FIRST_FIELD = range(3)
_WIDTH, _COMMON, _EACH, _FACES = PIECES + 4, 40, 4, 6
_ALL_HOME = (2**_EACH - 1) << _COMMON


def encoding(game: pyspiel.Game) -> Encoding | None:
    def start(state: pyspiel.State) -> list[int]:
        return [0, 0, max(state.current_player(), 0), 0, 0, 0, 0]

    players = game.num_players()
    return Encoding([players], _WIDTH, start, replays=True) if players > 2 else None


@inlined
def _moves(position: Words) -> int:
    """A bit for each action. While a piece waits, the first field must be cleared, or entered."""
    own, die = position[PIECES + position[PLAYER]], position[DIE]
    movable = own & ~(own >> die) & ((1 << (_COMMON + _EACH - die)) - 1)
    if count_bits(own) < _EACH and movable & 1:
        return 1 << FIRST_FIELD
    if count_bits(own) < _EACH and die == _FACES and not own & 1:
        return 1 << BRING_IN
    return where(movable, movable << FIRST_FIELD, 1 << PASS)


@inlined
def _move(constants: Words, position: Words, action: int, outcome: Floats) -> int:
    player, die = position[PLAYER], position[DIE]
    if action != PASS:
        target = where(action == BRING_IN, 0, action - FIRST_FIELD + die)
        for other in range(constants[PLAYERS] if target < _COMMON else 0):
            field = (target + _COMMON + _COMMON // 4 * (player - other)) % _COMMON
            position[PIECES + other] &= ~(1 << field)
        position[PIECES + player] ^= 1 << target | (1 << action) >> FIRST_FIELD
        if position[PIECES + player] == _ALL_HOME:
            return game_over(outcome, 1.0 if player == position[SEARCHER] else 0.0)
    player += die != _FACES
    position[PLAYER], position[DIE] = where(player == constants[PLAYERS], 0, player), 0
    return CHANCE


def legal(constants: Words, position: Words, actions: Words, chances: Floats) -> int:
    if position[DIE]:
        return list_bits(_moves(position), 0, actions, 0)
    for face in range(_FACES):
        actions[face], chances[face] = face, 1 / _FACES
    return _FACES


def play(constants: Words, position: Words, action: int, outcome: Floats) -> int:
    if position[DIE]:
        return _move(constants, position, action, outcome)
    position[DIE] = action + 1
    return int(position[PLAYER] != position[SEARCHER])


def rollout(
    constants: Words,
    start: Words,
    stream: Words,
    policy: int,
    wants: int,
    plies: Words,
    marks: Words,
) -> float:
    position, outcome = stack_words(_WIDTH), stack_floats(1)
    for word in range(_WIDTH):
        position[word] = start[word]
    while True:
        position[DIE] = position[DIE] or 1 + random_below(stream, _FACES)
        action = lowest_index(random_bit(stream, _moves(position)))
        plies[0] += 1
        if _move(constants, position, action, outcome) == TERMINAL:
            return float(outcome[0])


KERNEL = Kernel(encoding, legal, play, rollout, typical_rate=2e5)
