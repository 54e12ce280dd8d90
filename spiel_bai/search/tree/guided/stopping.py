"""What the guided search reports of each move, and its final choice."""

import numpy as np

from spiel_bai.compiled.jit import Floats
from spiel_bai.core.budget import Budget
from spiel_bai.search.tree.bai.stopping import ClearLead, StoppingOptions, useful
from spiel_bai.search.tree.guided.statistics import (
    EXPANDED,
    MEAN,
    MINIMAX,
    PRIOR,
    VISITS,
    Statistics,
)
from spiel_bai.search.tree.report import edge_slice, noise_radius
from spiel_bai.search.tree.tree import Tree

_TRUSTED_SHARE = 0.3
"""To be played, an unsolved move needs this share of the most visited one's visits.

One with fewer may look better only because less is known of it.
"""


class GuidedLead(ClearLead):
    def __init__(
        self,
        tree: Tree,
        statistics: Statistics,
        minimax_weight: float,
        options: StoppingOptions,
        budget: Budget,
    ) -> None:
        super().__init__(tree, options, budget)
        self._statistics, self._minimax_weight = statistics, minimax_weight

    def _moves(self) -> tuple[Floats, Floats, Floats]:
        """Each root move's value for the mover, its visits and its prior."""
        root = self._tree.path[0]
        rows = self._statistics.edges[:, edge_slice(self._tree.graph, root)].astype(float)
        if self._statistics.stage[root] != EXPANDED:
            rows[:] = 0
            rows[[MEAN, MINIMAX]] = 0.5
        blend = rows[MEAN] + self._minimax_weight * (rows[MINIMAX] - rows[MEAN])
        return blend, rows[VISITS], rows[PRIOR]

    def estimates(self) -> tuple[Floats, Floats]:
        values, visits, _ = self._moves()
        return values, noise_radius(self._tree, visits, self._options.delta)

    def choice(self) -> int:
        return trusted_best(*self._moves(), *self._proved_range())


def trusted_best(
    values: Floats, visits: Floats, priors: Floats, least: Floats, most: Floats
) -> int:
    """The best of the well-visited moves. `least` and `most` are what is proved of each."""
    is_useful = useful(least, most)
    is_trusted = visits >= _TRUSTED_SHARE * visits[is_useful & (least < most)].max(initial=0)
    keys = most, priors, values.clip(least, most), is_trusted | (least == most), is_useful
    return int(np.lexsort(keys)[-1])
