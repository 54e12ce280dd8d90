"""What `lucb`'s samples prove: the evidence for the leader and against a rival is multiplied.

Plain LUCB builds both the leader's lower bound and the rival's upper bound at the full threshold.
Here the two bounds share one threshold, and the leader must come out ahead however it is split
between them. docs/proofs.md has the proof, in the same words.
"""

import math
from typing import NamedTuple

import numpy as np

from spiel_bai.compiled.jit import Floats, Indices, compiled, inlined, subroutine
from spiel_bai.compiled.references import by_reference
from spiel_bai.search.confidence.betting import (
    Stakes,
    betting_lower,
    one_stake_lower,
    rough_lower,
    stakes_for,
)
from spiel_bai.search.confidence.sums import Sums, mirrored
from spiel_bai.search.frontier.method import Guarantee
from spiel_bai.search.frontier.run import Run, set_interval, sums_of
from spiel_bai.search.graph.minimax import (
    AVERAGE,
    EXACT,
    LOWER,
    MAX,
    MIN,
    ROOT,
    UPPER,
    VALUE,
    Graph,
    edges_of,
    refresh_all,
)

SPLITS = 64
_RESERVE = 0.1
"""The share of each side's wealth that is never bet, which bounds how uneven a split can be.

It is c in docs/proofs.md.
"""
_MOST_LEAVES_FOR_MIXTURE = 512
"""A larger graph reports the bounds of the best stake alone, as this runs after the deadline."""


@by_reference
class Evidence(NamedTuple):
    stakes: Stakes
    penalties: Floats
    """For each node, the union-bound penalties that its lower and upper bounds add to a level."""
    splits: Floats
    """For each split of the threshold, the levels of the lower and of the upper bounds."""


def stakes_of(run: Run) -> Stakes:
    """A sampler that can share dice plays guided rollouts, whose samples usually vary little."""
    return stakes_for(run.epsilon, is_bold=run.sampler.shares_dice)


def evidence_for(run: Run, options: Guarantee, top: int) -> Evidence:
    make = proved_evidence if options.threshold == "proved" else practical_evidence
    return make(run.graph, stakes_of(run), options.delta, top)


def proved_evidence(graph: Graph, stakes: Stakes, delta: float, top: int) -> Evidence:
    return _evidence(graph, stakes, top * (int(graph.first[1]) - top), delta)


def practical_evidence(graph: Graph, stakes: Stakes, delta: float, top: int) -> Evidence:
    """No theorem covers this: bets start at a wealth of 2, and the union bound is weakened."""
    doubled = stakes._replace(price=stakes.price - math.log(2))
    return _evidence(graph, doubled, math.sqrt(top * graph.first[1]), delta)


def _evidence(graph: Graph, stakes: Stakes, pairs: float, delta: float) -> Evidence:
    """The levels of all splits, for a union bound over this many pairs of moves."""
    threshold = math.log(pairs) - math.log(delta)
    floor = math.log(_RESERVE)
    log_wealth = np.linspace(floor, threshold - floor, SPLITS + 1)[1:]
    levels = log_wealth + np.log1p(-_RESERVE * np.exp(-log_wealth)) - math.log1p(-_RESERVE)
    return Evidence(stakes, leaf_penalties(graph), np.column_stack([levels, levels[::-1]]))


def reported_bounds(run: Run, penalties: Floats, delta: float) -> Floats:
    """The bounds of every node. Those of all moves hold at once with chance 1 - delta."""
    graph, table = run.graph, run.bounds.table.copy()
    level = math.log(2 * graph.first[1]) - math.log(delta)
    _bound_leaves(graph.sampled, run.leaves, stakes_of(run), penalties, level, table)
    refresh_all(graph, table)
    return table


def leaf_penalties(graph: Graph) -> Floats:
    return np.column_stack([_penalties(graph, MAX), _penalties(graph, MIN)])


def _penalties(graph: Graph, branching_kind: int) -> Floats:
    """Minus the log of leaf weights that add up to at most 1 over every proof set of one side."""
    by_path = np.zeros(len(graph.kind))
    _share_along_paths(graph, branching_kind, by_path)
    even = math.log(len(graph.sampled))
    return by_path if by_path[graph.sampled].mean() <= even else np.full_like(by_path, even)


@compiled
def _share_along_paths(graph: Graph, branching_kind: int, penalties: Floats) -> None:
    """Divide each node's weight among its children where a proof set needs them all.

    That is at `branching_kind` and at chance nodes. A shared node takes its least weight.
    """
    for node in range(ROOT + 1, len(graph.kind)):
        penalty = penalties[node]
        if graph.kind[node] == branching_kind or graph.kind[node] == AVERAGE:
            uncertain = 0
            for edge in edges_of(graph, node):
                uncertain += graph.kind[graph.child[edge]] != EXACT
            penalty += math.log(max(uncertain, 1))
        for edge in edges_of(graph, node):
            penalties[graph.child[edge]] = max(penalties[graph.child[edge]], penalty)


@inlined
def column_of(side: int) -> int:
    """Where `penalties` and `splits` keep a side, LOWER or UPPER."""
    return 0 if side == LOWER else 1


@subroutine
def leaf_bound(run: Run, evidence: Evidence, leaf: int, side: int, level: float) -> float:
    """A sampled leaf's LOWER or UPPER bound."""
    sums, is_lower = sums_of(run.leaves, leaf), side == LOWER
    level += evidence.penalties[leaf, column_of(side)]
    bound = betting_lower(evidence.stakes, sums if is_lower else mirrored(sums), level)
    return bound if is_lower else 1 - bound


@inlined
def guess_bounds(run: Run, evidence: Evidence, leaf: int, split: int) -> None:
    """Give a sampled leaf an interval that is good enough to choose samples by."""
    sums, splits, penalties = sums_of(run.leaves, leaf), evidence.splits, evidence.penalties
    lower = rough_lower(sums, splits[split, 0] + penalties[leaf, 0])
    upper = 1 - rough_lower(mirrored(sums), splits[split, 1] + penalties[leaf, 1])
    set_interval(run, leaf, lower, upper)


@compiled
def _bound_leaves(
    sampled: Indices, leaves: Floats, stakes: Stakes, penalties: Floats, level: float, table: Floats
) -> None:
    is_small = len(sampled) <= _MOST_LEAVES_FOR_MIXTURE
    for leaf in sampled:
        sums = sums_of(leaves, leaf)
        if sums.samples:
            low, high = level + penalties[leaf, 0], level + penalties[leaf, 1]
            table[leaf, LOWER] = _reported_lower(stakes, sums, low, is_small)
            table[leaf, VALUE] = sums.total / sums.samples
            table[leaf, UPPER] = 1 - _reported_lower(stakes, mirrored(sums), high, is_small)


@subroutine
def _reported_lower(stakes: Stakes, sums: Sums, level: float, is_small: bool) -> float:
    return betting_lower(stakes, sums, level) if is_small else one_stake_lower(stakes, sums, level)
