"""The opponent of every match: OpenSpiel's C++ MCTS, with a `uct_c` chosen for each game."""

import functools
from collections.abc import Sequence

import spiel_bai
from bench.common import MATCH_GAMES, print_table, run_parts

SECONDS = 0.02
SEED = 20_261_220
TUNING_PAIRS = 30


def play(game: str, bots: Sequence[str], pairs: int, seed: int = SEED, **options):
    """The standings. The games are kept under runs/, so a second call plays only those left."""
    return spiel_bai.run_tournament(game, bots, pairs=pairs, seed=seed, **options).standings


@functools.cache
def tuned(game: str, jobs: int | None = None) -> tuple[float, int]:
    """The best `uct_c`, and the simulations that MCTS then gets through in a move.

    0.5 plays against 1, and the winner against 0.25 or 2, whichever is next to it. Tuning uses
    another seed than the matches do.
    """

    def better(*constants: float):
        bots = [f"mcts(uct_c={constant})" for constant in constants]
        standings = play(game, bots, TUNING_PAIRS, SEED + 1, seconds=SECONDS, jobs=jobs)
        return max(zip(constants, standings, strict=True), key=lambda pair: pair[1].score)

    constant, _ = better(0.5, 1)
    constant, standing = better(constant, 0.25 if constant < 1 else 2)
    return constant, round(standing.samples_per_move)


def constants() -> None:
    """MCTS's constant for each game, at 20 ms a move."""
    print_table(["game", "`uct_c`", "simulations"], ([game, *tuned(game)] for game in MATCH_GAMES))


if __name__ == "__main__":
    run_parts(__doc__, constants)
