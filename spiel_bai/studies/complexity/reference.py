"""The true values of moves, which a study counts errors against."""

import math
from dataclasses import dataclass

import numpy as np
import pyspiel

from spiel_bai.adapters.faults import game_faults
from spiel_bai.adapters.rollouts import LONGEST_LIMIT
from spiel_bai.adapters.support import require_decision
from spiel_bai.bots.frontier_search import leaf_sampler
from spiel_bai.compiled.jit import Floats, compiled
from spiel_bai.search.graph.expansion import Expansion
from spiel_bai.search.graph.minimax import (
    AVERAGE,
    SAMPLED,
    Graph,
    children,
    move_nodes,
    node_values,
)
from spiel_bai.search.graph.sampler import Sampler, sample_leaf
from spiel_bai.studies.complexity.frontiers import expanded

_SMALL_GAME = 100_000
"""A game with no more moves than this, transpositions merged, gets exact reference values."""
_REFERENCE_SECONDS = 20
"""The time for sampling a larger game's reference values.

It is turned into a count at the simulator's typical rate, which does not depend on the machine.
"""
_LEAST_PER_LEAF, _MOST_PER_LEAF = 100, 1_000_000
_SLICE = 256
_RISK = 0.05


@dataclass(frozen=True)
class Reference:
    """The moves' true values, which errors are counted against."""

    values: dict[int, float]
    uncertainty: float = 0.0
    """Every value is within this of the truth, with 95% confidence. 0 if they are exact."""
    samples_per_leaf: int = 0
    allocation: Floats | None = None
    """The optimal samples of each leaf, for a risk factor of 1."""


def position_reference(state: pyspiel.State, depth: int, seed: int) -> Reference:
    with game_faults(state.get_game()):
        require_decision(state)
        simulator, expansion = expanded(state, depth, seed)
        graph, root = expansion.frozen(expansion.depth), expansion.states.position[0]
        mover, merges = simulator.root_mover(state), simulator.can.merges
        # A rollout is uniform over actions, so a graph of whole plays cannot give its mean.
        routes, means = simulator.routes(state), None
        if not (routes and len(graph.sampled)):
            means = _exact_means(graph, Expansion(simulator.workspace, root, mover, merges=merges))
        each, uncertainty = 0, 0.0
        if means is None:
            share = _REFERENCE_SECONDS * simulator.can.typical_rate / len(graph.sampled)
            each = int(min(max(share, _LEAST_PER_LEAF), _MOST_PER_LEAF))
            sampler = leaf_sampler(simulator, expansion)
            means = np.array([_mean_of(sampler, leaf, each) for leaf in graph.sampled.tolist()])
            uncertainty = math.sqrt(math.log(2 * len(means) / _RISK) / (2 * each))
        simulator.raise_failure()
    moves = node_values(graph, means)[move_nodes(graph)].tolist()
    values = dict(zip(expansion.states.action.tolist(), moves, strict=False))
    if routes:
        values = {action: max(values[p] for p in plays) for action, plays in routes.plays.items()}
    return Reference(values, uncertainty, each)


def _exact_means(graph: Graph, whole: Expansion) -> Floats | None:
    """The leaves' rollout means, if the rest of the game is small enough to go through."""
    if not len(graph.sampled):
        return np.empty(0)
    while not whole.is_complete:
        if whole.depth > LONGEST_LIMIT or not whole.deepen(_SMALL_GAME, or_fail=True):
            return None
    full = whole.frozen(whole.depth)
    degree = np.diff(full.first)
    chance = np.where(
        np.repeat(full.kind == AVERAGE, degree), full.chance, 1 / np.repeat(degree, degree)
    )
    kind = np.where(full.kind < SAMPLED, AVERAGE, full.kind).astype(np.int8)
    values = node_values(full._replace(kind=kind, chance=chance), np.empty(0))
    # Both list a node's moves in the same order, which pairs their nodes off from the root down.
    twin = np.zeros(len(graph.kind), int)
    for node in np.flatnonzero(graph.kind < SAMPLED).tolist():
        twin[children(graph, node)] = children(full, twin[node])
    return values[twin[graph.sampled]]


def _mean_of(sampler: Sampler, leaf: int, count: int) -> float:
    """The mean of `count` samples, taken in slices so that Ctrl-C is heard."""
    slices = (min(_SLICE, count - done) for done in range(0, count, _SLICE))
    return sum(_total_of(sampler, leaf, each) for each in slices) / count


@compiled
def _total_of(sampler: Sampler, leaf: int, count: int) -> float:
    return sample_leaf(sampler, leaf, count)[1]
