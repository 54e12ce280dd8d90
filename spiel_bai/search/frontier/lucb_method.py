"""The options of `lucb`, its answer, and how it uses threads."""

import copy
import dataclasses
import math
from collections.abc import Mapping
from typing import Self

import numpy as np

from spiel_bai.compiled.jit import Floats, Words, compiled
from spiel_bai.core.decision import Decision, Stop
from spiel_bai.core.errors import InputError
from spiel_bai.core.options import option, real, whole
from spiel_bai.search.frontier.evidence import SPLITS, evidence_for, guess_bounds, reported_bounds
from spiel_bai.search.frontier.lucb import NEXT_CHECK, SPLIT, LUCBState, lucb
from spiel_bai.search.frontier.method import Method, Parallel
from spiel_bai.search.frontier.run import (
    CAP,
    COUNT,
    LEAST,
    SAMPLES,
    Run,
    add_sums,
    new_run,
    sums_of,
)
from spiel_bai.search.frontier.stopping import new_claim
from spiel_bai.search.frontier.threads import SMALLEST_BATCH, ThreadPool
from spiel_bai.search.graph.minimax import refresh_all
from spiel_bai.search.graph.sampler import Sampler

_BATCH_SHARE = 1 / 10
"""A thread's batch, as a share of the samples taken so far."""
_LARGEST_BATCH = 100_000
_BATCHES_ALONE = 4
"""The other threads join in after this many of the smallest batches."""


@dataclasses.dataclass(frozen=True, kw_only=True)
class LUCBOptions(Parallel):
    tau: float | None = option(
        None,
        real(lambda x: 0 < x < 1, "between 0 and 1"),
        "a relative tolerance, in place of epsilon",
    )
    top: int = option(1, whole(1), "how many of the best moves to shortlist")
    least_samples: int = option(
        0, whole(), "samples to share evenly before it may stop, for bad moves' intervals"
    )

    @classmethod
    def read(cls, owner: str, given: Mapping[str, object]) -> Self:
        options = super().read(owner, given)
        if options.tau is None:
            return options
        if given.get("epsilon") is not None and options.epsilon:
            raise InputError("tau takes the place of epsilon. Give only one of them.")
        return dataclasses.replace(options, epsilon=0.0)

    @property
    def needs_one_best(self) -> bool:
        return self.tau is None and self.top == 1

    def tolerance(self, best: str = "the best") -> str:
        best = best if self.top == 1 else f"the weakest of the best {self.top}"
        return (
            super().tolerance(best)
            if self.tau is None
            else f"worth {100 * (1 - self.tau):.10g}% or more of {best}"
        )


class LUCB(Method[LUCBOptions]):
    Options = LUCBOptions

    @property
    def _top(self) -> int:
        """The number of leaders. If every move is on the shortlist, only the best is looked for."""
        return self.options.top if self.options.top < len(self.run.move_samples) else 1

    def _prepare(self) -> None:
        options, graph = self.options, self.run.graph
        self._state = LUCBState(
            evidence_for(self.run, options, self._top),
            new_claim(graph, share=1.0 - (options.tau or 0)),
            self._top,
            options.least_samples,
            progress=np.array([SPLITS // 2, 0], np.int64),
        )
        self._copies: list[tuple[Run, LUCBState]] = []
        if options.threads > 1:
            self._threads = ThreadPool(self.run.sampler, options.threads)
            self._copies = [self._copy_for(sampler) for sampler in self._threads.samplers]
            self._share_out(0)  # Compiles it, and starts the threads.

    def _copy_for(self, sampler: Sampler) -> tuple[Run, LUCBState]:
        run, state = self.run, self._state
        own = new_run(run.graph, sampler, copy.deepcopy(run.bounds), run.epsilon, 0)
        return own, state._replace(claim=copy.deepcopy(state.claim), progress=state.progress.copy())

    def _loop(self, until: int) -> int:
        run, threads = self.run, len(self._copies)
        if not threads:
            return lucb(run, self._state, until)
        # Merging costs a pass over the graph, so a batch must be long enough to pay for one.
        smallest = max(SMALLEST_BATCH, len(run.visits))
        if self.samples < _BATCHES_ALONE * smallest:
            return lucb(run, self._state, min(until, _BATCHES_ALONE * smallest))
        limit = self.budget.samples if self.budget.seconds == math.inf else until
        batch = max(min(int(_BATCH_SHARE * self.samples), _LARGEST_BATCH), smallest)
        if batch := min(batch, (limit - self.samples) // threads):
            self._share_out(batch)
            return lucb(run, self._state, 0)
        return lucb(run, self._state, limit)

    def _share_out(self, batch: int) -> None:
        """Have each thread take a batch on its own copy of the run, and merge their samples.

        A thread pauses early if its copy is confident, but only the merged run can end the search.
        """
        run, state = self.run, self._state

        def work(mine: tuple[Run, LUCBState]) -> None:
            own, own_state = mine
            own.leaves[:], own.visits[:], own.bounds.table[:] = (
                run.leaves,
                run.visits,
                run.bounds.table,
            )
            own.move_samples[:], own.tally[SAMPLES], own.tally[CAP] = 0, 0, batch
            own_state.progress[:] = state.progress[SPLIT], batch // 8
            lucb(own, own_state, batch)
            own.leaves[:, :LEAST] -= run.leaves[:, :LEAST]  # The extremes are merged, not added.
            own.visits[:] -= run.visits

        self._threads.map(work, self._copies)
        state.progress[SPLIT] = self._copies[0][1].progress[SPLIT]
        for own, _ in self._copies:
            _add_batch(run, state, own.leaves, own.visits, own.move_samples)
        refresh_all(run.graph, run.bounds.table)
        state.progress[NEXT_CHECK] = 0

    def _reported_bounds(self) -> Floats:
        return reported_bounds(self.run, self._state.evidence.penalties, self.options.delta)

    def decision(self, stop: Stop) -> Decision:
        decision = super().decision(stop)
        if self.options.top == 1:
            return decision
        if self._top == 1:
            chosen = list(range(len(decision.moves)))
        elif stop == "confident" and self.obvious_stop is None:
            chosen = np.flatnonzero(self._state.claim.leads).tolist()
        else:
            chosen = self._order(surest=stop == "solved")[: self._top]
        ranked = sorted(
            chosen, key=lambda move: (move != decision.action, -decision.moves[move].value)
        )
        return dataclasses.replace(decision, shortlist=tuple(ranked))


@compiled
def _add_batch(
    run: Run, state: LUCBState, leaves: Floats, visits: Words, move_samples: Words
) -> None:
    for node in range(len(visits)):
        run.visits[node] += visits[node]
        if leaves[node, COUNT]:
            add_sums(run.leaves, node, sums_of(leaves, node))
            guess_bounds(run, state.evidence, node, state.progress[SPLIT])
    for move, samples in enumerate(move_samples):
        run.move_samples[move] += samples
        run.tally[SAMPLES] += samples
