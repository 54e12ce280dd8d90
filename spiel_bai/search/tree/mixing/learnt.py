"""Mixing on top of the guided search, where the cheapest fidelity is a learnt value.

UCT does poorly with such a value: it averages in every bad move that it has to try once.
"""

from typing import NamedTuple

from spiel_bai.compiled.interface import CHANCE, PLIES_PER_VALUE, UNIFORM
from spiel_bai.compiled.jit import Floats, compiled, inlined
from spiel_bai.compiled.references import by_reference
from spiel_bai.core.budget import Budget
from spiel_bai.core.decision import Decision, Stop
from spiel_bai.search.tree.bai.stopping import StoppingOptions
from spiel_bai.search.tree.growth import LeafRule
from spiel_bai.search.tree.guided.learnt_leaves import LearntLeaves, read_leaf
from spiel_bai.search.tree.guided.search import GuidedSearch, grow_from_root
from spiel_bai.search.tree.guided.selection import (
    LEARNT,
    PUCT,
    blend,
    is_leaf,
    score_moves,
    take_edge,
)
from spiel_bai.search.tree.guided.statistics import (
    MEAN,
    MINIMAX,
    PRIOR,
    back_up_values,
    for_mover,
    new_statistics,
)
from spiel_bai.search.tree.guided.stopping import GuidedLead
from spiel_bai.search.tree.mixing.account import affordable, charge, now
from spiel_bai.search.tree.mixing.mixer import Mixer, WholeBudget
from spiel_bai.search.tree.mixing.payment import Mixture, count_sample, pay_what_is_due
from spiel_bai.search.tree.mixing.residuals import corrected, first_move
from spiel_bai.search.tree.threads import Loop
from spiel_bai.search.tree.tree import Tree


@by_reference
class CorrectedPUCT(NamedTuple):
    """Its selection rule and its leaf rule."""

    mixture: Mixture
    selection: PUCT
    leaves: LearntLeaves

    def stops_at(self, tree: Tree, node: int) -> bool:
        return is_leaf(tree, self.selection, node)

    def choose(self, tree: Tree, depth: int) -> int:
        node = tree.path[depth]
        score_moves(tree, self.selection, depth)
        if tree.graph.mover[node] != CHANCE:
            for index in range(tree.graph.degree[node]):
                self.selection.scores[index] += _correction(tree, self, node, index)
        return take_edge(tree, self.selection, depth)

    def learn(self, tree: Tree, depth: int, count: int) -> None:
        back_up_values(tree, self.leaves.statistics, tree.path, tree.path_edges, depth, True)
        pay_what_is_due(tree, self.mixture, self, depth, 0)

    def sample(self, tree: Tree, depth: int) -> tuple[int, float, int]:
        """Each value that it reads is a sample, though the backup counts them all as one visit."""
        account = self.mixture.account
        most, began = affordable(account, 0), now(account)
        reads = read_leaf(tree, self.leaves, depth, most) if most else 0
        if reads:
            charge(account, 0, reads, began, reads * PLIES_PER_VALUE)
            for index in range(reads - 1 if depth else reads):  # The root has no backup.
                count_sample(tree, first_move(tree) if depth else index)
        return min(reads, 1), 0.0, 0

    def searched(self, tree: Tree, node: int) -> float:
        nodes, weight = self.leaves.statistics.nodes, self.selection.guidance.minimax_weight
        return float(blend(nodes[node, MEAN], nodes[node, MINIMAX], weight))


@inlined
def _correction(tree: Tree, rule: CorrectedPUCT, node: int, index: int) -> float:
    """What the costly fidelities add to the value of a node's move, for the mover."""
    edges, mover = rule.leaves.statistics.edges, tree.graph.mover[node]
    edge, levels = tree.graph.first[node] + index, len(rule.mixture.policy)
    if not edges[PRIOR, edge]:  # A solved move's value is exact.
        return 0.0
    value = blend(edges[MEAN, edge], edges[MINIMAX, edge], rule.selection.guidance.minimax_weight)
    value = for_mover(value, mover) - 0.5
    better = corrected(tree, rule.mixture.residuals, node, tree.graph.child[edge], value, levels)
    return float(value - better if mover else better - value)


@compiled
def _grow(tree: Tree, rule: CorrectedPUCT, until: int) -> int:
    return grow_from_root(tree, rule, rule, until)


@compiled
def _correct_moves(tree: Tree, rule: CorrectedPUCT, values: Floats) -> None:
    for index in range(len(values)):
        values[index] += _correction(tree, rule, 0, index)


class _Answer(WholeBudget, GuidedLead):
    def __init__(self, tree: Tree, rule: CorrectedPUCT, delta: float, budget: Budget) -> None:
        statistics, weight = rule.leaves.statistics, rule.selection.guidance.minimax_weight
        super().__init__(tree, statistics, weight, StoppingOptions(delta=delta), budget)
        self._rule = rule

    def _moves(self) -> tuple[Floats, Floats, Floats]:
        values, visits, priors = super()._moves()
        _correct_moves(self._tree, self._rule, values)
        return values, visits, priors


class MixedGuidedSearch(GuidedSearch):
    def __init__(
        self, tree: Tree, mixer: Mixer, exploration: float, delta: float, budget: Budget
    ) -> None:
        """`exploration` multiplies that of the guided search."""
        self._mixer, self._leaves = mixer, LearntLeaves(new_statistics(tree), UNIFORM, 0.0)
        guidance = LEARNT._replace(exploration=exploration * LEARNT.exploration)
        statistics, options = self._leaves.statistics, StoppingOptions()
        super().__init__(tree, statistics, guidance, self._leaves, options, budget, known=0)
        self._stopping = _Answer(tree, self._rule, delta, budget)

    def _loop_of(self, selection: PUCT, leaves: LeafRule) -> Loop:
        self._rule = rule = CorrectedPUCT(self._mixer.mixture, selection, self._leaves)
        return lambda view, until, cap: _grow(view, rule, until)

    def _count_the_root(self) -> None:
        """The leaf rule has counted each move's reading."""

    def _grow(self, until: int) -> int:
        return self._mixer.run(super()._grow, until)

    def decision(self, stop: Stop) -> Decision:
        return self._mixer.reported(super().decision(stop))
