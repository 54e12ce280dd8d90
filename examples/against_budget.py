"""Right moves and win rate against samples, for our bots and OpenSpiel's MCTS.

python examples/against_budget.py --out against_budget.png

It writes the figure, and the numbers behind its two halves as CSV files beside it. The games are
stored under runs/, so a second run resumes them: give a new --games folder after changing a bot.
"""

import argparse
import csv
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

import spiel_bai

# No bot has a learnt value here, so that every sample is a rollout.
BOTS = {name: f"{name}(value=none)" for name in ("lucb", "racing", "mfuct", "bai")}
BOTS |= {"MCTS": "mcts"}
OPPONENT = "mcts(samples=300)"


def right_moves(arguments: argparse.Namespace) -> list[dict]:
    found = spiel_bai.accuracy(
        arguments.game, BOTS, arguments.budgets, count=arguments.positions, jobs=arguments.jobs
    )
    return found.rows()


def win_rates(arguments: argparse.Namespace) -> list[dict]:
    """The opponent has a cap of its own, so it is the same at every budget."""
    results = spiel_bai.run_tournament(
        arguments.game,
        {"opponent": OPPONENT} | BOTS,
        gauntlet=True,
        budgets=arguments.budgets,
        pairs=arguments.pairs,
        jobs=arguments.jobs,
        out=arguments.games,
    )
    return [row | {"bot": row["name"]} for row in results.rows() if row["name"] in BOTS]


def plot_shares(axes: Axes, rows: list[dict], field: str) -> None:
    for bot, marker in zip(BOTS, "os^Dv", strict=True):
        budgets, shares, lows, highs = (
            [row[name] for row in rows if row["bot"] == bot]
            for name in ("budget", field, f"{field}_low", f"{field}_high")
        )
        (line,) = axes.plot(budgets, shares, marker=marker, markersize=5, label=bot)
        axes.fill_between(budgets, lows, highs, color=line.get_color(), alpha=0.1, linewidth=0)
    axes.set(xscale="log", xlabel="cap on samples a move")
    axes.set_xticks(budgets, [f"{budget:,}" for budget in budgets])
    axes.minorticks_off()
    axes.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(alpha=0.25)


def write_rows(rows: list[dict], path: Path) -> None:
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, rows[0])
        writer.writeheader()
        writer.writerows(rows)


def main() -> None:
    parser = argparse.ArgumentParser(description="Plot right moves and win rate against samples.")
    parser.add_argument("--game", default="connect_four")
    parser.add_argument("--budgets", default="10,30,100,300,1000,3000")
    parser.add_argument("--positions", type=int, default=200, help="to draw and solve")
    parser.add_argument("--pairs", type=int, default=100, help="of games, for each point")
    parser.add_argument("--jobs", type=int, help="by default one a core")
    parser.add_argument("--games", type=Path, help="the tournament's folder")
    parser.add_argument("--out", type=Path, default=Path("against_budget.png"))
    arguments = parser.parse_args()

    print("Drawing positions, and searching them...", flush=True)
    moves = right_moves(arguments)
    print("Playing the games...", flush=True)
    scores = win_rates(arguments)

    figure = Figure(figsize=(9, 3.8), layout="constrained")
    left, right = figure.subplots(1, 2)
    plot_shares(left, moves, "share")
    plot_shares(right, scores, "score")
    left.set_title(f"Right moves in {moves[0]['positions']} solved positions", size="medium")
    right.set_title(f"Score in {scores[0]['games']} games against {OPPONENT}", size="medium")
    title = f"{arguments.game}, with 95% intervals"
    handles = left.get_legend_handles_labels()
    figure.legend(*handles, loc="outside upper center", ncols=5, frameon=False, title=title)
    figure.savefig(arguments.out, dpi=150)
    for rows, part in ((moves, "moves"), (scores, "scores")):
        write_rows(rows, arguments.out.with_name(f"{arguments.out.stem}_{part}.csv"))
    print(f"Wrote {arguments.out}, and two CSV files beside it.")


if __name__ == "__main__":
    main()
