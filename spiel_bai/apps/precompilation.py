"""Small tasks that between them use all of the compiled code. Each can run in its own process."""

import functools
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pyspiel

import spiel_bai
from spiel_bai.adapters.game_strings import load_game, supported_game
from spiel_bai.adapters.kernel_simulator import covering_kernel
from spiel_bai.bots.game_options import GrowthOptions, simulator_for
from spiel_bai.games.spec.registry import GAMES, spec_of
from spiel_bai.search.frontier.registry import METHODS
from spiel_bai.tournament.statistics import log_likelihood_ratio
from spiel_bai.values.choice import AUTO, chosen_value

Task = Callable[[], object]
_SMALL_GAME = "tic_tac_toe"
_SAMPLES = 200


def games_with_kernels() -> list[str]:
    """A kernel that leaves out a game's default of two players covers three."""
    games = {name: load_game(name) for name in GAMES}
    return [
        name if covering_kernel(game) else f"{name}(players=3)"
        for name, game in games.items()
        if spec_of(game).kernel
    ]


def tasks_for(games: Sequence[str], imports: Sequence[str]) -> list[Task]:
    """The searches are the same code in every game, so a small game serves for them."""
    shared: list[Task] = [_growing_searches, _guided_searches, _training, _tensors, _studies]
    algorithms = [functools.partial(_algorithm, name) for name in METHODS]
    return [*shared, *algorithms, *(functools.partial(_rules, game, imports) for game in games)]


def _build(spec: str, **options: Any) -> None:
    """A bot compiles what it needs when it is built."""
    spiel_bai.make_bot(spec, pyspiel.load_game(_SMALL_GAME), 0, **options)


def _growing_searches() -> None:
    for spec in ("bai", "bai(threads=2)", "bai(kernel=false)", "mfuct", "mfuct(costs=1;2)"):
        _build(spec)


def _guided_searches() -> None:
    _build("bai", evaluator=lambda state: 0.0)
    _build("bai", network=lambda observations, masks: (np.zeros(len(masks)), None))


def _training() -> None:
    value = spiel_bai.train(pyspiel.load_game(_SMALL_GAME), games=1)
    for spec in (
        "bai",
        "bai(threads=2)",
        "bai(kernel=false)",
        "lucb(rollout=guided)",
        "lucb",
        "mfuct",
    ):
        _build(spec, value=value)


def _tensors() -> None:
    """Without a kernel, a learnt value reads OpenSpiel's observation tensor."""
    _rules("chess", ())


def _algorithm(name: str) -> None:
    options = METHODS[name].warm_up_options
    _build(name, **options)
    _build(name, rollout="careful", **options)
    if hasattr(METHODS[name].Options, "threads"):
        _build(name, threads=2)
        _build(name, threads=2, rollout="careful")
    for sigma in (None, 1.0) if METHODS[name].takes_gaussians else (None,):
        problem = spiel_bai.Problem.from_means([[0.7, 0.9], [0.2, 0.8]], sigma=sigma)
        spiel_bai.identify(problem, name, 0, samples=_SAMPLES, **options)


def _studies() -> None:
    log_likelihood_ratio([1] * 5, 0, 10)
    spiel_bai.select([lambda rng, n: rng.random(n)] * 2, seed=0, samples=_SAMPLES)
    spiel_bai.optimize(sum, [range(9)] * 9, budget=_SAMPLES, seed=0)
    for subject in (spiel_bai.Problem.from_means([[0.7, 0.9], [0.2, 0.8]]), "connect_four(rows=5)"):
        spiel_bai.study(subject, runs=1, samples=_SAMPLES)


def _rules(text: str, imports: Sequence[str]) -> None:
    """A game's kernel, and the inputs of its learnt values."""
    game = supported_game(text, imports)
    value = chosen_value(AUTO, game)
    simulator_for(game, GrowthOptions(), value=value)
    if (covering := covering_kernel(game)) and covering[0].inputs:
        covering[0].inputs_address()
