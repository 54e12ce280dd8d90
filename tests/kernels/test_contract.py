"""The one contract that every kernel must meet, with OpenSpiel as the judge."""

import ctypes
import random

import numpy as np
import pyspiel
import pytest
from scipy import stats

import spiel_bai
from spiel_bai.adapters.simulator import KernelSimulator, covering_kernel
from spiel_bai.kernels.interface import CAREFUL, OVER, UNIFORM
from spiel_bai.kernels.registry import GAMES
from tests.support import random_state

VARIANTS = [
    *GAMES,
    "breakthrough(rows=6,columns=6)",
    "breakthrough(rows=3,columns=2)",
    "breakthrough(rows=10,columns=5)",
    "clobber(rows=8,columns=8)",
    "clobber(rows=2,columns=3)",
    "connect_four(rows=7,columns=8)",
    "connect_four(rows=6,columns=9)",
    "connect_four(rows=4,columns=5)",
    "connect_four(rows=3,columns=4)",
    "hex(board_size=2)",
    "hex(board_size=5,string_rep=explicit)",
    "hex(board_size=8)",
    "hex(board_size=19)",
    "hex(num_rows=4,num_cols=20)",
    "hex(num_rows=9,num_cols=3)",
]


class Driver:
    """Calls a kernel's C functions as a search would."""

    def __init__(self, text):
        self.game = pyspiel.load_game(text)
        self.simulator = KernelSimulator(self.game, *covering_kernel(self.game), merges=True)
        self.simulator.prepare(np.random.default_rng(0), np.inf)
        self.rules = self.simulator.rules

    def _call(self, address, returned, *arguments):
        words = [a.ctypes.data if isinstance(a, np.ndarray) else a for a in arguments]
        function = ctypes.CFUNCTYPE(returned, *[ctypes.c_int64] * (len(words) + 1))(address)
        return function(self.rules.constants.ctypes.data, *words)

    def legal(self, position):
        rules = self.rules
        count = self._call(
            rules.functions.legal, ctypes.c_int64, position, rules.actions, rules.chances
        )
        return rules.actions[:count].tolist()

    def play(self, position, action):
        return self._call(
            self.rules.functions.play, ctypes.c_int64, position, action, self.rules.outcome
        )

    def rollout(self, position, policy=UNIFORM):
        rules = self.rules
        arguments = (position, rules.stream, policy, rules.trace)
        return self._call(rules.functions.rollout, ctypes.c_double, *arguments)


@pytest.mark.parametrize("text", VARIANTS)
def test_plays_in_lockstep_with_openspiel(text):
    driver, generator = Driver(text), random.Random(1)
    keys, positions = {}, {}
    for _ in range(4 if "19" in text else 30):
        state = driver.game.new_initial_state()
        position = driver.simulator.enter(state)
        while not state.is_terminal():
            assert position.tolist() == driver.simulator.enter(state).tolist()
            key = spiel_bai.state_key(state)
            assert keys.setdefault(position.tobytes(), key) == key
            assert positions.setdefault(key, position.tobytes()) == position.tobytes()
            assert driver.legal(position) == state.legal_actions()
            action = generator.choice(state.legal_actions())
            state.apply_action(action)
            expected = OVER if state.is_terminal() else state.current_player()
            assert driver.play(position, action) == expected
        assert driver.rules.outcome[0] == (state.returns()[0] + 1) / 2


@pytest.mark.parametrize("text", VARIANTS)
def test_rollouts_have_the_law_of_openspiels(text):
    driver = Driver(text)
    players = [pyspiel.make_uniform_random_bot(seat, seat) for seat in (0, 1)]
    for plies in (5, 16, 40):
        state = random_state(driver.game, plies, seed=plies)
        position = driver.simulator.enter(state)
        ours = [driver.rollout(position) for _ in range(3000)]
        theirs = [(pyspiel.evaluate_bots(state.clone(), players, 0)[0] + 1) / 2 for _ in range(600)]
        counts = np.array([[values.count(v) for v in (0, 0.5, 1)] for values in (ours, theirs)])
        assert counts.sum() == 3600
        assert stats.chi2_contingency(counts[:, counts.any(axis=0)]).pvalue > 1e-4
        assert position.tolist() == driver.simulator.enter(state).tolist()


def _uniform_mean(state):
    if state.is_terminal():
        return (state.returns()[0] + 1) / 2
    return np.mean([_uniform_mean(state.child(action)) for action in state.legal_actions()])


@pytest.mark.parametrize(
    ("text", "plies"),
    [
        ("tic_tac_toe", 2),
        ("hex(board_size=3)", 2),
        ("hex(board_size=3)", 3),
        ("clobber(rows=3,columns=3)", 0),
        ("breakthrough(rows=4,columns=2)", 0),
        ("connect_four(rows=4,columns=4)", 7),
        ("othello", 53),
    ],
)
def test_rollout_means_equal_the_exact_ones(text, plies):
    driver = Driver(text)
    state = random_state(driver.game, plies, seed=3)
    position = driver.simulator.enter(state)
    mean = np.mean([driver.rollout(position) for _ in range(20_000)])
    assert mean == pytest.approx(_uniform_mean(state), abs=4 * 0.5 / 20_000**0.5)


def _can_win(state):
    mover = state.current_player()
    return any(state.child(action).returns()[mover] > 0 for action in state.legal_actions())


@pytest.mark.parametrize("text", ["connect_four", "breakthrough(rows=6,columns=6)"])
def test_careful_rollouts_take_wins_and_lose_lost_positions(text):
    driver, seen = Driver(text), set()
    for seed in range(300):
        state = random_state(driver.game, 15 + seed % 30, seed)
        replies = [state.child(action) for action in state.legal_actions()]
        if _can_win(state) or all(_can_win(reply) for reply in replies):
            winner = state.current_player() ^ (not _can_win(state))
            seen.add(winner == state.current_player())
            assert driver.rollout(driver.simulator.enter(state), CAREFUL) == 1 - winner
    assert seen == {True, False}


@pytest.mark.parametrize(
    "text",
    [
        "connect_four(x_in_row=5)",
        "connect_four(rows=9,columns=9)",
        "hex(swap=true)",
        "clobber(rows=9,columns=9)",
    ],
)
def test_other_parameters_fall_back_to_openspiel(text):
    game = pyspiel.load_game(text)
    assert covering_kernel(game) is None
    assert (
        spiel_bai.make_bot("lucb(samples=20)", game).search(game.new_initial_state()).samples == 20
    )
