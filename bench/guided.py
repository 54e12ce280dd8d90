"""Guided rollouts: their variance, their horizon and depth, pig, and matches against MCTS."""

import dataclasses
import math
import time

import numpy as np
import pyspiel

import spiel_bai
from bench import judge, pig
from bench.backgammon import SEED, answer
from bench.common import mean_text, print_table, run_parts, share
from bench.opponent import SECONDS, play, tuned
from bench.strength import score_text
from spiel_bai.compiled.interface import GUIDED, list_actions, value_children
from spiel_bai.compiled.jit import compiled
from spiel_bai.core.native import played_on
from spiel_bai.games.backgammon.inputs import INPUT_WORDS, ROLLED
from spiel_bai.games.spec.registry import spec_of
from spiel_bai.values.choice import AUTO, chosen_value
from spiel_bai.values.guided_rollouts import add_guided_rollouts
from spiel_bai.values.value import arrays_of, simulator_with

TUNING_SEED, TUNING_POSITIONS = 1, 300
DICE_GAMES = {"backgammon": 20, "einstein_wurfelt_nicht": 100, "pig": 40}
"""With the pairs of games in a match."""
_ROLLOUTS = 1000


class _Rollouts:
    def __init__(self, value: spiel_bai.LearntValue) -> None:
        self.simulator = simulator_with(value, judge.GAME, None, (), kernel=True)
        add_guided_rollouts(self.simulator, judge.GAME, spec_of(judge.GAME).horizon)

    def __call__(self, state: pyspiel.State, seed: int, count: int = _ROLLOUTS) -> np.ndarray:
        self.simulator.prepare(np.random.default_rng(seed), math.inf)
        return self.simulator.samples(self.simulator.enter(state), GUIDED, count)


@compiled
def _value_rolls(space, position, times):
    for _ in range(times):
        count = list_actions(space, position, space.actions)
        value_children(space, position, count, space.spare_values)


def variance() -> None:
    """In backgammon, of the difference between a position's two best plays. Of 100 positions."""
    value = chosen_value(AUTO, judge.GAME)
    blind = arrays_of(value)["weights"].copy()
    blind[64 * ROLLED : 64 * INPUT_WORDS] = 0  # It then sees no luck in any roll.
    adjusted, plain = _Rollouts(value), _Rollouts(dataclasses.replace(value, _weights=blind))
    bot, horizon = (
        spiel_bai.make_bot("bai(samples=300)", judge.GAME, 0),
        spec_of(judge.GAME).horizon,
    )
    found, seconds = [], np.zeros(2)
    for state in judge.positions(TUNING_SEED, TUNING_POSITIONS)[:100]:
        one, two = (played_on(state.clone(), p.actions) for p in bot.search(state).plays[:2])
        if one.is_terminal() or two.is_terminal():
            continue
        position, began = adjusted.simulator.enter(one), time.process_time()
        ours, middle = adjusted(one, 0), time.process_time()
        _value_rolls(adjusted.simulator.workspace, position, _ROLLOUTS * horizon)
        seconds += middle - began, time.process_time() - middle
        rolled = [one.child(outcome) for outcome in one.legal_actions()]
        within = np.mean([adjusted(each, n, 100).var(ddof=1) for n, each in enumerate(rolled)])
        apart, paired = (np.var(ours - adjusted(two, seed)) for seed in (1, 0))
        plain_ones = [np.var(plain(one, 0) - plain(two, seed)) for seed in (1, 0)]
        found.append([*plain_ones, apart, paired, apart * within / max(ours.var(), 1e-12)])
    with_luck, for_luck = 1e6 * seconds / len(found) / _ROLLOUTS
    costs = [with_luck - for_luck] * 2 + [with_luck] * 3
    names = (
        "plain",
        "plain, with the same dice",
        "less the luck",
        "less the luck, with the same dice",
        "less the luck, with stratified first rolls",
    )
    rows = (
        [name, f"{math.sqrt(spread):.3f}", f"{cost:.0f}", f"{spread * cost:.2f}"]
        for name, spread, cost in zip(names, np.mean(found, axis=0), costs, strict=True)
    )
    print_table(["rollouts", "standard deviation", "µs", "variance times µs"], rows)


def horizons() -> None:
    """`lucb` in backgammon at epsilon 0.005, with at most 1 s a play."""
    states = judge.positions(TUNING_SEED, TUNING_POSITIONS)

    def row(depth: int, horizon: int) -> list[object]:
        spec = f"lucb(rollout=guided,epsilon=0.005,seconds=1,depth={depth},horizon={horizon})"
        answers = [answer(spec, state) for state in states]
        certified, lost, seconds = (
            [a[key] for a in answers] for key in ("certified", "loss", "seconds")
        )
        return [
            depth,
            horizon,
            share(sum(certified), len(states)),
            mean_text(lost),
            f"{np.mean(seconds):.2f}",
        ]

    rows = (row(*setting) for setting in ((1, 1), (1, 2), (1, 4), (1, 8), (2, 4)))
    print_table(["depth", "horizon", "certified", "mean loss", "mean s"], rows)


def exact_pig() -> None:
    """400 positions of pig, at epsilon 0.005, against the exact solution."""
    settings = ("horizon=4", "horizon=32", "horizon=1000", "depth=3")
    bots = {each: f"lucb(rollout=guided,epsilon=0.005,{each})" for each in settings}
    found = spiel_bai.accuracy(pig.scored_positions(SEED, 400), bots, 100_000, SEED)
    rows = (
        [f"`{row.bot}`", share(row.right, row.positions), f"{1000 * row.mean_seconds:.0f}"]
        for row in found.results
    )
    print_table(["setting", "chose the very best move", "mean ms"], rows)


def against_mcts() -> None:
    """At 20 ms a move, and at as many samples as MCTS takes in that time."""
    bots = [f"{name}(rollout=guided,epsilon=0.005)" for name in ("lucb", "racing")]

    def rows():
        for game, pairs in DICE_GAMES.items():
            constant, simulations = tuned(game)
            for budget, cap in (
                ("time", {"seconds": SECONDS}),
                ("samples", {"samples": simulations}),
            ):
                mcts, *ours = play(
                    game, [f"mcts(uct_c={constant})", *bots], pairs, gauntlet=True, **cap
                )
                cells = (f"{score_text(each)} {each.samples_per_move:,.0f}" for each in ours)
                yield [
                    f"{game}, {constant}",
                    2 * pairs,
                    budget,
                    f"{mcts.samples_per_move:,.0f}",
                    *cells,
                ]

    print_table(["game, `uct_c`", "games", "equal", "MCTS", "`lucb`", "`racing`"], rows())


if __name__ == "__main__":
    run_parts(__doc__, variance, horizons, exact_pig, against_mcts)
