"""The stopping rule of `bai`, and its final choice."""

from dataclasses import dataclass

import numpy as np

from spiel_bai.compiled.jit import Flags, Floats
from spiel_bai.core.budget import Budget
from spiel_bai.core.decision import Stop
from spiel_bai.core.options import Options, fraction, option, risk
from spiel_bai.search.tree.report import children_of, means_and_counts, noise_radius, proved_range
from spiel_bai.search.tree.search import STOPS
from spiel_bai.search.tree.tree import Tree

_CHOICE_PENALTY = 0.7
"""The final choice takes this much off each mean, divided by the root of its samples."""

# Values drift as the graph grows, so no lead ends the search before one of these is reached.
_LEAST_BUDGET_SHARE = 0.5
_LEAST_SAMPLES = 200_000
_FIRST_CHECK, _CHECK_GROWTH = 256, 1.25


@dataclass(frozen=True, kw_only=True)
class StoppingOptions(Options):
    epsilon: float = option(
        0.01, fraction, "stop early once no other move looks better by more than this"
    )
    delta: float = option(0.05, risk, "sets the width of the intervals")


def useful(least: Floats, most: Floats) -> Flags:
    """The moves worth playing: those that have the best proved lower bound, or may beat it.

    A lower bound of 0 proves nothing, and does not count.
    """
    flags: Flags = (most > least.max()) | ((least == least.max()) & (least > 0))
    return flags


class ClearLead:
    """LUCB's stopping rule, on intervals that are only a guide."""

    def __init__(self, tree: Tree, options: StoppingOptions, budget: Budget) -> None:
        self._tree, self._options, self._budget = tree, options, budget
        least = min(_LEAST_BUDGET_SHARE * budget.samples, _LEAST_SAMPLES)
        self._next_check, self._is_early = max(int(least), _FIRST_CHECK), True

    def pause_at(self, until: int) -> int:
        """Checks come at fixed counts, so that a seed always stops at the same one."""
        return min(until, self._next_check)

    def verdict(self, status: int) -> Stop | None:
        return STOPS.get(status) or ("confident" if self._is_met() else None)

    def _is_met(self) -> bool:
        samples, budget = int(self._tree.samples[0]), self._budget
        is_time = self._is_early and budget.elapsed() >= _LEAST_BUDGET_SHARE * budget.seconds
        if not (_FIRST_CHECK if is_time else self._next_check) <= samples < budget.samples:
            return False
        self._next_check, self._is_early = int(_CHECK_GROWTH * samples), False
        (means, radii), leader = self.estimates(), self.choice()
        lower, upper = np.clip([means - radii, means + radii], *self._proved_range())
        children = children_of(self._tree.graph, self._tree.path[0])
        rivals = upper[children != children[leader]]
        return bool(lower[leader] + self._options.epsilon >= rivals.max(initial=0))

    def estimates(self) -> tuple[Floats, Floats]:
        """Each move's mean and radius, from its samples in this search and earlier ones."""
        means, counts = means_and_counts(self._tree)
        return means[:, 0], noise_radius(self._tree, counts[:, 0], self._options.delta)

    def choice(self) -> int:
        means, counts = (column[:, 0] for column in means_and_counts(self._tree))
        least, most = self._proved_range()
        # A solved move gets the penalty of the most sampled unsolved one, so their means decide.
        counts = np.where(least == most, counts[least < most].max(initial=0), counts)
        penalty = _CHOICE_PENALTY * np.where(counts > 0, self._tree.space.rules.spread, 1)
        merit = means.clip(least, most) - penalty / np.sqrt(counts + 1)
        return int(np.lexsort((most, merit, useful(least, most)))[-1])

    def _proved_range(self) -> tuple[Floats, Floats]:
        return proved_range(self._tree.graph, self._tree.path[0])
