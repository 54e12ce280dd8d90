"""Evaluators of connect_four, good and bad, for mixing. Each gives player 0's utility."""

import functools
import math
import zlib

import numpy as np
import pyspiel

import spiel_bai
from bench.common import trained
from spiel_bai.values.choice import AUTO, chosen_value, read_choice

GAME = pyspiel.load_game("connect_four")
ROWS, COLUMNS = 6, 7


def _lines_through() -> np.ndarray:
    counts = np.zeros((COLUMNS, ROWS))
    for column, row in np.ndindex(counts.shape):
        for across, up in ((1, 0), (0, 1), (1, 1), (1, -1)):
            if column + 3 * across < COLUMNS and 0 <= row + 3 * up < ROWS:
                counts[column + across * np.arange(4), row + up * np.arange(4)] += 1
    return counts


_LINES = _lines_through().tolist()


@functools.cache
def _bot(spec: str):
    return spiel_bai.make_bot(spec, GAME, 0)


@functools.cache
def _network(games: int | None) -> spiel_bai.LearntValue:
    return chosen_value(AUTO if games is None else read_choice(trained(GAME, games)), GAME)


def heuristic(state: pyspiel.State) -> float:
    """The lead in lines of four that pass through one's stones, less half a move."""
    cells, history = [iter(column) for column in _LINES], state.history()
    worths = [next(cells[column]) for column in history]
    return math.tanh((sum(worths[::2]) - sum(worths[1::2]) - 4 * (len(history) % 2)) / 40)


def search(state: pyspiel.State) -> float:
    """UCT with 100 careful rollouts."""
    found = _bot("mfuct(fidelities=careful,samples=100)").search(state)
    value = next(move.value for move in found.moves if move.action == found.action)
    return (2 * value - 1) * (1 - 2 * state.current_player())


def small(state: pyspiel.State) -> float:
    """A network that has learnt from 3,000 games."""
    return _network(3000).evaluate(state)[0]


def large(state: pyspiel.State) -> float:
    """The shipped network, which has learnt from two million."""
    return _network(None).evaluate(state)[0]


def useless(state: pyspiel.State) -> float:
    return zlib.crc32(str(state).encode()) / 2**31 - 1


def misleading(state: pyspiel.State) -> float:
    return -small(state)
