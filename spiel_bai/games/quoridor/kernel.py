"""Quoridor for three or four, where OpenSpiel's own rollouts may crash: see `faults`.

An action is a place on a grid of squares and grooves: a wall's first groove, or the square that a
step would lead to from b2. Two players keep to OpenSpiel's rules, which their learnt value reads.
"""

import pyspiel

from spiel_bai.compiled.interface import MARKS, TERMINAL, game_over, mark
from spiel_bai.compiled.jit import Floats, Words, inlined
from spiel_bai.compiled.machine import stack_floats, stack_words
from spiel_bai.compiled.rng import random_below
from spiel_bai.compiled.simd import where
from spiel_bai.games.quoridor.walls import (
    LARGEST,
    PAWNS,
    ROWS,
    edges_of,
    is_open,
    may_build,
    wall_at,
)
from spiel_bai.games.spec.kernel import Encoding, Kernel

TURN, SEARCHER, PLIES_LEFT, WALLS_LEFT = range(ROWS + LARGEST + 1, ROWS + LARGEST + 5)
_WIDTH = WALLS_LEFT + 4
SIZE, PLAYERS = range(2)
_PAWN_BY_TURN = (0, 2, 1, 3)
_MOST_STEPS = 8


def encoding(game: pyspiel.Game) -> Encoding | None:
    parameters, players = game.get_parameters(), game.num_players()
    size, walls = parameters["board_size"], parameters["wall_count"]
    if players < 3 or size > LARGEST:
        return None
    middle, last = size // 2, size - 1
    pawns = [16 * last + middle, middle, 16 * middle, 16 * middle + last if players > 3 else -1]
    board = [*pawns, *edges_of(size), *[0] * (LARGEST - size)]

    def start(state: pyspiel.State) -> list[int]:
        return [*board, 0, state.current_player(), game.max_game_length(), *[walls] * 4]

    return Encoding([size, players], _WIDTH, start, replays=True)


@inlined
def _is_taken(position: Words, square: int) -> bool:
    is_taken = False
    for pawn in range(4):
        is_taken |= position[PAWNS + pawn] == square
    return is_taken


@inlined
def _list_steps(constants: Words, position: Words, steps: Words) -> int:
    """In no order. As in OpenSpiel, a square that two jumps lead to is listed twice."""
    square, count = position[PAWNS + _PAWN_BY_TURN[position[TURN]]], 0
    width = 2 * constants[SIZE] - 1
    for down, right in ((-1, 0), (0, -1), (0, 1), (1, 0)):
        if not is_open(position, square, down, right):
            continue
        ahead, action = square + 16 * down + right, 2 * ((1 + down) * width + 1 + right)
        if not _is_taken(position, ahead) or is_open(position, ahead, down, right):
            steps[count] = action
            count += not (_is_taken(position, ahead) and _is_taken(position, 2 * ahead - square))
            continue
        for side in (-1, 1):
            aside = side * (16 * right + down)
            if is_open(position, ahead, side * right, side * down):
                steps[count] = action + 2 * side * (right * width + down)
                count += not _is_taken(position, ahead + aside)
    return count


@inlined
def _is_legal_wall(constants: Words, position: Words, y: int, x: int) -> bool:
    size, wall = constants[SIZE], wall_at(x >> 1, y & 1)
    is_groove = (x + y) & 1 and max(x, y) < 2 * size - 2
    return bool(is_groove and may_build(size, constants[PLAYERS], position, y >> 1, wall))


@inlined
def _has_walls(position: Words) -> bool:
    return bool(position[WALLS_LEFT + position[TURN]] > 0)


def legal(constants: Words, position: Words, actions: Words, chances: Floats) -> int:
    steps, width, count = stack_words(_MOST_STEPS), 2 * constants[SIZE] - 1, 0
    step_count, has_walls = _list_steps(constants, position, steps), _has_walls(position)
    for y in range(width if has_walls else 5):
        for x in range(width if has_walls else 5):
            times = int(has_walls and _is_legal_wall(constants, position, y, x))
            for index in range(step_count):
                times += steps[index] == y * width + x
            for _ in range(times):
                actions[count], count = y * width + x, count + 1
    return count


@inlined
def _is_shut_in(constants: Words, position: Words, step_count: int) -> bool:
    width = 2 * constants[SIZE] - 1
    for action in range(width * width if _has_walls(position) and not step_count else 0):
        if _is_legal_wall(constants, position, action // width, action % width):
            return False
    return not step_count


@inlined
def _play(constants: Words, position: Words, action: int, outcome: Floats) -> int:
    size, turn = constants[SIZE], position[TURN]
    (y, x), pawn, has_won = divmod(action, 2 * size - 1), _PAWN_BY_TURN[turn], False
    if (x + y) & 1:
        wall = wall_at(x >> 1, y & 1)
        for part in range(3):
            position[ROWS + (y >> 1) + part] |= wall[part]
        position[WALLS_LEFT + turn] -= 1
    else:
        step = 16 * (y // 2 - 1) + x // 2 - 1
        square = position[PAWNS + pawn] + step
        position[PAWNS + pawn] = square = square + step * _is_taken(position, square)
        row, column = square >> 4, square & 15
        has_won = (row == 0, row == size - 1, column == size - 1, column == 0)[pawn]
    position[PLIES_LEFT] -= 1
    if not position[PLIES_LEFT]:
        return game_over(outcome, 1 / constants[PLAYERS])
    if has_won:  # OpenSpiel pays by the turn, and not by the pawn.
        return game_over(outcome, 1.0 if turn == position[SEARCHER] else 0.0)
    position[TURN] = where(turn + 1 == constants[PLAYERS], 0, turn + 1)
    return int(_PAWN_BY_TURN[position[TURN]] != position[SEARCHER])


def play(constants: Words, position: Words, action: int, outcome: Floats) -> int:
    side = _play(constants, position, action, outcome)
    if side != TERMINAL:
        step_count = _list_steps(constants, position, stack_words(_MOST_STEPS))
        if _is_shut_in(constants, position, step_count):
            return game_over(outcome, 1 / constants[PLAYERS])
    return side


def rollout(
    constants: Words,
    start: Words,
    stream: Words,
    policy: int,
    wants: int,
    plies: Words,
    marks: Words,
) -> float:
    """It draws among the steps and all places on the grid, until it has a legal move."""
    position, steps, outcome = stack_words(_WIDTH), stack_words(_MOST_STEPS), stack_floats(1)
    for word in range(_WIDTH):
        position[word] = start[word]
    width, side = 2 * constants[SIZE] - 1, int(_PAWN_BY_TURN[start[TURN]] != start[SEARCHER])
    while side != TERMINAL:
        count = _list_steps(constants, position, steps)
        if _is_shut_in(constants, position, count):
            return float(1 / constants[PLAYERS])
        while True:
            action = random_below(stream, count + width * width * _has_walls(position)) - count
            if action < 0 or _is_legal_wall(constants, position, action // width, action % width):
                break
        action = steps[action + count] if action < 0 else action
        if wants & MARKS:
            mark(marks, side, action)
        side = _play(constants, position, action, outcome)
        plies[0] += 1
    return float(outcome[0])


KERNEL = Kernel(encoding, legal, play, rollout, typical_rate=1e5)
