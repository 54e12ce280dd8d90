"""Iterative deepening: one ply more each time the rule is met with budget to spare."""

import copy
import dataclasses
from collections.abc import Callable

from spiel_bai.budget import Budget, Search
from spiel_bai.decision import Decision, Stop

Begin = Callable[[int | None, float, Budget], Search | None]
"""From a depth, a share of delta and a budget to a search; or None if it is out of reach."""


class Deepening:
    """Answers with the deepest search whose rule was met.

    Which one that is depends on the samples, so they share delta: a half, a quarter, and so on.
    """

    def __init__(self, begin: Begin, depth: int | None, budget: Budget) -> None:
        self._begin, self._budget, self._share = begin, budget, 0.5
        self._earlier_samples = 0
        self._deepest: Decision | None = None
        first = begin(depth, self._share, budget)
        assert first is not None
        self._search = first

    @property
    def samples(self) -> int:
        return self._earlier_samples + self._search.samples

    def advance(self, until: int) -> Stop | None:
        stop = self._search.advance(until - self._earlier_samples)
        if stop != "confident":
            return stop
        previous, self._deepest = self._deepest, self._search.decision(stop)
        rest = copy.copy(self._budget)
        rest.samples -= self.samples
        has_grown = previous is None or previous.depth < self._deepest.depth
        if (
            not has_grown
            or rest.samples < self._search.samples
            or rest.seconds_left() < rest.elapsed()
        ):
            return stop
        self._share /= 2
        deeper = self._begin(self._deepest.depth + 1, self._share, rest)
        if deeper is None:
            return stop
        self._budget.deadline = rest.deadline
        self._earlier_samples, self._search = self.samples, deeper
        return None

    def decision(self, stop: Stop) -> Decision:
        answer = (
            self._deepest if self._deepest and stop != "solved" else self._search.decision(stop)
        )
        return dataclasses.replace(
            answer,
            samples=self.samples,
            cost=float(self.samples),
            fidelity_samples=(self.samples,),
            seconds=self._budget.elapsed(),
        )
