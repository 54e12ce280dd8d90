"""Our bots in backgammon, judged by GNU Backgammon. Results are kept under runs/, and resume."""

import functools
import itertools
import random
import time

import numpy as np
import pyspiel

import spiel_bai
from bench import judge
from bench.common import mean_text, print_table, remembered, run_parts, share
from bench.judge import GAME
from spiel_bai.core.native import played_on
from spiel_bai.records.turns import Turn

SEED = 20_270_101
POSITIONS, GAMES = 1000, 300
BAI = "bai(seconds=0.1)"


@functools.cache
def _bot(spec: str):
    return spiel_bai.make_bot(spec, GAME, SEED)


def answer(spec: str, state: pyspiel.State) -> dict:
    """One search: the play, its loss, whether it was certified, and what it took."""

    def search() -> dict:
        decision = _bot(spec).search(state)
        facts = {name: getattr(decision, name) for name in ("certified", "samples", "seconds")}
        return facts | {"actions": decision.plays[0].actions}

    found = remembered("backgammon", (spec, state.history()), search)
    return found | {"loss": judge.loss(state, played_on(state.clone(), found["actions"]))}


def losses() -> None:
    """The winning chance that a play gives up."""
    states = judge.positions(SEED, POSITIONS)

    def row(name: str, lost: list[float]) -> list[str]:
        tail = share(sum(each > 0.02 for each in lost), len(lost))
        return [name, mean_text(lost), tail, f"{max(lost):.1%}"]

    def rows():
        yield row("gnubg, 0-ply", [judge.loss(state, judge.quick_play(state)) for state in states])
        for spec in ("bai(samples=1)", "bai(seconds=0.01)", BAI):
            yield row(f"`{spec}`", [answer(spec, state)["loss"] for state in states])

    print_table(["player", "mean loss", "plays that lose over 2%", "worst"], rows())


def _game(number: int) -> tuple[float, float]:
    """Our result, and our luck by gnubg's values. Two games in a row have the same dice."""
    state, dice, seat = GAME.new_initial_state(), random.Random(f"{SEED} {number // 2}"), number % 2
    luck, mover = 0.0, None
    while not state.is_terminal():
        # gnubg's value at one ply is the mean over all rolls of its value after its 0-ply play.
        expected = 0.5 if mover is None else 1 - judge.chance_after(state, mover, 1)
        state.apply_action(dice.choice(state.legal_actions()))
        mover, theirs = state.current_player(), judge.quick_play(state)
        luck += (judge.chance_after(theirs, mover, 0) - expected) * (1 if mover == seat else -1)
        if mover == seat:
            played_on(state, _bot(BAI).search(state).plays[0].actions)
        else:
            state = theirs
    return (state.returns()[seat] + 1) / 2, luck


def match() -> None:
    """`bai` at 0.1 s a play against gnubg at 0 plies."""
    games = [remembered("backgammon", n, functools.partial(_game, n)) for n in range(GAMES)]
    won, luck = np.reshape(games, (-1, 2, 2)).mean(axis=1).T
    print_table(
        ["games", "score", "with the luck taken out"],
        [[GAMES, mean_text(won, 1), mean_text(won - luck, 1)]],
    )


def openings() -> None:
    """The 15 opening rolls, by `lucb(rollout=guided,epsilon=0.005)`."""
    states = [GAME.new_initial_state().child(outcome) for outcome in range(0, 30, 2)]
    answers = [answer("lucb(rollout=guided,epsilon=0.005,seconds=60)", state) for state in states]
    rolls = (f"{high}-{low}" for low, high in itertools.combinations(range(1, 7), 2))
    rows = (
        [
            roll,
            Turn(state, tuple(found["actions"])).play_name(),
            "yes" if found["certified"] else "no",
            f"{found['loss']:.4f}",
            f"{found['seconds']:.2f}",
        ]
        for roll, state, found in zip(rolls, states, answers, strict=True)
    )
    print_table(["roll", "play", "certified", "loss", "seconds"], rows)
    print(f"\nThe median is {np.median([each['seconds'] for each in answers]):.2f} s.")


def rate() -> None:
    """Uniform rollouts a second from an opening roll, in five turns each with the C++ MCTS."""
    state = GAME.new_initial_state().child(0)
    ours = spiel_bai.make_bot("lucb(depth=1,epsilon=0,seconds=1)", GAME, SEED)
    rollouts = pyspiel.RandomRolloutEvaluator(1, SEED)
    theirs = pyspiel.MCTSBot(GAME, rollouts, 2.0, 1000, 1000, False, SEED, False)
    rates = []
    for _ in range(5):
        decision, began = ours.search(state), time.perf_counter()
        simulations = theirs.mcts_search(state).explore_count
        rates.append(
            [decision.samples / decision.seconds, simulations / (time.perf_counter() - began)]
        )
    lucb, mcts = np.median(rates, axis=0)
    print_table(
        ["`lucb`", "MCTS", "ratio"], [[f"{lucb:,.0f}", f"{mcts:,.0f}", f"{lucb / mcts:.0f}"]]
    )


if __name__ == "__main__":
    run_parts(__doc__, losses, match, openings, rate)
