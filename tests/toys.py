"""Games written in Python that misbehave, and bots that do."""

import ctypes
import os
import time

import numpy as np
import pyspiel

_T = pyspiel.GameType


def game_type(name, parameters):
    return _T(
        name,
        name,
        _T.Dynamics.SEQUENTIAL,
        _T.ChanceMode.DETERMINISTIC,
        _T.Information.PERFECT_INFORMATION,
        _T.Utility.ZERO_SUM,
        _T.RewardModel.TERMINAL,
        *(2, 2, False, False, False, False),
        parameters,
    )


TREADMILL = game_type("test_treadmill", {"stuck_at": -1})


class Treadmill(pyspiel.Game):
    """Never ends. At ply `stuck_at` it has no legal move either."""

    def __init__(self, params=None):
        info = pyspiel.GameInfo(2, 0, 2, -1.0, 1.0, 0.0, 10)
        super().__init__(TREADMILL, info, params or {})

    def new_initial_state(self):
        return _TreadmillState(self)


class _TreadmillState(pyspiel.State):
    def __init__(self, game):
        super().__init__(game)
        self.ply, self.stuck_at = 0, game.get_parameters()["stuck_at"]

    def current_player(self):
        return self.ply % 2

    def _legal_actions(self, player):
        return [] if self.ply == self.stuck_at else [0, 1]

    def _apply_action(self, action):
        self.ply += 1

    def _action_to_string(self, player, action):
        return ("left", "right")[action]

    def is_terminal(self):
        return False

    def returns(self):
        return [0.0, 0.0]

    def __str__(self):
        return "treadmill"


pyspiel.register_game(TREADMILL, Treadmill)

_FAULTS = {
    "raise": lambda: 1 / 0,
    "segfault": lambda: ctypes.string_at(0),
    "exit": lambda: os._exit(7),
    "sys_exit": lambda: __import__("sys").exit(3),
    "hang": lambda: time.sleep(600),
    "illegal": lambda: 99,
    "array": lambda: np.array([8]),
    "none": lambda: None,
}


class _FirstMover(pyspiel.Bot):
    def __init__(self, fault, pause):
        super().__init__()
        self.fault, self.pause = fault, pause

    def step(self, state):
        print("thinking aloud")
        time.sleep(self.pause)
        return _FAULTS[self.fault]() if self.fault else state.legal_actions()[0]


def first_mover(game, fault=None, pause=0):
    return _FirstMover(fault, pause)


def stateful(game, player, seed):
    """OpenSpiel's bot that fails unless it is told of every move."""
    return pyspiel.make_stateful_random_bot(game, player, seed)


def unbuildable(game):
    raise RuntimeError("no weights")


class _Forgetful(pyspiel.Bot):
    def step(self, state):
        if state.current_player():
            return {}[str(state)]
        return {}[state.history_str()]


def forgetful(game):
    return _Forgetful()


class Counting(pyspiel.Bot):
    """Plays its first legal move, and says that this took `last_samples`."""

    def __init__(self, game, samples=None, says=None):
        super().__init__()
        self._says = samples // 2 if says is None else says

    def step(self, state):
        self.last_samples = self._says
        return state.legal_actions()[0]

    def restart_at(self, state):
        pass

    def inform_action(self, state, player, action):
        pass
