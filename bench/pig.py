"""Pig to 100 with one die, solved exactly. It leaves out OpenSpiel's limit of 1,000 decisions."""

import functools
import random
import re

import numpy as np
import pyspiel

GAME = pyspiel.load_game("pig")
GOAL, ROLL, STOP = 100, 0, 1
_TOLERANCE = 1e-10


def _choices(wins: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The mover's winning chances after rolling and after stopping, indexed as `wins` is."""
    others = 1 - wins[:, :, 0]
    rolled = sum(wins[:, :, face : GOAL + face] for face in range(2, 7))
    own, total = np.arange(GOAL)[:, None, None], np.arange(GOAL)
    stopped = others[np.arange(GOAL)[:, None], np.minimum(own + total, GOAL - 1)]
    return (others.T[:, :, None] + rolled) / 6, stopped


@functools.cache
def _solution() -> tuple[np.ndarray, np.ndarray]:
    """By value iteration. `wins` goes by the mover's score, the other's, and the turn's total."""
    is_won = (np.arange(GOAL)[:, None, None] + np.arange(GOAL + 6)) >= GOAL
    wins = np.where(is_won, 1.0, np.full((GOAL, GOAL, GOAL + 6), 0.5))
    while True:
        best = np.where(is_won[:, :, :GOAL], 1.0, np.maximum(*_choices(wins)))
        if np.abs(best - wins[:, :, :GOAL]).max() < _TOLERANCE:
            return _choices(wins)
        wins[:, :, :GOAL] = best


def chances(state: pyspiel.State) -> list[float]:
    """The mover's winning chance after each action, with perfect play from there on."""
    *scores, total = map(int, re.findall(r"\d+", str(state))[:3])
    mover = state.current_player()
    return [float(each[scores[mover], scores[1 - mover], total]) for each in _solution()]


def positions(seed: int, count: int) -> list[pyspiel.State]:
    """From games of perfect play, a random tenth of the positions that have a choice."""
    generator, found, state = random.Random(seed), [], GAME.new_initial_state()
    while len(found) < count:
        actions = state.legal_actions()
        if state.is_player_node() and len(actions) > 1:
            found += [state.clone()] * (generator.random() < 0.1)
            actions = [int(np.argmax(chances(state)))]
        state.apply_action(generator.choice(actions))
        state = GAME.new_initial_state() if state.is_terminal() else state
    return found


def scored_positions(seed: int, count: int) -> list[tuple[pyspiel.State, dict[int, float]]]:
    """As `spiel_bai.accuracy` takes them."""
    return [(state, dict(enumerate(chances(state)))) for state in positions(seed, count)]
