"""MF-UCT: Hallberg Szabadvary's thesis on multi-fidelity tree search, Algorithm 5.

With one fidelity it is UCT, Algorithm 4. The thesis has no opponent. Here each node takes its own
mover's view, chance nodes are sampled, and solved nodes are closed as in its section 4.4.
Values lie in [0, 1], so psi*(x) = 2 x^2.
"""

import math
from typing import NamedTuple

import numpy as np

from spiel_bai.compiled.callback import FAILED
from spiel_bai.compiled.jit import Floats, Indices, Words, compiled, inlined
from spiel_bai.compiled.rng import random_below
from spiel_bai.graph.proofs import proved_bounds
from spiel_bai.graph.states import UNPLAYED, StateGraph, is_solved
from spiel_bai.kernels.careful import sample
from spiel_bai.kernels.interface import CHANCE, Rules
from spiel_bai.uct.growth import (
    HALTED,
    PAUSED,
    SOLVED,
    SPENT,
    chance_edge,
    child_of,
    opened,
    proves_root,
    settle_path,
)

ROOT = 0
ALPHA = 4.0
"""The thesis's UCB1."""

# The last axis of `Tree.results`.
COUNT, TOTAL = range(2)


class Fidelities(NamedTuple):
    """Cheapest first."""

    policy: Words
    cost: Floats
    bias: Floats
    threshold: Floats
    """gamma of equation 3.21."""


class Tree(NamedTuple):
    graph: StateGraph
    rules: Rules
    exploration: float
    closes: bool
    """Whether solved children are never visited again. An opponent would go there, so not in games."""
    visits: Floats
    results: Floats
    """For each node and fidelity, the COUNT of samples and their TOTAL for player 0."""
    move_samples: Words
    path: Indices


def thresholds(cost: Floats, bias: Floats) -> Floats:
    """Equation 3.21, for a quadratic psi*."""
    return bias[:-1] * np.sqrt(cost[:-1] / cost[1:])


@compiled
def mf_uct(tree: Tree, fidelities: Fidelities, least: int, until: int, capital: float) -> int:
    """MF-UCTSearch, at fidelity `least` or above, until the root has `until` samples."""
    spent = 0.0
    for fidelity in range(len(fidelities.cost)):
        spent += fidelities.cost[fidelity] * tree.results[ROOT, fidelity, COUNT]
    while tree.visits[ROOT] < until:
        move, length, fidelity = _tree_policy(tree, fidelities, least)
        spent += fidelities.cost[fidelity]
        if spent > capital:
            return SPENT
        if length == FAILED or not evaluate(
            tree, move, length, fidelities.policy[fidelity], fidelity
        ):
            return HALTED
        if is_solved(tree.graph, ROOT) or (not tree.closes and proves_root(tree.graph, tree.path)):
            return SOLVED
    return PAUSED


@inlined
def _tree_policy(tree: Tree, fidelities: Fidelities, least: int) -> tuple[int, int, int]:
    """Fill the path. Returns its first edge, its length, and the highest fidelity asked for."""
    graph, node, length, fidelity, move = tree.graph, ROOT, 1, least, 0
    while length < len(tree.path) and not is_solved(graph, node):
        degree = opened(graph, tree.rules, node)
        if degree <= 0:
            return move, FAILED if degree == FAILED else length, fidelity
        if graph.mover[node] == CHANCE:
            edge = chance_edge(graph, tree.rules, node)
        else:
            edge = _best_child(tree, fidelities, node)
        child = child_of(graph, tree.rules, node, edge)
        if child < 0:
            return move, FAILED if child == FAILED else length, fidelity
        move = edge if node == ROOT else move
        tree.path[length] = child
        length += 1
        if not tree.visits[child]:
            break
        fidelity = max(fidelity, _fidelity_for(tree, fidelities, node, child))
        node = child
    return move, length, fidelity


@inlined
def _log_time(tree: Tree, node: int) -> float:
    return ALPHA * math.log(max(tree.visits[node], 1.0))


@inlined
def _best_child(tree: Tree, fidelities: Fidelities, node: int) -> int:
    """An untried edge if there is one, and otherwise the greatest bound of equation 4.6."""
    graph, player = tree.graph, tree.graph.mover[node]
    first, degree = graph.first[node], graph.degree[node]
    assured = graph.lower[node] if player == 0 else 1 - graph.upper[node]
    bonus = tree.exploration * math.sqrt(_log_time(tree, node) / 2)
    best, best_bound = first, -math.inf
    start = random_below(tree.rules.stream, degree)
    for turn in range(start, start + degree):
        edge = first + (turn if turn < degree else turn - degree)
        child = graph.child[edge]
        lower, upper = proved_bounds(graph, edge, player)
        if child == UNPLAYED or (lower < upper and not tree.visits[child]):
            return int(edge)
        if upper > assured or (lower == upper and not tree.closes):
            bound = (
                lower if lower == upper else _upper_bound(tree, fidelities, child, player, bonus)
            )
            if bound > best_bound:
                best, best_bound = edge, bound
    return int(best)


@inlined
def _upper_bound(tree: Tree, fidelities: Fidelities, node: int, player: int, bonus: float) -> float:
    """Equations 4.5 and 4.6, where the exploration term is bonus / sqrt(samples)."""
    bound = math.inf
    for fidelity in range(len(fidelities.bias)):
        count = tree.results[node, fidelity, COUNT]
        if count:
            mean = tree.results[node, fidelity, TOTAL] / count
            optimism = bonus / math.sqrt(count) + fidelities.bias[fidelity]
            bound = min(bound, (1 - mean if player else mean) + optimism)
    return bound


@inlined
def _fidelity_for(tree: Tree, fidelities: Fidelities, node: int, child: int) -> int:
    """Equation 3.20: the lowest fidelity whose noise still outweighs its threshold."""
    log_time = _log_time(tree, node)
    for fidelity, threshold in enumerate(fidelities.threshold):
        if log_time >= 2 * threshold**2 * tree.results[child, fidelity, COUNT]:
            return fidelity
    return len(fidelities.threshold)


@inlined
def evaluate(tree: Tree, move: int, length: int, policy: int, fidelity: int) -> bool:
    """DefaultPolicy and Backup, for the path as it stands."""
    graph, leaf = tree.graph, tree.path[length - 1]
    if is_solved(graph, leaf):
        value = graph.lower[leaf]
        settle_path(graph, tree.path, length)
    else:
        value = sample(tree.rules, graph.position[leaf], graph.mover[leaf], policy)
        if math.isnan(value):
            return False
    tree.move_samples[move] += 1
    for node in tree.path[:length]:
        tree.visits[node] += 1
        tree.results[node, fidelity, COUNT] += 1
        tree.results[node, fidelity, TOTAL] += value
    return True
