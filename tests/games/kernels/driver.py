"""Calls a simulator's functions as a search would."""

import numpy as np
import pyspiel

from spiel_bai.bots.game_options import GameOptions, simulator_for
from spiel_bai.compiled import interface
from spiel_bai.compiled.interface import CHANCE, LARGEST_BATCH, TERMINAL, UNIFORM, Request
from spiel_bai.compiled.jit import compiled
from spiel_bai.compiled.rng import random_below, random_index


@compiled
def _legal(space, position):
    return interface.list_actions(space, position, space.actions)


@compiled
def _play(space, position, action):
    return interface.play_action(space, position, action)


@compiled
def evaluate(space, position, request):
    return interface.evaluate(space, position, request)


@compiled
def _random_games(space, start, first_mover, values):
    position = space.spare_positions[0]
    for game in range(len(values)):
        interface.copy_position(start, position)
        mover = first_mover
        while mover != TERMINAL:
            count = interface.list_actions(space, position, space.actions)
            if mover == CHANCE:
                index = random_index(space.stream, space.chances, count)
            else:
                index = random_below(space.stream, count)
            mover = interface.play_action(space, position, space.actions[index])
        values[game] = space.outcome[0]


def moves_of(state):
    """OpenSpiel's answer to `Driver.legal`."""
    if state.is_chance_node():
        return [(action, round(chance, 12)) for action, chance in state.chance_outcomes()]
    return state.legal_actions()


def marked(marks):
    """Pairs of player and action."""
    bits = np.unpackbits(marks.view(np.uint8), bitorder="little").reshape(-1, 2, 64)
    return frozenset((int(seat), int(64 * word + bit)) for word, seat, bit in np.argwhere(bits))


class Driver:
    def __init__(self, text, kernel=True):
        self.game = pyspiel.load_game(text)
        self.simulator = simulator_for(self.game, GameOptions(kernel=kernel))
        self.simulator.prepare(np.random.default_rng(0), np.inf)
        self.space = self.simulator.by_action if kernel else self.simulator.workspace
        self._mover = 0

    def enter(self, state):
        self._mover = self.simulator.root_mover(state)
        return self.simulator.enter(state)

    def random_games(self, position, count):
        """Their values, from the position last entered, without the kernel's rollouts."""
        _random_games(self.space, position, self._mover, values := np.zeros(count))
        return values.tolist()

    def legal(self, position):
        """With their chances, if the last `play` led to a chance node."""
        actions = self.space.actions[: _legal(self.space, position)].tolist()
        chances = (round(chance, 12) for chance in self.space.chances.tolist())
        return list(zip(actions, chances, strict=False)) if self._mover == CHANCE else actions

    def play(self, position, action):
        self._mover = _play(self.space, position, action)
        return self._mover

    def values(self, position, count, policy=UNIFORM, wants=0):
        values = []
        while left := min(count - len(values), LARGEST_BATCH):
            assert evaluate(self.space, position, Request(left, policy, wants))[0] == left
            values += self.space.outputs.values[:left].tolist()
        return values

    def rollout(self, position, wants):
        """Its marks, its plies and its value."""
        outputs = self.space.outputs
        outputs.marks[:] = 0
        _, plies = evaluate(self.space, position, Request(1, UNIFORM, wants))
        return marked(outputs.marks), plies, float(outputs.values[0])
