"""One move of a search that grows a graph, from the root's expansion to the Decision."""

import abc
from typing import Protocol

from spiel_bai.compiled.interface import HALTED, SOLVED, SPENT
from spiel_bai.compiled.jit import Floats
from spiel_bai.core.budget import Budget
from spiel_bai.core.decision import Decision, Stop
from spiel_bai.core.plays import with_twins_merged
from spiel_bai.search.confidence.fidelity import COUNT
from spiel_bai.search.graph.proofs import NO_EDGE, proved_best_edge
from spiel_bai.search.tree.growth import expand_root
from spiel_bai.search.tree.report import line_from, moves_of, root_twins, shape_of
from spiel_bai.search.tree.tree import Tree

STOPS: dict[int, Stop] = {SOLVED: "solved", SPENT: "cost", HALTED: "time"}
"""Why a search ended, by the status of its compiled loop."""


class StoppingRule(Protocol):
    def pause_at(self, until: int) -> int:
        """The samples at which the loop must pause for this rule, if that is before `until`."""

    def verdict(self, status: int) -> Stop | None:
        """Why the search is over, if it is, now that the loop has ended with this status."""

    def choice(self) -> int:
        """The index of the move to play, if nothing proves one best."""

    def estimates(self) -> tuple[Floats, Floats]:
        """Each move's mean for the mover, and the radius of its interval."""


class GrowingSearch(abc.ABC):
    _stopping: StoppingRule

    def __init__(self, tree: Tree, budget: Budget, known: int = 0) -> None:
        """`known` is the number of nodes that earlier searches left in the graph."""
        self._tree, self._budget, self._known = tree, budget, known
        graph, root = tree.graph, int(tree.path[0])
        expand_root(graph, tree.space, root, len(tree.path) - 1)
        self._over: Stop | None = "forced"
        if graph.degree[root] > 1:
            self._over = None if proved_best_edge(graph, root) == NO_EDGE else "solved"

    @abc.abstractmethod
    def _grow(self, until: int) -> int:
        """Run the compiled loop with this search's selection and leaf rules."""

    @property
    def samples(self) -> int:
        return int(self._tree.samples[0])

    def advance(self, until: int) -> Stop | None:
        return self._over or self._stopping.verdict(self._grow(self._stopping.pause_at(until)))

    def decision(self, stop: Stop) -> Decision:
        tree, graph, root = self._tree, self._tree.graph, int(self._tree.path[0])
        edge = (
            proved_best_edge(graph, root)
            if stop == "solved"
            else graph.first[root] + self._stopping.choice()
        )
        nodes, leaves, depth = shape_of(graph, self._known, root)
        decision = Decision(
            action=int(graph.action[edge]),
            stop=stop,
            certified=stop in ("solved", "forced"),
            moves=moves_of(graph, root, *self._stopping.estimates(), tree.move_samples),
            samples=self.samples,
            leaves=leaves,
            nodes=nodes,
            depth=depth,
            cost=float(self.samples),
            fidelity_samples=(self.samples,),
            line=line_from(graph, edge, tree.results[:, :, COUNT]),
            seconds=self._budget.elapsed(),
        )
        return with_twins_merged(decision, root_twins(graph, root))
