"""Rates, scaling and memory, beside OpenSpiel's C++ MCTS on one core."""

import functools
import importlib
import random
import statistics
import subprocess
import sys
import time
from unittest import mock

import numpy as np
import pyspiel

import spiel_bai
from bench.common import KERNEL_GAMES, position, print_table, run_parts
from spiel_bai.games.spec.registry import spec_of

REPEATS = 5
OTHER_KERNEL_GAMES = (
    "amazons",
    "checkers",
    "dots_and_boxes",
    "dots_and_boxes(num_rows=5,num_cols=5)",
    "einstein_wurfelt_nicht",
    "go(board_size=9)",
    "go",
    "gomoku",
    "havannah",
    "hex(swap=true)",
    "mancala",
    "mnk",
    "nim",
    "nine_mens_morris",
    "oware",
    "pentago",
    "pig",
    "ultimate_tic_tac_toe",
    "y",
)
ENDLESS = "epsilon=0,delta=1e-300"
"""So that a search runs to its cap."""
PURE = f"{ENDLESS},value=none"
"""So that `bai`'s samples are rollouts, as the others' are."""

load = functools.cache(pyspiel.load_game)
"""Cached, because a bot sets itself up again when a state comes from another Game object."""


def bare_rate(state: pyspiel.State, seconds: float = 0.3) -> float:
    players, count = [pyspiel.make_uniform_random_bot(seat, seat) for seat in (0, 1)], 0
    began = time.perf_counter()
    while time.perf_counter() - began < seconds:
        for seed in range(20):
            pyspiel.evaluate_bots(state.clone(), players, seed)
        count += 20
    return count / (time.perf_counter() - began)


def medians(measure) -> list[float]:
    """The median of each figure that `measure` returns, over repeated calls."""
    return [statistics.median(column) for column in zip(*map(measure, range(REPEATS)), strict=True)]


def from_whole_games(text: str, count: int = 6) -> list[pyspiel.State]:
    """Positions with a choice, evenly spread over two games of `bai` against itself."""
    game, chosen = load(text), []
    for seed in range(2):
        bot, state, states = (
            spiel_bai.make_bot("bai(samples=60,value=none)", game, seed),
            position(game, 0),
            [],
        )
        generator = random.Random(seed)
        while not state.is_terminal():
            if state.is_chance_node():
                state.apply_action(generator.choice(state.legal_actions()))
                continue
            action = bot.step(state)
            states += [state.clone()] * (bot.last_decision.samples > 0)
            state.apply_action(action)
        chosen += [states[(2 * turn + seed) * len(states) // count] for turn in range(count // 2)]
    return chosen


def pooled_rates(bots: list, states: list[pyspiel.State]) -> list[float]:
    """Each bot's samples a second. The bots take turns, so that noise falls on all alike."""
    samples, seconds = np.zeros((2, len(bots)))
    for state in states:
        for index, bot in enumerate(bots):
            bot.restart()
            began = time.perf_counter()
            bot.step(state)
            seconds[index] += time.perf_counter() - began
            samples[index] += getattr(bot, "simulations", None) or bot.last_decision.samples
    return (samples / seconds).tolist()


def bots_for(text: str, specs: list[str]) -> list:
    return [spiel_bai.make_bot(spec, load(text), 0) for spec in specs]


def rates() -> None:
    """Samples a second over whole games, in searches of 0.1 s. `lucb`'s rollouts are uniform."""
    specs = ["mcts(", f"lucb(depth=1,{ENDLESS},", f"bai({PURE},", "mfuct(value=none,"]

    def row(text: str) -> list[str]:
        bots = bots_for(text, [f"{spec}seconds=0.1)" for spec in specs])
        mcts, *ours = pooled_rates(bots, from_whole_games(text))
        return [text, f"{mcts:,.0f}", *(f"{each / mcts:.1f}" for each in ours)]

    games = (*KERNEL_GAMES, *OTHER_KERNEL_GAMES)
    print_table(["game", "MCTS", "`lucb`", "`bai`", "`mfuct`"], map(row, games))


def bot_without_simd(text: str, spec: str):
    module = importlib.import_module(spec_of(load(text)).kernel)
    with mock.patch.object(module, "KERNEL", module.KERNEL._replace(simd_rollouts=None)):
        return spiel_bai.make_bot(spec, load(text), 0)


def simd() -> None:
    """`lucb` in searches of 0.3 s, with SIMD rollouts and without."""

    def row(text: str, where: str) -> list[object]:
        depth = 1 if text == "pentago" else 2  # Its second ply has more leaves than samples.
        spec = f"lucb(depth={depth},{ENDLESS},seconds=0.3)"
        bots = [*bots_for(text, ["mcts(seconds=0.3)", spec]), bot_without_simd(text, spec)]
        start = [position(load(text), 0)] * 6
        mcts, rate, without = pooled_rates(
            bots, start if where == "start" else from_whole_games(text)
        )
        return [text, where, depth, f"{rate:,.0f}", f"{rate / without:.1f}", f"{rate / mcts:.0f}"]

    games = ("connect_four", "breakthrough", "othello", "clobber", "checkers", "pentago", "pig")
    cases = [("connect_four", "start"), *((text, "whole games") for text in games)]
    print_table(
        ["game", "positions", "depth", "samples a second", "times without SIMD", "times MCTS"],
        (row(*case) for case in cases),
    )


def certificates() -> None:
    """`lucb` from the start until it certifies, at delta 0.05 and epsilon 0.025: means of 100."""

    def row(game: str, depth: int) -> list[object]:
        state = position(load(game), 0)
        specs = [f"lucb(depth={depth},epsilon=0.025,samples=1e9)", "mcts(samples=2000)"]
        ours, mcts = bots_for(game, specs)

        def once() -> tuple[int, float, float]:
            began = time.perf_counter()
            decision = ours.search(state)
            seconds = time.perf_counter() - began
            assert decision.certified
            return decision.samples, seconds, pooled_rates([mcts], [state])[0]

        once()
        samples, seconds, rate = np.mean([once() for _ in range(100)], axis=0)
        return [game, depth, f"{samples:,.0f}", f"{1e3 * seconds:.1f}", f"{seconds * rate:,.0f}"]

    cases = (("connect_four", 2), ("connect_four", 4), ("hex(board_size=4)", 3), ("othello", 3))
    print_table(
        ["game", "depth", "samples", "ms", "MCTS simulations in that time"],
        (row(*case) for case in cases),
    )


def no_kernel() -> None:
    """`lucb(kernel=false)` beside a bare loop of `pyspiel.evaluate_bots`."""

    def row(game: str) -> list[str]:
        state, spec = (
            position(load(game), 0),
            f"lucb(depth=2,{ENDLESS},kernel=false,seconds=0.3)",
        )
        bots = [spiel_bai.make_bot(spec, load(game), seed) for seed in range(REPEATS)]
        bare, ours = medians(lambda seed: [bare_rate(state), *pooled_rates([bots[seed]], [state])])
        return [game, f"{bare:,.0f}", f"{ours:,.0f} ({ours / bare:.0%})"]

    print_table(["game", "bare loop", "`lucb`"], map(row, ("connect_four", "mancala", "pig")))


def threads() -> None:
    """Samples a second on two threads, against one: medians of searches of 0.3 s from the start."""

    def row(bot: str, game: str) -> list[str]:
        state, depth = position(load(game), 0), "depth=2," * (bot != "bai")
        bots = bots_for(game, [f"{bot}({depth}{PURE},seconds=0.3,threads={n})" for n in (1, 2)])
        one, two = medians(lambda _: pooled_rates(bots, [state]))
        return [bot, game, f"{one:,.0f}", f"{two / one:.2f}x"]

    games = ("connect_four", "hex", "othello", "go(board_size=9)", "mancala", "pig")
    cases = [
        ("lucb", "connect_four"),
        ("racing", "connect_four"),
        *(("bai", game) for game in games),
    ]
    print_table(["bot", "game", "one thread", "two"], (row(*case) for case in cases))


def scaling() -> None:
    """Time for ten times the budget, or about ten times the leaves."""

    def row(game: str, small: str, large: str) -> list[str]:
        state = position(load(game), 0)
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
            ("bai", f"{PURE},"),
        )
    ]
    cases += [("connect_four", *(f"mfuct(value=none,samples={n})" for n in (1e5, 1e6)))]
    cases += [
        (game, *(f"{bot}samples={n})" for n in (small, 10 * small)))
        for game, small in (("go", 2_000), ("amazons", 10**5))
        for bot in (f"bai({PURE},", "mfuct(value=none,")
    ]
    cases += [("connect_four", *(f"lucb(depth={d},{ENDLESS},samples=1e6)" for d in (5, 7)))]
    print_table(["bot", "game", "small", "large", "time"], (row(*case) for case in cases))


_SEARCH = """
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
        printed = subprocess.check_output([sys.executable, "-c", _SEARCH.format(game, spec)])
        nodes, kilobytes = map(int, printed.split())
        return [
            game,
            spec.replace(PURE, "").replace(",)", ")").replace("(,", "("),
            f"{nodes:,}",
            f"{kilobytes / 1e3:.0f}",
            f"{1e3 * kilobytes / nodes:.0f}",
        ]

    cases = [
        ("connect_four", "lucb(depth=9,samples=1e6)"),
        ("hex", "lucb(depth=3,samples=1e6)"),
        ("connect_four", f"bai(samples=4e6,{PURE})"),
        ("hex", f"bai(samples=4e6,{PURE})"),
        *(
            (game, f"{bot}samples={samples},memory=30)")
            for game, samples in (("go", 60_000), ("amazons", 600_000))
            for bot in (f"bai({PURE},", "mfuct(value=none,")
        ),
    ]
    print_table(
        ["game", "bot", "nodes", "MB", "MB a million nodes"], (row(*case) for case in cases)
    )


if __name__ == "__main__":
    run_parts(__doc__, rates, simd, certificates, no_kernel, threads, scaling, memory)
