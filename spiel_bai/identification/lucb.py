"""`lucb`: LUCB-micro's search of a minimax graph, with betting bounds and a joint stopping rule.

Huang, Ajallooeian, Szepesvari and Mueller, "Structured Best Arm Identification with Fixed
Confidence". It departs from their Algorithm 1 in its bounds (confidence/betting.py), its stopping
rule (evidence.py) and its free choices (descent.py), and in that the leader is the empirical one.
"""

import math

import numpy as np

from spiel_bai.compiled.jit import Floats, Words, compiled, inlined
from spiel_bai.graph.minimax import MAX, MIN, UPPER, VALUE, refresh_ancestors
from spiel_bai.identification.descent import count_visits, descend
from spiel_bai.identification.evidence import (
    SPLITS,
    Evidence,
    failing_split,
    levels_of,
    practical_evidence,
    proved_evidence,
    set_all,
    set_leaf,
    simultaneous_level,
)
from spiel_bai.identification.method import Guarantee, Method
from spiel_bai.identification.run import (
    COUNT,
    HALTED,
    NOBODY,
    PAUSED,
    SAMPLES,
    Run,
    best_move,
    draw,
    recommend,
    separated,
)

# The entries of `progress`.
SPLIT, NEXT_CHECK = range(2)

_BATCH_SHARE = 1 / 8
_LARGEST_BATCH = 256
_LOPSIDED = 2.0


@compiled
def lucb(run: Run, evidence: Evidence, progress: Words, until: int) -> int:
    """Sample on the bounds of one split until they separate; then try the other splits."""
    while True:
        leader = best_move(run, VALUE, NOBODY)
        rival = best_move(run, UPPER, leader)
        if separated(run, leader, rival) and run.tally[SAMPLES] >= progress[NEXT_CHECK]:
            progress[SPLIT] = failing_split(run, evidence, leader, progress[SPLIT])
            if progress[SPLIT] == NOBODY:
                return recommend(run, leader)
            # A check costs a pass over the graph, so let some sampling go by before the next.
            progress[NEXT_CHECK] = run.tally[SAMPLES] + len(run.graph.sampled) // 2
            rival = best_move(run, UPPER, leader)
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
                whole = draw(run, move, leaf, batch)
                count_visits(run, move, batch)
                set_leaf(run, evidence, leaf, levels_of(evidence, progress[SPLIT]))
                refresh_ancestors(run.graph, run.bounds, leaf)
                if not whole:
                    return HALTED


@inlined
def _count(run: Run, leaf: int) -> float:
    return math.inf if leaf == NOBODY else run.leaves[leaf, COUNT]


class LUCB(Method[Guarantee]):
    def _prepare(self) -> None:
        make = proved_evidence if self.is_proved else practical_evidence
        self._evidence = make(self.run.graph, self.options.epsilon, self.options.delta)
        self._progress = np.array([SPLITS // 2, 0], np.int64)

    def _loop(self, until: int) -> int:
        return lucb(self.run, self._evidence, self._progress, until)

    def _reported_bounds(self) -> Floats:
        bounds = self.run.bounds._replace(table=self.run.bounds.table.copy())
        level = simultaneous_level(self.run.graph, self.options.delta)
        set_all(self.run._replace(bounds=bounds), self._evidence, (level, level))
        return bounds.table
