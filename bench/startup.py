"""Processor time to a bot's first move, and its samples a second, beside an earlier commit."""

import argparse
import compileall
import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from bench.common import ROOT, print_table, tree_at

BOTS = ("bai", "lucb")
RATES = (
    ("bai(epsilon=0,samples=1e5)", "connect_four"),
    ("bai(epsilon=0,samples=4e5,value=none)", "connect_four"),
    ("bai(epsilon=0,samples=1e5)", "hex"),
    ("mfuct(value=none,samples=3e5)", "connect_four"),
    ("lucb(depth=4,epsilon=0,samples=3e6)", "connect_four"),
    ("racing(depth=4,epsilon=0,samples=3e6)", "connect_four"),
)
_FIRST_MOVE = """
import sys, time, pyspiel, spiel_bai
game = pyspiel.load_game("connect_four")
spiel_bai.make_bot(sys.argv[1], game, 0, samples=1000).step(game.new_initial_state())
print(time.process_time())
"""
_RATE = """
import sys, time, pyspiel, spiel_bai
game = pyspiel.load_game(sys.argv[2])
bot = spiel_bai.make_bot(sys.argv[1], game, 0)
began = time.process_time()
print(bot.search(game.new_initial_state()).samples / (time.process_time() - began))
"""


def measured(program: str, tree: Path, cache: str, *arguments: str) -> float:
    """In a new process, which imports the package from this tree."""
    environment = os.environ | {"NUMBA_CACHE_DIR": cache, "PYTHONPATH": str(tree)}
    command = [sys.executable, "-c", program, *arguments]
    done = subprocess.run(command, cwd=tree, env=environment, check=True, capture_output=True)
    return float(done.stdout)


def row(name: str, pairs: list[list[float]], style: str) -> list[str]:
    """The medians, and the median and range of the ratios of runs that followed each other."""
    ratios = [new / old for old, new in pairs]
    medians = (format(statistics.median(column), style) for column in zip(*pairs, strict=True))
    return [
        name,
        *medians,
        f"{statistics.median(ratios):.2f} ({min(ratios):.2f}-{max(ratios):.2f})",
    ]


def rows(trees: list[Path], rounds: int):
    def cold(tree: Path, bot: str) -> float:
        with tempfile.TemporaryDirectory() as empty:
            return measured(_FIRST_MOVE, tree, empty, bot)

    def warm(program: str, *arguments: str) -> list[list[float]]:
        runs = range(1 + 3 * rounds)
        return [[measured(program, tree, full, *arguments) for tree in trees] for _ in runs][1:]

    for bot in BOTS:
        pairs = [[cold(tree, bot) for tree in trees] for _ in range(rounds)]
        yield row(f"`{bot}`, empty cache, seconds", pairs, ".1f")
    with tempfile.TemporaryDirectory() as full:
        for bot in BOTS:
            yield row(f"`{bot}`, full cache, seconds", warm(_FIRST_MOVE, bot), ".2f")
        for spec, game in RATES:
            yield row(f"`{spec}` in {game}, samples a second", warm(_RATE, spec, game), ",.0f")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("commit")
    parser.add_argument("--rounds", type=int, default=3)
    given = parser.parse_args()
    trees = [tree_at(given.commit), ROOT]
    for tree in trees:
        compileall.compile_dir(tree / "spiel_bai", quiet=1)
    print_table(["", given.commit, "this tree", "ratio"], rows(trees, given.rounds))


if __name__ == "__main__":
    main()
