"""How `mfuct` mixes its fidelities."""

import itertools
import random

import numpy as np
import pyspiel
import pytest

import spiel_bai
from spiel_bai import MFUCTBot
from spiel_bai.bots.searching import claims_of
from spiel_bai.search.tree.mixing import account
from tests.support import after

CONNECT_FOUR = pyspiel.load_game("connect_four")
START = CONNECT_FOUR.new_initial_state()
TRUTH = (-0.4, 0.1, -0.2, 0.0, -0.3, 0.3, -0.1)
"""The utility of each first column."""
MIXINGS = ["residuals", "thesis"]


def by_column(utilities, noise=0.0, seed=0):
    generator = random.Random(seed)
    return lambda state: utilities[state.history()[0]] + generator.uniform(-noise, noise)


def search(*fidelities, costs=(1, 10), cost=600, seed=0, **options):
    bot = MFUCTBot(
        CONNECT_FOUR, fidelities=fidelities, costs=costs, cost=cost, seed=seed, **options
    )
    return bot.search(START)


def spent_on_the_last(decision):
    return decision.fidelity_samples[-1] * decision.fidelity_costs[-1] / decision.cost


@pytest.mark.parametrize("mixing", MIXINGS)
def test_the_highest_of_three_fidelities_decides(mixing):
    """The cheap fidelities like column 2 a little more than column 5. The truth is the reverse."""
    calls = []

    def fidelity(level, two, five):
        def evaluate(state):
            calls.append((level, state.history()[0]))
            return {2: two, 5: five}.get(state.history()[0], -0.8)

        return evaluate

    levels = fidelity(0, 0.6, 0.4), fidelity(1, 0.5, 0.5), fidelity(2, 0.3, 0.7)
    options = {"costs": [1, 2, 10], "biases": [0.3, 0.2], "depth": 3, "mixing": mixing}
    decision = search(*levels, cost=9000, **options)
    assert (decision.action, decision.stop) == (5, "cost")
    assert decision.fidelity_samples == tuple(np.bincount([level for level, _ in calls]))
    assert 8990 <= decision.cost == sum((1, 2, 10)[level] for level, _ in calls) <= 9000
    checked = [column for level, column in calls if level == 2]
    assert sum(column in (2, 5) for column in checked) > 0.85 * len(checked)


@pytest.mark.parametrize("cheap", ["useless", "misleading", "constant", "blind to the best"])
def test_a_bad_cheap_fidelity_does_not_choose_the_move(cheap):
    for seed in range(4):
        evaluate = {
            "useless": by_column([0] * 7, 0.8, seed),
            "misleading": by_column([-each for each in TRUTH]),
            "constant": by_column([0.5] * 7),
            "blind to the best": by_column([*TRUTH[:5], -0.1, TRUTH[6]]),
        }[cheap]
        decision = search(evaluate, by_column(TRUTH, 0.05, seed), seed=seed)
        assert decision.action == 5
        assert spent_on_the_last(decision) > 0.5


@pytest.mark.parametrize("mixing", MIXINGS)
def test_a_few_noisy_costly_samples_do_not_overrule_a_good_cheap_fidelity(mixing):
    def result(state):
        return 1.0 if generator.uniform(-1, 1) < TRUTH[state.history()[0]] else -1.0

    generator, options = random.Random(0), {"costs": (1, 20), "cost": 400, "mixing": mixing}
    chosen = [search(by_column(TRUTH), result, seed=seed, **options).action for seed in range(12)]
    assert chosen.count(5) >= 10


@pytest.mark.parametrize(("scale", "most"), [(1, 0.06), (0.5, 0.25), (0, 0.25)])
def test_it_stops_paying_for_a_fidelity_that_tells_nothing_new(scale, most):
    def cheap(state):
        return TRUTH[state.history()[0]] + 0.2 * np.sin(sum(state.history()))

    decision = search(cheap, lambda state: scale * cheap(state), cost=1500)
    assert 0 < spent_on_the_last(decision) < most


def test_it_drops_a_cheap_fidelity_that_tells_nothing():
    decision = search(by_column([0] * 7, 0.8), by_column(TRUTH, 0.05), costs=(1, 2), cost=2000)
    assert (decision.action, decision.cost) == (5, 2000)
    assert decision.fidelity_samples[0] < 0.2 * decision.fidelity_samples[1]
    assert decision.fidelity_biases[0] > 0.05


@pytest.mark.parametrize("mixing", MIXINGS)
def test_it_measures_a_bias_whatever_was_stated(mixing):
    """Utilities run from -1 to 1, and a bias from 0 to 1."""
    too_high = by_column([each + 0.3 for each in TRUTH])
    decision = search(too_high, by_column(TRUTH), biases=[0.45], mixing=mixing)
    assert decision.action == 5
    assert decision.fidelity_biases == pytest.approx((0.15, 0), abs=0.02)
    assert decision.fidelity_costs == (1, 10)


def test_it_measures_an_evaluators_cost_by_its_time(monkeypatch):
    now = [0]

    def slow(ticks, evaluate):
        return lambda state: now.__setitem__(0, now[0] + ticks) or evaluate(state)

    monkeypatch.setattr(account, "_CLOCK", type(account._CLOCK)(lambda: now[0]))
    levels = slow(100, by_column(TRUTH, 0.3)), slow(2500, by_column(TRUTH, 0.1))
    decision = search(*levels, costs=None, cost=None, samples=200)
    assert decision.fidelity_costs == (1, 25)
    assert decision.cost == decision.fidelity_samples[0] + 25 * decision.fidelity_samples[1]


@pytest.mark.parametrize("dear", [40, 500])
def test_a_fidelity_that_it_can_hardly_afford_is_not_sampled(dear):
    decision = search(by_column(TRUTH), pytest.fail, costs=(1, dear), cost=100)
    assert (decision.action, decision.cost, decision.fidelity_samples) == (5, 100, (100, 0))
    assert decision.fidelity_biases == (None, None)


def test_an_error_in_the_costly_fidelity_is_raised():
    with pytest.raises(ZeroDivisionError, match="Fix its code"):
        search(by_column(TRUTH), lambda state: 1 / 0)


@pytest.mark.parametrize(
    ("spec", "text", "names"),
    [
        ("mfuct", "connect_four", ("value", "uniform")),
        ("mfuct", "backgammon", ("value", "guided")),
        ("mfuct", "clobber", ("uniform", "careful")),
        ("mfuct(value=none)", "connect_four", ("uniform", "careful")),
        ("mfuct(mixing=thesis)", "connect_four", ("uniform", "careful")),
        ("mfuct(costs=1;4)", "connect_four", ("uniform", "careful")),
        ("mfuct(value=auto,costs=1;4)", "pig", ("value", "uniform")),
    ],
)
def test_it_mixes_what_the_game_has(spec, text, names):
    state = after(text, *[2] * (text == "backgammon"))
    bot = spiel_bai.make_bot(spec, state.get_game(), 0, samples=6000)
    decision = bot.search(state)
    assert claims_of(bot).fidelities == names
    assert min(decision.fidelity_samples) > 0
    assert sum(decision.fidelity_samples) == sum(move.samples for move in decision.moves) == 6000


@pytest.mark.parametrize("spec", ["mfuct", "mfuct(fidelities=uniform;careful)"])
def test_every_cap_on_samples_is_met_exactly(spec):
    bot = spiel_bai.make_bot(spec, CONNECT_FOUR, 0)
    for cap in itertools.chain(range(12), [50, 333]):
        decision = bot.search(START, samples=cap)
        assert sum(decision.fidelity_samples) == decision.samples == cap
        assert sum(move.samples for move in decision.moves) == cap


def test_a_value_is_read_once_for_each_move_first():
    decision = spiel_bai.make_bot("mfuct(samples=7)", CONNECT_FOUR, 0).search(START)
    assert [move.samples for move in decision.moves] == [1] * 7
    assert decision.fidelity_costs == (1, None)


def test_the_default_takes_a_horizon_only_where_it_plays_guided_rollouts():
    assert claims_of(spiel_bai.make_bot("mfuct(horizon=3)", pyspiel.load_game("pig"))).horizon == 3
    with pytest.raises(spiel_bai.InputError, match="Only guided"):
        spiel_bai.make_bot("mfuct(horizon=3)", CONNECT_FOUR)


def test_random_rollouts_are_not_paid_for_where_the_value_is_known_to_be_better():
    state = after("othello")
    assert spiel_bai.make_bot("mfuct(samples=3000)", state.get_game(), 0).search(
        state
    ).fidelity_samples == (3000, 0)


def test_it_makes_the_point_with_an_opening_3_1():
    state = after("backgammon", 2)
    spec = "mfuct(fidelities=value;guided,costs=1;30,biases=0.02,cost=5000)"
    for seed in range(5):
        action = spiel_bai.make_bot(spec, state.get_game(), seed).step(state)
        assert sorted(state.action_to_string(action).split()[-2:]) == ["6/5", "8/5"]
