"""Guided rollouts, against their mean as worked out on OpenSpiel's states."""

import math
from pathlib import Path

import numpy as np
import pyspiel
import pytest
from scipy import special, stats

import spiel_bai
from spiel_bai import InputError
from spiel_bai.adapters.handles import Handles
from spiel_bai.bots.searching import claims_of
from spiel_bai.compiled.interface import GUIDED
from spiel_bai.records.notation import names_of
from spiel_bai.values import guided_rollouts
from spiel_bai.values.choice import SHIPPED
from spiel_bai.values.files import read_value
from spiel_bai.values.value import simulator_with
from tests.support import after, exact_value, random_state

BACKGAMMON = pyspiel.load_game("backgammon")


def sampler(value, game, horizon, *, kernel=True, deadline=math.inf):
    simulator = simulator_with(value, game, None, (), kernel=kernel)
    guided_rollouts.add_guided_rollouts(simulator, game, horizon)

    def samples(state, count, seed=0):
        simulator.prepare(np.random.default_rng(seed), deadline)
        found = simulator.samples(simulator.enter(state), GUIDED, count)
        simulator.raise_failure()
        return found

    return samples


def shipped(name):
    return read_value(SHIPPED / f"{name}.npz")


def law(value, state, horizon, temperature):
    """The mean and the mean square of a rollout's result, with its luck left in."""
    if state.is_terminal() or not horizon:
        return ((value.evaluate(state)[0] + 1) / 2) ** np.array([1, 2])
    if state.is_chance_node():
        steps = state.chance_outcomes()
    else:
        actions, mover, horizon = state.legal_actions(), state.current_player(), horizon - 1
        worth = np.array([value.evaluate(state.child(action))[mover] / 2 for action in actions])
        chances = special.softmax(worth / temperature) if temperature else worth == worth.max()
        steps = zip(actions, chances / chances.sum(), strict=True)
    return sum(p * law(value, state.child(a), horizon, temperature) for a, p in steps if p)


@pytest.mark.parametrize(
    ("name", "plies", "horizon", "temperature", "kernel"),
    [
        ("pig", 31, 4, 0, True),
        ("pig", 31, 3, 0, False),
        ("einstein_wurfelt_nicht", 6, 3, 0, True),
        ("connect_four", 4, 3, guided_rollouts.TEMPERATURE, True),
    ],
)
def test_taking_the_luck_out_keeps_the_mean_and_lowers_the_variance(
    name, plies, horizon, temperature, kernel
):
    game, value = pyspiel.load_game(name), shipped(name)
    state = random_state(game, plies, 1)
    state.apply_action(state.legal_actions()[0])
    mean, square = law(value, state, horizon, temperature)
    samples = sampler(value, game, horizon, kernel=kernel)(state, 20_000 if kernel else 300)
    assert 0 < samples.min() < samples.max() < 1
    assert samples.mean() == pytest.approx(mean, abs=4 * stats.sem(samples))
    assert samples.var() < (1.1 if temperature else 0.9) * (square - mean**2)


def test_the_luck_of_rolls_that_are_not_equally_likely_has_a_mean_of_zero():
    value, state = shipped("backgammon"), after(BACKGAMMON, 28, 156)
    mean = np.mean([value.evaluate(state.child(roll))[0] for roll in state.legal_actions()])
    samples = sampler(value, BACKGAMMON, 1)(state, 5000)
    assert samples.mean() == pytest.approx((1 + mean) / 2, abs=4 * stats.sem(samples))


def test_deep_in_a_rollout_without_a_kernel_the_value_is_told_who_moved_last():
    state = after("maedn")
    handles, handle, last, seen = Handles(state, None), 0, 0, set()
    for _ in range(30):
        last = state.current_player() if state.is_player_node() else last
        state = state.child(state.legal_actions()[0])
        handle = handles.peek(handle, state)
        if state.is_chance_node():
            assert handles.last_seat(handle) == last
            seen.add(last)
    assert seen == {0, 1}


def test_samples_stay_in_the_range_that_the_bounds_assume():
    """The luck of a whole game often exceeds its result."""
    samples = sampler(shipped("backgammon"), BACKGAMMON, 1000)(after(BACKGAMMON, 0), 300)
    assert (samples.min(), samples.max()) == (0, 1)


def test_rival_plays_get_the_same_dice_from_one_seed_and_samples_are_independent():
    samples, state = sampler(shipped("backgammon"), BACKGAMMON, 4), after(BACKGAMMON, 28)
    by_name = {name: state.child(action) for action, name in names_of(state).items()}
    one, two = (samples(by_name[name], 2000) for name in ("24/18 13/8", "24/18 8/3"))
    assert stats.pearsonr(one, two).statistic > 0.2
    for other in (samples(by_name["24/18 8/3"], 2000, seed=1), np.roll(one, 1)):
        assert stats.pearsonr(one, other).pvalue > 1e-3


def test_a_rollout_takes_one_word_of_the_stream_however_long_it_is():
    """So each round of a race with shared dice is independent of the last."""
    simulator, words = (
        simulator_with(shipped("backgammon"), BACKGAMMON, None, (), kernel=True),
        set(),
    )
    for horizon in (1, 9):
        guided_rollouts.add_guided_rollouts(simulator, BACKGAMMON, horizon)
        simulator.prepare(np.random.default_rng(0), math.inf)
        simulator.samples(simulator.enter(after(BACKGAMMON, 0)), GUIDED, 3)
        words.add(int(simulator.workspace.stream[0]))
    assert len(words) == 1


def test_a_slow_game_gives_no_rollout_once_time_is_up():
    game = pyspiel.load_game("chess")
    assert len(sampler(shipped("chess"), game, 1000, deadline=0)(after(game), 5)) == 0


@pytest.mark.parametrize("name", ["lucb", "racing", "lucb(threads=2)", "racing(threads=2)"])
@pytest.mark.parametrize(
    ("outcome", "play"), [(2, "8/5 6/5"), (8, "13/7 8/7"), (12, "8/4 6/4"), (28, "24/13")]
)
def test_the_opening_plays_that_all_books_agree_on_are_certified(name, outcome, play):
    bot = spiel_bai.make_bot(name, BACKGAMMON, 0, rollout="guided", epsilon=0.005, samples=1e5)
    decision = bot.search(state := after(BACKGAMMON, outcome))
    assert (names_of(state)[decision.action], decision.certified, decision.depth) == (play, True, 1)


@pytest.mark.parametrize("name", ["lucb", "racing"])
@pytest.mark.slow
def test_certified_moves_in_a_small_pig_are_nearly_those_of_perfect_play(name):
    game = pyspiel.load_game("pig(winscore=12,diceoutcomes=4,horizon=24)")
    value, known = spiel_bai.train(game, games=20_000), {}
    bot = spiel_bai.make_bot(
        name, game, 0, rollout="guided", value=value, epsilon=0.005, samples=1e6
    )

    def worth(state, mover):
        if (key := (spiel_bai.state_key(state), mover)) not in known:
            if state.is_terminal():
                known[key] = exact_value(state, mover)
            elif state.is_chance_node():
                known[key] = sum(
                    p * worth(state.child(a), mover) for a, p in state.chance_outcomes()
                )
            else:
                pick = max if state.current_player() == mover else min
                known[key] = pick(worth(state.child(a), mover) for a in state.legal_actions())
        return known[key]

    for seed in range(30):
        state = random_state(game, 2 + seed % 8, seed)
        decision, mover = bot.search(state), state.current_player()
        assert decision.certified
        assert worth(state.child(decision.action), mover) > worth(state, mover) - 0.02


def test_they_are_a_fidelity_of_mfuct():
    state, options = after(BACKGAMMON, 2), {"horizon": 4, "samples": 3000}
    alone = spiel_bai.make_bot("mfuct(fidelities=guided)", BACKGAMMON, 0, **options)
    assert names_of(state)[alone.step(state)] == "8/5 6/5"
    mixed = spiel_bai.make_bot("mfuct(fidelities=value;guided)", BACKGAMMON, 0, **options)
    assert min(mixed.search(state).fidelity_samples) > 0


def test_a_rolled_position_has_the_value_of_its_best_play():
    value, state = shipped("backgammon"), after(BACKGAMMON, 3)
    best = max(value.evaluate(state.child(action))[1] for action in state.legal_actions())
    assert value.evaluate(state)[1] == pytest.approx(best, abs=1e-5)


@pytest.mark.parametrize("spec", ["bai", "lucb(rollout=guided,horizon=2)", "lucb", "mfuct"])
def test_a_backgammon_value_that_reads_the_tensor_still_plays(spec):
    path = Path("tests/samples/backgammon_value_v1.npz")
    bot = spiel_bai.make_bot(spec, BACKGAMMON, 0, value=path, samples=30)
    assert len(bot.search(after(BACKGAMMON, 28)).plays) == 7
    assert claims_of(bot).value == "your value for backgammon, learnt from 11,000 games"


@pytest.mark.parametrize(
    ("spec", "game", "message"),
    [
        ("lucb(horizon=4)", "pig", "Only guided rollouts have a horizon"),
        ("mfuct(horizon=4,value=none)", "pig", "Only guided rollouts have a horizon"),
        ("lucb(rollout=guided,horizon=0)", "pig", "horizon"),
        ("lucb(rollout=guided,exact=true)", "pig", "not exact"),
        ("lucb(rollout=guided,evaluator=builtins:id)", "pig", "only one of the two"),
        ("racing(rollout=guided)", "pig(winscore=30)", "No value is shipped.*spiel-bai train"),
        ("lucb(rollout=guided,value=tests/samples/kernel_value_v1.npz)", "pig", "learnt for"),
    ],
)
def test_options_that_do_not_fit_are_refused(spec, game, message):
    with pytest.raises(InputError, match=message):
        spiel_bai.make_bot(spec, pyspiel.load_game(game))
