"""The selection rule of `bai`: top-two sampling at the root, and below it UCT with AMAF priors.

UCT is that of Kocsis and Szepesvari, "Bandit Based Monte-Carlo Planning", 2006. Here each move
starts with some virtual samples at its node's value, shifted by its AMAF advantage.
"""

import math
from typing import NamedTuple

import numpy as np

from spiel_bai.compiled.careful import NO_WIN, winning_move
from spiel_bai.compiled.interface import CHANCE
from spiel_bai.compiled.jit import Floats, Singles, inlined
from spiel_bai.compiled.references import by_reference
from spiel_bai.compiled.rng import random_word
from spiel_bai.search.graph.proofs import NO_EDGE, assured_value
from spiel_bai.search.graph.states import UNPLAYED, edges_of
from spiel_bai.search.tree.bai.amaf import PRIOR_COUNT, TRUST, add_priors, has_priors, inherit
from spiel_bai.search.tree.bai.expectimax import revalue
from spiel_bai.search.tree.bai.statistics import (
    AMAF_ADVANTAGE,
    AMAF_VISITS,
    MEAN,
    SOLVED_VISITS,
    VISITS,
    Statistics,
    cautious_mean,
    read_child,
    shrunk_mean,
    visits,
)
from spiel_bai.search.tree.choices import SETTLED, best_move, stratified_outcome
from spiel_bai.search.tree.tree import Tree

# UCT's constant, without any trust in AMAF and with full trust.
_EXPLORATION, _EXPLORATION_WITH_AMAF = 0.3, 0.18
# How many samples a move's prior counts for, and how many more with full trust.
_PRIOR_VISITS, _PRIOR_VISITS_FROM_AMAF = 2.0, 40.0
_VALUE_PER_AMAF_ADVANTAGE = 1.4
_PARENT_PRIOR_VISITS = 2.0
"""How many samples a parent's value counts for in its child's."""
# A node is searched for an immediate win after some visits, which grow with its number of moves.
_WIN_CHECK_VISITS, _WIN_CHECK_MOVES_PER_VISIT = 12, 10


@by_reference
class TopTwoUCT(NamedTuple):
    statistics: Statistics
    regression: Floats
    expansion_threshold: int
    """The visits that a leaf gets before its moves are listed."""
    has_dice: bool
    path_values: Floats
    """For each node of the path, its value for player 0, shrunk towards its parent's."""
    scores: Singles

    def stops_at(self, tree: Tree, node: int) -> bool:
        is_leaf = not self.statistics.is_expanded[node] and tree.graph.mover[node] != CHANCE
        return bool(is_leaf and visits(tree, node) < self.expansion_threshold)

    def choose(self, tree: Tree, depth: int) -> int:
        statistics, node = self.statistics, tree.path[depth]
        if not statistics.is_expanded[node]:
            _expand(tree, statistics, depth)
        if depth:
            value = shrunk_mean(tree, node, self.path_values[depth - 1], _PARENT_PRIOR_VISITS)
        else:
            value = cautious_mean(tree, node, _PARENT_PRIOR_VISITS)
        self.path_values[depth] = value
        if tree.graph.mover[node] == CHANCE:
            return stratified_outcome(tree, statistics.edges[VISITS], node)
        edge = _overlooked_win(tree, statistics, node)
        if edge != NO_EDGE:
            return edge
        value = 1 - value if tree.graph.mover[node] == 1 else value
        trust = 1.0 if has_priors(tree) else self.regression[TRUST]
        _score_moves(tree, statistics.edges, self.scores, node, value, trust)
        leader = best_move(tree, self.scores, node)
        return leader if depth else _one_of_top_two(tree, statistics.edges, self.scores, leader)

    def learn(self, tree: Tree, depth: int, count: int) -> None:
        edges = self.statistics.edges
        for step in range(depth - 1, -1, -1):
            edges[VISITS, tree.path_edges[step]] += count
            read_child(tree, edges, tree.path[step], tree.path_edges[step])
            if self.has_dice:
                revalue(tree, edges, tree.path[step])


@inlined
def _expand(tree: Tree, statistics: Statistics, depth: int) -> None:
    node, edges = tree.path[depth], statistics.edges
    inherit(tree, edges, depth)
    if has_priors(tree):
        add_priors(tree, edges, node)
    for edge in edges_of(tree.graph, node):
        edges[VISITS, edge] = edges[MEAN, edge] = 0
        if tree.graph.child[edge] != UNPLAYED:
            read_child(tree, edges, node, edge)
    statistics.is_expanded[node] = True


@inlined
def _overlooked_win(tree: Tree, statistics: Statistics, node: int) -> int:
    """Priors can hide a winning move for long, so a node that matters is searched for one."""
    graph = tree.graph
    due = _WIN_CHECK_VISITS + graph.degree[node] / _WIN_CHECK_MOVES_PER_VISIT
    if statistics.is_checked[node] or visits(tree, node) < due:
        return NO_EDGE
    statistics.is_checked[node], unplayed = True, 0
    for edge in edges_of(graph, node):
        unplayed += graph.child[edge] == UNPLAYED
    if not unplayed or not tree.space.rules.has_sudden_wins:
        return NO_EDGE
    index, _ = winning_move(tree.space, graph.position[node], graph.mover[node])
    return NO_EDGE if index == NO_WIN else int(graph.first[node] + index)


@inlined
def _score_moves(
    tree: Tree, edges: Singles, scores: Singles, node: int, value: float, trust: float
) -> None:
    """An upper bound for each move, from its own samples and a prior that AMAF shifts."""
    first, single = tree.graph.first[node], np.float32
    counts, means = edges[VISITS, first:], edges[MEAN, first:]
    amaf_counts, advantages = edges[AMAF_VISITS, first:], edges[AMAF_ADVANTAGE, first:]
    exploration = _EXPLORATION + trust * (_EXPLORATION_WITH_AMAF - _EXPLORATION)
    exploration *= tree.space.rules.spread
    bonus = single(exploration * math.sqrt(math.log(visits(tree, node) + 1)))
    weight = single(_PRIOR_VISITS + trust**2 * _PRIOR_VISITS_FROM_AMAF)
    slope = single(trust * _VALUE_PER_AMAF_ADVANTAGE)
    assured = single(assured_value(tree.graph, node))
    for index in range(tree.graph.degree[node]):
        shift = slope * advantages[index] / (amaf_counts[index] + single(PRIOR_COUNT))
        count = counts[index] + weight
        estimate = (counts[index] * means[index] + weight * (single(value) + shift)) / count
        is_settled = (counts[index] >= single(SOLVED_VISITS)) & (means[index] <= assured)
        scores[index] = single(SETTLED) if is_settled else estimate + bonus / np.sqrt(count)


@inlined
def _one_of_top_two(tree: Tree, edges: Singles, scores: Singles, leader: int) -> int:
    """Choose between the leader and its best challenger, since only the final choice counts.

    The challenger is sampled half of the time once the leader has most of the visits.
    """
    root = tree.path[0]
    is_clear, first = 2 * edges[VISITS, leader] > visits(tree, root), tree.graph.first[root]
    if not is_clear or random_word(tree.space.stream) & 1:
        return leader
    scores[leader - first] = SETTLED
    challenger = best_move(tree, scores, root)
    return challenger if scores[challenger - first] > SETTLED else leader
