"""A graph whose leaves have no noise: each is read once, and then minimax decides."""

import dataclasses
from collections.abc import Callable
from typing import Any

import numpy as np

from spiel_bai.compiled.jit import Floats, Indices
from spiel_bai.core.decision import Decision, Stop
from spiel_bai.search.frontier.method import Method
from spiel_bai.search.graph.minimax import EXACT, Graph, first_moves


class ReadOnce:
    """A search that reads each leaf once, in place of a Method.

    Its decision is that of a Method on a copy of the graph in which the leaves read are exact.
    """

    def __init__(
        self,
        graph: Graph,
        method_on: Callable[[Graph], Method[Any]],
        read: Callable[[Indices], Floats],
        *,
        batch: int,
        cap: int,
    ) -> None:
        """`read` gives some leaves' values for the root's mover, or fewer if time runs out."""
        self._graph, self._method_on, self._read = graph, method_on, read
        self._batch, self._cap = batch, cap
        self._values = np.zeros(len(graph.sampled))
        self.samples = 0
        self.method = method_on(graph)
        self._obvious = self.method.obvious_stop
        self._moves = first_moves(graph)[graph.sampled]

    def advance(self, until: int) -> Stop | None:
        if self._obvious:
            return self._obvious
        end = min(-(-until // self._batch) * self._batch, self._cap, len(self._values))
        values = self._read(self._graph.sampled[self.samples : end])
        self._values[self.samples :][: len(values)] = values
        self.samples += len(values)
        if self.samples == len(self._values):
            return "confident"
        return "time" if self.samples < end else None

    def decision(self, stop: Stop) -> Decision:
        graph, count = self._graph, self.samples
        kind, exact, read = graph.kind.copy(), graph.exact.copy(), graph.sampled[:count]
        kind[read], exact[read] = EXACT, self._values[:count]
        if count:
            self.method = self._method_on(
                graph._replace(kind=kind, exact=exact, sampled=graph.sampled[count:])
            )
        decision = self.method.decision(stop)
        counts = np.bincount(self._moves[:count], minlength=len(decision.moves)).tolist()
        return dataclasses.replace(
            decision,
            certified=stop in ("confident", "solved", "forced"),
            moves=tuple(
                dataclasses.replace(move, samples=samples)
                for move, samples in zip(decision.moves, counts, strict=True)
            ),
            samples=count,
            cost=float(count),
            fidelity_samples=(count,),
            leaf_samples=(1,) * count + (0,) * (len(self._values) - count),
        )
