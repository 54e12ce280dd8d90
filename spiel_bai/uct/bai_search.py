"""One move of `bai`: when it stops, and what it answers."""

from dataclasses import dataclass

import numpy as np

from spiel_bai.budget import Budget
from spiel_bai.compiled.jit import Floats
from spiel_bai.decision import Decision, Stop
from spiel_bai.graph.proofs import proved_best_edge
from spiel_bai.graph.states import NODES
from spiel_bai.options import Options, fraction, option, risk
from spiel_bai.uct.bai import SAMPLES, Turn, grow
from spiel_bai.uct.growth import HALTED, SOLVED, glance, proved_stop
from spiel_bai.uct.report import (
    children_of,
    extent,
    line_from,
    moves_of,
    noise_radius,
    proved_range,
)
from spiel_bai.uct.tree import Tree

_CAUTION = 0.7
"""The final choice takes this much off each mean, divided by the root of its samples."""

# Values drift as the graph grows, so no lead counts as settled before one of these is reached.
_LEAST_SHARE = 0.5
_LEAST_SAMPLES = 200_000
_CHECK_SPACING = 1.25


@dataclass(frozen=True, kw_only=True)
class SettlingOptions(Options):
    epsilon: float = option(0.01, fraction, "a lead that is short by no more than this is settled")
    delta: float = option(0.05, risk, "sets the width of the intervals")


class BAISearch:
    def __init__(
        self, tree: Tree, turn: Turn, options: SettlingOptions, budget: Budget, known: int
    ) -> None:
        """`known` is the number of nodes that earlier searches left in the graph."""
        self._tree, self._turn, self._options, self._budget = tree, turn, options, budget
        self._graph, self._root, self._known = tree.graph, turn.root, known
        glance(tree.graph, tree.rules, turn.root, len(tree.path) - 1)
        self._over = proved_stop(tree.graph, turn.root)
        self._next_check = 256

    @property
    def samples(self) -> int:
        return int(self._turn.tally[SAMPLES])

    def advance(self, until: int) -> Stop | None:
        if self._over is not None:
            return self._over
        status = grow(self._tree, self._turn, min(until, self._next_check))
        if status in (SOLVED, HALTED):
            return "solved" if status == SOLVED else "time"
        if self._next_check <= self.samples < self._budget.samples:
            self._next_check = int(_CHECK_SPACING * self.samples)
            if self._may_settle() and self._is_settled():
                return "confident"
        return None

    def _may_settle(self) -> bool:
        enough = self.samples >= min(_LEAST_SHARE * self._budget.samples, _LEAST_SAMPLES)
        return enough or self._budget.elapsed() >= _LEAST_SHARE * self._budget.seconds

    def _is_settled(self) -> bool:
        """LUCB's stopping rule, on intervals that are only a guide."""
        (means, counts), leader = self._estimates(), self._choice()
        radii = noise_radius(counts, self._options.delta)
        lower, upper = np.clip(
            [means - radii, means + radii], *proved_range(self._graph, self._root)
        )
        return bool(lower[leader] + self._options.epsilon >= np.delete(upper, leader).max())

    def _estimates(self) -> tuple[Floats, Floats]:
        """Each move's mean for the mover, and its samples from this search and earlier ones."""
        children = children_of(self._graph, self._root)
        counts = self._tree.visits[children]
        means = (self._tree.total[children] + 0.5 * (counts == 0)) / np.maximum(counts, 1)
        return 1 - means if self._graph.mover[self._root] else means, counts

    def _choice(self) -> int:
        (means, counts), (least, most) = self._estimates(), proved_range(self._graph, self._root)
        # A solved move bears the same doubt as the best-known open one, so that means decide.
        counts = np.where(least == most, counts[least < most].max(initial=0), counts)
        merit = means.clip(least, most) - _CAUTION / np.sqrt(counts + 1)
        is_useful = (most > least.max()) | ((least == least.max()) & (least > 0))
        return int(np.lexsort((most, merit, is_useful))[-1])

    def decision(self, stop: Stop) -> Decision:
        tree, graph, root = self._tree, self._graph, self._root
        edge = (
            proved_best_edge(graph, root)
            if stop == "solved"
            else graph.first[root] + self._choice()
        )
        means, counts = self._estimates()
        radii = noise_radius(counts, self._options.delta)
        leaves, depth = extent(graph, self._known, root)
        return Decision(
            action=int(graph.action[edge]),
            stop=stop,
            certified=stop in ("solved", "forced"),
            moves=moves_of(graph, root, means, radii, self._turn.move_samples),
            samples=self.samples,
            leaves=leaves,
            nodes=int(graph.sizes[NODES]) - self._known,
            depth=depth,
            cost=float(self.samples),
            fidelity_samples=(self.samples,),
            line=line_from(graph, edge, tree.visits),
            seconds=self._budget.elapsed(),
        )
