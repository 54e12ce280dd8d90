"""Matches against OpenSpiel's C++ MCTS, and of the bots against their own variants."""

import math

import numpy as np

from bench.common import (
    MATCH_GAMES,
    OTHERS_WITHOUT_DICE,
    TOP_ROWS,
    WITH_DICE,
    print_table,
    run_parts,
)
from bench.opponent import SECONDS, TUNED, play

PAIRS = 20
BOTS = ("bai(value=none)", "lucb", "racing", "mfuct(value=none)")
GROUPS = {
    "connect_four to tic_tac_toe": TOP_ROWS,
    "amazons to y": OTHERS_WITHOUT_DICE,
    "with dice": WITH_DICE,
}


def plain_uct(uct_c: float) -> str:
    """Plain UCT with MCTS's constant, rescaled for values from 0 to 1 and a bonus with sqrt(2)."""
    return f"mfuct(fidelities=uniform,transpositions=false,exploration={uct_c / 8**0.5:.3f})"


def against_mcts(game: str, budget: str):
    """MCTS's standing, and then the bots'. Equal samples are as many as MCTS has in the time."""
    constant, simulations = TUNED[game]
    caps = {"seconds": SECONDS} if budget == "time" else {"samples": simulations}
    bots = [f"mcts(uct_c={constant})", *BOTS, plain_uct(constant)]
    return play(game, bots, PAIRS, gauntlet=True, **caps)


def pooled(standings) -> str:
    """The mean of the matches' scores, with a normal interval from the spread of their pairs."""
    matches = [np.repeat(np.linspace(0, 1, 5), standing.pairs) for standing in standings]
    mean = np.mean([match.mean() for match in matches])
    radius = 1.96 * math.sqrt(sum(m.var(ddof=1) / len(m) for m in matches)) / len(matches)
    return f"{mean:.1%} ({100 * (mean - radius):.0f}-{100 * min(mean + radius, 1):.0f})"


def score_text(standing) -> str:
    return f"{standing.score:.0%} ({100 * standing.score_low:.0f}-{100 * standing.score_high:.0f})"


def table() -> None:
    """Each bot against MCTS: its score, and its samples a move."""

    def rows():
        for game in MATCH_GAMES:
            for budget in ("time", "samples"):
                mcts, *ours = against_mcts(game, budget)
                cells = (f"{score_text(each)} {each.samples_per_move:,.0f}" for each in ours)
                name = f"{game}, {TUNED[game][0]}" if budget == "time" else ""
                yield [name, budget, f"{mcts.samples_per_move:,.0f}", *cells]
        for name, games in GROUPS.items():
            for budget in ("time", "samples"):
                columns = zip(*(against_mcts(game, budget)[1:] for game in games), strict=True)
                yield [f"**{name}**" * (budget == "time"), budget, "", *map(pooled, columns)]

    print_table(["game, `uct_c`", "equal", "MCTS", *(f"`{bot}`" for bot in BOTS), "UCT"], rows())


def threads() -> None:
    """`bai` on two threads against one, at 20 ms a move, one game at a time."""
    games = ("connect_four", "hex(board_size=7)", "pentago", "havannah(board_size=5)", "mancala")
    bots = ["bai(threads=2,value=none)", "bai(value=none)"]
    matches = [play(game, bots, 50, seconds=SECONDS, jobs=1) for game in games]
    rows = [[game, score_text(match[0])] for game, match in zip(games, matches, strict=True)]
    print_table(["game", "score"], [*rows, ["mean", pooled(match[0] for match in matches)]])


if __name__ == "__main__":
    run_parts(__doc__, table, threads)
