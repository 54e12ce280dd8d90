"""A rule of the user's own: what it is given, what it is held to, and when it is certified."""

import contextlib
import functools
import itertools
import math
import pickle

import numpy as np
import pyspiel
import pytest
from hypothesis import given
from hypothesis import strategies as st

import spiel_bai
from spiel_bai import InputError, Problem, identify, make_bot
from spiel_bai.bots.registry import names_outside_code
from spiel_bai.core import budget
from spiel_bai.core.budget import Budget
from spiel_bai.search.frontier import any_time
from spiel_bai.search.frontier.lucb_method import LUCB, LUCBOptions
from spiel_bai.search.frontier.run import NOBODY
from spiel_bai.search.problems.problem import graph_of, sampler_of
from tests.support import after
from tests.toys import in_turn

TREE = Problem.from_means([[0.9, 0.7], [0.2, 0.8], [0.35, 0.95]])
NAMED = "rule(function=tests.toys:in_turn"
SHARED = Problem.from_nodes(
    {"late": 0.25, "roll": {"chance": [[0.25, 0.875], [0.75, "late"]]}},
    [["roll", {"exact": 0.5}], [[0.125, "late"], 0.75]],
)


@functools.cache
def frontier_of(problem):
    """One that is still open, since a rule's own ends with it."""
    seen = []
    identify(problem, lambda frontier, rng: seen.append(frontier) or 0, 0)
    seen[0]._host._has_ended = False
    return seen[0]


def test_it_gets_each_leaf_by_the_problems_order_and_we_count_what_it_takes():
    def rule(frontier, rng):
        assert (frontier.moves, frontier.leaves, frontier.epsilon) == (2, 4, 0.2)
        rows = frontier.sample(range(4), 3000)
        assert rows.mean(axis=1) == pytest.approx(SHARED.means, abs=0.03)
        assert (frontier.sample(2, 5).shape, frontier.sample(0, 0).shape) == ((5,), (0,))
        frontier.counts[:] = frontier.totals[:] = 0
        assert frontier.counts.tolist() == [3000, 3000, 3005, 3000]
        assert frontier.totals[0] == rows[0].sum() == pytest.approx(3000 * frontier.means[0])
        return 1

    decision = identify(SHARED, rule, 0, epsilon=0.2)
    assert (decision.action, decision.samples) == (1, 12_005)
    assert decision.leaf_samples == (3000, 3000, 3005, 3000)
    assert sum(move.samples for move in decision.moves) == 12_005


@given(st.lists(st.floats(0, 1), min_size=4, max_size=4))
def test_values_and_weights_are_those_of_minimax(values):
    frontier, leaf = frontier_of(SHARED), dict(zip(SHARED.means, values, strict=True))
    rolled = 0.25 * leaf[0.875] + 0.75 * leaf[0.25]
    expected = [min(rolled, 0.5), min(max(leaf[0.125], leaf[0.25]), leaf[0.75])]
    assert frontier.values([[values] * 3]) == pytest.approx(np.array([[expected] * 3]))
    for move, value in enumerate(expected):
        weights = frontier.weights(move, values)
        assert weights @ values + 0.5 * (1 - weights.sum()) == pytest.approx(value)


def test_its_nodes_describe_the_graph():
    nodes = frontier_of(SHARED).nodes

    def value(index):
        node = nodes[index]
        below = list(map(value, node.children))
        if node.kind in ("max", "min"):
            return max(below) if node.kind == "max" else min(below)
        if node.kind == "chance":
            return np.dot(node.chances, below)
        return SHARED.means[node.leaf] if node.kind == "leaf" else node.value

    assert list(map(value, nodes[0].children)) == [0.25 * 0.875 + 0.75 * 0.25, 0.25]


def test_nothing_that_it_is_given_depends_on_the_true_means():
    one, other = (frontier_of(Problem.from_means([[a, 0.5], [0.3, 0.6]])) for a in (0.11, 0.77))
    assert one.nodes == other.nodes
    assert pickle.dumps([one._graph, one._table]) == pickle.dumps([other._graph, other._table])


def test_it_is_certified_only_in_the_move_that_our_test_gave():
    def contrary(frontier, rng):
        return in_turn(frontier, rng) + 1

    def unasked(frontier, rng):
        return frontier.values(frontier.sample(range(6), 5000).mean(axis=1)).argmax()

    found = [identify(TREE, rule, 0) for rule in (in_turn, contrary, unasked)]
    assert [(each.action, each.stop, each.certified) for each in found] == [
        (0, "confident", True),
        (1, "confident", False),
        (0, "confident", False),
    ]
    assert not identify(TREE, in_turn, 0, threshold="practical").certified


def test_the_test_is_that_of_lucb():
    """It fails on the samples of `lucb` halfway, and mostly passes on those at its end."""
    passed = 0
    for seed in range(20):
        problem, options = Problem.random([3, 3], seed=seed), LUCBOptions()
        runs = []
        for share in (1, 0.5):
            sampler = sampler_of(problem, np.random.default_rng(seed))
            method = LUCB(graph_of(problem), sampler, options, Budget(None, None))
            method.advance(int(share * runs[0].samples) if runs else 10**9)
            runs.append(method)
        whole, half = (any_time.stopping_test(each.run, options)() for each in runs)
        assert half == NOBODY or runs[1].samples == runs[0].samples
        passed += whole == runs[0].decision("confident").action
    assert passed >= 16


def wrong_certificates(sigma):
    """By a rule that tries to mislead the test: it leaves a leaf alone while that has misled."""
    problem = Problem.from_means([[0.5], [0.44]], sigma=sigma)

    def schemer(frontier, rng):
        while frontier.certified_move() in (None, 0):
            misleads = (frontier.means - 0.47) * np.sqrt(frontier.counts) * [-1, 1]
            frontier.sample(misleads.argmin() if rng.random() < 0.7 else rng.integers(2), 3)
        return 1

    options = {"epsilon": 0.05, "delta": 0.2, "samples": 160}
    return sum(identify(problem, schemer, seed, **options).certified for seed in range(60))


@pytest.mark.parametrize("sigma", [None, 0.5])
def test_no_sampling_rule_makes_the_test_err_more_than_delta(sigma):
    assert wrong_certificates(sigma) <= 0.2 * 60


def test_with_a_broken_threshold_it_does(monkeypatch):
    def broken(*arguments, proved=any_time.evidence_for):
        evidence = proved(*arguments)
        return evidence._replace(stakes=evidence.stakes._replace(price=evidence.stakes.price - 3))

    monkeypatch.setattr(any_time, "evidence_for", broken)
    assert wrong_certificates(None) > 0.2 * 60


def test_gaussian_leaves_are_certified_too():
    decision = identify(Problem.from_means([[-3, 5], [2, 4]], sigma=2), in_turn, 0)
    assert (decision.action, decision.certified) == (1, True)


@pytest.mark.parametrize("cap", [0, 1, 599, 600])
def test_a_cap_ends_it_however_it_struggles(cap):
    def greedy(frontier, rng):
        for count in (100, 10**30, 1):
            with contextlib.suppress(BaseException):
                frontier.sample(range(frontier.leaves), count)
        return 2

    decision = identify(TREE, greedy, 0, samples=cap)
    assert (decision.samples, decision.stop, decision.certified) == (cap, "samples", False)
    assert cap < 599 or decision.action == 0
    assert max(decision.leaf_samples) - min(decision.leaf_samples) <= 1


def test_the_clock_and_a_watcher_end_it(monkeypatch):
    def endless(frontier, rng):
        while True:
            frontier.means.sum()

    bot, ticks = make_bot("rule(depth=1)", pyspiel.load_game("hex"), 0, function=endless), []
    clock = itertools.count(step=0.01)
    monkeypatch.setattr(budget, "time", type("Clock", (), {"perf_counter": lambda: next(clock)}))
    assert identify(TREE, endless, 0, seconds=5).stop == "time"
    decision = bot.search(after("hex"), lambda so_far: ticks.append(1) or len(ticks) > 2, samples=9)
    assert (decision.stop, len(ticks)) == ("time", 3)


def test_a_seed_repeats_its_generator_and_its_samples():
    def rule(frontier, rng):
        seen.append((rng.random(), frontier.sample(1, 64).tobytes()))
        return 0

    seen = []
    for seed in (0, 0, 1):
        identify(TREE, rule, seed)
    assert seen[0] == seen[1]
    assert all(map(lambda a, b: a != b, seen[0], seen[2]))


def test_its_own_options_arrive_as_keywords_even_where_we_have_their_names():
    def rule(frontier, rng, batch=0, epsilon=None, Mode="", **more):  # noqa: N803
        seen.append((batch, epsilon, frontier.epsilon, Mode, more))
        return 0

    seen, state = [], after("connect_four")
    spec = "rule(batch=9000,epsilon=0.1,mode=fast,rate=0.5,depth=1,delta=0.2)"
    bot = make_bot(spec, state.get_game(), 0, function=rule)
    for each in (bot, bot.clone()):
        each.step(state)
    assert seen == [(9000, 0.1, 0.1, "fast", {"rate": 0.5})] * 2


@pytest.mark.parametrize(
    ("rule", "words"),
    [
        (lambda frontier, rng: None, "returned None. A move is an index from 0 to 2"),
        (lambda frontier, rng: 3, "returned 3"),
        (lambda frontier, rng: frontier.sample(-1), "no leaf -1. Give 0 to 5"),
        (lambda frontier, rng: frontier.sample(0.0), "Give an index"),
        (lambda frontier, rng: frontier.sample(0, 2.5), "Give one int"),
        (lambda frontier, rng: frontier.values([0.5]), "Give 6 numbers"),
        (lambda frontier, rng: frontier.values([math.nan] * 6), "is NaN"),
        (lambda frontier, rng: frontier.weights(7, frontier.means), "from 0 to 2"),
        (lambda frontier, rng: 1 / 0, r"raised ZeroDivisionError.*test_own_rules.py, line"),
        (lambda frontier: 0, "A rule takes a Frontier, a generator"),
        ("rule", "Name your function"),
        ("rule(function=nowhere.py:rule)", "no file"),
        (f"{NAMED},epsilom=0.1)", "unexpected keyword argument 'epsilom'"),
    ],
)
def test_a_mistake_is_named(rule, words):
    with pytest.raises(InputError, match=words):
        identify(TREE, rule, 0)


def test_a_frontier_cannot_be_used_after_its_search():
    seen = []
    identify(TREE, lambda frontier, rng: seen.append(frontier) or 0, 0)
    with pytest.raises(InputError, match="search is over"):
        seen[0].sample(0)


@pytest.mark.parametrize("more", ["", ",kernel=false"])
def test_in_a_game_its_samples_are_for_the_mover(more):
    """o has two stones in the middle of the bottom row, and x has its own at the edges."""
    state = after("connect_four", 0, 3, 0, 4, 6)
    bot = make_bot(f"{NAMED},depth=1,epsilon=0.2{more})", state.get_game(), 0)
    decision = pickle.loads(pickle.dumps(bot)).search(state)
    assert decision.certified
    assert max(move.value for move in decision.moves) > 0.65


def test_it_runs_in_a_study_in_accuracy_and_in_a_tournament_and_in_their_workers(tmp_path):
    def local(frontier, rng):
        return in_turn(frontier, rng, batch=20)

    options = {"runs": 4, "epsilon": 0.1}
    here = spiel_bai.study(TREE, [local, "lucb"], **options).results
    there = spiel_bai.study(TREE, [local, f"{NAMED},batch=20)"], **options).results
    assert [row.algorithm for row in here] == ["local", "lucb"]
    assert here[0].run_samples == there[0].run_samples == there[1].run_samples
    assert (here[0].errors, here[0].run_samples[0] % 120) == (0, 0)
    (row,) = spiel_bai.accuracy(TREE, local, 5000, 0, count=4).rows()
    assert row["right"] == row["certified_by_rollouts"] == 4
    played = spiel_bai.run_tournament(
        "tic_tac_toe", [local, f"{NAMED})"], pairs=1, samples=300, jobs=1, out=tmp_path
    )
    assert all(0 < each.samples_per_move <= 300 for each in played.standings)
    assert not played.faults


@pytest.mark.parametrize("spec", [in_turn, "tests.toys:in_turn"])
def test_a_rule_in_a_factorys_place_is_shown_its_own(spec):
    with pytest.raises(InputError, match="function="):
        make_bot(spec, pyspiel.load_game("tic_tac_toe"))


def test_a_file_or_a_browser_may_not_name_one():
    assert names_outside_code(f"{NAMED})")
