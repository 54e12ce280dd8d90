"""How `bai` values a node in a game with dice.

Chance spreads the visits thinly, so a running mean stays near that of the first rollouts, with all
their bias, long after the graph has found better play. So a node's value is worked out anew from
its children's: by their chances, or leaning towards the best move as its visits grow. Games without
dice keep the running mean, which plays better there.
"""

import math

from spiel_bai.compiled.interface import CHANCE
from spiel_bai.compiled.jit import Singles, inlined
from spiel_bai.search.confidence.fidelity import TOTAL
from spiel_bai.search.graph.proofs import assured_value
from spiel_bai.search.graph.states import edges_of
from spiel_bai.search.tree.bai.statistics import MEAN, SOLVED_VISITS, VISITS, shrunk_mean, visits
from spiel_bai.search.tree.tree import Tree

_VISITS_FOR_HALF = 30.0
"""With this many visits, a node's value is halfway from its moves' mean to its best move's."""
_BEST_MOVE_PENALTY = 0.5
"""The best move is chosen by its mean less this much, divided by the root of its visits."""
_OWN_VISITS = 4.0
"""How many samples a player's node's earlier value counts for in its new one."""


@inlined
def revalue(tree: Tree, edges: Singles, node: int) -> None:
    """Recompute a node's value, leaving out moves proved to lose and outcomes not yet seen.

    No move counts for less than the mover has proved.
    """
    graph, mover = tree.graph, tree.graph.mover[node]
    assured = 0.0 if mover == CHANCE else assured_value(graph, node)
    weights = total = best = 0.0
    penalty = _BEST_MOVE_PENALTY * tree.space.rules.spread
    best_merit = -math.inf
    for edge in edges_of(graph, node):
        weight, mean = float(edges[VISITS, edge]), float(edges[MEAN, edge])
        if weight >= SOLVED_VISITS:
            weight = visits(tree, graph.child[edge]) + 1 if mean > 0 else 0.0
        if weight:
            weight = graph.chance[edge] if mover == CHANCE else weight
            mean = max(mean, assured)
            weights, total = weights + weight, total + weight * mean
            if mean - penalty / math.sqrt(weight) > best_merit:
                best, best_merit = mean, mean - penalty / math.sqrt(weight)
    if weights:
        value = total / weights
        if mover != CHANCE:
            value += (best - value) * weights / (weights + _VISITS_FOR_HALF)
            value, earlier = 1 - value if mover == 1 else value, shrunk_mean(tree, node, 0.0, 0.0)
            value += (earlier - value) * _OWN_VISITS / (weights + _OWN_VISITS)
        tree.results[node, 0, TOTAL] = value * visits(tree, node)
