"""A Problem as an OpenSpiel game, so that any bot can play it."""

import itertools
from collections.abc import Iterator

import numpy as np
import pyspiel

from spiel_bai.errors import InputError
from spiel_bai.graph.minimax import EXACT, MAX, MEAN, SAMPLED, children
from spiel_bai.problems.problem import Problem

MOST_PATHS = 200_000


def problem_game(problem: Problem) -> pyspiel.Game:
    """Player 0 has the max nodes. A leaf is a coin that gives a win or a loss, with its mean.

    The game is a tree, so a shared node appears once for each path to it.
    """
    graph = problem._built.graph
    if problem.sigma is not None or problem._reward_map is not None:
        raise InputError(
            "Only a graph with Bernoulli leaves can be a game. Leave out sigma and maps."
        )
    sizes = np.ones(len(graph.kind))
    for node in reversed(range(len(sizes))):
        sizes[node] += sizes[children(graph, node)].sum()
    if sizes[0] > MOST_PATHS:
        raise InputError(
            f"As a game, this problem has over {MOST_PATHS:,} states. Use a smaller one."
        )
    return pyspiel.load_efg_game("\n".join(_efg_lines(problem)) + "\n")


def _efg_lines(problem: Problem) -> Iterator[str]:
    graph, waiting = problem._built.graph, [0]
    # The format numbers each player's information sets, and the outcomes, from 1 up.
    maximiser, minimiser, chance = (itertools.count(1) for _ in range(3))
    endings = itertools.count(3)
    yield 'EFG 2 R "problem" { "max" "min" } ""'
    while waiting:
        node = waiting.pop()
        kind, value, below = (
            graph.kind[node],
            float(graph.exact[node]),
            children(graph, node).tolist(),
        )
        waiting += reversed(below)
        if kind == EXACT:
            yield _ending(next(endings), value)
        elif kind == SAMPLED:
            outcomes = [
                (label, p, won)
                for label, p, won in (("win", value, 1), ("loss", 1 - value, 0))
                if p
            ]
            yield _chance(next(chance), [(label, p) for label, p, _ in outcomes])
            yield from (_ending(1 + won, won) for _, _, won in outcomes)
        elif kind == MEAN:
            chances = graph.chance[graph.first[node] : graph.first[node + 1]].tolist()
            yield _chance(next(chance), [(str(index), p) for index, p in enumerate(chances)])
        else:
            moves = " ".join(f'"{index}"' for index in range(len(below)))
            turn = f"1 {next(maximiser)}" if kind == MAX else f"2 {next(minimiser)}"
            yield f'p "" {turn} "" {{ {moves} }} 0'


def _chance(number: int, outcomes: list[tuple[str, float]]) -> str:
    listed = " ".join(f'"{label}" {p:.17f}' for label, p in outcomes)
    return f'c "" {number} "" {{ {listed} }} 0'


def _ending(outcome: int, value: float) -> str:
    return f't "" {outcome} "" {{ {2 * value - 1:.17f} {1 - 2 * value:.17f} }}'
