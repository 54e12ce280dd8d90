"""`lucb`: LUCB-micro's search of a minimax graph, with betting bounds and a joint stopping rule.

Huang, Ajallooeian, Szepesvari and Mueller, "Structured Best Arm Identification with Fixed
Confidence". It departs from their Algorithm 1 in its bounds (confidence/betting.py), its stopping
rule (evidence.py) and its free choices (descent.py). Its leader is the empirical one, and as in the
first LUCB there may be several.
"""

import math
from typing import NamedTuple

from spiel_bai.compiled.jit import Flags, Words, compiled, inlined, spliced
from spiel_bai.compiled.lanes import LANES
from spiel_bai.compiled.status import HALTED, PAUSED
from spiel_bai.graph.minimax import (
    LOWER,
    MAX,
    MIN,
    UPPER,
    VALUE,
    move_count,
    refresh_ancestors,
)
from spiel_bai.identification.descent import count_visits, descend
from spiel_bai.identification.evidence import (
    SPLITS,
    Evidence,
    levels_of,
    set_all,
    set_leaf,
)
from spiel_bai.identification.run import (
    COUNT,
    NOBODY,
    SAMPLES,
    Run,
    bound_of,
    draw,
    move_rank,
    recommend,
)
from spiel_bai.kernels.interface import ABSENT

# The entries of `LUCBState.progress`.
SPLIT, NEXT_CHECK = range(2)

_BATCH_SHARE = 1 / 8
_LARGEST_BATCH = 256
_LOPSIDED = 2.0


class LUCBState(NamedTuple):
    evidence: Evidence
    top: int
    """How many moves to choose."""
    share: float
    """The share of a rival's value that is good enough: 1 - tau."""
    leads: Flags
    """For each move, whether it is among the empirical top."""
    progress: Words


@compiled
def lucb(run: Run, state: LUCBState, until: int) -> int:
    """Sample on the bounds of one split until they separate; then try the other splits."""
    progress = state.progress
    while True:
        best = _mark_leaders(run, state)
        leader, rival = _closest_pair(run, state)
        if _is_ahead(run, state, leader, rival) and run.tally[SAMPLES] >= progress[NEXT_CHECK]:
            if _is_ahead_at_every_split(run, state):
                return recommend(run, best)
            # A check costs a pass over the graph, so let some sampling go by before the next.
            progress[NEXT_CHECK] = run.tally[SAMPLES] + len(run.graph.sampled) // 2
            leader, rival = _closest_pair(run, state)
        if run.tally[SAMPLES] >= until:
            return PAUSED
        own, other = descend(run, leader, MAX), descend(run, rival, MIN)
        fewer = min(_count(run, own), _count(run, other))
        if fewer == math.inf:  # Both values are exact, so only another split can be in the way.
            progress[NEXT_CHECK] = 0
            continue
        batch = int(min(1 + fewer * _BATCH_SHARE, _LARGEST_BATCH))
        if run.sampler.rules.lanes != ABSENT and batch > LANES:
            batch -= batch % LANES
        for move, leaf in ((leader, own), (rival, other)):
            if _count(run, leaf) <= _LOPSIDED * fewer:
                is_whole = draw(run, move, leaf, batch)
                count_visits(run, move, batch)
                set_leaf(run, state.evidence, leaf, levels_of(state.evidence, progress[SPLIT]))
                refresh_ancestors(run.graph, run.bounds, leaf)
                if not is_whole:
                    return HALTED


@inlined
def _count(run: Run, leaf: int) -> float:
    return math.inf if leaf == NOBODY else run.leaves[leaf, COUNT]


@inlined
def _first_in(run: Run, state: LUCBState, leads: bool, column: int, sign: float) -> int:
    """Among the leaders or among the rest, the move with the greatest sign * entry in a column."""
    best, best_rank = NOBODY, (-math.inf, 0.0, 0.0, 0)
    for move in range(move_count(run.graph)):
        if state.leads[move] == leads and sign * bound_of(run, move, column) >= best_rank[0]:
            rank = move_rank(run, move, column, sign)
            if rank > best_rank:
                best, best_rank = move, rank
    return best


@spliced
def _mark_leaders(run: Run, state: LUCBState) -> int:
    """Mark the moves with the greatest values, and return the best."""
    state.leads[:] = False
    for _ in range(state.top):
        state.leads[_first_in(run, state, False, VALUE, 1.0)] = True
    return _first_in(run, state, True, VALUE, 1.0)


@inlined
def _closest_pair(run: Run, state: LUCBState) -> tuple[int, int]:
    return _first_in(run, state, True, LOWER, -1.0), _first_in(run, state, False, UPPER, 1.0)


@inlined
def _is_ahead(run: Run, state: LUCBState, leader: int, rival: int) -> bool:
    return bound_of(run, leader, LOWER) + run.epsilon >= state.share * bound_of(run, rival, UPPER)


@spliced
def _is_ahead_at_every_split(run: Run, state: LUCBState) -> bool:
    """Tries the other splits, nearest first. The first that fails becomes the current one."""
    passed = state.progress[SPLIT]
    for step in range(2, 2 * SPLITS):
        split = passed + (step // 2 if step % 2 else -(step // 2))
        if 0 <= split < SPLITS:
            state.progress[SPLIT] = split
            set_all(run, state.evidence, levels_of(state.evidence, split))
            leader, rival = _closest_pair(run, state)
            if not _is_ahead(run, state, leader, rival):
                return False
    return True
