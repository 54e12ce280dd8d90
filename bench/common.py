"""What the benchmarks share."""

import argparse
import functools
import io
import json
import random
import subprocess
import tarfile
import time
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

import numpy as np
import pyspiel
from scipy import stats

import spiel_bai

ROOT = Path(__file__).parents[1]
PAPER_TREES = {
    "mu1": [[0.4, 0.5], [0.3, 0.35]],
    "mu2": [[0.4, 0.5], [0.3, 0.45]],
    "mu3": [[0.4, 0.5], [0.3, 0.6]],
    "3x3": [[0.45, 0.5, 0.55], [0.35, 0.4, 0.6], [0.3, 0.47, 0.52]],
}
KERNEL_GAMES = ("connect_four", "hex", "breakthrough", "othello", "clobber")
TOP_ROWS = (*KERNEL_GAMES, "tic_tac_toe")
OTHERS_WITHOUT_DICE = (
    "amazons(board_size=8)",
    "checkers",
    "dots_and_boxes(num_rows=3,num_cols=3)",
    "go(board_size=9)",
    "gomoku",
    "havannah(board_size=5)",
    "hex(board_size=7,swap=true)",
    "mancala",
    "mnk(m=9,n=9,k=5)",
    "nim",
    "nine_mens_morris",
    "oware",
    "pentago",
    "ultimate_tic_tac_toe",
    "y(board_size=11)",
)
WITH_DICE = ("einstein_wurfelt_nicht", "pig(winscore=30)")
MATCH_GAMES = (*TOP_ROWS, *OTHERS_WITHOUT_DICE, *WITH_DICE)


def run_parts(description: str | None, *parts: Callable[[], None]) -> None:
    """Run the parts that the command line names, or all of them."""
    by_name = {part.__name__: part for part in parts}
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(by_name))
    for name in parser.parse_args().parts or by_name:
        if name not in by_name:
            parser.error(f"choose from {', '.join(by_name)}")
        began = time.perf_counter()
        print(f"\n{by_name[name].__doc__}\n")
        by_name[name]()
        print(f"\n({time.perf_counter() - began:.0f} s)", flush=True)


def tree_at(commit: str) -> Path:
    """A folder under runs/ that holds the package as it was at this commit."""
    folder = ROOT / "runs" / "commits" / commit
    if not folder.is_dir():
        command = ["git", "archive", commit, "spiel_bai"]
        archive = subprocess.run(command, cwd=ROOT, check=True, capture_output=True).stdout
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(folder, filter="data")
    return folder


def trained(game: pyspiel.Game, games: int) -> str:
    """The path of a value that has learnt from so many games. It is kept under runs/."""
    path = Path("runs/values") / f"{game.get_type().short_name}-{games}.npz"
    if not path.exists():
        spiel_bai.train(game, games=games).save(path)
    return str(path)


@functools.cache
def _store(name: str) -> tuple[Path, dict[str, object]]:
    path = ROOT / "runs" / f"{name}.jsonl"
    path.parent.mkdir(exist_ok=True)
    return path, dict(map(json.loads, path.read_text().splitlines() if path.exists() else []))


def remembered(name: str, key: object, measure: Callable[[], object]):
    """A measurement that is kept in runs/NAME.jsonl, so that a long benchmark can resume."""
    (path, known), key = _store(name), str(key)
    if key not in known:
        known[key] = measure()
        with path.open("a") as file:
            print(json.dumps([key, known[key]]), file=file)
    return known[key]


def mean_text(values: Sequence[float], digits: int = 3) -> str:
    """As a percentage, with a normal 95% interval."""
    mean, radius = 100 * np.mean(values), 196 * stats.sem(values)
    return f"{mean:.{digits}f}% ({mean - radius:.{digits}f}-{mean + radius:.{digits}f})"


def print_table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """In Markdown, a row at a time."""
    for row in (headings, ["---"] * len(headings)):
        print("|", " | ".join(row), "|")
    for row in rows:
        print("|", " | ".join(map(str, row)), "|", flush=True)


def share(count: int, total: int) -> str:
    """A rate, with Clopper and Pearson's 95% interval."""
    low, high = stats.binomtest(int(count), total).proportion_ci()
    return f"{count / total:.1%} ({100 * low:.1f}-{100 * high:.1f})"


def position(game: pyspiel.Game, plies: int, seed: int = 0) -> pyspiel.State:
    state, generator = game.new_initial_state(), random.Random(seed)
    while state.move_number() < plies or state.is_chance_node():
        state.apply_action(generator.choice(state.legal_actions()))
    return state
