"""The search of `bai`: a top-two rule at the root, and below it UCT with priors and proofs.

No theorem covers it. Its constants were chosen by matches: see docs/bots.md.
"""

import math
from typing import NamedTuple

import numpy as np

from spiel_bai.compiled.callback import FAILED
from spiel_bai.compiled.jit import Floats, Words, compiled, inlined
from spiel_bai.compiled.rng import random_below, random_fraction, random_word
from spiel_bai.graph.proofs import NO_EDGE, settle
from spiel_bai.graph.states import UNPLAYED, edges_of, is_solved
from spiel_bai.kernels.careful import NO_WIN, can_win, sample, winning_move
from spiel_bai.kernels.interface import CHANCE, POOLED, TRACED, UNIFORM, roll_out
from spiel_bai.uct.amaf import DOUBT, prime, record_sample, trust_in
from spiel_bai.uct.growth import HALTED, PAUSED, SOLVED, child_of, opened, proves_root
from spiel_bai.uct.tree import CLOSED, GAIN, MEAN, SEEN, TRIED, Tree, read_child

# The entries of `Turn.tally`.
SAMPLES, CAP, LOOKAHEAD_CREDIT = range(3)

# Each without any trust in all-moves-as-first records, and with full trust. Weights are in samples.
_EXPLORATION, _TRUSTING_EXPLORATION = 0.3, 0.18
_PRIOR_WEIGHT, _TRUSTED_PRIOR_WEIGHT = 2.0, 40.0
_GAIN_SLOPE = 1.4
_PARENT_WEIGHT = 2.0
_CHECK_AFTER, _TRIES_PER_SAMPLE = 12, 10
_LEAVES_PER_TRY = 8
"""Where no wins are found, one move is tried out for every so many leaves."""


class Pace(NamedTuple):
    """How a search trades samples against everything else that takes time."""

    policy: int
    batch: int
    """Samples at each leaf that is reached."""
    opens_after: int
    """The samples that a leaf gets before its moves are listed."""
    record_range: tuple[float, float]
    """What all-moves-as-first records must explain to be worth their cost, and to be trusted."""
    win_worth: int
    """How many moves may be tried out for each win that trying finds."""


class Turn(NamedTuple):
    """The search for one move."""

    root: int
    pace: Pace
    evidence: Floats
    tally: Words
    move_samples: Words


@compiled
def grow(tree: Tree, turn: Turn, until: int) -> int:
    tree.path[0] = turn.root
    while turn.tally[SAMPLES] < until:
        trust = trust_in(turn.evidence, *turn.pace.record_range)
        depth = _descend(tree, turn, trust)
        if depth == FAILED:
            return HALTED
        _look_for_a_win(tree, turn, tree.path[depth])
        count, total = _sample_leaf(tree, turn, depth, trust)
        if not count:
            return HALTED
        _back_up(tree, turn, depth, count, total)
        if proves_root(tree.graph, tree.path):
            return SOLVED
    return PAUSED


@inlined
def _descend(tree: Tree, turn: Turn, trust: float) -> int:
    """Fill the path down to a leaf, and return its depth."""
    graph, node, depth, value = tree.graph, turn.root, 0, 0.5
    while depth + 1 < len(tree.path) and not is_solved(graph, node):
        if not tree.primed[node]:
            if depth and graph.mover[node] != CHANCE and tree.visits[node] < turn.pace.opens_after:
                break
            degree = opened(graph, tree.rules, node)
            if degree <= 0:
                return FAILED if degree == FAILED else depth
            prime(tree, depth)
        value = (tree.total[node] + _PARENT_WEIGHT * value) / (tree.visits[node] + _PARENT_WEIGHT)
        if graph.mover[node] == CHANCE:
            edge = _least_served_outcome(tree, node)
        else:
            edge = _overlooked_win(tree, node)
        if edge == NO_EDGE:
            _score_moves(tree, node, 1 - value if graph.mover[node] else value, trust)
            edge = _best_move(tree, node) if depth else _one_of_top_two(tree, node)
        child = child_of(graph, tree.rules, node, edge)
        if child < 0:
            return FAILED if child == FAILED else depth
        tree.path_edges[depth] = edge
        depth += 1
        tree.path[depth] = node = child
    return depth


@inlined
def _overlooked_win(tree: Tree, node: int) -> int:
    """Priors can hide a winning move for long, so a node that matters has all its moves tried."""
    graph = tree.graph
    if (
        tree.checked[node]
        or tree.visits[node] < _CHECK_AFTER + graph.degree[node] / _TRIES_PER_SAMPLE
    ):
        return NO_EDGE
    tree.checked[node], untried = True, 0
    for edge in edges_of(graph, node):
        untried += graph.child[edge] == UNPLAYED
    if not untried:
        return NO_EDGE
    index = winning_move(tree.rules, graph.position[node], graph.mover[node])
    return NO_EDGE if index == NO_WIN else int(graph.first[node] + index)


@inlined
def _score_moves(tree: Tree, node: int, value: float, trust: float) -> None:
    """An upper bound for each move, from its own samples and a prior that its record shifts."""
    first, single = tree.graph.first[node], np.float32
    tried, mean = tree.edges[TRIED, first:], tree.edges[MEAN, first:]
    seen, gain = tree.edges[SEEN, first:], tree.edges[GAIN, first:]
    exploration = _EXPLORATION + trust * (_TRUSTING_EXPLORATION - _EXPLORATION)
    bonus = single(exploration * math.sqrt(math.log(tree.visits[node] + 1)))
    weight = single(_PRIOR_WEIGHT + trust**2 * _TRUSTED_PRIOR_WEIGHT)
    slope = single(trust * _GAIN_SLOPE)
    for index in range(tree.graph.degree[node]):
        prior = single(value) + slope * gain[index] / (seen[index] + single(DOUBT))
        count = tried[index] + weight
        estimate = (tried[index] * mean[index] + weight * prior) / count
        tree.scores[index] = estimate + bonus / np.sqrt(count)


@inlined
def _best_move(tree: Tree, node: int) -> int:
    degree = tree.graph.degree[node]
    best = random_below(tree.rules.stream, degree)
    best_score = tree.scores[best]
    for index in range(degree):
        if tree.scores[index] > best_score:
            best, best_score = index, tree.scores[index]
    return int(tree.graph.first[node] + best)


@inlined
def _one_of_top_two(tree: Tree, root: int) -> int:
    """Only the final choice counts, so a clear leader gives half its turns to its challenger."""
    leader, first = _best_move(tree, root), tree.graph.first[root]
    is_open = tree.edges[TRIED, leader] < CLOSED
    if is_open and (
        2 * tree.edges[TRIED, leader] <= tree.visits[root] or random_word(tree.rules.stream) & 1
    ):
        return leader
    tree.scores[leader - first] = -np.inf
    for edge in edges_of(tree.graph, root):
        if tree.edges[TRIED, edge] >= CLOSED:
            tree.scores[edge - first] = -np.inf
    challenger = _best_move(tree, root)
    return challenger if tree.scores[challenger - first] > -np.inf else leader


@inlined
def _least_served_outcome(tree: Tree, node: int) -> int:
    """Outcomes are dealt in proportion to their chances, which is less noisy than rolling."""
    best, best_claim = NO_EDGE, -1.0
    for edge in edges_of(tree.graph, node):
        due = tree.edges[TRIED, edge] + 1 - random_fraction(tree.rules.stream)
        if tree.graph.chance[edge] / due > best_claim:
            best, best_claim = edge, tree.graph.chance[edge] / due
    return best


@inlined
def _look_for_a_win(tree: Tree, turn: Turn, leaf: int) -> None:
    """Try each move of a new leaf for a win, for as long as the wins found pay for the tries."""
    graph, rules, mover = tree.graph, tree.rules, tree.graph.mover[leaf]
    if tree.visits[leaf] or mover >= CHANCE or graph.degree[leaf] or rules.has_careful_policy:
        return
    turn.tally[LOOKAHEAD_CREDIT] += 1
    if turn.tally[LOOKAHEAD_CREDIT] > 0:
        rules.trace[0] = 0
        if can_win(rules, graph.position[leaf], mover) and rules.outcome[0] == 1 - mover:
            graph.lower[leaf] = graph.upper[leaf] = rules.outcome[0]
            graph.distance[leaf] = 1
            turn.tally[LOOKAHEAD_CREDIT] += _LEAVES_PER_TRY * turn.pace.win_worth
        turn.tally[LOOKAHEAD_CREDIT] -= _LEAVES_PER_TRY * (rules.trace[0] + 1)


@inlined
def _sample_leaf(tree: Tree, turn: Turn, depth: int, trust: float) -> tuple[int, float]:
    """Returns how many samples were drawn, and their total. A solved leaf gives its value, once."""
    graph, rules, leaf = tree.graph, tree.rules, tree.path[depth]
    solved = is_solved(graph, leaf)
    wanted = min(1 if solved else turn.pace.batch, turn.tally[CAP] - turn.tally[SAMPLES])
    if turn.pace.policy == POOLED and not (solved or trust):
        rules.trace[0] = wanted
        value = roll_out(rules, graph.position[leaf], POOLED)
        return 0 if math.isnan(value) else wanted, wanted * value
    policy = TRACED if trust and turn.pace.policy in (UNIFORM, POOLED) else turn.pace.policy
    count, total = 0, 0.0
    while count < (1 if turn.pace.policy == POOLED else wanted):
        rules.trace[:] = 0
        value = graph.lower[leaf]
        if not solved:
            value = sample(rules, graph.position[leaf], graph.mover[leaf], policy)
        if math.isnan(value):
            break
        if trust:
            record_sample(tree, turn.evidence, depth, value, count == 0)
        count, total = count + 1, total + value
    return count, total


@inlined
def _back_up(tree: Tree, turn: Turn, depth: int, count: int, total: float) -> None:
    turn.tally[SAMPLES] += count
    turn.move_samples[tree.path_edges[0] - tree.graph.first[turn.root]] += count
    for step in range(depth, -1, -1):
        node = tree.path[step]
        tree.visits[node] += count
        tree.total[node] += total
        if step < depth:
            tree.edges[TRIED, tree.path_edges[step]] += count
            if is_solved(tree.graph, tree.path[step + 1]):
                settle(tree.graph, node)
            read_child(tree, node, tree.path_edges[step])
