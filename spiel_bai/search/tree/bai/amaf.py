"""All moves as first (AMAF): a move that goes with good results when played later may be good now.

That is so in hex and not in connect four. So the search regresses each move's first result on its
AMAF advantage so far, and trusts AMAF as far as that predicts. For AMAF in UCT, see Gelly and
Silver, "Combining Online and Offline Knowledge in UCT", 2007.
"""

import math

import numpy as np

from spiel_bai.compiled.interface import ABSENT, CHANCE, is_marked, mark, value_children
from spiel_bai.compiled.jit import Floats, Singles, inlined
from spiel_bai.compiled.machine import call_for_int
from spiel_bai.search.graph.states import edges_of
from spiel_bai.search.tree.bai.statistics import (
    AMAF_ADVANTAGE,
    AMAF_VISITS,
    VISITS,
    cautious_mean,
    visits,
)
from spiel_bai.search.tree.tree import Tree

# The entries of the regression: its sums, and the trust that follows from them.
PRODUCTS, SQUARES, POINTS, TRUST = range(4)
NO_REGRESSION = (0.0, 0.0, 0.0, 0.0)

PRIOR_COUNT = 10.0
"""The prior count of an AMAF estimate: it starts as this many samples with no advantage."""
_INHERITED_VISITS = 20.0
_INHERITED_PLIES = 6
# A move's prior counts as this many AMAF samples. Their advantage is in proportion to the log of
# the kernel's weight for the move, and to how far its learnt value lies above its siblings' mean.
_WEIGHT_VISITS, _ADVANTAGE_PER_LOG_WEIGHT = 50.0, 0.1
_ADVANTAGE_PER_VALUE = 0.5

# How well AMAF predicts depends on how much it steers the search, so the regression is measured
# during a calibration at a fixed trust. Each move's first try is one data point.
_CALIBRATION_TRUST, _FEWEST_POINTS, _MOST_POINTS = 0.5, 1_000, 8_000
_LEAST_TRUST = 0.3
"""With less trust than this, AMAF is turned off: it does not repay the cost of its statistics."""
_WELL_KNOWN_VISITS = 300
"""Beyond this many visits, a node's AMAF statistics may take in only some of the batches."""


@inlined
def update_trust(regression: Floats, useless: float, trusted: float) -> None:
    """Set the trust in AMAF from the regression so far.

    The regression gives the standard deviation of results that AMAF explains. The trust rises
    linearly from 0 where that is `useless` to 1 where it is `trusted`.
    """
    trust = 0.0 if useless == math.inf else _CALIBRATION_TRUST
    if trust and regression[POINTS] >= _FEWEST_POINTS:
        scale, span = math.sqrt(regression[POINTS] * regression[SQUARES] + 1e-12), trusted - useless
        measured = (regression[PRODUCTS] / scale - useless) / span
        # Turning AMAF off is final, so the calibration goes on while the measured trust is within
        # two standard errors of _LEAST_TRUST.
        is_clear = abs(measured - _LEAST_TRUST) * span * math.sqrt(regression[POINTS]) >= 1
        if is_clear or regression[POINTS] >= _MOST_POINTS:
            trust = min(measured, 1.0)
    trust = trust if trust >= _LEAST_TRUST else 0.0
    if trust != regression[TRUST]:  # A needless write would stall the other threads.
        regression[TRUST] = trust


@inlined
def inherit(tree: Tree, edges: Singles, depth: int) -> None:
    """Start the AMAF statistics of a node on the path from those of its mover's last turn."""
    graph, node = tree.graph, tree.path[depth]
    earlier = end = 0
    for step in range(max(depth - _INHERITED_PLIES, 0), depth):
        if graph.mover[tree.path[step]] == graph.mover[node]:
            earlier = graph.first[tree.path[step]]
            end = earlier + graph.degree[tree.path[step]]
    for edge in edges_of(graph, node):
        edges[AMAF_VISITS, edge] = edges[AMAF_ADVANTAGE, edge] = 0
        while earlier < end and graph.action[earlier] < graph.action[edge]:
            earlier += 1
        if earlier < end and graph.action[earlier] == graph.action[edge]:
            share = _INHERITED_VISITS / max(edges[AMAF_VISITS, earlier], _INHERITED_VISITS)
            edges[AMAF_VISITS, edge] = share * edges[AMAF_VISITS, earlier]
            edges[AMAF_ADVANTAGE, edge] = share * edges[AMAF_ADVANTAGE, earlier]


@inlined
def has_priors(tree: Tree) -> bool:
    return tree.space.rules.priors != ABSENT or tree.space.rules.children != ABSENT


@inlined
def add_priors(tree: Tree, edges: Singles, node: int) -> None:
    """Count what is known of a new node's moves as AMAF samples, which real ones outgrow.

    Gelly and Silver, "Combining Online and Offline Knowledge in UCT", 2007.
    """
    if tree.space.rules.priors != ABSENT:
        _add_weights(tree, edges, node)
    if tree.space.rules.children != ABSENT:
        _add_learnt_values(tree, edges, node)
    for edge in edges_of(tree.graph, node):
        edges[AMAF_VISITS, edge] += _WEIGHT_VISITS


@inlined
def _add_weights(tree: Tree, edges: Singles, node: int) -> None:
    graph, rules, weights = tree.graph, tree.space.rules, tree.space.outputs.priors
    call_for_int(rules.priors, (rules.constants, graph.position[node], weights))
    for index, edge in enumerate(edges_of(graph, node)):
        advantage = _ADVANTAGE_PER_LOG_WEIGHT * math.log(weights[index])
        edges[AMAF_ADVANTAGE, edge] += _WEIGHT_VISITS * advantage


@inlined
def _add_learnt_values(tree: Tree, edges: Singles, node: int) -> None:
    graph, space, values = tree.graph, tree.space, tree.space.outputs.priors
    degree, mean = graph.degree[node], 0.0
    for index, edge in enumerate(edges_of(graph, node)):
        space.actions[index] = graph.action[edge]
    value_children(space, graph.position[node], degree, values)
    for index in range(degree):
        mean += values[index] / degree
    for index, edge in enumerate(edges_of(graph, node)):
        advantage = _ADVANTAGE_PER_VALUE * (values[index] - mean) * (1 - 2 * graph.mover[node])
        edges[AMAF_ADVANTAGE, edge] += _WEIGHT_VISITS * advantage


@inlined
def update_amaf(
    tree: Tree, edges: Singles, regression: Floats, depth: int, is_first: bool, known_weight: int
) -> None:
    """At each node of the path, credit a sample to the moves that its mover made from there on.

    The outputs must be those of that sample alone. `is_first` says that it is the first of its
    batch. At a node with over _WELL_KNOWN_VISITS it counts `known_weight` times, which may be 0.
    """
    graph, marks, value = tree.graph, tree.space.outputs.marks, tree.space.outputs.values[0]
    last_action = 32 * len(marks) - 1
    # Where there are priors, they choose the first moves tried, which makes those no test of AMAF.
    is_calibrating = is_first and regression[TRUST] == _CALIBRATION_TRUST and not has_priors(tree)
    for step in range(depth - 1, -1, -1):
        node, edge = tree.path[step], tree.path_edges[step]
        mover, first = graph.mover[node], graph.first[node]
        if mover == CHANCE:
            continue
        advantage = np.float32((value - cautious_mean(tree, node, 1.0)) * (1 - 2 * mover))
        if is_calibrating and not edges[VISITS, edge]:
            predicted = _predicted_advantage(tree, edges, node, edge)
            regression[PRODUCTS] += predicted * advantage / tree.space.rules.spread
            regression[SQUARES] += predicted * predicted
            regression[POINTS] += 1
        mark(marks, mover, graph.action[edge] & last_action)
        weight = np.float32(known_weight if visits(tree, node) > _WELL_KNOWN_VISITS else 1)
        counts, advantages = edges[AMAF_VISITS, first:], edges[AMAF_ADVANTAGE, first:]
        actions = graph.action[first:]
        for index in range(graph.degree[node] if weight else 0):
            hit = weight * np.float32(is_marked(marks, mover, actions[index] & last_action))
            counts[index] += hit
            advantages[index] += hit * advantage


@inlined
def _predicted_advantage(tree: Tree, edges: Singles, node: int, chosen: int) -> float:
    """How far an edge's AMAF estimate is above the mean of its node's."""
    total = 0.0
    for edge in edges_of(tree.graph, node):
        total += edges[AMAF_ADVANTAGE, edge] / (edges[AMAF_VISITS, edge] + PRIOR_COUNT)
    own = edges[AMAF_ADVANTAGE, chosen] / (edges[AMAF_VISITS, chosen] + PRIOR_COUNT)
    return float(own - total / tree.graph.degree[node])
