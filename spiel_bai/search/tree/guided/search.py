"""One move of the guided search, with each of its three leaf rules."""

import dataclasses
from collections.abc import Callable, Sequence

import numpy as np

from spiel_bai.compiled.interface import HALTED, PAUSED, SOLVED
from spiel_bai.compiled.jit import Words, compiled, inlined
from spiel_bai.core.budget import Budget
from spiel_bai.core.decision import Decision, Stop
from spiel_bai.search.confidence.fidelity import COUNT
from spiel_bai.search.graph.states import NODES, is_solved
from spiel_bai.search.tree.bai.stopping import StoppingOptions
from spiel_bai.search.tree.growth import LeafRule, SelectionRule, grow, sample_leaf
from spiel_bai.search.tree.guided.evaluated_leaves import (
    LEAVES,
    EvaluatedLeaves,
    Queue,
    QueuedLeaves,
    back_up_queue,
)
from spiel_bai.search.tree.guided.learnt_leaves import LearntLeaves
from spiel_bai.search.tree.guided.selection import LEARNT, PUCT, Guidance
from spiel_bai.search.tree.guided.statistics import EXPANDED, Statistics
from spiel_bai.search.tree.guided.stopping import GuidedLead
from spiel_bai.search.tree.search import GrowingSearch
from spiel_bai.search.tree.threads import PADDING, Loop, shared_loop
from spiel_bai.search.tree.tree import Tree

Ask = Callable[[Words], Sequence[tuple[float, Sequence[float]]]]
"""From positions to their values and priors."""
_DESCENTS_PER_LEAF = 50

_EXACT = Guidance(exploration=0.8, minimax_weight=0.2, least_spread=0.3, knows_all=False)
_NOISY = Guidance(exploration=1.0, minimax_weight=0.0, least_spread=1.0, knows_all=False)
_ONLY_THE_ROOT = -1


@compiled
def _grow(tree: Tree, selection: PUCT, leaves: LeafRule, until: int) -> int:
    return grow_from_root(tree, selection, leaves, until)


@inlined
def grow_from_root(tree: Tree, selection: SelectionRule, leaves: LeafRule, until: int) -> int:
    """Valuing the root shares this function, so that the leaf rule is compiled only once."""
    if until != _ONLY_THE_ROOT:
        return grow(tree, selection, leaves, until)
    if not sample_leaf(leaves, tree, 0)[0]:
        return HALTED
    tree.results[tree.path[0], 0, COUNT] += 1
    return SOLVED if is_solved(tree.graph, tree.path[0]) else PAUSED


class GuidedSearch(GrowingSearch):
    def __init__(
        self,
        tree: Tree,
        statistics: Statistics,
        guidance: Guidance,
        leaves: LeafRule,
        options: StoppingOptions,
        budget: Budget,
        known: int,
        threads: int = 1,
    ) -> None:
        super().__init__(tree, budget, known)
        self._statistics = statistics
        self._stopping = GuidedLead(tree, statistics, guidance.minimax_weight, options, budget)

        def new_loop() -> Loop:
            scores = np.zeros(len(tree.space.actions) + PADDING, np.float32)
            return self._loop_of(PUCT(statistics, guidance, scores), leaves)

        self._root_loop = new_loop()
        self._loop = shared_loop(tree, new_loop, threads, budget)

    def _loop_of(self, selection: PUCT, leaves: LeafRule) -> Loop:
        return lambda view, until, cap: _grow(view, selection, leaves, until)

    def _grow(self, until: int) -> int:
        tree = self._tree
        if self._statistics.stage[tree.path[0]] != EXPANDED:
            if not self._budget.samples:
                return PAUSED
            if (status := self._value_root()) == HALTED:
                return status
            self._count_the_root()
            if status == SOLVED:
                return status
        return self._loop(until)

    def _count_the_root(self) -> None:
        self._tree.samples[0] += 1
        self._tree.move_samples[self._stopping.choice()] += 1

    def _value_root(self) -> int:
        return self._root_loop(self._tree, _ONLY_THE_ROOT, 0)

    def decision(self, stop: Stop) -> Decision:
        """Every node has its moves listed, so the leaves are those that no descent went through."""
        tree = self._tree
        visits = tree.results[self._known : tree.graph.sizes[NODES], 0, COUNT]
        decision = super().decision(stop)
        return dataclasses.replace(decision, leaves=decision.nodes - int(np.sum(visits > 1)))


def learnt_search(
    tree: Tree,
    statistics: Statistics,
    policy: int,
    rollout_share: float,
    options: StoppingOptions,
    budget: Budget,
    known: int,
    threads: int,
) -> GuidedSearch:
    leaves = LearntLeaves(statistics, policy, rollout_share)
    return GuidedSearch(tree, statistics, LEARNT, leaves, options, budget, known, threads)


def evaluated_search(
    tree: Tree,
    statistics: Statistics,
    is_exact: bool,
    options: StoppingOptions,
    budget: Budget,
    known: int,
) -> GuidedSearch:
    guidance, leaves = _EXACT if is_exact else _NOISY, EvaluatedLeaves(statistics, is_exact)
    return GuidedSearch(tree, statistics, guidance, leaves, options, budget, known)


class BatchedSearch(GuidedSearch):
    """The guided search with a network. It pauses only between batches, so it may pass `until`."""

    def __init__(
        self,
        tree: Tree,
        statistics: Statistics,
        ask: Ask,
        options: StoppingOptions,
        budget: Budget,
        known: int,
        *,
        batch: int,
        is_exact: bool,
    ) -> None:
        paths = np.zeros((2, 2 * batch, len(tree.path)), np.int32)
        sizes, leaves, depths = (
            np.zeros(2, int),
            np.zeros(batch, np.int32),
            np.zeros(2 * batch, np.int32),
        )
        self._rule = QueuedLeaves(
            statistics, is_exact, Queue(sizes, leaves, paths[0], paths[1], depths)
        )
        self._ask, self._priors = ask, np.zeros((batch, len(tree.space.actions)))
        guidance = _EXACT if is_exact else _NOISY
        super().__init__(tree, statistics, guidance, self._rule, options, budget, known)

    def _value_root(self) -> int:
        status = super()._value_root()
        self._evaluate_queue()
        return status

    def _grow(self, until: int) -> int:
        status = super()._grow(0)
        while status == PAUSED and self.samples < until and self._budget.seconds_left() > 0:
            # Descents that end at a solved node add nothing to the batch, and may never fill it.
            most = self.samples + _DESCENTS_PER_LEAF * len(self._rule.queue.leaves)
            status = self._loop(min(most, self._budget.samples))
            self._evaluate_queue()
        return status

    def _evaluate_queue(self) -> None:
        """Ask the network about the waiting leaves, and back its answers up."""
        tree, queue = self._tree, self._rule.queue
        leaves = queue.leaves[: queue.sizes[LEAVES]]
        answers = self._ask(tree.graph.position[leaves]) if len(leaves) else []
        for row, degree, (_, priors) in zip(
            self._priors, tree.graph.degree[leaves], answers, strict=False
        ):
            row[:degree] = priors if len(priors) == degree else 1 / max(degree, 1)
        back_up_queue(tree, self._rule, np.array([value for value, _ in answers]), self._priors)
