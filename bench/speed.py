"""Rates, scaling, memory and start-up, beside OpenSpiel's C++ MCTS on one core."""

import os
import statistics
import subprocess
import sys
import tempfile
import time

import pyspiel

import spiel_bai
from bench.common import KERNEL_GAMES, position, print_table, run_parts

REPEATS = 5
ENDLESS = "epsilon=0,delta=1e-300"
"""So that a search runs to its cap."""


def rate(spec: str, state: pyspiel.State, seed: int) -> float:
    """Samples a second, by a clock around the whole move."""
    bot = spiel_bai.make_bot(spec, state.get_game(), seed)
    began = time.perf_counter()
    bot.step(state)
    seconds = time.perf_counter() - began
    return (bot.simulations if spec.startswith("mcts") else bot.last_decision.samples) / seconds


def bare_rate(state: pyspiel.State, seconds: float = 0.3) -> float:
    players, count = [pyspiel.make_uniform_random_bot(seat, seat) for seat in (0, 1)], 0
    began = time.perf_counter()
    while time.perf_counter() - began < seconds:
        for seed in range(20):
            pyspiel.evaluate_bots(state.clone(), players, seed)
        count += 20
    return count / (time.perf_counter() - began)


def medians(measure) -> list[float]:
    """The peers take turns, so that noise falls on all alike."""
    return [statistics.median(column) for column in zip(*map(measure, range(REPEATS)), strict=True)]


def rates() -> None:
    """Samples a second from the start position, in searches of 0.3 s."""

    def row(game: str) -> list[str]:
        state = position(pyspiel.load_game(game), 0)
        specs = ["mcts(", f"lucb(depth=2,{ENDLESS},", f"bai({ENDLESS},", "mfuct("]
        mcts, *ours = medians(
            lambda seed: [rate(f"{spec}seconds=0.3)", state, seed) for spec in specs]
        )
        return [game, f"{mcts:,.0f}", *(f"{each:,.0f} ({each / mcts:.0f}x)" for each in ours)]

    print_table(["game", "MCTS", "`lucb`", "`bai`", "`mfuct`"], map(row, KERNEL_GAMES))


def no_kernel() -> None:
    """`lucb(kernel=false)` beside a bare loop of `pyspiel.evaluate_bots`."""

    def row(game: str) -> list[str]:
        state, spec = (
            position(pyspiel.load_game(game), 0),
            f"lucb(depth=2,{ENDLESS},kernel=false,seconds=0.3)",
        )
        bare, ours = medians(lambda seed: [bare_rate(state), rate(spec, state, seed)])
        return [game, f"{bare:,.0f}", f"{ours:,.0f} ({ours / bare:.0%})"]

    print_table(["game", "bare loop", "`lucb`"], map(row, ("connect_four", "mancala", "pig")))


def threads() -> None:
    """Samples a second on two threads, against one."""

    def row(bot: str, game: str) -> list[str]:
        state, spec = position(pyspiel.load_game(game), 0), f"{bot}(depth=2,{ENDLESS},seconds=0.5"
        one, two = medians(lambda seed: [rate(f"{spec},threads={n})", state, seed) for n in (1, 2)])
        return [bot, game, f"{one:,.0f}", f"{two / one:.2f}x"]

    cases = [
        ("lucb", "connect_four"),
        ("lucb", "hex"),
        ("lucb", "othello"),
        ("racing", "connect_four"),
    ]
    print_table(["bot", "game", "one thread", "two"], (row(*case) for case in cases))


def scaling() -> None:
    """Time for ten times the budget, or about ten times the leaves."""

    def row(game: str, small: str, large: str) -> list[str]:
        state = position(pyspiel.load_game(game), 0)
        runs = [
            [spiel_bai.make_bot(s, state.get_game(), seed).search(state) for s in (small, large)]
            for seed in range(3)
        ]
        times = [statistics.median(run[index].seconds for run in runs) for index in (0, 1)]
        sizes = (f"{each.samples:,} samples, {each.leaves:,} leaves" for each in runs[0])
        return [small.partition("(")[0], game, *sizes, f"{times[1] / times[0]:.1f}x"]

    cases = [
        ("hex(board_size=7)", *(f"{bot}({more}samples={n})" for n in (1e5, 1e6)))
        for bot, more in (
            ("lucb", f"depth=2,{ENDLESS},"),
            ("racing", f"depth=2,{ENDLESS},"),
            ("bai", f"{ENDLESS},"),
        )
    ]
    cases += [("connect_four", *(f"mfuct(samples={n})" for n in (1e5, 1e6)))]
    cases += [("connect_four", *(f"lucb(depth={d},{ENDLESS},samples=1e6)" for d in (5, 7)))]
    print_table(["bot", "game", "small", "large", "time"], (row(*case) for case in cases))


def _python(code: str, **environment: str) -> tuple[str, float]:
    began = time.perf_counter()
    output = subprocess.check_output(
        [sys.executable, *code.split("\0")], text=True, env=os.environ | environment
    )
    return output, time.perf_counter() - began


_SEARCH = """-c\0
import pathlib, pyspiel, spiel_bai
def kilobytes(name):
    return int(pathlib.Path("/proc/self/status").read_text().partition(name)[2].split()[0])
game = pyspiel.load_game({!r})
bot = spiel_bai.make_bot({!r}, game, 0)
before = kilobytes("VmRSS:")
print(bot.search(game.new_initial_state()).nodes, kilobytes("VmHWM:") - before)
"""


def memory() -> None:
    """Growth of the process's peak memory during one search, on Linux."""

    def row(game: str, spec: str) -> list[str]:
        nodes, kilobytes = map(int, _python(_SEARCH.format(game, spec))[0].split())
        return [
            game,
            spec.partition("(")[0],
            f"{nodes:,}",
            f"{kilobytes / 1e3:.0f}",
            f"{1e3 * kilobytes / nodes:.0f}",
        ]

    cases = [
        ("connect_four", "lucb(depth=9,samples=1e6)"),
        ("hex", "lucb(depth=3,samples=1e6)"),
        ("connect_four", f"bai(samples=4e6,{ENDLESS})"),
        ("hex", f"bai(samples=4e6,{ENDLESS})"),
        ("connect_four", "mfuct(samples=1.2e6)"),
    ]
    print_table(
        ["game", "bot", "nodes", "MB", "MB a million nodes"], (row(*case) for case in cases)
    )


def start_up() -> None:
    """Seconds from starting Python."""
    rows = [["`spiel-bai --help`", min(_python("-m\0spiel_bai\0--help")[1] for _ in range(3))]]
    for bot in ("bai", "lucb"):
        with tempfile.TemporaryDirectory() as cache:
            first_move = _SEARCH.format("connect_four", f"{bot}(samples=1000)")
            for what in ("first compilation", "first move once compiled"):
                rows.append([f"`{bot}`, {what}", _python(first_move, NUMBA_CACHE_DIR=cache)[1]])
    print_table(["what", "seconds"], ([what, f"{seconds:.2f}"] for what, seconds in rows))


if __name__ == "__main__":
    run_parts(__doc__, rates, no_kernel, threads, scaling, memory, start_up)
