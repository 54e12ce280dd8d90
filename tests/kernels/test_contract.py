"""The one contract that every kernel must meet, with OpenSpiel as the judge."""

import random

import numpy as np
import pyspiel
import pytest
from scipy import stats

import spiel_bai
from spiel_bai.adapters.kernel_simulator import covering_kernel
from spiel_bai.games.registry import GAMES, home_of
from spiel_bai.kernels.interface import CAREFUL, MARKS, PLIES, TERMINAL
from tests.kernels.driver import Driver, moves_of
from tests.support import after, random_state

VARIANTS = [
    *(name for name in GAMES if home_of(pyspiel.load_game(name)).kernel),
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
            assert driver.legal(position) == moves_of(state)
            action = generator.choice(state.legal_actions())
            state.apply_action(action)
            expected = TERMINAL if state.is_terminal() else state.current_player()
            assert driver.play(position, action) == expected
        assert driver.space.outcome[0] == (state.returns()[0] + 1) / 2


@pytest.mark.parametrize("text", VARIANTS)
def test_rollouts_have_the_law_of_openspiels(text):
    driver = Driver(text)
    players = [pyspiel.make_uniform_random_bot(seat, seat) for seat in (0, 1)]
    for plies in (5, 16, 40):
        state = random_state(driver.game, plies, seed=plies)
        position = driver.simulator.enter(state)
        ours = driver.values(position, 3000)
        theirs = [(pyspiel.evaluate_bots(state.clone(), players, 0)[0] + 1) / 2 for _ in range(600)]
        counts = np.array([[values.count(v) for v in (0, 0.5, 1)] for values in (ours, theirs)])
        assert counts.sum() == 3600
        assert stats.chi2_contingency(counts[:, counts.any(axis=0)]).pvalue > 1e-4
        assert position.tolist() == driver.simulator.enter(state).tolist()


def _continuations(state):
    """Every way to the end: the moves as pairs of player and action, and player 0's value."""
    if state.is_terminal():
        yield (), (state.returns()[0] + 1) / 2
    for action in state.legal_actions():
        move = [(state.current_player(), action)] * state.is_player_node()
        for moves, value in _continuations(state.child(action)):
            yield (*move, *moves), value


@pytest.mark.parametrize("kernel", [True, False])
@pytest.mark.parametrize(
    ("text", "plies"),
    [
        ("tic_tac_toe", 3),
        ("clobber(rows=3,columns=3)", 1),
        ("breakthrough(rows=4,columns=2)", 1),
        ("othello", 54),
    ],
)
def test_marks_and_plies_are_those_of_a_real_game(text, plies, kernel):
    """A kernel need not mark or count a pass."""
    driver = Driver(text, kernel=kernel)
    state = random_state(driver.game, plies, seed=3)
    real = set()
    for moves, value in _continuations(state):
        moves = [move for move in moves if not kernel or (text, move[1]) != ("othello", 64)]
        real.add((frozenset(moves), len(moves), value))
    position = driver.simulator.enter(state)
    seen = {driver.rollout(position, MARKS | PLIES) for _ in range(200)}
    assert len(seen) > 2
    assert seen <= real


def test_marks_go_to_the_right_player_where_turns_do_not_alternate():
    driver = Driver("pig(winscore=4,horizon=5,diceoutcomes=2)")
    state = after(driver.game, 1)
    real = {(frozenset(moves), value) for moves, value in _continuations(state)}
    position = driver.simulator.enter(state)
    assert {driver.rollout(position, MARKS)[::2] for _ in range(500)} == real


@pytest.mark.parametrize("plies", [4, 5])
def test_hex_marks_and_counts_the_whole_fill(plies):
    driver = Driver("hex(board_size=9)")
    state = random_state(driver.game, plies, seed=0)
    marks, count, value = driver.rollout(driver.simulator.enter(state), MARKS | PLIES)
    assert sorted(action for _, action in marks) == state.legal_actions()
    assert count == len(marks)
    left = [[action for player, action in marks if player == seat] for seat in (0, 1)]
    while not state.is_terminal():
        state.apply_action(left[state.current_player()].pop())
    assert value == (state.returns()[0] + 1) / 2


def test_connect_four_counts_its_plies():
    driver, players = (
        Driver("connect_four"),
        [pyspiel.make_uniform_random_bot(n, n) for n in (0, 1)],
    )
    position, ends = (
        driver.simulator.enter(after(driver.game)),
        [after(driver.game) for _ in range(2000)],
    )
    ours = [driver.rollout(position, PLIES) for _ in ends]
    for seed, state in enumerate(ends):
        pyspiel.evaluate_bots(state, players, seed)
    assert all(value == plies % 2 or (value, plies) == (0.5, 42) for _, plies, value in ours)
    assert (
        stats.ttest_ind([each[1] for each in ours], [s.move_number() for s in ends]).pvalue > 1e-3
    )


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
    mean = np.mean(driver.values(position, 20_000))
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
            assert driver.values(driver.simulator.enter(state), 1, CAREFUL) == [1 - winner]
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
