"""Mixing on top of UCT, where the cheapest fidelity is a rollout or a user's evaluator."""

import math
from typing import NamedTuple

import numpy as np

from spiel_bai.compiled.interface import LEARNT
from spiel_bai.compiled.jit import Floats, compiled, inlined
from spiel_bai.compiled.references import by_reference
from spiel_bai.core.budget import Budget
from spiel_bai.core.decision import Decision, Stop
from spiel_bai.search.confidence.fidelity import COUNT, TOTAL
from spiel_bai.search.tree.growth import grow
from spiel_bai.search.tree.guided.statistics import for_mover
from spiel_bai.search.tree.guided.stopping import trusted_best
from spiel_bai.search.tree.mfuct.leaves import default_policy
from spiel_bai.search.tree.mfuct.selection import best_child, exploration_bonus
from spiel_bai.search.tree.mixing.account import affordable, charge, now
from spiel_bai.search.tree.mixing.mixer import Mixer, WholeBudget
from spiel_bai.search.tree.mixing.payment import Mixture, note_own_value, pay_what_is_due
from spiel_bai.search.tree.mixing.residuals import add_pair, corrected, useful_visits
from spiel_bai.search.tree.report import noise_radius, proved_range
from spiel_bai.search.tree.search import GrowingSearch
from spiel_bai.search.tree.tree import Tree

_ROLLOUT_SIGMA, _LEAST_SIGMA = 0.5, 0.3
_TINY = 1e-6


@by_reference
class CorrectedUCT(NamedTuple):
    """Its selection rule and its leaf rule."""

    mixture: Mixture
    exploration: float

    def stops_at(self, tree: Tree, node: int) -> bool:
        return not tree.results[node, 0, COUNT]

    def choose(self, tree: Tree, depth: int) -> int:
        node = tree.path[depth]
        visits = useful_visits(tree, self.mixture.residuals, node)
        bonus = self.exploration * exploration_bonus(_sigma(self.mixture), visits + 1)
        return best_child(tree, self, node, bonus)

    def bound(self, tree: Tree, node: int, child: int, bonus: float) -> float:
        visits = useful_visits(tree, self.mixture.residuals, child)
        return _value(tree, self, node, child) + bonus / math.sqrt(visits + _TINY)

    def learn(self, tree: Tree, depth: int, count: int) -> None:
        pay_what_is_due(tree, self.mixture, self, depth, _lowest(self.mixture))

    def sample(self, tree: Tree, depth: int) -> tuple[int, float, int]:
        mixture, account, leaf = self.mixture, self.mixture.account, tree.path[depth]
        level = _lowest(mixture)
        if not affordable(account, level):
            return 0, 0.0, 0
        began = now(account)
        taken, value, plies = default_policy(tree, leaf, mixture.policy[level])
        if taken:
            charge(account, level, 1, began, plies)
            note_own_value(mixture, leaf, level, value)
            if level:
                add_pair(tree, mixture.residuals, depth, level, value - 0.5, value - 0.5)
        return taken, value, 0

    def searched(self, tree: Tree, node: int) -> float:
        return _mean(tree, node)


@inlined
def _sigma(mixture: Mixture) -> float:
    """The scale of exploration. Evaluators' values and corrected ones vary less than rollouts."""
    share = mixture.residuals.fit.slope[1] ** 2 if mixture.policy[0] < LEARNT else 0.0
    return float(_LEAST_SIGMA + share * (_ROLLOUT_SIGMA - _LEAST_SIGMA))


@inlined
def _lowest(mixture: Mixture) -> int:
    """The fidelity that grows the graph. The second stands in once the cheapest is dropped."""
    return int(not mixture.residuals.fit.share[0] and affordable(mixture.account, 1) > 0)


@inlined
def _mean(tree: Tree, node: int) -> float:
    count = tree.results[node, 0, COUNT]
    return float(tree.results[node, 0, TOTAL] / count) if count else 0.5


@inlined
def _value(tree: Tree, rule: CorrectedUCT, node: int, child: int) -> float:
    """For the node's mover."""
    mean, levels = _mean(tree, child) - 0.5, len(rule.mixture.policy)
    value = corrected(tree, rule.mixture.residuals, node, child, mean, levels) + 0.5
    return for_mover(value, tree.graph.mover[node])


@compiled
def _grow(tree: Tree, rule: CorrectedUCT, until: int) -> int:
    return grow(tree, rule, rule, until)


@compiled
def _value_moves(tree: Tree, rule: CorrectedUCT, values: Floats, visits: Floats) -> None:
    for index in range(len(values)):
        values[index] = _value(tree, rule, 0, tree.graph.child[index])
        visits[index] = useful_visits(tree, rule.mixture.residuals, tree.graph.child[index])


class _Answer(WholeBudget):
    def __init__(self, tree: Tree, rule: CorrectedUCT, delta: float) -> None:
        self._tree, self._rule, self._delta = tree, rule, delta

    def _moves(self) -> tuple[Floats, Floats]:
        values, visits = np.zeros((2, self._tree.graph.degree[0]))
        _value_moves(self._tree, self._rule, values, visits)
        return values, visits

    def estimates(self) -> tuple[Floats, Floats]:
        values, visits = self._moves()
        return values, noise_radius(self._tree, visits, self._delta)

    def choice(self) -> int:
        values, visits = self._moves()
        return trusted_best(values, visits, visits, *proved_range(self._tree.graph, 0))


class MixedUCT(GrowingSearch):
    def __init__(
        self, tree: Tree, mixer: Mixer, exploration: float, delta: float, budget: Budget
    ) -> None:
        super().__init__(tree, budget)
        exploration *= tree.space.rules.spread
        self._mixer, self._rule = mixer, CorrectedUCT(mixer.mixture, exploration)
        self._stopping = _Answer(tree, self._rule, delta)

    def _grow(self, until: int) -> int:
        return self._mixer.run(lambda pause: _grow(self._tree, self._rule, pause), until)

    def decision(self, stop: Stop) -> Decision:
        return self._mixer.reported(super().decision(stop))
