"""What each search does with a seed. `python -m tests.signature` writes it to signature.json.

Write it anew only for a change that is meant to alter a search, and that comes with a match.
"""

import functools
import json
import zlib
from pathlib import Path

import numpy as np

import spiel_bai
from spiel_bai.adapters.game_strings import load_game
from spiel_bai.adapters.kernel_simulator import covering_kernel
from spiel_bai.search.frontier.registry import BUILT_IN
from spiel_bai.values.choice import SHIPPED

PATH = Path(__file__).with_name("signature.json")
KERNEL_GAMES = [
    "connect_four",
    "hex(board_size=5)",
    "breakthrough(rows=6,columns=6)",
    "othello",
    "clobber",
    "tic_tac_toe",
    "einstein_wurfelt_nicht",
    "go(board_size=5)",
    "oware",
    "pentago",
]
OTHER_GAMES = ["mancala", "pig(winscore=12)", "y(board_size=5)", "python_tic_tac_toe"]
PROBLEM = spiel_bai.Problem.from_means([[0.45, 0.5, 0.55], [0.35, 0.4, 0.6], [0.3, 0.47, 0.52]])


def line(action, samples, shares):
    return f"{action}/{samples}/{zlib.crc32(str(list(shares)).encode()):08x}"


def of_decision(decision):
    shares = [decision.nodes, *decision.fidelity_samples, *(m.samples for m in decision.moves)]
    return line(decision.action, decision.samples, shares)


def in_game(spec, text, **options):
    """The first moves of a bot against itself: the action, its samples, and their spread."""
    game = load_game(text)
    bot, state, moves = spiel_bai.make_bot(spec, game, 0, **options), game.new_initial_state(), []
    while len(moves) < 4 and not state.is_terminal():
        if state.is_chance_node():
            state.apply_action(state.legal_actions()[-1])
        else:
            moves.append(of_decision(bot.search(state)))
            state.apply_action(bot.last_decision.action)
    return " ".join(moves)


def by_history(state):
    return zlib.crc32(str(state.history()).encode()) % 9 / 4 - 1


def by_columns(observations, masks):
    return np.tanh((observations[:, 1] - observations[:, 0]).sum(axis=1) @ np.arange(7) / 8), None


def _learnt_samples(game):
    """Without a kernel, one sample reads each of a position's children through Python."""
    return 300 if covering_kernel(load_game(game)) else 20


def on_problem(spec, problem=PROBLEM):
    return " ".join(of_decision(spiel_bai.identify(problem, spec, seed)) for seed in range(2))


def on_arms():
    arms = [lambda rng, n, p=p: rng.random(n) < p for p in (0.3, 0.5, 0.55, 0.7)]
    chosen = spiel_bai.select(arms, seed=0, m=2)
    return line(chosen.arms[0], chosen.samples, chosen.arm_samples)


def on_black_box(spec, **options):
    def height(point):
        return -float(np.sum(np.abs(np.array(point) - [1, 4, 2, 3])))

    found = spiel_bai.optimize(height, [range(6)] * 4, spec, 120, 0, **options)
    return line(found.value, len(found.history), [(e.point, e.fidelity) for e in found.history])


def cases():
    partial = functools.partial
    for name in ("bai", "mfuct", "lucb", "racing"):
        for game in KERNEL_GAMES:
            yield f"{name} {game}", partial(in_game, name, game, samples=3000, value="none")
        for game in OTHER_GAMES:
            yield f"{name} {game}", partial(in_game, name, game, samples=300, kernel=False)
        yield (
            f"{name} evaluator",
            partial(in_game, name, "connect_four", samples=300, evaluator=by_history),
        )
    for spec, game in (
        ("bai(samples=1e5)", "hex(board_size=5)"),
        ("bai(samples=1e5)", "connect_four"),
        ("mfuct(samples=1e5)", "connect_four"),
        ("lucb(samples=3000,rollout=careful)", "connect_four"),
        ("bai(samples=2000,memory=0.05)", "clobber"),
        ("mfuct(samples=2000,memory=0.05)", "clobber"),
        ("mfuct(costs=1;5,cost=4000)", "connect_four"),
        ("mfuct(costs=1;5,cost=4000,mixing=thesis)", "connect_four"),
        ("lucb(samples=1e5,threads=2,epsilon=0.01)", "connect_four"),
        ("racing(samples=1e5,threads=2,epsilon=0.01)", "connect_four"),
        ("lucb(samples=1e5,depth=1,deepen=true)", "connect_four"),
    ):
        yield f"{spec} {game}", partial(in_game, spec, game, value="none")
    yield (
        "bai exact evaluator",
        partial(in_game, "bai(samples=300,exact=true)", "connect_four", evaluator=by_history),
    )
    for game in sorted(path.stem for path in SHIPPED.glob("*.npz") if "-" not in path.stem):
        yield f"bai learnt {game}", partial(in_game, "bai", game, samples=_learnt_samples(game))
    for spec in ("lucb(depth=3,value=auto)", "mfuct(value=auto,costs=1;4,biases=0.2)"):
        yield f"{spec} connect_four", partial(in_game, spec, "connect_four", samples=1000)
    for spec in ("lucb(rollout=guided)", "racing(rollout=guided)", "mfuct(fidelities=guided)"):
        for game in ("backgammon", "connect_four"):
            yield f"{spec} {game}", partial(in_game, spec, game, samples=500)
    yield "bai network", partial(in_game, "bai", "connect_four", samples=300, network=by_columns)
    for spec in (*BUILT_IN, "lucb(threshold=practical)", "lucb(top=2)", "lucb(tau=0.1)"):
        yield f"{spec} 3x3", partial(on_problem, spec)
    yield "lucb_m arms", on_arms
    yield "uct black box", partial(on_black_box, "uct")
    yield (
        "mfuct black box",
        partial(
            on_black_box, "mfuct", fidelities=[lambda point: -abs(sum(point) - 10)], costs=[0.1]
        ),
    )


if __name__ == "__main__":
    PATH.write_text(json.dumps({name: run() for name, run in cases()}, indent=1) + "\n")
