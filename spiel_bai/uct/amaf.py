"""All moves as first: a move that goes with good results when played later may be good now.

That is so in hex and not in connect four. So the search keeps a regression of each move's first
result on its record so far, and trusts the record as far as that predicts.
"""

import math

import numpy as np

from spiel_bai.compiled.jit import Floats, inlined
from spiel_bai.graph.states import UNPLAYED, edges_of
from spiel_bai.kernels.interface import CHANCE, is_marked, last_marked_action, mark
from spiel_bai.uct.tree import GAIN, MEAN, SEEN, TRIED, Tree, read_child

# The sums of the regression.
PRODUCTS, SQUARES, TRIALS = range(3)

DOUBT = 10.0
"""Sightings with no gain that every record starts with."""
_INHERITED = 20.0
_PLIES_BACK = 6

# How well records predict depends on how they steer, so they are judged at a fixed trust.
_TRIAL_TRUST, _ENOUGH_TRIALS = 0.5, 1_000
_LEAST_TRUST = 0.3


@inlined
def trust_in(evidence: Floats, useless: float, trusted: float) -> float:
    """From 0 to 1, as the deviation of the values that records explain goes between the two."""
    if useless == math.inf:
        return 0.0
    if evidence[TRIALS] < _ENOUGH_TRIALS:
        return _TRIAL_TRUST
    explained = evidence[PRODUCTS] / math.sqrt(evidence[TRIALS] * evidence[SQUARES] + 1e-12)
    trust = (explained - useless) / (trusted - useless)
    return float(min(trust, 1.0)) if trust >= _LEAST_TRUST else 0.0


@inlined
def prime(tree: Tree, depth: int) -> None:
    """Set up the edges of a node on the path. Records start from those of its mover's last turn."""
    graph, edges, node = tree.graph, tree.edges, tree.path[depth]
    earlier = end = 0
    for step in range(max(depth - _PLIES_BACK, 0), depth):
        if graph.mover[tree.path[step]] == graph.mover[node]:
            earlier = graph.first[tree.path[step]]
            end = earlier + graph.degree[tree.path[step]]
    for edge in edges_of(graph, node):
        edges[TRIED, edge] = edges[MEAN, edge] = edges[SEEN, edge] = edges[GAIN, edge] = 0
        while earlier < end and graph.action[earlier] < graph.action[edge]:
            earlier += 1
        if earlier < end and graph.action[earlier] == graph.action[edge]:
            share = _INHERITED / max(edges[SEEN, earlier], _INHERITED)
            edges[SEEN, edge], edges[GAIN, edge] = (
                share * edges[SEEN, earlier],
                share * edges[GAIN, earlier],
            )
        if graph.child[edge] != UNPLAYED:
            read_child(tree, node, edge)
    tree.primed[node] = True


@inlined
def record_sample(tree: Tree, evidence: Floats, depth: int, value: float, is_first: bool) -> None:
    """Credit a sample to every move of its trace, at each node of the path that has that move."""
    graph, trace = tree.graph, tree.rules.trace
    last_action = last_marked_action(trace)
    for step in range(depth - 1, -1, -1):
        node, edge = tree.path[step], tree.path_edges[step]
        mover, first = graph.mover[node], graph.first[node]
        if mover == CHANCE:
            continue
        gain = np.float32(
            (value - (tree.total[node] + 0.5) / (tree.visits[node] + 1)) * (1 - 2 * mover)
        )
        if is_first and not tree.edges[TRIED, edge] and evidence[TRIALS] < _ENOUGH_TRIALS:
            _add_evidence(tree, evidence, node, edge, gain)
        mark(trace, mover, graph.action[edge] & last_action)
        seen, gains, actions = (
            tree.edges[SEEN, first:],
            tree.edges[GAIN, first:],
            graph.action[first:],
        )
        for index in range(graph.degree[node]):
            hit = np.float32(is_marked(trace, mover, actions[index] & last_action))
            seen[index] += hit
            gains[index] += hit * gain


@inlined
def _add_evidence(tree: Tree, evidence: Floats, node: int, tried: int, gain: np.float32) -> None:
    edges, usual = tree.edges, 0.0
    for edge in edges_of(tree.graph, node):
        usual += edges[GAIN, edge] / (edges[SEEN, edge] + DOUBT)
    promise = edges[GAIN, tried] / (edges[SEEN, tried] + DOUBT) - usual / tree.graph.degree[node]
    evidence[PRODUCTS] += promise * gain
    evidence[SQUARES] += promise * promise
    evidence[TRIALS] += 1
