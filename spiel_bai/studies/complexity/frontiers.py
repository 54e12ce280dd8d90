"""The graph below a position, and which of its leaves lie below which move."""

import contextlib
import math
from collections.abc import Sequence

import pyspiel

from spiel_bai.adapters.kernel_simulator import UncoveredStateError
from spiel_bai.adapters.simulator import Simulator
from spiel_bai.bots.depth import expand_to
from spiel_bai.bots.game_options import GameOptions, simulator_for
from spiel_bai.compiled.jit import Indices
from spiel_bai.core.options import new_generator
from spiel_bai.search.graph.expansion import Expansion
from spiel_bai.search.graph.minimax import Graph, move_nodes
from spiel_bai.studies.complexity.results import Branch

_MOST_VISITS = 5_000_000
"""Where moves share much of a huge graph, the lists would be far larger than the graph."""


def new_expansion(
    state: pyspiel.State, seed: int, *, replies_only: bool = False
) -> tuple[Simulator, Expansion]:
    """Of the root alone, as a bot makes it: on the game's kernel, or else through OpenSpiel."""
    for kernel in (True, False):
        simulator = simulator_for(state.get_game(), GameOptions(kernel=kernel))
        simulator.prepare(new_generator(seed), math.inf)
        with contextlib.suppress(UncoveredStateError):
            root = simulator.enter(state)
            break
    mover, merges = simulator.root_mover(state), simulator.can.merges
    expansion = Expansion(
        simulator.workspace, root, mover, merges=merges, replies_only=replies_only
    )
    return simulator, expansion


def expanded(
    state: pyspiel.State, depth: int, seed: int, *, replies_only: bool = False
) -> tuple[Simulator, Expansion]:
    simulator, expansion = new_expansion(state, seed, replies_only=replies_only)
    expand_to(expansion, depth, simulator.can.move_limit)
    simulator.raise_failure()
    return simulator, expansion


def branches_of(
    graph: Graph, leaves: Indices, labels: Sequence[tuple[int, str]]
) -> tuple[Branch, ...]:
    """The leaves below each move, or nothing if the lists would be too long.

    `leaves` are the sampled nodes, in the order of a Decision's `leaf_samples`.
    """
    places = {node: place for place, node in enumerate(leaves.tolist())}
    first, child = graph.first.tolist(), graph.child.tolist()
    branches, visits = [], 0
    for (action, label), top in zip(labels, move_nodes(graph).tolist(), strict=True):
        seen: dict[int, None] = {}
        waiting = [top]
        while waiting:
            if (node := waiting.pop()) not in seen:
                seen[node] = None
                waiting += reversed(child[first[node] : first[node + 1]])
        if (visits := visits + len(seen)) > _MOST_VISITS:
            return ()
        branches.append(Branch(action, label, tuple(places[n] for n in seen if n in places)))
    return tuple(branches)
