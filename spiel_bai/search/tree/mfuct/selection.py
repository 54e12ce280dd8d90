"""The selection rule of MF-UCT."""

import math
from typing import NamedTuple, Protocol

from spiel_bai.compiled.interface import CHANCE
from spiel_bai.compiled.jit import Floats, dispatched, inlined
from spiel_bai.compiled.rng import random_below, random_index
from spiel_bai.search.confidence.fidelity import COUNT, upper_bound
from spiel_bai.search.graph.proofs import assured_value, proved_bounds
from spiel_bai.search.graph.states import UNPLAYED
from spiel_bai.search.tree.choices import SETTLED
from spiel_bai.search.tree.tree import Tree

ALPHA = 4.0
"""The alpha with which the thesis's (alpha, psi)-UCB is UCB1."""


@inlined
def visits(tree: Tree, node: int) -> float:
    count = 0.0
    for fidelity in range(tree.results.shape[1]):
        count += tree.results[node, fidelity, COUNT]
    return count


@inlined
def exploration_bonus(sigma: float, parent_visits: float) -> float:
    """(psi*)^-1 of alpha log t, where psi*(x) is x^2 / 2 sigma^2."""
    return sigma * math.sqrt(2 * ALPHA * math.log(max(parent_visits, 1.0)))


class MFUCB(NamedTuple):
    exploration: float
    """C of equation 4.5. If it is infinite, children are chosen at random."""
    sigma: float
    """The sub-Gaussian scale of the samples, which is 1/2 for values in [0, 1]."""
    bias: Floats

    def stops_at(self, tree: Tree, node: int) -> bool:
        return not visits(tree, node)

    def choose(self, tree: Tree, depth: int) -> int:
        node, bonus = tree.path[depth], math.inf
        if self.exploration < math.inf:
            bonus = self.exploration * exploration_bonus(self.sigma, visits(tree, node))
        return best_child(tree, self, node, bonus)

    def bound(self, tree: Tree, node: int, child: int, bonus: float) -> float:
        """Equation 4.6."""
        return upper_bound(tree.results[child], self.bias, bonus, tree.graph.mover[node] == 1)

    def learn(self, tree: Tree, depth: int, count: int) -> None:
        """Nothing to do: this rule reads only the counts that `back_up` keeps."""


class BoundRule(Protocol):
    def bound(self, tree: Tree, node: int, child: int, bonus: float) -> float:
        """An upper bound on a visited child's value, for the node's mover."""


_bound = dispatched(BoundRule.bound)


@inlined
def best_child(tree: Tree, rule: BoundRule, node: int, bonus: float) -> int:
    """An untried edge if there is one, and otherwise the one with the greatest bound."""
    graph = tree.graph
    player, first, degree = graph.mover[node], int(graph.first[node]), graph.degree[node]
    if player == CHANCE:
        return first + random_index(tree.space.stream, graph.chance[first:], degree)
    assured = assured_value(graph, node)
    best, best_bound = first, -math.inf
    start = random_below(tree.space.stream, degree)
    for turn in range(start, start + degree):
        edge = first + (turn if turn < degree else turn - degree)
        child = graph.child[edge]
        lower, upper = proved_bounds(graph, edge, player)
        if child == UNPLAYED or (lower < upper and not visits(tree, child)):
            return int(edge)
        if upper > assured or (lower == upper and not tree.closes_terminals):
            bound = lower if upper > assured else SETTLED
            if lower < upper:
                bound = _bound(rule, tree, node, child, bonus)
            if bound > best_bound:
                best, best_bound = edge, bound
    return int(best)
