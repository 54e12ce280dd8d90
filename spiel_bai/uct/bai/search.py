"""One move of `bai`: the growing search, with its three rules."""

import numpy as np

from spiel_bai.budget import Budget
from spiel_bai.compiled.jit import Floats, compiled
from spiel_bai.uct.bai.amaf import update_trust
from spiel_bai.uct.bai.leaves import BatchedRollouts
from spiel_bai.uct.bai.parameters import SearchParameters
from spiel_bai.uct.bai.selection import TopTwoUCT
from spiel_bai.uct.bai.statistics import Statistics
from spiel_bai.uct.bai.stopping import ClearLead, StoppingOptions
from spiel_bai.uct.growth import grow
from spiel_bai.uct.search import GrowingSearch
from spiel_bai.uct.tree import Tree


@compiled
def _grow(tree: Tree, selection: TopTwoUCT, leaves: BatchedRollouts, until: int) -> int:
    update_trust(leaves.regression, *leaves.parameters.amaf_range)
    return grow(tree, selection, leaves, until)


class BAISearch(GrowingSearch):
    def __init__(
        self,
        tree: Tree,
        statistics: Statistics,
        regression: Floats,
        parameters: SearchParameters,
        options: StoppingOptions,
        budget: Budget,
        known: int,
    ) -> None:
        super().__init__(tree, budget, known)
        self._selection = TopTwoUCT(
            statistics,
            regression,
            parameters.expansion_threshold,
            path_values=np.zeros(len(tree.path)),
            scores=np.zeros(len(tree.space.actions), np.float32),
        )
        self._leaves = BatchedRollouts(
            parameters, statistics.edges, regression, budget.samples, np.zeros(1, np.int64)
        )
        self._stopping = ClearLead(tree, options, budget)

    def _grow(self, until: int) -> int:
        return _grow(self._tree, self._selection, self._leaves, until)
