"""The stopping rule of MF-UCT in a game, and its final choice.

It spends its whole budget. A search may never leave the low fidelity (section 5.3 of the thesis),
so the last part is spent at the highest.
"""

import numpy as np

from spiel_bai.compiled.interface import PAUSED, SPENT
from spiel_bai.compiled.jit import Floats
from spiel_bai.core.budget import Budget
from spiel_bai.core.decision import Stop
from spiel_bai.search.tree.mfuct.algorithm import ROOT
from spiel_bai.search.tree.report import means_and_counts, noise_radius, proved_range
from spiel_bai.search.tree.search import STOPS
from spiel_bai.search.tree.tree import Tree

_CHECK_FROM = 0.8
"""The share of the budget from which every sample is at the highest fidelity."""
_TINY = 1e-12


class FinalCheck:
    def __init__(self, tree: Tree, budget: Budget, bias: Floats, delta: float) -> None:
        self._tree, self._budget, self._bias, self._delta = tree, budget, bias, delta
        self.has_begun = False

    def least_fidelity(self) -> int:
        return len(self._bias) - 1 if self.has_begun else 0

    def capital(self) -> float:
        """The cost at which the loop must pause."""
        return self._budget.cost * (1 if self.has_begun else _CHECK_FROM)

    def pause_at(self, until: int) -> int:
        return until if self.has_begun else min(until, int(_CHECK_FROM * self._budget.samples))

    def verdict(self, status: int) -> Stop | None:
        if self.has_begun or status not in (PAUSED, SPENT):
            return STOPS.get(status)
        budget = self._budget
        self.has_begun = bool(
            status == SPENT
            or self._tree.samples[0] >= int(_CHECK_FROM * budget.samples)
            or budget.elapsed() >= _CHECK_FROM * budget.seconds
        )
        return None

    def estimates(self) -> tuple[Floats, Floats]:
        """Each move's means, weighted by how well each pins it down; and the least radius."""
        means, counts = means_and_counts(self._tree)
        radii = noise_radius(self._tree, counts, self._delta) + self._bias
        weights = radii**-2 + _TINY
        weights /= weights.sum(axis=1, keepdims=True)
        return (weights * means).sum(axis=1), radii.min(axis=1)

    def choice(self) -> int:
        """The best of the well-visited moves, in place of the thesis's BestChild(root, 0).

        That takes the least of a move's means, and so lets a handful of costly samples overrule
        all of the cheap ones.
        """
        lower, upper = proved_range(self._tree.graph, ROOT)
        hopeful = upper > lower.max()
        visits = means_and_counts(self._tree)[1].sum(axis=1) * hopeful
        trusted = (hopeful & (visits >= visits.max() / 2)) | (lower == upper)
        return int(np.lexsort((upper, self.estimates()[0].clip(lower, upper), trusted))[-1])
