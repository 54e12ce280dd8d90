"""One move of the thesis's MF-UCT: a pilot, the search, and a check at the highest fidelity."""

from dataclasses import dataclass

import numpy as np

from spiel_bai.compiled.jit import Words
from spiel_bai.compiled.pages import lazy_zeros
from spiel_bai.core.budget import Budget
from spiel_bai.core.decision import Decision, Stop
from spiel_bai.core.options import (
    Options,
    fraction,
    non_negative,
    one_of,
    option,
    positive,
    risk,
    several,
)
from spiel_bai.search.confidence.fidelity import COUNT, thresholds
from spiel_bai.search.graph.states import NODES
from spiel_bai.search.tree.mfuct.algorithm import ROOT, mf_uct
from spiel_bai.search.tree.mfuct.leaves import Fidelities
from spiel_bai.search.tree.mfuct.pilot import BRIEF_SHARE, FULL_SHARE, pilot
from spiel_bai.search.tree.mfuct.report import measured_biases, with_fidelities
from spiel_bai.search.tree.mfuct.stopping import FinalCheck
from spiel_bai.search.tree.report import means_and_counts
from spiel_bai.search.tree.search import GrowingSearch
from spiel_bai.search.tree.tree import Tree

_DEAREST_CAREFUL = 1.5
"""The most that the generic careful rollout may cost, in uniform rollouts, and still be chosen."""


@dataclass(frozen=True, kw_only=True)
class FidelityOptions(Options):
    mixing: str = option(
        "residuals",
        one_of("residuals", "thesis"),
        "how fidelities are combined: residuals or thesis",
    )
    costs: tuple[float, ...] | None = option(
        None, several(positive), "the cost of each fidelity; by default measured"
    )
    biases: tuple[float, ...] | None = option(
        None,
        several(fraction),
        "for mixing=thesis, a bound on each fidelity's bias; by default measured",
    )
    cost: float | None = option(None, non_negative, "cap on the total cost")
    exploration: float = option(0.4, non_negative, "UCT's exploration constant: C of equation 4.5")
    delta: float = option(0.05, risk, "sets the width of the reported intervals")


class MFUCTSearch(GrowingSearch):
    _stopping: FinalCheck

    def __init__(
        self,
        tree: Tree,
        policies: Words,
        options: FidelityOptions,
        budget: Budget,
        *,
        single_fidelity: bool,
        prefers_careful: bool,
        batches: bool,
    ) -> None:
        """Run the pilot, if costs or biases are missing.

        With `single_fidelity`, only the uniform or the careful rollout is used after it: the
        careful one if `prefers_careful` is set, or if it costs little. With `batches`, a deep
        descent takes several samples.
        """
        super().__init__(tree, budget)
        levels, self._exploration = len(policies), options.exploration
        self._costs_are_given = options.costs is not None
        self._batches_until = budget.samples if batches else 0
        needs_pilot = self._over is None and levels > 1 and None in (options.costs, options.biases)
        most = int(min(budget.samples, budget.cost / max(options.costs or (1.0,))))
        share = BRIEF_SHARE if single_fidelity else FULL_SHARE
        measured = pilot(tree, policies, budget, most, share) if needs_pilot else None
        cost, bias = measured or (np.ones(levels), np.zeros(levels))
        self._cost = cost if options.costs is None else np.array(options.costs)
        bias = bias if options.biases is None else np.array([*options.biases, 0.0][:levels])
        self._counts, self._in_use = tree.results[ROOT, :, COUNT].copy(), slice(None)
        if single_fidelity:
            is_cheap = measured is not None and cost[-1] <= _DEAREST_CAREFUL
            self._keep(int(prefers_careful or is_cheap))
            bias = np.zeros(levels)
        policies, cost, bias = policies[self._in_use], self._cost[self._in_use], bias[self._in_use]
        self._fidelities = Fidelities(policies, cost, bias, thresholds(cost, bias))
        self._stopping = FinalCheck(self._tree, budget, bias, options.delta)
        # A budget that is too small for a pilot is best spent on the highest fidelity.
        self._stopping.has_begun = needs_pilot and measured is None

    def _keep(self, fidelity: int) -> None:
        """Go on with this fidelity alone, and with its share of the pilot's samples."""
        tree, self._in_use = self._tree, slice(fidelity, fidelity + 1)
        results, nodes = lazy_zeros((len(tree.results), 1, 2)), tree.graph.sizes[NODES]
        results[:nodes] = tree.results[:nodes, self._in_use]
        self._tree = tree._replace(results=results)

    def _grow(self, until: int) -> int:
        return mf_uct(
            self._tree,
            self._fidelities,
            exploration=self._exploration,
            sigma=0.5 * self._tree.space.rules.spread,
            least=self._stopping.least_fidelity(),
            until=until,
            capital=self._stopping.capital(),
            batches_until=self._batches_until,
        )

    def decision(self, stop: Stop) -> Decision:
        self._counts[self._in_use] = self._tree.results[ROOT, :, COUNT]
        biases: list[float | None] = [None] * len(self._counts)
        biases[self._in_use] = measured_biases(*means_and_counts(self._tree))
        return with_fidelities(
            super().decision(stop),
            self._counts,
            self._cost,
            biases,
            costs_are_given=self._costs_are_given,
        )
