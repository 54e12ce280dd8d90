"""The part of a mixing search that runs in Python: it renews the fit, and reports on it."""

from collections.abc import Callable, Sequence

import numpy as np

from spiel_bai.compiled.interface import HALTED, LEARNT, SPENT
from spiel_bai.compiled.jit import Words
from spiel_bai.core.decision import Decision, Stop
from spiel_bai.search.confidence.fidelity import COUNT, TOTAL
from spiel_bai.search.tree.mfuct.report import measured_biases, with_fidelities
from spiel_bai.search.tree.mixing.account import Account, most_samples_of_each
from spiel_bai.search.tree.mixing.calibration import calibrate
from spiel_bai.search.tree.mixing.payment import Mixture
from spiel_bai.search.tree.mixing.residuals import new_residuals
from spiel_bai.search.tree.search import STOPS
from spiel_bai.search.tree.tree import Tree

_LEAST_STEP, _GROWTH = 8, 1.5
"""The fit is renewed at fixed counts of samples, so that a seed repeats."""


class WholeBudget:
    """The part of a stopping rule that lets a search spend all that it may."""

    def pause_at(self, until: int) -> int:
        return until

    def verdict(self, status: int) -> Stop | None:
        return STOPS.get(status)


class Mixer:
    def __init__(
        self, tree: Tree, policies: Words, trust: Sequence[float], account: Account
    ) -> None:
        """`trust` is the most that each fidelity is believed against those below it."""
        residuals = new_residuals(len(tree.results), len(tree.move_samples), np.array(trust, float))
        self.mixture = Mixture(policies, residuals, account)
        self._tree, self._next_fit, self._fitted = tree, 0, -1

    def run(self, loop: Callable[[int], int], until: int) -> int:
        """Run a compiled loop, up to `until` samples or the next renewal of the fit."""
        (policies, residuals, account), samples = self.mixture, int(self._tree.samples[0])
        if samples >= self._next_fit:
            self._next_fit = int(max(_GROWTH * samples, samples + _LEAST_STEP))
            if (paid := account.samples[1:].sum()) != self._fitted:
                self._fitted = paid
                samples_a_move = most_samples_of_each(account) / self._tree.graph.degree[0]
                calibrate(residuals, policies < LEARNT, account.cost, samples_a_move)
        status = loop(min(until, self._next_fit))
        is_spent = (account.most_cost - account.samples @ account.cost) / account.cost[0] < 1
        return SPENT if status == HALTED and is_spent else status

    def reported(self, decision: Decision) -> Decision:
        account, gaps = self.mixture.account, self.mixture.residuals.evidence.gaps
        counts = gaps[:, :, COUNT].copy()
        counts[:, 0] = counts.sum(axis=1)  # Every pair has a cheap value.
        means = np.cumsum(gaps[:, :, TOTAL] / np.maximum(counts, 1), axis=1)
        biases = measured_biases(means, counts)
        return with_fidelities(
            decision, account.samples, account.cost, biases, costs_are_given=not account.measures
        )
