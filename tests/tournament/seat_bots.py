"""Bots for games of any number of players, some of which fail."""

import ctypes
import random

import pyspiel

from spiel_bai import ResignedError


class Seated(pyspiel.Bot):
    """Plays its first or its last move, and fails if it is asked about another seat."""

    def __init__(self, game, player, move=0):
        super().__init__()
        self.player, self.move = player, move

    def restart_at(self, state):
        pass

    def step(self, state):
        assert state.current_player() == self.player
        return state.legal_actions()[self.move]


class Failing(Seated):
    def __init__(self, game, player, how):
        super().__init__(game, player)
        self.how = how

    def step(self, state):
        if self.how == "crash":
            ctypes.string_at(0)
        raise ResignedError("Enough.") if self.how == "resign" else ValueError("My own bug.")


class Resampling(Seated):
    """Plays out resampled worlds, as a user's own ISMCTS would."""

    def step(self, state):
        generator, sampler = random.Random(0), pyspiel.UniformProbabilitySampler(0, 0.0, 1.0)
        for _ in range(20):
            world = state.resample_from_infostate(self.player, sampler)
            while not world.is_terminal():
                world.apply_action(generator.choice(world.legal_actions()))
        return state.legal_actions()[0]


def raw_ismcts(game, seed):
    return pyspiel.ISMCTSBot(seed, pyspiel.RandomRolloutEvaluator(1, seed), 1.4, 50)
