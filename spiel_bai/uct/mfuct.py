"""MF-UCT: Hallberg Szabadvary's thesis on multi-fidelity tree search, Algorithm 5.

With one fidelity it is UCT, Algorithm 4. The thesis has no opponent. Here each node takes its own
mover's view, chance nodes are sampled, and finished games are backed up as proofs.
"""

import math
from typing import NamedTuple

from spiel_bai.compiled.callback import FAILED
from spiel_bai.compiled.jit import Floats, Indices, Words, compiled, inlined
from spiel_bai.compiled.rng import random_below
from spiel_bai.confidence.fidelity import COUNT, TOTAL, fidelity_for, upper_bound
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
    """C of equation 4.5. If it is infinite, children are chosen at random."""
    sigma: float
    """psi*(x) is x^2 / 2 sigma^2, so this is 1/2 for values in [0, 1]."""
    closes: bool
    """For a black box: an ending is sampled once, at the highest fidelity, and then closed."""
    visits: Floats
    results: Floats
    """For each node and fidelity, the COUNT of samples and their TOTAL for player 0."""
    move_samples: Words
    path: Indices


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
        if tree.closes and is_solved(graph, child):
            fidelity = len(fidelities.threshold)
        if not tree.visits[child]:
            break
        fidelity = max(
            fidelity, fidelity_for(tree.results[child], fidelities.threshold, _bonus(tree, node))
        )
        node = child
    return move, length, fidelity


@inlined
def _bonus(tree: Tree, node: int) -> float:
    """(psi*)^-1 of alpha log t, where t counts the node's own samples."""
    return tree.sigma * math.sqrt(2 * ALPHA * math.log(max(tree.visits[node], 1.0)))


@inlined
def _best_child(tree: Tree, fidelities: Fidelities, node: int) -> int:
    """An untried edge if there is one, and otherwise the greatest bound of equation 4.6."""
    graph, player = tree.graph, tree.graph.mover[node]
    first, degree = graph.first[node], graph.degree[node]
    assured = graph.lower[node] if player == 0 else 1 - graph.upper[node]
    bonus = tree.exploration * _bonus(tree, node) if tree.exploration < math.inf else math.inf
    best, best_bound = first, -math.inf
    start = random_below(tree.rules.stream, degree)
    for turn in range(start, start + degree):
        edge = first + (turn if turn < degree else turn - degree)
        child = graph.child[edge]
        lower, upper = proved_bounds(graph, edge, player)
        if child == UNPLAYED or (lower < upper and not tree.visits[child]):
            return int(edge)
        if upper > assured or (lower == upper and not tree.closes):
            bound = lower
            if lower < upper:
                bound = upper_bound(tree.results[child], fidelities.bias, bonus, player == 1)
            if bound > best_bound:
                best, best_bound = edge, bound
    return int(best)


@inlined
def evaluate(tree: Tree, move: int, length: int, policy: int, fidelity: int) -> bool:
    """DefaultPolicy and Backup, for the path as it stands."""
    graph, leaf = tree.graph, tree.path[length - 1]
    value = graph.lower[leaf]
    if tree.closes or not is_solved(graph, leaf):
        value = sample(tree.rules, graph.position[leaf], graph.mover[leaf], policy)
    if math.isnan(value):
        return False
    if is_solved(graph, leaf):
        settle_path(graph, tree.path, length)
    tree.move_samples[move] += 1
    for node in tree.path[:length]:
        tree.visits[node] += 1
        tree.results[node, fidelity, COUNT] += 1
        tree.results[node, fidelity, TOTAL] += value
    return True
