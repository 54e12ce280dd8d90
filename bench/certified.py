"""How often a move that is certified by rollouts is a real mistake. Rows are kept under runs/."""

import argparse
import functools
from pathlib import Path

import pyspiel

import spiel_bai
from bench import judge, pig
from bench.backgammon import SEED
from bench.common import print_table, remembered, share
from spiel_bai.core.native import played_on

BUDGET = 100_000


def bots(epsilon: float, depth: int) -> list[str]:
    """`depth` is that of guided rollouts by default, which uniform ones get too."""
    return [
        f"lucb(epsilon={epsilon},depth={depth})",
        *(f"{name}(epsilon={epsilon},rollout=guided)" for name in ("lucb", "racing")),
    ]


def measured(subject: object, specs: list[str], **options: object) -> list[dict]:
    return spiel_bai.accuracy(subject, specs, BUDGET, SEED, **options).rows()


def in_connect_four(solved: Path) -> list[dict]:
    return measured("connect_four", bots(0.02, 2), positions=solved)


def in_othello() -> list[dict]:
    return measured("othello", bots(0.02, 2), count=300)


def in_pig() -> list[dict]:
    return measured(pig.scored_positions(SEED, 400), bots(0.005, 1), tolerance=0.005)


def in_backgammon() -> list[dict]:
    def is_right(state: pyspiel.State, play: tuple[int, ...]) -> bool:
        return judge.loss(state, played_on(state.clone(), play)) <= 0.02

    pairs = [(state, functools.partial(is_right, state)) for state in judge.positions(SEED, 300)]
    return measured(pairs, bots(0.01, 1))


def cells(game: str, row: dict) -> list[object]:
    certified, wrong = row["certified_by_rollouts"], row["certified_by_rollouts_wrong"]
    mistakes = [wrong, share(wrong, certified)]
    return [game, f"`{row['bot']}`", row["positions"], row["proved"], certified, *mistakes]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--solved", type=Path, help="a table of connect_four positions")
    solved = parser.parse_args().solved
    games = {"connect_four": functools.partial(in_connect_four, solved)} if solved else {}
    games |= {"othello": in_othello, "pig": in_pig, "backgammon": in_backgammon}
    rows = (
        cells(game, row)
        for game, measure in games.items()
        for row in remembered("certified", (game, game == "connect_four" and solved.name), measure)
    )
    headings = ["game", "bot", "positions", "proved", "certified by rollouts"]
    print_table([*headings, "of those, mistakes", "their share"], rows)


if __name__ == "__main__":
    main()
