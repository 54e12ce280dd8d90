"""One move of MF-UCT in a game: a pilot, the search, and a check at the highest fidelity."""

from dataclasses import dataclass

import numpy as np

from spiel_bai.budget import Budget
from spiel_bai.compiled.jit import Floats, Words
from spiel_bai.confidence.fidelity import COUNT, thresholds
from spiel_bai.decision import Stop
from spiel_bai.options import Options, fraction, non_negative, option, positive, risk, several
from spiel_bai.uct.mfuct.algorithm import ROOT, mf_uct
from spiel_bai.uct.mfuct.leaves import Fidelities
from spiel_bai.uct.mfuct.pilot import pilot
from spiel_bai.uct.mfuct.stopping import FinalCheck
from spiel_bai.uct.search import GrowingSearch
from spiel_bai.uct.tree import Tree


@dataclass(frozen=True, kw_only=True)
class FidelityOptions(Options):
    costs: tuple[float, ...] | None = option(
        None, several(positive), "the cost of each fidelity; by default from a pilot"
    )
    biases: tuple[float, ...] | None = option(
        None, several(fraction), "how far each fidelity may be off; by default from a pilot"
    )
    cost: float | None = option(None, non_negative, "cap on the total cost")
    exploration: float = option(0.4, non_negative, "the constant C of equation 4.5")
    delta: float = option(0.05, risk, "sets the width of the reported intervals")


class MFUCTSearch(GrowingSearch):
    def __init__(
        self, tree: Tree, policies: Words, options: FidelityOptions, budget: Budget
    ) -> None:
        super().__init__(tree, budget)
        self._options, self._stopping = options, FinalCheck(tree, budget)
        cost, bias = np.ones(len(policies)), np.zeros(len(policies))
        if self._over is None:
            cost, bias = self._costs_and_biases(policies) or (cost, bias)
            cost = cost if options.costs is None else np.array(options.costs)
            bias = bias if options.biases is None else np.array([*options.biases, 0.0][: len(bias)])
        self._fidelities = Fidelities(policies, cost, bias, thresholds(cost, bias))

    def _costs_and_biases(self, policies: Words) -> tuple[Floats, Floats] | None:
        """As a pilot measures them, if one is needed and can be afforded."""
        options, budget = self._options, self._budget
        if len(policies) == 1 or None not in (options.costs, options.biases):
            return None
        most = min(budget.samples, budget.cost / max(options.costs or (1.0,)))
        measured = pilot(self._tree, policies, budget, int(most))
        self._stopping.has_begun = measured is None  # A small budget is best spent on the highest.
        return measured

    def _grow(self, until: int) -> Stop | None:
        least, until, capital = self._stopping.limits(until)
        status = mf_uct(
            self._tree,
            self._fidelities,
            exploration=self._options.exploration,
            sigma=0.5,
            least=least,
            until=until,
            capital=capital,
        )
        return self._stopping.verdict(status)

    def _choice(self) -> int:
        return self._stopping.choice(self._fidelities.bias)

    def _estimates(self) -> tuple[Floats, Floats]:
        return self._stopping.estimates(self._fidelities.bias, self._options.delta)

    def _effort(self) -> tuple[float, tuple[int, ...]]:
        counts = self._tree.results[ROOT, :, COUNT]
        return float(counts @ self._fidelities.cost), tuple(map(int, counts))
