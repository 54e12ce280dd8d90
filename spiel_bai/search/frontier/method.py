"""What every fixed-confidence algorithm has in common: its options, its life cycle, its answer."""

import abc
import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, Generic, TypeVar

import numpy as np

from spiel_bai.compiled.interface import CONFIDENT, HALTED
from spiel_bai.compiled.jit import Flags, Floats
from spiel_bai.core.budget import Budget
from spiel_bai.core.decision import Decision, Move, Stop
from spiel_bai.core.options import Caps, fraction, one_of, option, risk, whole
from spiel_bai.search.frontier.run import CHOICE, COUNT, NOBODY, SAMPLES, TOTAL, new_run
from spiel_bai.search.graph.minimax import (
    LOWER,
    SAMPLED,
    UPPER,
    VALUE,
    Graph,
    graph_depth,
    move_nodes,
    new_bounds,
)
from spiel_bai.search.graph.sampler import Sampler


@dataclass(frozen=True, kw_only=True)
class Guarantee(Caps):
    epsilon: float = option(0.05, fraction, "how far below the best the move may be, from 0 to 1")
    delta: float = option(0.05, risk, "the accepted risk that the move is worse than that")
    threshold: str = option(
        "proved",
        one_of("proved", "practical"),
        "proved; or practical, which takes fewer samples, but has no proof and is never certified",
    )

    @property
    def needs_one_best(self) -> bool:
        """Whether, at epsilon 0, a tie for the best move keeps it from ever stopping."""
        return True

    def tolerance(self, best: str = "the best") -> str:
        """The words that complete 'the move is ...'."""
        return f"within {self.epsilon:g} of {best}" if self.epsilon else f"as good as {best}"


@dataclass(frozen=True, kw_only=True)
class Parallel(Guarantee):
    threads: int = option(1, whole(1, 256), "threads to sample on, where the game has a kernel")


@dataclass(frozen=True, kw_only=True)
class Published(Guarantee):
    threshold: str = option(
        "practical",
        one_of("proved", "practical"),
        "practical, as in the paper's experiments; or proved",
    )


G = TypeVar("G", bound=Guarantee)


class Method(abc.ABC, Generic[G]):
    """One run of an algorithm on a graph. In its decisions, a move's action is its index."""

    Options: ClassVar[type[Guarantee]] = Guarantee
    two_rounds_only: ClassVar[bool] = False
    """Whether it needs each move to be a leaf, or a min node over leaves."""
    takes_gaussians: ClassVar[bool] = False
    warm_up_options: ClassVar[Mapping[str, Any]] = {}
    """The options of a small search that loads or compiles all of its code."""
    greatest_rate: ClassVar[float] = math.inf
    """A first guess at its samples a second, if it is slower than they are."""

    def __init__(self, graph: Graph, sampler: Sampler, options: G, budget: Budget) -> None:
        self.options, self.budget = options, budget
        self._range = (-math.inf, math.inf) if sampler.sigma else (0.0, 1.0)
        bounds = new_bounds(graph, self._range[0], 0.5, self._range[1])
        self.run = new_run(graph, sampler, bounds, options.epsilon, budget.samples)
        self.obvious_stop = self._obvious_stop()
        if self.obvious_stop is None:
            self._prepare()

    def _prepare(self) -> None:
        """Set up for a graph on which there is something to find out."""

    @abc.abstractmethod
    def _loop(self, until: int) -> int:
        """Run the compiled loop."""

    def _reported_bounds(self) -> Floats:
        return self.run.bounds.table

    def estimates(self) -> Floats:
        """The estimated value of every node."""
        return self.run.bounds.table[:, VALUE]

    def _hoeffding_bounds(self) -> Floats:
        """Bounds to report, for a rule that keeps none. All hold at once with chance 1 - delta."""
        graph = self.run.graph
        count, total = self.run.leaves[graph.sampled, COUNT], self.run.leaves[graph.sampled, TOTAL]
        divisor = np.maximum(count, 1)
        mean = np.where(count > 0, total / divisor, 0.5)
        level = np.log(2 * np.sqrt(divisor) * len(count) / self.options.delta)
        sigma = self.run.sampler.sigma or 0.5
        radius = np.where(count > 0, sigma * np.sqrt(2 * level / divisor), math.inf)
        lower, upper = np.clip([mean - radius, mean + radius], *self._range)
        return new_bounds(graph, lower, mean, upper).table

    def _contenders(self) -> Flags:
        """For each move, whether it may still be chosen."""
        return np.ones(len(self.run.move_samples), np.bool_)

    def _favourite(self, moves: Floats) -> int:
        """The move to play if the search ends now, given the moves' bounds."""
        contenders = self._contenders()
        return int(np.lexsort((moves[:, UPPER], moves[:, LOWER], moves[:, VALUE], contenders))[-1])

    @property
    def is_proved(self) -> bool:
        return self.options.threshold == "proved"

    @property
    def samples(self) -> int:
        return int(self.run.tally[SAMPLES])

    @property
    def _top(self) -> int:
        """How many moves are wanted."""
        return 1

    def _order(self, *, surest: bool) -> list[int]:
        """The moves, best first: by their lower bounds if `surest`, and else by their values."""
        lower, value, upper = self.run.bounds.table[move_nodes(self.run.graph)].T
        order: list[int] = np.lexsort((upper, lower) if surest else (upper, lower, value))[
            ::-1
        ].tolist()
        return order

    def _obvious_stop(self) -> Stop | None:
        """Why the search is over before any sample, if the exact leaves already decide it."""
        order, top = self._order(surest=True), self._top
        moves = self.run.bounds.table[move_nodes(self.run.graph)[order]]
        if np.any(moves[top:, UPPER] > moves[top - 1, LOWER]):
            return None
        self.run.tally[CHOICE] = order[0]
        return "forced" if len(moves) == top else "solved"

    def advance(self, until: int) -> Stop | None:
        if self.obvious_stop is not None:
            return self.obvious_stop
        status = self._loop(until)
        if status == HALTED:
            return "samples" if self.samples >= self.budget.samples else "time"
        return "confident" if status == CONFIDENT else None

    def decision(self, stop: Stop) -> Decision:
        graph, choice = self.run.graph, int(self.run.tally[CHOICE])
        table = self._reported_bounds() if self.samples else self.run.bounds.table
        bounds = table[move_nodes(graph)]
        moves = zip(bounds.tolist(), self.run.move_samples.tolist(), strict=True)
        return Decision(
            action=self._favourite(bounds) if choice == NOBODY else choice,
            stop=stop,
            certified=stop in ("solved", "forced") or (stop == "confident" and self.is_proved),
            moves=tuple(
                Move(index, value, min(lower, value), max(upper, value), samples)
                for index, ((lower, value, upper), samples) in enumerate(moves)
            ),
            samples=self.samples,
            seconds=self.budget.elapsed(),
            leaves=int(np.count_nonzero(graph.kind >= SAMPLED)),
            nodes=len(graph.kind),
            depth=graph_depth(graph),
            cost=float(self.samples),
            fidelity_samples=(self.samples,),
            leaf_samples=tuple(self.run.leaves[graph.sampled, COUNT].astype(int).tolist()),
        )
