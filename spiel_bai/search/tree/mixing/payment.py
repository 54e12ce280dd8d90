"""Paying for the costly fidelities, once the cheapest has valued the end of a path."""

from typing import NamedTuple, Protocol

from spiel_bai.compiled.jit import Words, dispatched, inlined
from spiel_bai.compiled.references import by_reference
from spiel_bai.search.confidence.fidelity import COUNT
from spiel_bai.search.graph.states import is_solved
from spiel_bai.search.tree.mfuct.leaves import default_policy
from spiel_bai.search.tree.mixing.account import Account, charge, is_due, now
from spiel_bai.search.tree.mixing.residuals import (
    IS_PAID,
    LATEST,
    Residuals,
    add_pair,
    add_sample,
    corrected,
    first_move,
)
from spiel_bai.search.tree.tree import Tree


@by_reference
class Mixture(NamedTuple):
    policy: Words
    residuals: Residuals
    account: Account


class CheapValues(Protocol):
    def searched(self, tree: Tree, node: int) -> float:
        """What the cheapest fidelity makes of a node, with all that it has seen below it."""


_searched = dispatched(CheapValues.searched)


@inlined
def note_own_value(mixture: Mixture, node: int, level: int, value: float) -> None:
    record = mixture.residuals.nodes[node, level]
    record[IS_PAID], record[LATEST] = 1, value - 0.5


@inlined
def count_sample(tree: Tree, move: int) -> None:
    """For a sample that no backup will count."""
    tree.samples[0] += 1
    tree.move_samples[move] += 1


@inlined
def pay_what_is_due(
    tree: Tree, mixture: Mixture, cheap: CheapValues, end: int, lowest: int
) -> None:
    """For the fidelities above `lowest`, on the path down to the depth `end`."""
    residuals, fit = mixture.residuals, mixture.residuals.fit
    for level in range(lowest + 1, len(mixture.policy)):
        is_new = not tree.results[tree.path[1], level, COUNT]
        if is_due(mixture.account, level, fit.first_share[level] if is_new else fit.share[level]):
            _pay(tree, mixture, cheap, _depth_to_pay(tree, residuals, end, level), level)


@inlined
def _depth_to_pay(tree: Tree, residuals: Residuals, end: int, level: int) -> int:
    """That of the highest node on the path that this fidelity has not seen, unless it repeats."""
    repeats = residuals.evidence.repeats[level] < residuals.fit.wanted_repeats[level]
    for depth in range(1, end):
        if repeats or not residuals.nodes[tree.path[depth], level, IS_PAID]:
            return depth
    return end


@inlined
def _pay(tree: Tree, mixture: Mixture, cheap: CheapValues, depth: int, level: int) -> None:
    """Sample a node of the path. If that fails, so does the next cheap sample, which halts."""
    residuals, node, began = mixture.residuals, tree.path[depth], now(mixture.account)
    if is_solved(tree.graph, node):  # All fidelities agree on it, for nothing.
        exact = tree.graph.lower[node] - 0.5
        add_pair(tree, residuals, depth, level, exact, exact)
        return
    taken, sample, plies = default_policy(tree, node, mixture.policy[level])
    if taken:
        charge(mixture.account, level, 1, began, plies)
        count_sample(tree, first_move(tree))
        searched = _searched(cheap, tree, node) - 0.5
        searched = corrected(tree, residuals, tree.path[depth - 1], node, searched, level)
        below = residuals.nodes[node, level - 1]
        own = below[LATEST] if below[IS_PAID] else searched
        add_sample(tree, residuals, depth, level, (sample - 0.5, searched, own))
