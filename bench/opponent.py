"""The opponent of every match: OpenSpiel's C++ MCTS, with a `uct_c` chosen for each game."""

import functools
from collections.abc import Sequence

import spiel_bai
from bench.common import MATCH_GAMES, print_table, run_parts

SECONDS = 0.02
SEED = 20_261_220
TUNING_PAIRS = 30
TUNED = {
    "connect_four": (1, 2000),
    "hex": (0.5, 430),
    "breakthrough": (1, 620),
    "othello": (2, 300),
    "clobber": (0.5, 2100),
    "tic_tac_toe": (0.5, 6400),
    "amazons(board_size=8)": (2, 1500),
    "checkers": (2, 230),
    "dots_and_boxes(num_rows=3,num_cols=3)": (1, 3300),
    "go(board_size=9)": (0.5, 240),
    "gomoku": (1, 250),
    "havannah(board_size=5)": (0.5, 2000),
    "hex(board_size=7,swap=true)": (1, 1500),
    "mancala": (1, 5000),
    "mnk(m=9,n=9,k=5)": (0.25, 68),
    "nim": (1, 1600),
    "nine_mens_morris": (0.5, 880),
    "oware": (1, 840),
    "pentago": (0.25, 2500),
    "ultimate_tic_tac_toe": (1, 2300),
    "y(board_size=11)": (0.5, 1600),
    "einstein_wurfelt_nicht": (1, 5600),
    "pig(winscore=30)": (2, 11000),
}
"""`uct_c`, and about the simulations that MCTS takes in 20 ms. `constants` measures both anew.

They are fixed here so that the matches at equal samples repeat exactly, on any machine.
"""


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
