"""What the costly fidelities have said of each subtree, and how that corrects its value.

It is a control variate: Peherstorfer, Willcox and Gunzburger, "Optimal Model Management for
Multifidelity Monte Carlo Estimation", 2016. Values here are player 0's, less one half.
"""

from typing import NamedTuple

import numpy as np

from spiel_bai.compiled.jit import Floats, inlined
from spiel_bai.compiled.pages import lazy_zeros
from spiel_bai.compiled.references import by_reference
from spiel_bai.search.confidence.fidelity import COUNT, TOTAL
from spiel_bai.search.tree.tree import Tree

# What a node keeps for each fidelity: whether it was sampled itself, and its latest sample; and
# over its subtree, the total of the samples, and of what the lower fidelities made of those nodes.
IS_PAID, LATEST, COSTLY, CHEAP = range(4)
RESIDUAL_BYTES = 32
"""The memory that this takes."""
PRIOR_COUNTS = (0.5, 2.0, 8.0, 32.0, 128.0, 512.0)
"""The candidates for `Fit.prior_count`."""


@by_reference
class Fit(NamedTuple):
    """How each fidelity is used. calibration.py sets it."""

    slope: Floats
    """How much of the lower fidelities' value holds up at this one."""
    prior_count: Floats
    """The samples at which a subtree's own mean residual counts as much as its parent's."""
    trust: Floats
    """The share of the correction that is applied."""
    own_weight: Floats
    """At 1 a sample is compared with the node's own cheap value, and at 0 with its searched one."""
    share: Floats
    """Its share of the cost."""
    first_share: Floats
    """The share up to which it is spent on moves that it has not yet seen."""
    wanted_repeats: Floats
    """How many samples should repeat an earlier one, to show how noisy it is."""


@by_reference
class Evidence(NamedTuple):
    """What the fit is made from, with a row for each fidelity."""

    moments: Floats
    """The sum of the outer products of (1, sample, searched value, own value)."""
    errors: Floats
    """The squared errors with which each of PRIOR_COUNTS foretold the samples."""
    repeats: Floats
    noise: Floats
    """Half the sum of the squared differences between repeated samples."""
    gaps: Floats
    """For each move and fidelity, the COUNT of samples and their TOTAL above the cheap values."""


@by_reference
class Residuals(NamedTuple):
    nodes: Floats
    fit: Fit
    evidence: Evidence


def new_residuals(nodes: int, moves: int, trust: Floats) -> Residuals:
    levels = len(trust)
    fit = Fit(np.ones(levels), np.ones(levels), trust, *np.zeros((4, levels)))
    errors = np.zeros((levels, len(PRIOR_COUNTS)))
    moments, gaps = np.zeros((levels, 4, 4)), np.zeros((moves, levels, 2))
    evidence = Evidence(moments, errors, np.zeros(levels), np.zeros(levels), gaps)
    return Residuals(lazy_zeros((nodes, levels, 4)), fit, evidence)


@inlined
def first_move(tree: Tree) -> int:
    return int(tree.path_edges[0] - tree.graph.first[tree.path[0]])


@inlined
def _total(residuals: Residuals, node: int, level: int) -> float:
    nodes = residuals.nodes
    return float(
        nodes[node, level, COSTLY] - residuals.fit.slope[level] * nodes[node, level, CHEAP]
    )


@inlined
def _excess(tree: Tree, residuals: Residuals, node: int, child: int, level: int) -> float:
    """How far the total of a child's residuals is above what its parent's mean would give."""
    share = tree.results[child, level, COUNT] / max(tree.results[node, level, COUNT], 1.0)
    return float(_total(residuals, child, level) - share * _total(residuals, node, level))


@inlined
def corrected(
    tree: Tree, residuals: Residuals, node: int, child: int, value: float, levels: int
) -> float:
    """A child's cheap value, shifted by its subtree's mean residual, shrunk towards the parent's.

    An unplayed child has no residuals of its own. `levels` is how many fidelities have a say.
    """
    fit, results = residuals.fit, tree.results
    for level in range(1, levels):
        prior_count = fit.prior_count[level]
        shift = _total(residuals, node, level) / (results[node, level, COUNT] + prior_count)
        if child and results[child, level, COUNT]:
            count = results[child, level, COUNT]
            shift += _excess(tree, residuals, node, child, level) / (count + prior_count)
        value += fit.trust[level] * (shift + (fit.slope[level] - 1) * value)
    return value


@inlined
def useful_visits(tree: Tree, residuals: Residuals, node: int) -> float:
    """A node's visits, where one that no costlier sample followed counts as far as it holds up."""
    visits = float(tree.results[node, 0, COUNT])
    for level in range(1, tree.results.shape[1]):
        paid = tree.results[node, level, COUNT]
        visits = paid + residuals.fit.slope[level] ** 2 * max(visits - paid, 0.0)
    return visits


@inlined
def add_sample(
    tree: Tree, residuals: Residuals, depth: int, level: int, values: tuple[float, float, float]
) -> None:
    """Note a sample of the node at this depth of the path.

    `values` are the sample, and the lower fidelities' values of the node: searched, and its own.
    """
    (costly, searched, own), fit, evidence = values, residuals.fit, residuals.evidence
    cheap = searched + fit.own_weight[level] * (own - searched)
    record = residuals.nodes[tree.path[depth], level]
    if record[IS_PAID]:
        evidence.repeats[level] += 1
        evidence.noise[level] += (costly - record[LATEST]) ** 2 / 2
    record[IS_PAID], record[LATEST] = 1, costly
    _score_forecasts(tree, residuals, depth, level, costly - fit.slope[level] * cheap)
    terms = 1.0, costly, searched, own
    for row in range(len(terms)):
        for column in range(len(terms)):
            evidence.moments[level, row, column] += terms[row] * terms[column]
    evidence.gaps[first_move(tree), level, COUNT] += 1
    evidence.gaps[first_move(tree), level, TOTAL] += costly - cheap
    add_pair(tree, residuals, depth, level, costly, cheap)


@inlined
def add_pair(
    tree: Tree, residuals: Residuals, depth: int, level: int, costly: float, cheap: float
) -> None:
    for step in range(depth + 1):
        tree.results[tree.path[step], level, COUNT] += 1
        residuals.nodes[tree.path[step], level, COSTLY] += costly
        residuals.nodes[tree.path[step], level, CHEAP] += cheap


@inlined
def _score_forecasts(
    tree: Tree, residuals: Residuals, depth: int, level: int, residual: float
) -> None:
    path = tree.path
    mean = _total(residuals, path[0], level) / (tree.results[path[0], level, COUNT] + 1)
    for index in range(len(PRIOR_COUNTS)):
        error = residual - mean
        for step in range(depth):
            count = tree.results[path[step + 1], level, COUNT] + PRIOR_COUNTS[index]
            error -= _excess(tree, residuals, path[step], path[step + 1], level) / count
        residuals.evidence.errors[level, index] += error**2
