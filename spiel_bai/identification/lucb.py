"""`lucb`: LUCB-micro's search of a minimax graph, with betting bounds and a joint stopping rule.

Huang, Ajallooeian, Szepesvari and Mueller, "Structured Best Arm Identification with Fixed
Confidence". It departs from their Algorithm 1 in its bounds (confidence/betting.py), its stopping
rule (evidence.py) and its free choices (descent.py). Its leader is the empirical one, and as in the
first LUCB there may be several.
"""

import copy
import dataclasses
import math
from collections.abc import Mapping
from typing import NamedTuple, Self

import numpy as np

from spiel_bai.budget import UNLIMITED
from spiel_bai.compiled.jit import Flags, Floats, Words, compiled, inlined
from spiel_bai.decision import Decision, Stop
from spiel_bai.errors import InputError
from spiel_bai.graph.minimax import (
    LOWER,
    MAX,
    MIN,
    UPPER,
    VALUE,
    move_count,
    refresh_ancestors,
)
from spiel_bai.graph.sampler import Sampler
from spiel_bai.identification.descent import count_visits, descend
from spiel_bai.identification.evidence import (
    SPLITS,
    Evidence,
    levels_of,
    practical_evidence,
    proved_evidence,
    set_all,
    set_leaf,
    simultaneous_level,
)
from spiel_bai.identification.method import Method, Parallel
from spiel_bai.identification.run import (
    CAP,
    COUNT,
    HALTED,
    NOBODY,
    PAUSED,
    SAMPLES,
    Run,
    bound_of,
    draw,
    move_rank,
    new_run,
    recommend,
)
from spiel_bai.identification.threads import SHORTEST_STINT, Crew
from spiel_bai.options import option, real, whole

# The entries of `Contest.progress`.
SPLIT, NEXT_CHECK = range(2)

_BATCH_SHARE = 1 / 8
_LARGEST_BATCH = 256
_LOPSIDED = 2.0
_STINT_SHARE = 1 / 12
_LONGEST_STINT = 100_000


class Contest(NamedTuple):
    evidence: Evidence
    top: int
    """How many moves to choose."""
    share: float
    """The share of a rival's value that is good enough: 1 - tau."""
    leads: Flags
    """For each move, whether it is among the empirical top."""
    progress: Words


@compiled
def lucb(run: Run, contest: Contest, until: int) -> int:
    """Sample on the bounds of one split until they separate; then try the other splits."""
    progress = contest.progress
    while True:
        best = _mark_leaders(run, contest)
        leader, rival = _closest_pair(run, contest)
        if _is_ahead(run, contest, leader, rival) and run.tally[SAMPLES] >= progress[NEXT_CHECK]:
            if _is_ahead_at_every_split(run, contest):
                return recommend(run, best)
            # A check costs a pass over the graph, so let some sampling go by before the next.
            progress[NEXT_CHECK] = run.tally[SAMPLES] + len(run.graph.sampled) // 2
            leader, rival = _closest_pair(run, contest)
        if run.tally[SAMPLES] >= until:
            return PAUSED
        own, other = descend(run, leader, MAX), descend(run, rival, MIN)
        fewer = min(_count(run, own), _count(run, other))
        if fewer == math.inf:  # Both values are exact, so only another split can be in the way.
            progress[NEXT_CHECK] = 0
            continue
        batch = int(min(1 + fewer * _BATCH_SHARE, _LARGEST_BATCH))
        for move, leaf in ((leader, own), (rival, other)):
            if _count(run, leaf) <= _LOPSIDED * fewer:
                is_whole = draw(run, move, leaf, batch)
                count_visits(run, move, batch)
                set_leaf(run, contest.evidence, leaf, levels_of(contest.evidence, progress[SPLIT]))
                refresh_ancestors(run.graph, run.bounds, leaf)
                if not is_whole:
                    return HALTED


@inlined
def _count(run: Run, leaf: int) -> float:
    return math.inf if leaf == NOBODY else run.leaves[leaf, COUNT]


@inlined
def _first_in(run: Run, contest: Contest, leads: bool, column: int, sign: float) -> int:
    """Among the leaders or among the rest, the move with the greatest sign * entry in a column."""
    best, best_rank = NOBODY, (-math.inf, 0.0, 0.0, 0)
    for move in range(move_count(run.graph)):
        if contest.leads[move] == leads and sign * bound_of(run, move, column) >= best_rank[0]:
            rank = move_rank(run, move, column, sign)
            if rank > best_rank:
                best, best_rank = move, rank
    return best


@inlined
def _mark_leaders(run: Run, contest: Contest) -> int:
    """Mark the moves with the greatest values, and return the best."""
    contest.leads[:] = False
    for _ in range(contest.top):
        contest.leads[_first_in(run, contest, False, VALUE, 1.0)] = True
    return _first_in(run, contest, True, VALUE, 1.0)


@inlined
def _closest_pair(run: Run, contest: Contest) -> tuple[int, int]:
    return _first_in(run, contest, True, LOWER, -1.0), _first_in(run, contest, False, UPPER, 1.0)


@inlined
def _is_ahead(run: Run, contest: Contest, leader: int, rival: int) -> bool:
    return bound_of(run, leader, LOWER) + run.epsilon >= contest.share * bound_of(run, rival, UPPER)


@inlined
def _is_ahead_at_every_split(run: Run, contest: Contest) -> bool:
    """Tries the other splits, nearest first. The first that fails becomes the current one."""
    passed = contest.progress[SPLIT]
    for step in range(2, 2 * SPLITS):
        split = passed + (step // 2 if step % 2 else -(step // 2))
        if 0 <= split < SPLITS:
            contest.progress[SPLIT] = split
            set_all(run, contest.evidence, levels_of(contest.evidence, split))
            leader, rival = _closest_pair(run, contest)
            if not _is_ahead(run, contest, leader, rival):
                return False
    return True


@dataclasses.dataclass(frozen=True, kw_only=True)
class LUCBOptions(Parallel):
    tau: float | None = option(
        None,
        real(lambda x: 0 < x < 1, "between 0 and 1"),
        "a relative tolerance, in place of epsilon",
    )
    top: int = option(1, whole(1), "how many of the best moves to shortlist")

    @classmethod
    def read(cls, owner: str, given: Mapping[str, object]) -> Self:
        options = super().read(owner, given)
        if options.tau is None:
            return options
        if given.get("epsilon") is not None and options.epsilon:
            raise InputError("tau takes the place of epsilon. Give only one of them.")
        return dataclasses.replace(options, epsilon=0.0)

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
        return min(self.options.top, len(self.run.move_samples))

    def _prepare(self) -> None:
        options, moves = self.options, len(self.run.move_samples)
        make = proved_evidence if self.is_proved else practical_evidence
        self._contest = Contest(
            make(self.run.graph, options.epsilon, options.delta, self._top),
            self._top,
            share=1.0 - (options.tau or 0),
            leads=np.zeros(moves, np.bool_),
            progress=np.array([SPLITS // 2, 0], np.int64),
        )
        self._crew = Crew(self.run.sampler, options.threads) if options.threads > 1 else None

    def _loop(self, until: int) -> int:
        run, crew = self.run, self._crew
        if crew is None:
            return lucb(run, self._contest, until)
        # Merging costs a pass over the graph, so threads join in once stints are long enough.
        alone_until = int(max(SHORTEST_STINT, 2 * len(run.visits)) / _STINT_SHARE)
        if self.samples < alone_until:
            return lucb(run, self._contest, min(until, alone_until))
        limit = run.tally[CAP] if self.budget.seconds == math.inf else until
        stint = int(
            min(
                _STINT_SHARE * self.samples,
                _LONGEST_STINT,
                (limit - self.samples) // len(crew.samplers),
            )
        )
        if not stint:
            return lucb(run, self._contest, limit)
        self._merge(crew.map(lambda sampler: self._stint(sampler, stint), crew.samplers))
        return lucb(run, self._contest, 0)

    def _stint(self, sampler: Sampler, samples: int) -> Run:
        """One thread samples on a copy of the run. Only the merged run is tested for a stop."""
        run, contest = self.run, self._contest
        own = new_run(
            run.graph,
            sampler,
            copy.deepcopy(run.bounds),
            run.epsilon,
            samples,
        )
        own.leaves[:], own.visits[:] = run.leaves, run.visits
        progress = np.array([contest.progress[SPLIT], UNLIMITED], np.int64)
        lucb(own, contest._replace(leads=contest.leads.copy(), progress=progress), samples)
        return own

    def _merge(self, copies: list[Run]) -> None:
        run, (evidence, *_, progress) = self.run, self._contest
        run.leaves[:] += sum(each.leaves - run.leaves for each in copies)
        run.visits[:] += sum(each.visits - run.visits for each in copies)
        run.move_samples[:] += sum(each.move_samples for each in copies)
        run.tally[SAMPLES] += sum(each.tally[SAMPLES] for each in copies)
        progress[NEXT_CHECK] = 0
        set_all(run, evidence, tuple(evidence.splits[progress[SPLIT]].tolist()))

    def _reported_bounds(self) -> Floats:
        bounds = self.run.bounds._replace(table=self.run.bounds.table.copy())
        level = simultaneous_level(self.run.graph, self.options.delta)
        set_all(self.run._replace(bounds=bounds), self._contest.evidence, (level, level))
        return bounds.table

    def decision(self, stop: Stop) -> Decision:
        decision = super().decision(stop)
        if self.options.top == 1:
            return decision
        if stop == "confident":
            chosen = np.flatnonzero(self._contest.leads).tolist()
        else:
            chosen = self._order(surest=stop == "solved")[: self._top]
        ranked = sorted(
            chosen, key=lambda move: (move != decision.action, -decision.moves[move].value)
        )
        return dataclasses.replace(decision, shortlist=tuple(ranked))
