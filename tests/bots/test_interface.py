"""What every bot promises, on the compiled path and through OpenSpiel."""

import pickle
import subprocess
import sys

import numpy as np
import pyspiel
import pytest
from numba.core import event
from open_spiel.python.algorithms import evaluate_bots

import spiel_bai
from spiel_bai.adapters.game_strings import load_game
from spiel_bai.search.frontier.registry import BUILT_IN
from tests import toys
from tests.support import SUPPORTED, after, random_state

MAIN = ["bai", "lucb", "racing", "mfuct"]
CONNECT_FOUR = pyspiel.load_game("connect_four")
everywhere = pytest.mark.parametrize("kernel", [True, False])


def essentials(decision):
    return decision.action, decision.samples, decision.moves


def test_the_supported_games_are_those_of_perfect_information():
    from spiel_bai.adapters.catalogue import catalogue

    names = {game.name for game in catalogue() if game.supported}
    assert names - {"test_treadmill", "test_broken", "test_pile", "subtraction"} == {
        *SUPPORTED,
        *("2048", "catch", "cliff_walking", "morpion_solitaire"),
        *("python_ant_foraging", "python_tic_tac_toe"),
    }
    assert len(SUPPORTED) == 37


@pytest.mark.parametrize("name", [*SUPPORTED, "python_tic_tac_toe"])
def test_the_bots_finish_a_legal_game(name):
    """They share one game, with some random moves. bench/every_game.py gives each a whole one."""
    game, generator = load_game(name), np.random.default_rng(0)
    bots = [spiel_bai.make_bot(spec, game, 0, samples=1) for spec in MAIN]
    state, turns = game.new_initial_state(), 0
    while not state.is_terminal():
        legal = state.legal_actions()
        is_ours = not state.is_chance_node() and (turns < 40 or state.move_number() % 9 == 0)
        action = (
            bots[(turns := turns + 1) % len(bots)].step(state)
            if is_ours
            else generator.choice(legal)
        )
        assert action in legal
        state.apply_action(action)
    assert turns > 0


@pytest.mark.parametrize("name", [*BUILT_IN, "bai", "mfuct", "mcts", "random"])
@pytest.mark.parametrize("text", ["tic_tac_toe", "pig(winscore=8)", "quoridor(board_size=3)"])
def test_both_of_openspiels_drivers_from_any_position(name, text):
    game = pyspiel.load_game(text)
    bots = [spiel_bai.make_bot(name, game, seed, samples=12) for seed in (0, 1)]
    assert isinstance(bots[0], pyspiel.Bot)
    assert sum(pyspiel.evaluate_bots(game.new_initial_state(), bots, 0)) == 0
    assert sum(pyspiel.evaluate_bots(random_state(game, 3, 0), bots, 0)) == 0
    assert (
        sum(evaluate_bots.evaluate_bots(random_state(game, 3, 1), bots, np.random.RandomState(0)))
        == 0
    )
    policy, action = bots[0].step_with_policy(game.new_initial_state())
    assert sum(dict(policy).values()) == pytest.approx(1)
    assert dict(policy)[action] > 0


@pytest.mark.parametrize("spec", [*MAIN, "lucb_micro"])
@everywhere
def test_a_seed_a_pickle_and_a_clone_all_repeat(spec, kernel):
    first, second, other = (
        spiel_bai.make_bot(spec, CONNECT_FOUR, s, samples=700, kernel=kernel) for s in (5, 5, 6)
    )
    start, later = after(CONNECT_FOUR), after(CONNECT_FOUR, 3, 3)
    assert essentials(first.search(start)) == essentials(second.search(start, lambda _: False))
    assert essentials(first.last_decision) != essentials(other.search(start))
    copies = [pickle.loads(pickle.dumps(first)), first.clone(), first]
    assert len({essentials(bot.search(later)) for bot in copies}) == 1


@pytest.mark.parametrize(
    "spec", ["lucb(threads=2,depth=2,epsilon=0.002)", "racing(threads=2,depth=2,epsilon=0.002)"]
)
def test_threads_repeat_and_keep_the_cap(spec):
    first, second = (
        spiel_bai.make_bot(spec, CONNECT_FOUR, 0, samples=60_001, delta=1e-40).search(
            after(CONNECT_FOUR)
        )
        for _ in range(2)
    )
    assert essentials(first) == essentials(second)
    assert first.samples == sum(first.leaf_samples) == 60_001


@pytest.mark.parametrize("spec", MAIN)
@pytest.mark.parametrize("cap", [{"samples": 0}, {"samples": 1}, {"seconds": 0}])
@everywhere
def test_no_budget_still_takes_a_win_and_blocks_a_loss(spec, cap, kernel, monkeypatch):
    monkeypatch.setattr("time.perf_counter", lambda: 0.0)
    bot = spiel_bai.make_bot(spec, CONNECT_FOUR, 0, kernel=kernel, **cap)
    win = bot.search(after(CONNECT_FOUR, 2, 4, 2, 4, 2, 4))
    assert (win.action, win.stop, win.certified, win.samples) == (2, "solved", True, 0)
    assert bot.step(after(CONNECT_FOUR, 2, 4, 2, 4, 2)) == 2
    assert not bot.search(after(CONNECT_FOUR)).certified


@pytest.mark.parametrize("spec", MAIN)
@pytest.mark.parametrize("cap", [2, 37, 500])
def test_an_evaluator_is_called_no_more_than_the_cap(spec, cap):
    calls = []
    bot = spiel_bai.make_bot(
        spec, CONNECT_FOUR, 0, samples=cap, evaluator=lambda s: calls.append(s) or [0, 0]
    )
    decision = bot.search(after(CONNECT_FOUR))
    assert 0 < len(calls) <= decision.samples == sum(move.samples for move in decision.moves) <= cap


@pytest.mark.parametrize("spec", MAIN)
def test_the_clock_is_read_between_slow_samples(spec, monkeypatch):
    now = [0.0]

    def slow(state):
        now[0] += 1
        return [0, 0]

    bot = spiel_bai.make_bot(spec, CONNECT_FOUR, 0, seconds=9.5, evaluator=slow)
    monkeypatch.setattr("time.perf_counter", lambda: now[0])
    decision = bot.search(after(CONNECT_FOUR))
    assert (decision.stop, decision.samples, decision.certified) == ("time", 10, False)


@pytest.mark.parametrize("spec", MAIN)
def test_nothing_is_compiled_on_the_clock(spec):
    cases = [
        (g, spiel_bai.make_bot(spec, g, 0, samples=3000))
        for g in map(load_game, ("clobber", "pig(winscore=6)"))
    ]
    with event.install_recorder("numba:compiler_lock") as compilations:
        for game, bot in cases:
            for plies in (0, 2, 11, 14):
                bot.search(random_state(game, plies, 0), lambda _: False)
    assert compilations.buffer == []


@pytest.mark.parametrize("spec", MAIN)
def test_a_forced_move_is_free(spec):
    state = after("nim(pile_sizes=1;0)")
    decision = spiel_bai.make_bot(spec, state.get_game()).search(state)
    assert (decision.stop, decision.certified, decision.samples) == ("forced", True, 0)


@pytest.mark.parametrize("spec", MAIN)
@pytest.mark.parametrize("stuck_at", [-1, 1, 30])
def test_a_game_that_never_ends_cannot_hang_a_bot(spec, stuck_at):
    game = toys.Treadmill({"stuck_at": stuck_at})
    assert spiel_bai.make_bot(spec, game, 0, samples=10).step(game.new_initial_state()) in (0, 1)


@pytest.mark.parametrize("spec", MAIN)
def test_a_native_game_that_gets_stuck_does_not_crash(spec):
    game = pyspiel.load_game("hex(num_rows=1,num_cols=6)")
    assert spiel_bai.make_bot(spec, game, 0, samples=20).step(game.new_initial_state()) in range(6)


@pytest.mark.parametrize("spec", [*MAIN, "mcts"])
@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("kuhn_poker", "hidden information"),
        ("matrix_rps", "simultaneous"),
        ("stones_and_gems", "hides its chance events"),
        ("hex(swap=true,num_rows=3,num_cols=5)", "square"),
    ],
)
def test_other_games_are_refused_with_the_reason(spec, text, reason):
    with pytest.raises(ValueError, match=reason):
        spiel_bai.make_bot(spec, pyspiel.load_game(text))


@pytest.mark.parametrize("spec", [*MAIN, "mcts"])
def test_states_without_a_decision_are_refused(spec):
    bot = spiel_bai.make_bot(spec, pyspiel.load_game("pig(winscore=2)"))
    for state, reason in [
        (after("pig(winscore=2)", 0), "chance"),
        (after("pig(winscore=2)", 0, 5, 1), "terminal"),
        (after("pig"), "another game"),
    ]:
        with pytest.raises(ValueError, match=reason):
            bot.step(state)


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        ("lubc", "Did you mean lucb"),
        ("lucb(dept=2)", "Did you mean depth"),
        ("lucb(delta=1)", "between 0 and 1"),
        ("lucb(samples=-1)", "whole number"),
        ("lucb(seconds=nan)", "number"),
        ("lucb(depth=2", "Cannot read"),
        ("mfuct(costs=3;1)", "cheapest first"),
        ("mfuct(cost=5)", "Give costs"),
        ("tests.toys:missing", "no function"),
    ],
)
def test_a_bad_spec_names_its_fault(spec, message):
    with pytest.raises(ValueError, match=message):
        spiel_bai.make_bot(spec, CONNECT_FOUR)


def test_a_spec_and_a_class_make_the_same_bot():
    spelt = spiel_bai.make_bot(
        " LUCB ( Depth = 2, samples=1e4, epsilon=.025 ) ", CONNECT_FOUR, seed=0
    )
    built = spiel_bai.LUCBMinMaxBot(CONNECT_FOUR, depth=2, samples=10_000, epsilon=0.025, seed=0)
    assert essentials(spelt.search(after(CONNECT_FOUR))) == essentials(
        built.search(after(CONNECT_FOUR))
    )


FIRST_BOTS = """
import pyspiel, spiel_bai
from numba.core import event
games = [pyspiel.load_game(text) for text in ("hex(board_size=7)", "tic_tac_toe", "oware")]
bots = [spiel_bai.make_bot(spec, game, 0, samples=3000)
        for spec in ("lucb", "racing", "bai", "mfuct") for game in games]
with event.install_recorder("numba:compiler_lock") as compilations:
    for bot in bots:
        bot.search(bot._game.new_initial_state(), lambda _: False)
assert not compilations.buffer
"""


def test_nothing_is_compiled_on_the_clock_whichever_game_comes_first():
    assert subprocess.run([sys.executable, "-c", FIRST_BOTS]).returncode == 0
