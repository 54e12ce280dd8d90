"""The graphs that the bots build, against exact expectiminimax."""

import os
import signal

import numpy as np
import pyspiel
import pytest
from open_spiel.python.algorithms import mcts

import spiel_bai
from spiel_bai.adapters.game_strings import load_game
from tests.support import after, exact_value

CONNECT_FOUR = pyspiel.load_game("connect_four")
MAIN = ["bai", "lucb", "racing", "mfuct"]
SMALL = [
    ("tic_tac_toe", [4, 1]),
    ("tic_tac_toe", [0, 4, 8]),
    ("nim(pile_sizes=1;2;4)", []),
    ("pig(winscore=4,horizon=5,diceoutcomes=3)", []),
    ("pig(winscore=4,horizon=5,diceoutcomes=3)", [0, 0]),
    ("dots_and_boxes(utility_margin=true)", [0, 1, 6, 8, 3, 11]),
]
CONSTANT_SUM = """EFG 2 R "" { "a" "b" } ""
p "" 1 1 "" { "safe" "bold" } 0
t "" 1 "" { 6 4 }
c "" 1 "" { "up" 3/4 "down" 1/4 } 0
t "" 2 "" { 10 0 }
p "" 2 1 "" { "x" "y" } 0
t "" 3 "" { 2 8 }
t "" 4 "" { 5 5 }
"""


def exact_moves(state):
    return {a: exact_value(state.child(a), state.current_player()) for a in state.legal_actions()}


@pytest.mark.parametrize(("text", "moves"), SMALL)
@pytest.mark.parametrize(
    "spec", ["lucb", "racing", "lucb(transpositions=false)", "lucb(kernel=false)"]
)
def test_full_depth_is_exact(text, moves, spec):
    state = after(text, *moves)
    decision, expected = (
        spiel_bai.make_bot(spec, state.get_game(), depth=100).search(state),
        exact_moves(state),
    )
    for bound in ("lower", "value", "upper"):
        assert {move.action: getattr(move, bound) for move in decision.moves} == pytest.approx(
            expected
        )
    assert (decision.stop, decision.certified, decision.samples) == ("solved", True, 0)
    assert expected[decision.action] == pytest.approx(max(expected.values()))


@pytest.mark.parametrize(("text", "moves"), SMALL)
@pytest.mark.parametrize(
    "spec", ["bai(epsilon=0)", "mfuct(exploration=2)", "bai(transpositions=false)"]
)
def test_growing_searches_find_a_best_move_and_prove_only_what_is_true(text, moves, spec):
    state = after(text, *moves)
    decision, expected = (
        spiel_bai.make_bot(spec, state.get_game(), 0, samples=8000).search(state),
        exact_moves(state),
    )
    assert expected[decision.action] == pytest.approx(max(expected.values()), abs=0.02)
    for move in decision.moves:
        assert move.lower < move.upper or move.value == pytest.approx(expected[move.action])


@pytest.mark.parametrize("spec", MAIN)
def test_a_constant_sum_efg_file(spec, tmp_path):
    (tmp_path / "game.efg").write_text(CONSTANT_SUM)
    game = load_game(str(tmp_path / "game.efg"))
    decision = spiel_bai.make_bot(spec, game, 0, samples=200).search(game.new_initial_state())
    assert (decision.action, decision.stop) == (1, "solved")
    assert decision.moves[0].value == pytest.approx(0.6)


@pytest.mark.parametrize("kernel", [True, False])
@pytest.mark.parametrize(
    ("depth", "merged", "paths"), [(2, 49, 49), (3, 238, 343), (4, 1120, 2401)]
)
def test_transpositions_share_leaves(kernel, depth, merged, paths):
    for merges, expected in ((True, merged), (False, paths)):
        bot = spiel_bai.LUCBMinMaxBot(
            CONNECT_FOUR, depth=depth, samples=0, kernel=kernel, transpositions=merges
        )
        assert bot.search(after(CONNECT_FOUR)).leaves == expected


def test_a_game_without_a_key_merges_only_by_the_users_key():
    game = load_game("python_tic_tac_toe")
    for key, leaves in ((None, 504), (str, 252)):
        assert (
            spiel_bai.LUCBMinMaxBot(game, depth=3, samples=0, key=key).search(after(game)).leaves
            == leaves
        )


def test_depth_follows_the_budget():
    depths = [
        spiel_bai.LUCBMinMaxBot(CONNECT_FOUR, samples=n, seed=0).search(after(CONNECT_FOUR)).depth
        for n in (100, 1e5, 1e6)
    ]
    assert depths == [2, 3, 5]


@pytest.mark.parametrize("text", ["hex", "go"])
def test_a_depth_that_cannot_fit_is_refused(text):
    with pytest.raises(ValueError, match=r"does not fit.*depth=[23] or less"):
        spiel_bai.make_bot("lucb(depth=6,samples=10)", pyspiel.load_game(text)).step(after(text))


def test_a_depth_that_time_cuts_short_is_not_certified(monkeypatch):
    monkeypatch.setattr("time.perf_counter", lambda: 0.0)
    decision = spiel_bai.make_bot("lucb(depth=8,seconds=0,epsilon=1)", CONNECT_FOUR).search(
        after(CONNECT_FOUR)
    )
    assert (decision.stop, decision.certified, decision.depth) == ("time", False, 2)


@pytest.mark.parametrize("name", ["lucb", "racing"])
def test_deepening_spends_what_is_left_and_stays_certified(name):
    bot = spiel_bai.make_bot(name, CONNECT_FOUR, 0, depth=1, deepen=True, samples=400_000)
    decision = bot.search(after(CONNECT_FOUR))
    assert decision.certified
    assert decision.depth >= 2
    assert sum(decision.leaf_samples) < decision.samples <= 400_000


@pytest.mark.parametrize("spec", MAIN)
@pytest.mark.parametrize("moves", [(), (0,)])
def test_an_evaluator_speaks_in_utilities_for_either_seat(spec, moves):
    def likes_column_five(state):
        history = state.history()
        utility = 0.8 * (history[len(moves)] == 5) * (-1) ** len(moves)
        return [utility, -utility]

    bot = spiel_bai.make_bot(spec, CONNECT_FOUR, 0, samples=2000, evaluator=likes_column_five)
    decision = bot.search(after(CONNECT_FOUR, *moves))
    assert decision.action == 5
    assert decision.moves[5].value == pytest.approx(0.9, abs=0.1)


def test_openspiels_evaluator_class():
    evaluator = mcts.RandomRolloutEvaluator(1, np.random.RandomState(0))
    assert (
        spiel_bai.LUCBMinMaxBot(CONNECT_FOUR, samples=50, evaluator=evaluator)
        .search(after(CONNECT_FOUR))
        .samples
        == 50
    )


@pytest.mark.parametrize("spec", MAIN)
@pytest.mark.parametrize(
    ("evaluator", "error"),
    [
        (lambda state: 1 / 0, ZeroDivisionError),
        (lambda state: [2, -2], spiel_bai.InputError),
        (lambda state: float("nan"), spiel_bai.InputError),
        (lambda state: "good", spiel_bai.InputError),
        (lambda state: os.kill(os.getpid(), signal.SIGINT), KeyboardInterrupt),
    ],
)
def test_an_evaluators_failure_comes_back_out(spec, evaluator, error):
    with pytest.raises(error):
        spiel_bai.make_bot(spec, CONNECT_FOUR, samples=50, evaluator=evaluator).step(
            after(CONNECT_FOUR)
        )
