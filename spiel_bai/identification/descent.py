"""Sampling rules: the way down from a move to the leaf that is sampled for it."""

import math

from spiel_bai.compiled.jit import inlined
from spiel_bai.graph.minimax import LOWER, MAX, MEAN, UPPER, VALUE, edges_of, is_inner
from spiel_bai.identification.run import NOBODY, Run, width_of

NO_KIND = -1

# Weights of the bonus at a free choice. Between subtrees it pays to commit early: each has many
# leaves to bound, and any good enough one will do.
_LEAF_EXPLORATION = 0.9
_SUBTREE_EXPLORATION = 0.4


@inlined
def minmax_leaf(run: Run, move: int) -> int:
    """Huang et al., Algorithm 2: the greatest upper bound at max nodes, the least lower at min."""
    return descend(run, move, NO_KIND)


@inlined
def descend(run: Run, move: int, free_kind: int) -> int:
    """The leaf to sample for a move, or NOBODY if its value is exact.

    This is MinMax, except at nodes of `free_kind`. To show that a move is good, any one child of a
    max node will do, and to show that it is bad, any one child of a min node. There the choice is a
    bandit of its own, which need not explore as much as the stopping rule's bounds would have it.
    At a chance node, it goes where one more sample narrows the mean the most.
    """
    graph, table = run.graph, run.bounds.table
    node = int(graph.child[move])
    if width_of(run, node) <= 0:
        return NOBODY
    while node != NOBODY and is_inner(graph, node):
        kind, best, best_rank = graph.kind[node], NOBODY, (-math.inf, 0)
        sign = 1.0 if kind == MAX else -1.0
        log_visits = math.log(run.visits[node] + 2.0) if kind == free_kind else 0.0
        for edge in edges_of(graph, node):
            child = graph.child[edge]
            if kind == MEAN:
                score = graph.chance[edge] * width_of(run, child) ** 3
            elif kind == free_kind:
                weight = _SUBTREE_EXPLORATION if is_inner(graph, child) else _LEAF_EXPLORATION
                bonus = weight * math.sqrt(log_visits / (2 * run.visits[child] + 1))
                score = sign * table[child, VALUE] + bonus
            else:
                score = sign * table[child, UPPER if kind == MAX else LOWER]
            if score >= best_rank[0] and width_of(run, child) > 0:
                rank = (score, -run.visits[child])
                if rank > best_rank:
                    best, best_rank = child, rank
        run.route[node] = best
        node = best
    return node


@inlined
def count_visits(run: Run, move: int, samples: int) -> None:
    """Add samples to every node on the way that `descend` last took from a move."""
    node = run.graph.child[move]
    run.visits[node] += samples
    while is_inner(run.graph, node):
        node = run.route[node]
        run.visits[node] += samples
