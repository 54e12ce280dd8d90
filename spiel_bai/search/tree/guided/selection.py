"""The selection rule of the guided search: PUCT, on a blend of mean and minimax values.

Rosin, "Multi-armed Bandits with Episode Context", 2011, in the form that AlphaZero gave it.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from spiel_bai.compiled.interface import CHANCE
from spiel_bai.compiled.jit import Singles, inlined
from spiel_bai.compiled.locks import begin_reads, finish_writes
from spiel_bai.compiled.references import by_reference
from spiel_bai.search.confidence.fidelity import COUNT
from spiel_bai.search.graph.proofs import assured_value
from spiel_bai.search.graph.states import edges_of
from spiel_bai.search.tree.choices import SETTLED, best_move, stratified_outcome
from spiel_bai.search.tree.guided.statistics import (
    EXPANDED,
    MEAN,
    MINIMAX,
    PRIOR,
    VISITS,
    Statistics,
    back_up_values,
    for_mover,
    set_edge,
)
from spiel_bai.search.tree.tree import Tree

_BLOCKED = SETTLED - 1
"""The score of a move below which all leaves wait for a network."""


class Guidance(NamedTuple):
    exploration: float
    minimax_weight: float
    least_spread: float
    """Values differ less as they near 0 or 1, so exploration shrinks there, down to this share."""
    knows_all: bool
    """Whether expanding a node gives each of its children a value."""


LEARNT = Guidance(exploration=0.5, minimax_weight=0.5, least_spread=0.02, knows_all=True)


@by_reference
class PUCT(NamedTuple):
    statistics: Statistics
    guidance: Guidance
    scores: Singles

    def stops_at(self, tree: Tree, node: int) -> bool:
        return is_leaf(tree, self, node)

    def choose(self, tree: Tree, depth: int) -> int:
        score_moves(tree, self, depth)
        return take_edge(tree, self, depth)

    def learn(self, tree: Tree, depth: int, count: int) -> None:
        knows_all = self.guidance.knows_all
        back_up_values(tree, self.statistics, tree.path, tree.path_edges, depth, knows_all)


@inlined
def is_leaf(tree: Tree, rule: PUCT, node: int) -> bool:
    """A node that is not expanded, but never a chance node if a user's code values it."""
    is_spared = tree.graph.mover[node] == CHANCE and not rule.guidance.knows_all
    is_expanded = rule.statistics.stage[node] == EXPANDED
    begin_reads()
    return not (is_expanded or is_spared)


@inlined
def spread(value: float, least: float) -> float:
    """The standard deviation of a win or loss with this mean, scaled to 1 for an even game."""
    return max(2 * math.sqrt(abs(value * (1 - value))), least)


@inlined
def blend(mean: Any, minimax: Any, minimax_weight: Any) -> Any:
    """It keeps the precision of its arguments."""
    return mean + minimax_weight * (minimax - mean)


@inlined
def take_edge(tree: Tree, rule: PUCT, depth: int) -> int:
    """The best move by its score, or an outcome of chance.

    The visit is counted at once, which steers other threads and later descents elsewhere.
    """
    statistics, node = rule.statistics, tree.path[depth]
    if tree.graph.mover[node] != CHANCE:
        edge = best_move(tree, rule.scores, node)
    else:
        if statistics.stage[node] != EXPANDED:
            _open_chance_node(tree, statistics, depth)
        edge = stratified_outcome(tree, statistics.edges[VISITS], node)
    statistics.edges[VISITS, edge] += 1
    return edge


@inlined
def _open_chance_node(tree: Tree, statistics: Statistics, depth: int) -> None:
    """Set up a chance node's edges. Each outcome starts from the value of the edge above."""
    node, mover = tree.path[depth], tree.graph.mover[tree.path[depth - 1]]
    value = for_mover(statistics.edges[MEAN, tree.path_edges[depth - 1]], mover)
    statistics.nodes[node, MEAN] = statistics.nodes[node, MINIMAX] = value
    for edge in edges_of(tree.graph, node):
        set_edge(statistics.edges, edge, value, tree.graph.chance[edge])
    finish_writes()
    statistics.stage[node] = EXPANDED


@inlined
def score_moves(tree: Tree, rule: PUCT, depth: int) -> None:
    """Write each move's PUCT score. A move that has no value yet is given its node's."""
    statistics, guidance, scores, node = (
        rule.statistics,
        rule.guidance,
        rule.scores,
        tree.path[depth],
    )
    if tree.graph.mover[node] == CHANCE:
        return
    edges, first, single = statistics.edges, tree.graph.first[node], np.float32
    visits, priors = edges[VISITS, first:], edges[PRIOR, first:]
    means, minimaxes = edges[MEAN, first:], edges[MINIMAX, first:]
    mean = for_mover(statistics.nodes[node, MEAN], tree.graph.mover[node])
    scale = guidance.exploration * min(spread(mean, guidance.least_spread), tree.space.rules.spread)
    bonus = single(scale * math.sqrt(tree.results[node, 0, COUNT] + 1))
    value, weight = single(mean), single(guidance.minimax_weight)
    assured = single(assured_value(tree.graph, node))
    for index in range(tree.graph.degree[node]):
        has_value = guidance.knows_all | (visits[index] > 0) | (priors[index] == 0)
        score = blend(means[index], minimaxes[index], weight) if has_value else value
        score += bonus * priors[index] / (visits[index] + single(1))
        score = single(SETTLED) if (priors[index] == 0) & (means[index] <= assured) else score
        scores[index] = score if priors[index] >= 0 else single(_BLOCKED)
