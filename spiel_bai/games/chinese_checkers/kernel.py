"""Chinese checkers for three or more. With two players, seeds keep the moves that they gave.

Random play almost never ends the game, so careful rollouts and priors head for the goal.
A set of holes is two words of bits.
"""

import math

import pyspiel

from spiel_bai.compiled.interface import CAREFUL, TERMINAL, game_over
from spiel_bai.compiled.jit import Floats, Words, inlined
from spiel_bai.compiled.machine import lowest_index, stack_floats, stack_words, without_lowest
from spiel_bai.compiled.rng import random_below
from spiel_bai.games.chinese_checkers.star import HOLES, PASS, corner_of, goal_corners
from spiel_bai.games.shared.bitboards import words_of
from spiel_bai.games.spec.kernel import Encoding, Kernel

PLAYER, SEARCHER, TURNS_LEFT, HOPPER, VISITED, OCCUPIED, MARBLES = 0, 1, 2, 3, 4, 6, 8
"""HOPPER is the hole of a marble that is in a chain of hops, and VISITED those of the chain."""
_HOLES, _NONE, _MOST_PLAYERS = len(HOLES), -1, 6
PLAYERS, NEIGHBOUR = 0, 1
GOALS = NEIGHBOUR + PASS
REMOTENESS = GOALS + 2 * _MOST_PLAYERS
_DIRECTIONS = ((-1, -1), (-1, 0), (0, -1), (0, 1), (1, 0), (1, 1))
_TIPS = ((0, 5), (4, 13), (12, 17), (16, 13), (12, 5), (4, 1))
_WIDEST, _MOST_MOVES = MARBLES + 2 * _MOST_PLAYERS, 60
_MOST_TURNS = 10_000
"""A uniform rollout plays them all, and cannot look at the clock."""
_STEP = 16
"""About what a step towards the goal gains."""


def _corner(corner: int) -> list[int]:
    return words_of([n for n, hole in enumerate(HOLES) if corner_of(*hole) == corner], 2)


def _remoteness(hole: tuple[int, int], tip: tuple[int, int]) -> int:
    """It grows faster than the distance, so that no marble is left behind."""
    down, across = hole[0] - tip[0], hole[1] - tip[1]
    return round(_STEP / 4 * math.pow(down**2 - down * across + across**2, 0.75))


def encoding(game: pyspiel.Game) -> Encoding | None:
    players, turns = game.num_players(), game.get_parameters()["max_moves"]
    if players == 2 or turns > _MOST_TURNS:
        return None
    goals, index = goal_corners(game.new_initial_state()), {h: n for n, h in enumerate(HOLES)}
    marbles = [word for goal in goals for word in _corner((goal + 3) % 6)]

    def start(state: pyspiel.State) -> list[int]:
        occupied = sum(marbles[::2]), sum(marbles[1::2])
        return [0, max(state.current_player(), 0), turns, _NONE, 0, 0, *occupied, *marbles]

    constants = [
        players,
        *(index.get((row + a, n + b), _NONE) for row, n in HOLES for a, b in _DIRECTIONS),
        *(word for goal in goals for word in _corner(goal)),
        *[0] * 2 * (_MOST_PLAYERS - players),
        *(_remoteness(hole, _TIPS[goal]) for goal in goals for hole in HOLES),
    ]
    return Encoding(constants, MARBLES + 2 * players, start, replays=True, typical_moves=40)


@inlined
def _has(position: Words, holes: int, hole: int) -> int:
    return int(position[holes + (hole >> 6)] >> (hole & 63) & 1)


@inlined
def _flip(position: Words, holes: int, hole: int) -> None:
    position[holes + (hole >> 6)] ^= 1 << (hole & 63)


@inlined
def _landing(constants: Words, position: Words, action: int) -> int:
    """Where a step or a hop ends, if it may be made."""
    hole = int(constants[NEIGHBOUR + action])
    if hole == _NONE or not _has(position, OCCUPIED, hole):
        return hole if position[HOPPER] == _NONE else _NONE
    hole = int(constants[NEIGHBOUR + 6 * hole + action % 6])
    is_barred = hole == _NONE or _has(position, OCCUPIED, hole) or _has(position, VISITED, hole)
    return _NONE if is_barred else hole


@inlined
def _moves_from(constants: Words, position: Words, hole: int, actions: Words, count: int) -> int:
    for action in range(6 * hole, 6 * hole + 6):
        if _landing(constants, position, action) != _NONE:
            actions[count] = action
            count += 1
    return count


@inlined
def _moves(constants: Words, position: Words, actions: Words) -> int:
    count = 0
    if position[HOPPER] != _NONE:
        count = _moves_from(constants, position, position[HOPPER], actions, 0)
    else:
        for word in range(2):
            marbles = position[MARBLES + 2 * position[PLAYER] + word]
            while marbles:
                hole, marbles = 64 * word + lowest_index(marbles), without_lowest(marbles)
                count = _moves_from(constants, position, hole, actions, count)
        if count:
            return count
    actions[count] = PASS
    return count + 1


@inlined
def _move(constants: Words, position: Words, action: int, outcome: Floats) -> int:
    player, searcher = position[PLAYER], position[SEARCHER]
    own, goal = MARBLES + 2 * player, GOALS + 2 * player
    if action != PASS:
        start, end = action // 6, _landing(constants, position, action)
        for hole in (start, end):
            _flip(position, own, hole)
            _flip(position, OCCUPIED, hole)
        if end != constants[NEIGHBOUR + action]:
            position[HOPPER] = end
            _flip(position, VISITED, start)
            if _moves_from(constants, position, end, stack_words(6), 0):
                return int(player != searcher)
    if position[own] == constants[goal] and position[own + 1] == constants[goal + 1]:
        return game_over(outcome, 1.0 if player == searcher else 0.0)
    position[HOPPER], position[VISITED], position[VISITED + 1] = _NONE, 0, 0
    position[PLAYER] = 0 if player + 1 == constants[PLAYERS] else player + 1
    position[TURNS_LEFT] -= 1
    if position[TURNS_LEFT] <= 0:
        return game_over(outcome, 1 / constants[PLAYERS])
    return int(position[PLAYER] != searcher)


@inlined
def _gain(constants: Words, position: Words, action: int) -> int:
    if action == PASS:
        return 0
    table, end = REMOTENESS + _HOLES * position[PLAYER], _landing(constants, position, action)
    return int(constants[table + action // 6] - constants[table + end])


@inlined
def _careful_move(
    constants: Words, position: Words, stream: Words, actions: Words, count: int
) -> int:
    """The greatest gain, with enough noise to get out of a dead end."""
    best, highest = PASS, -(1 << 62)
    for index in range(count):
        merit = _gain(constants, position, actions[index]) + random_below(stream, _STEP)
        if merit > highest:
            best, highest = actions[index], merit
    return best


def legal(constants: Words, position: Words, actions: Words, chances: Floats) -> int:
    return _moves(constants, position, actions)


def play(constants: Words, position: Words, action: int, outcome: Floats) -> int:
    return _move(constants, position, action, outcome)


def priors(constants: Words, position: Words, weights: Floats) -> int:
    actions = stack_words(_MOST_MOVES)
    for index in range(_moves(constants, position, actions)):
        weights[index] = math.exp(2 * _gain(constants, position, actions[index]) / _STEP)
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
    position, actions, outcome = stack_words(_WIDEST), stack_words(_MOST_MOVES), stack_floats(1)
    for word in range(MARBLES + 2 * constants[PLAYERS]):
        position[word] = start[word]
    while True:
        count = _moves(constants, position, actions)
        if policy == CAREFUL:
            action = _careful_move(constants, position, stream, actions, count)
        else:
            action = actions[random_below(stream, count)]
        plies[0] += 1
        if _move(constants, position, action, outcome) == TERMINAL:
            return float(outcome[0])


KERNEL = Kernel(
    encoding,
    legal,
    play,
    rollout,
    priors=priors,
    has_careful_policy=True,
    has_sudden_wins=False,
    typical_rate=1e4,
)
