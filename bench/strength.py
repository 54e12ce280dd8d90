"""Matches against OpenSpiel's C++ MCTS, with its solver on and its best `uct_c` for each game."""

import statistics
import tempfile
from collections.abc import Sequence

import spiel_bai
from bench.common import KERNEL_GAMES, print_table, run_parts

PAIRS = 100
CONSTANTS = (0.5, 1, 1.4, 2)
TUNING_PAIRS = 4
"""For each of the six pairings among the constants."""
SEED = 20_261_220

NO_KERNEL = (
    "mancala",
    "pentago",
    "dots_and_boxes(num_rows=3,num_cols=3)",
    "havannah(board_size=5)",
    "einstein_wurfelt_nicht",
    "pig(winscore=30)",
)
TEN_GAMES = (
    "connect_four",
    "hex(board_size=7)",
    "breakthrough(rows=6,columns=6)",
    "clobber",
    *NO_KERNEL,
)
HEADINGS = (
    "game",
    "`uct_c`",
    "W-D-L",
    "score (95%)",
    "samples",
    "states",
    "ms",
    "MCTS samples",
    "MCTS ms",
)


def play(game: str, bots: Sequence[str], pairs: int, seed: int = SEED, **caps: float):
    with tempfile.TemporaryDirectory() as folder:
        return spiel_bai.run_tournament(
            game, bots, pairs=pairs, seed=seed, out=folder, **caps
        ).standings


def best_constant(game: str, **caps: float) -> float:
    """By a round robin among the constants, at the same budget."""
    standings = play(game, [f"mcts(uct_c={c})" for c in CONSTANTS], TUNING_PAIRS, SEED + 1, **caps)
    return max(zip(standings, CONSTANTS, strict=True), key=lambda pair: pair[0].score)[1]


def score_text(standing) -> str:
    return f"{standing.score:.1%} ({100 * standing.score_low:.0f}-{100 * standing.score_high:.0f})"


def against_mcts(games: Sequence[str], **caps: float) -> None:
    scores = []

    def row(game: str) -> list[object]:
        constant = best_constant(game, **caps)
        ours, theirs = play(game, ["bai", f"mcts(uct_c={constant})"], PAIRS, **caps)
        scores.append(ours.score)
        return [
            game,
            constant,
            f"{ours.wins}-{ours.draws}-{ours.losses}",
            score_text(ours),
            f"{ours.samples_per_move:,.0f}",
            f"{ours.nodes_per_move:,.0f}",
            f"{1000 * ours.seconds_per_move:.1f}",
            f"{theirs.samples_per_move:,.0f}",
            f"{1000 * theirs.seconds_per_move:.1f}",
        ]

    print_table(HEADINGS, map(row, games))
    print(f"\nMean score: {statistics.mean(scores):.1%}")


def kernels() -> None:
    """`bai` at 20 ms a move each, on games with a kernel."""
    against_mcts(KERNEL_GAMES, seconds=0.02)


def samples() -> None:
    """`bai` at 1,000 samples a move each."""
    against_mcts(TEN_GAMES, samples=1000)


def no_kernel() -> None:
    """`bai` at 50 ms a move each, on games without a kernel."""
    against_mcts(NO_KERNEL, seconds=0.05)


def fidelities() -> None:
    """`mfuct` with two fidelities against `mfuct` with one, at equal cost a move."""

    def row(game: str, dear: float, cost: int) -> list[object]:
        both = f"mfuct(costs=1;{dear},cost={cost})"
        alone = (
            f"mfuct(fidelities={name},costs={unit},cost={cost})"
            for name, unit in (("uniform", 1), ("careful", dear))
        )
        return [game, dear, cost, *(score_text(play(game, [both, one], PAIRS)[0]) for one in alone)]

    games = ("connect_four", "breakthrough(rows=6,columns=6)", "clobber")
    rows = (
        row(game, dear, cost)
        for game in games
        for dear, cost in ((2, 2_000), (20, 2_000), (100, 10_000))
    )
    print_table(
        ["game", "cost of careful", "cost a move", "against uniform", "against careful"], rows
    )


if __name__ == "__main__":
    run_parts(__doc__, kernels, samples, no_kernel, fidelities)
