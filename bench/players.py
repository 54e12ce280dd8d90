"""Games of one player, of three or more, and of a general sum."""

import random
import statistics
from collections.abc import Callable, Sequence

import loky
import pyspiel

import spiel_bai
from bench.common import print_table, remembered, run_parts, share
from spiel_bai.adapters.game_strings import load_game
from spiel_bai.records.game_in_progress import GameInProgress
from spiel_bai.records.game_record import GameRecord
from tests.trees import maximin_below, random_tree

SECONDS, BATCH = 0.01, 12
SEED, MATCH_SEED = 20_270_102, 30_270_102
TABLES = {
    "pig(players=3)": 480,
    "pig(players=5,winscore=50)": 480,
    "maedn(players=3)": 120,
    "yacht(players=3)": 120,
    "chinese_checkers(players=3)": 36,
    "quoridor(players=4,wall_count=5)": 72,
}
"""With the number of games."""


def played(text: str, specs: Sequence[str], seed: int) -> pyspiel.State:
    game = load_game(text)
    bots = [
        spiel_bai.make_bot(spec, game, seed + n, seconds=SECONDS) for n, spec in enumerate(specs)
    ]
    playing = GameInProgress(game, GameRecord(text), random.Random(seed))
    while not playing.is_over:
        mover = playing.state.current_player()
        playing.play(playing.roll() if mover < 0 else bots[mover].step(playing.state))
    return playing.state


def series(play: Callable[[str, str, int], object], text: str, spec: str, games: int) -> list:
    """One game on each core at a time. Each batch is kept under runs/."""

    def batch(first: int) -> list:
        jobs = [(text, spec, number) for number in range(first, first + BATCH)]
        return list(loky.get_reusable_executor().map(play, *zip(*jobs, strict=True)))

    batches = range(0, games, BATCH)
    return [
        result
        for first in batches
        for result in remembered("players", (text, spec, first), lambda first=first: batch(first))
    ]


def score_and_tile(text: str, spec: str, number: int) -> tuple[float, float]:
    end = played(text, [spec], SEED + 100 * number)
    return end.returns()[0], max(end.observation_tensor(0))


def tiles() -> None:
    """2048, at 10 ms a move."""

    def row(spec: str, games: int) -> list[object]:
        scores, largest = zip(*series(score_and_tile, "2048", spec, games), strict=True)
        mean, radius = statistics.fmean(scores), 1.96 * statistics.stdev(scores) / games**0.5
        reached = share(largest.count(2048), games)
        return [f"`{spec}`", games, reached, f"{mean:,.0f} ± {radius:,.0f}", f"{min(scores):,.0f}"]

    rows = (row(*each) for each in (("bai", 48), ("lucb", 48), ("random", 120)))
    print_table(["bot", "games", "reach 2048", "mean score", "lowest"], rows)


def lone_result(text: str, spec: str, number: int) -> tuple[bool, bool]:
    """Whether the lone bot has the greatest return alone, and whether anybody has."""
    players = load_game(text).num_players()
    seat = number % players
    specs = [spec if each == seat else "mcts" for each in range(players)]
    returns = played(text, specs, MATCH_SEED + 100 * number).returns()
    is_decided = returns.count(max(returns)) == 1
    return is_decided and returns[seat] == max(returns), is_decided


def fair_share() -> None:
    """`bai` in one seat, which rotates, and MCTS in the others, at 10 ms a move."""

    def row(text: str) -> list[object]:
        wins, decided = map(sum, zip(*series(lone_result, text, "bai", TABLES[text]), strict=True))
        fair = f"{1 / load_game(text).num_players():.0%}"
        return [text, TABLES[text], decided, share(wins, decided) if decided else "", fair]

    print_table(["game", "games", "with one winner", "`bai` wins", "fair share"], map(row, TABLES))


def certificates() -> None:
    """Wrong certificates on 100 random trees a row, 10 searches each, at delta 0.1."""

    def row(name: str, players: int, epsilon: float) -> list[object]:
        certified = wrong = 0
        for tree in range(100):
            game = pyspiel.load_efg_game(random_tree(players, 5, random.Random(tree)))
            state = game.new_initial_state()
            values = {a: maximin_below(state.child(a), 0, 2) for a in state.legal_actions()}
            spec = f"{name}(depth=3,epsilon={epsilon},delta=0.1,samples=1e6)"
            for seed in range(10):
                decision = spiel_bai.make_bot(spec, game, seed).search(state)
                certified += decision.certified
                wrong += (
                    decision.certified and values[decision.action] < max(values.values()) - epsilon
                )
        return [f"`{name}`", players, epsilon, certified, share(wrong, certified)]

    rows = (row(name, players, 0.03) for name in ("lucb", "racing") for players in (2, 3))
    print_table(["bot", "players", "epsilon", "certified", "wrong"], rows)


if __name__ == "__main__":
    run_parts(__doc__, tiles, fair_share, certificates)
