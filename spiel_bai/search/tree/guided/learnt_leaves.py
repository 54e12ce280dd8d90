"""The leaf rule for a learnt value: value all of a leaf's children, without making their nodes."""

from typing import NamedTuple

from spiel_bai.compiled.callback import FAILED
from spiel_bai.compiled.interface import (
    CHANCE,
    LEARNT,
    MOST_OUTCOMES,
    TERMINAL,
    Request,
    evaluate,
    value_children,
)
from spiel_bai.compiled.jit import inlined, subroutine
from spiel_bai.compiled.locks import acquire, finish_writes, release
from spiel_bai.compiled.references import by_reference
from spiel_bai.compiled.rng import random_fraction, random_index
from spiel_bai.core.budget import UNLIMITED
from spiel_bai.search.graph.proofs import back_up_proof
from spiel_bai.search.graph.states import UNPLAYED, edges_of, is_solved
from spiel_bai.search.tree.growth import child_of, degree_of
from spiel_bai.search.tree.guided.selection import spread
from spiel_bai.search.tree.guided.statistics import (
    EXPANDED,
    MEAN,
    MINIMAX,
    PRIOR,
    VALUED,
    WAITING,
    Statistics,
    add_own_sample,
    for_mover,
    read_solved_children,
    revalue,
    set_edge,
)
from spiel_bai.search.tree.tree import Tree

_NOISE = 0.04
"""The width of the noise on a logit. Without any, all games from one position would be alike."""


@by_reference
class LearntLeaves(NamedTuple):
    statistics: Statistics
    policy: int
    rollout_share: float
    """The weight of one rollout in a leaf's own value. The rest is from the learnt value."""
    temperature: float = 0.1
    """A move that is worse than the best by this much has half of its prior."""

    def sample(self, tree: Tree, depth: int) -> tuple[int, float, int]:
        return min(read_leaf(tree, self, depth, UNLIMITED), 1), 0.0, 0


@inlined
def read_leaf(tree: Tree, rule: LearntLeaves, depth: int, most: int) -> int:
    """Expand the path's end, or only value it if that would read more than `most` values.

    Returns how many it read, but at least 1; or 0 if it failed.
    """
    leaf, stage = tree.path[depth], rule.statistics.stage
    acquire(tree.graph.locks, leaf)
    before = stage[leaf]
    is_ours = before != EXPANDED and before != WAITING and not is_solved(tree.graph, leaf)
    stage[leaf] = WAITING if is_ours else before
    release(tree.graph.locks, leaf)
    if not is_ours:
        return 1
    degree = degree_of(tree, leaf) if depth + 1 < len(tree.path) else 0
    reads = min(degree, MOST_OUTCOMES) if tree.graph.mover[leaf] == CHANCE else degree
    expands = 0 < reads <= most
    if expands:
        is_done = _expand(tree, rule, leaf, degree)
    else:
        is_done = degree != FAILED and (before == VALUED or _value(tree, rule.statistics, leaf))
    finish_writes()
    stage[leaf] = before if not is_done else EXPANDED if expands else VALUED
    return is_done * (reads if expands else 1)


@inlined
def _sample(tree: Tree, leaf: int, policy: int) -> bool:
    return evaluate(tree.space, tree.graph.position[leaf], Request(1, policy, 0))[0] > 0


@inlined
def _value(tree: Tree, statistics: Statistics, leaf: int) -> bool:
    """Value the leaf itself, where the graph cannot grow to value its children."""
    is_sampled = _sample(tree, leaf, LEARNT)
    if is_sampled:
        add_own_sample(statistics, leaf, tree.space.outputs.values[0])
    return is_sampled


@subroutine
def _expand(tree: Tree, rule: LearntLeaves, leaf: int, degree: int) -> bool:
    """Value all of a leaf's children, and set its priors and its own value from them."""
    graph, space, statistics = tree.graph, tree.space, rule.statistics
    first, mover, has_ending = graph.first[leaf], graph.mover[leaf], False
    if mover == CHANCE and degree > MOST_OUTCOMES:
        return _expand_by_sample(tree, rule, leaf, degree)
    for index in range(degree):
        space.actions[index] = graph.action[first + index]
    if value_children(space, graph.position[leaf], degree, space.spare_values) == FAILED:
        return False
    for index in range(degree):
        value = for_mover(space.spare_values[index], mover)
        value += _NOISE * (random_fraction(space.stream) - 0.5) * value * (1 - value)
        set_edge(statistics.edges, first + index, value, 1.0)
        if space.spare_actions[index] == TERMINAL:
            has_ending = True
            if (
                graph.child[first + index] == UNPLAYED
                and child_of(tree, leaf, first + index) == FAILED
            ):
                return False
    if has_ending:
        acquire(graph.locks, leaf)
        back_up_proof(graph, leaf)
        release(graph.locks, leaf)
    read_solved_children(tree, statistics, leaf)
    statistics.nodes[leaf] = 0
    revalue(tree, statistics, leaf, True)
    value = minimax = statistics.nodes[leaf, MINIMAX]
    if mover != CHANCE:
        _set_priors(tree, rule, leaf, for_mover(minimax, mover))
        if rule.rollout_share and _sample(tree, leaf, rule.policy):
            value += rule.rollout_share * (space.outputs.values[0] - value)
    add_own_sample(statistics, leaf, value)
    statistics.nodes[leaf, MINIMAX] = minimax
    return True


@inlined
def _expand_by_sample(tree: Tree, rule: LearntLeaves, leaf: int, degree: int) -> bool:
    """For a chance node with many outcomes: each starts from the mean value of a random few."""
    graph, space, first = tree.graph, tree.space, tree.graph.first[leaf]
    for index in range(MOST_OUTCOMES):
        outcome = random_index(space.stream, graph.chance[first:], degree)
        space.actions[index] = graph.action[first + outcome]
    if value_children(space, graph.position[leaf], MOST_OUTCOMES, space.spare_values) == FAILED:
        return False
    mean = 0.0
    for index in range(MOST_OUTCOMES):
        mean += space.spare_values[index] / MOST_OUTCOMES
    for edge in edges_of(graph, leaf):
        set_edge(rule.statistics.edges, edge, mean, 1.0)
    add_own_sample(rule.statistics, leaf, mean)
    return True


@inlined
def _set_priors(tree: Tree, rule: LearntLeaves, leaf: int, best: float) -> None:
    """Give each move a prior that falls with the distance of its value below `best`.

    It falls slowly, since a learnt value cannot tell a sacrifice from a blunder.
    """
    edges, total = rule.statistics.edges, 1e-9
    scale = 1 / (rule.temperature * spread(best, 0.01))
    for edge in edges_of(tree.graph, leaf):
        edges[PRIOR, edge] /= 1 + ((best - edges[MEAN, edge]) * scale) ** 2
        total += edges[PRIOR, edge]
    for edge in edges_of(tree.graph, leaf):
        edges[PRIOR, edge] /= total
