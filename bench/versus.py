"""The bots of this tree against the same bots of an earlier commit, as evidence for a change."""

import argparse
import json
import random
import subprocess
import sys
from pathlib import Path

import numpy as np
import pyspiel

from bench.common import ROOT, position, print_table, tree_at

GAMES = (
    "connect_four",
    "dots_and_boxes(num_rows=3,num_cols=3)",
    "einstein_wurfelt_nicht",
    "mancala",
    "othello",
    "oware",
    "pentago",
    "pig(winscore=30)",
    "ultimate_tic_tac_toe",
)
BOTS = ("bai", "bai(value=none)", "mfuct(value=none)")
OPENING_PLIES = 4
_PLAYER = """
import json, sys, pyspiel, spiel_bai
for line in sys.stdin:
    request = json.loads(line)
    if "spec" in request:
        game = pyspiel.load_game(request["game"])
        bot = spiel_bai.make_bot(request["spec"], game, 0, **request["caps"])
    else:
        state = game.new_initial_state()
        for action in request["history"]:
            state.apply_action(action)
        print(bot.step(state), flush=True)
"""


class Player:
    """A bot of the package in a folder, in a process of its own."""

    def __init__(self, folder: Path) -> None:
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
        self._process = subprocess.Popen([sys.executable, "-c", _PLAYER], cwd=folder, **pipes)

    def ask(self, **request: object) -> None:
        self._process.stdin.write(json.dumps(request).encode() + b"\n")
        self._process.stdin.flush()

    def step(self, state: pyspiel.State) -> int:
        self.ask(history=state.history())
        return int(self._process.stdout.readline())


def first_seats_score(game: pyspiel.Game, bots: list[Player], seed: int) -> float:
    state, dice = position(game, OPENING_PLIES, seed), random.Random(seed)
    while not state.is_terminal():
        if state.is_chance_node():
            state.apply_action(dice.choices(*zip(*state.chance_outcomes(), strict=True))[0])
        else:
            state.apply_action(bots[state.current_player()].step(state))
    return (1 + np.sign(state.returns()[0] - state.returns()[1])) / 2


def pair_scores(bots: list[Player], spec: str, text: str, pairs: int, caps: dict) -> list[float]:
    game = pyspiel.load_game(text)
    for bot in bots:
        bot.ask(spec=spec, game=text, caps=caps)
    return [
        (first_seats_score(game, bots, seed) + 1 - first_seats_score(game, bots[::-1], seed)) / 2
        for seed in range(pairs)
    ]


def score_text(pairs: list[float]) -> str:
    mean, radius = np.mean(pairs), 1.96 * np.std(pairs, ddof=1) / len(pairs) ** 0.5
    return f"{mean:.1%} ({100 * (mean - radius):.1f}-{100 * (mean + radius):.1f})"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("commit")
    parser.add_argument("--bots", nargs="+", default=BOTS)
    parser.add_argument("--games", nargs="+", default=GAMES)
    parser.add_argument("--pairs", type=int, default=50)
    parser.add_argument("--samples", type=int, help="a cap in place of --seconds")
    parser.add_argument("--seconds", type=float, default=0.003)
    given = parser.parse_args()
    caps = {"samples": given.samples} if given.samples else {"seconds": given.seconds}
    bots, pooled = [Player(ROOT), Player(tree_at(given.commit))], {spec: [] for spec in given.bots}

    def rows():
        for game in given.games:
            for spec in given.bots:
                pooled[spec] += pair_scores(bots, spec, game, given.pairs, caps)
            yield [game, *(score_text(pooled[spec][-given.pairs :]) for spec in given.bots)]
        yield ["all", *map(score_text, pooled.values())]

    print(f"This tree's score in {2 * given.pairs} games each, with normal 95% intervals.\n")
    print_table(["game", *(f"`{spec}`" for spec in given.bots)], rows())


if __name__ == "__main__":
    main()
