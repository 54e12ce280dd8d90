"""What the tournament harness costs, and how far its statistics can be trusted."""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from bench.common import print_table, run_parts, share
from spiel_bai.tournament.statistics import log_likelihood_ratio, score_of, wald_bound


def seconds_for(*arguments: object) -> float:
    """Of the whole command, start-up included."""
    began = time.perf_counter()
    subprocess.run(
        [sys.executable, "-m", "spiel_bai", *map(str, arguments)], check=True, capture_output=True
    )
    return time.perf_counter() - began


def fresh(*arguments: object) -> float:
    with tempfile.TemporaryDirectory() as folder:
        return seconds_for("tournament", *arguments, "--out", folder)


def jobs() -> None:
    """300 games of connect_four between `bai` and `mcts`, at 1,000 samples a move."""
    match = ("connect_four", "bai", "mcts", "--samples", 1000)
    fresh(*match, "--pairs", 1)
    one, two = (fresh(*match, "--pairs", 150, "--jobs", n) for n in (1, 2))
    print_table(
        ["one job", "two jobs", "speed-up"], [[f"{one:.1f} s", f"{two:.1f} s", f"{one / two:.2f}x"]]
    )


def overhead() -> None:
    """One more game between random bots, on one job, their own moves included."""

    def row(game: str) -> list[str]:
        few, many = (
            fresh(game, "random", "random", "--pairs", n, "--jobs", 1) for n in (100, 3100)
        )
        return [game, f"{1000 * (many - few) / 6000:.2f}"]

    print_table(["game", "ms a game"], map(row, ("tic_tac_toe", "connect_four")))


def resume() -> None:
    """A stored run of connect_four, made by repeating 2,000 real games under new ids."""

    def row(games: int) -> list[str]:
        with tempfile.TemporaryDirectory() as folder:
            command, path = (
                ("tournament", "connect_four", "random", "random", "--out", folder),
                Path(folder, "games.jsonl"),
            )
            seconds_for(*command, "--pairs", 1000)
            real = sorted(
                map(json.loads, path.read_text().splitlines()), key=lambda game: game["id"]
            )
            path.write_text(
                "".join(json.dumps(real[n % 2000] | {"id": n}) + "\n" for n in range(games - 2))
            )
            times = seconds_for(*command, "--pairs", games // 2), seconds_for("report", folder)
        return [f"{games:,}", *(f"{seconds:.1f} s" for seconds in times)]

    print_table(["games", "resume, and play the last pair", "report"], map(row, (10_000, 100_000)))


def equal_bots() -> None:
    """1,000 simulated matches between equal bots, looked at after every pair. Both allow 5%."""
    generator, fooled, passed = np.random.default_rng(0), 0, 0
    for _ in range(1000):
        outcomes = generator.choice(5, 2000, p=[0.1, 0.2, 0.4, 0.2, 0.1])
        looks = np.cumsum(np.eye(5, dtype=int)[outcomes], axis=0).tolist()
        fooled += any(not score.low <= 0.5 <= score.high for score in map(score_of, looks))
        ratios = (log_likelihood_ratio(pairs, 0, 50) for pairs in looks)
        passed += next((ratio for ratio in ratios if abs(ratio) >= wald_bound(0.05)), 0) > 0
    rows = [
        ["the interval misses 50% within 2,000 pairs", share(fooled, 1000)],
        ["`--sprt 0,50` accepts H1", share(passed, 1000)],
    ]
    print_table(["error", "rate (95%)"], rows)


if __name__ == "__main__":
    run_parts(__doc__, jobs, overhead, resume, equal_bots)
