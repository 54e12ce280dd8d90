"""One move of MF-UCT in a game: a pilot, the search, and a check at the highest fidelity."""

import math
from dataclasses import dataclass

import numpy as np

from spiel_bai.budget import Budget
from spiel_bai.compiled.jit import Floats, Words
from spiel_bai.confidence.fidelity import COUNT, TOTAL, thresholds
from spiel_bai.decision import Decision, Stop
from spiel_bai.graph.proofs import proved_best_edge
from spiel_bai.graph.states import NODES, StateGraph
from spiel_bai.kernels.interface import Rules
from spiel_bai.options import Options, fraction, non_negative, option, positive, risk, several
from spiel_bai.uct.fidelities import pilot
from spiel_bai.uct.growth import HALTED, SOLVED, SPENT, glance, new_path, proved_stop
from spiel_bai.uct.mfuct import ROOT, Fidelities, Tree, mf_uct
from spiel_bai.uct.report import (
    children_of,
    extent,
    line_from,
    moves_of,
    noise_radius,
    proved_range,
)

_CHECK_FROM = 0.8
"""From this share of the budget on, every sample is at the highest fidelity (section 5.3)."""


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


class MFUCTSearch:
    def __init__(
        self,
        graph: StateGraph,
        rules: Rules,
        policies: Words,
        options: FidelityOptions,
        budget: Budget,
        depth: int | None,
    ) -> None:
        self._options, self._budget, self._policies = options, budget, policies
        self._capital = math.inf if options.cost is None else options.cost
        path = new_path(depth)
        glance(graph, rules, ROOT, len(path) - 1)
        self._tree = Tree(
            graph,
            rules,
            options.exploration,
            sigma=0.5,
            closes=False,
            visits=np.zeros(len(graph.ply)),
            results=np.zeros((len(graph.ply), len(policies), 2)),
            move_samples=np.zeros(graph.degree[ROOT], np.int64),
            path=path,
        )
        self._fidelities: Fidelities | None = None
        self._checking = False

    @property
    def samples(self) -> int:
        return int(self._tree.visits[ROOT])

    def _calibrate(self) -> Fidelities:
        costs, biases, levels = self._options.costs, self._options.biases, len(self._policies)
        measured = None
        if levels > 1 and (costs is None or biases is None):
            most = min(self._budget.samples, self._capital / max(costs or (1.0,)))
            measured = pilot(self._tree, self._policies, self._budget, int(most))
            self._checking = measured is None  # Too small a budget is best spent on the highest.
        cost, bias = measured or (np.ones(levels), np.zeros(levels))
        cost = cost if costs is None else np.array(costs)
        bias = bias if biases is None else np.array([*biases, 0.0][:levels])
        return Fidelities(self._policies, cost, bias, thresholds(cost, bias))

    def advance(self, until: int) -> Stop | None:
        if self._fidelities is None:
            if stop := proved_stop(self._tree.graph, ROOT):
                return stop
            self._fidelities = self._calibrate()
        least, capital = len(self._policies) - 1, self._capital
        if not self._checking:
            last = int(_CHECK_FROM * self._budget.samples)
            least, capital, until = 0, _CHECK_FROM * capital, min(until, last)
        status = mf_uct(self._tree, self._fidelities, least, until, capital)
        if not self._checking and status != SOLVED and status != HALTED:
            late = self._budget.elapsed() >= _CHECK_FROM * self._budget.seconds
            self._checking = status == SPENT or self.samples >= last or late
            return None
        stops: dict[int, Stop] = {SOLVED: "solved", SPENT: "samples", HALTED: "time"}
        return stops.get(status)

    def _estimates(self) -> tuple[Floats, Floats]:
        """Each move's mean and radius, at the fidelity that pins it down best."""
        graph = self._tree.graph
        results = self._tree.results[children_of(graph, ROOT)]
        count = results[:, :, COUNT]
        means = (results[:, :, TOTAL] + 0.5 * (count == 0)) / np.maximum(count, 1)
        radii = noise_radius(count, self._options.delta)
        radii += 0.0 if self._fidelities is None else self._fidelities.bias
        best = np.arange(len(count)), radii.argmin(axis=1)
        return 1 - means[best] if graph.mover[ROOT] else means[best], radii[best]

    def _best_child(self) -> int:
        """BestChild(root, 0), among the moves that were well checked at the highest fidelity."""
        graph, player = self._tree.graph, int(self._tree.graph.mover[ROOT])
        lower, upper = proved_range(graph, ROOT)
        children = children_of(graph, ROOT)
        bounds = np.full(len(children), math.inf)
        if self._fidelities is not None:
            count, total = np.moveaxis(self._tree.results[children], 2, 0)
            with np.errstate(invalid="ignore"):
                means = 1 - total / count if player else total / count
            bounds = np.fmin.reduce(means + self._fidelities.bias, axis=1)
        bounds = np.where(np.isfinite(bounds), bounds, 0.5).clip(lower, upper)
        hopeful = upper > lower.max()
        checks = self._tree.results[children, -1, COUNT] * hopeful
        trusted = (hopeful & (checks >= checks.max() / 2)) | (lower == upper)
        return int(np.lexsort((upper, bounds, trusted))[-1])

    def decision(self, stop: Stop) -> Decision:
        tree, graph = self._tree, self._tree.graph
        edge = proved_best_edge(graph, ROOT) if stop == "solved" else self._best_child()
        counts = tree.results[ROOT, :, COUNT]
        leaves, depth = extent(graph, 0, ROOT)
        return Decision(
            action=int(graph.action[edge]),
            stop=stop,
            certified=stop in ("solved", "forced"),
            moves=moves_of(graph, ROOT, *self._estimates(), tree.move_samples),
            samples=self.samples,
            leaves=leaves,
            nodes=int(graph.sizes[NODES]),
            depth=depth,
            cost=0.0 if self._fidelities is None else float(counts @ self._fidelities.cost),
            fidelity_samples=tuple(int(count) for count in counts),
            line=line_from(graph, edge, tree.visits),
            seconds=self._budget.elapsed(),
        )
