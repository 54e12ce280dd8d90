"""The proved stopping tests, for samples that another rule has chosen.

Both rest on bounds that hold at all times, so they hold under any sampling rule: docs/proofs.md.
"""

import functools
from collections.abc import Callable

import numpy as np

from spiel_bai.compiled.jit import Words, compiled, inlined
from spiel_bai.search.frontier.direct import direct
from spiel_bai.search.frontier.evidence import SPLITS, Evidence, evidence_for, guess_bounds
from spiel_bai.search.frontier.method import Guarantee
from spiel_bai.search.frontier.run import COUNT, NOBODY, Run, best_move
from spiel_bai.search.frontier.stopping import Claim, failing_split, list_witnesses, new_claim
from spiel_bai.search.frontier.subgaussian import intervals_for, separated_move
from spiel_bai.search.graph.minimax import LOWER, VALUE, refresh_all


def stopping_test(run: Run, options: Guarantee) -> Callable[[], int]:
    """`lucb`'s test, or for Gaussian leaves LUCB-micro's. It gives a move, or NOBODY."""
    if run.sampler.sigma:
        return functools.partial(direct(separated_move), run, intervals_for(run, options))
    evidence = evidence_for(run, options, 1)
    claim, split = new_claim(run.graph, 1.0), np.array([SPLITS // 2])
    return functools.partial(direct(_winning_move), run, evidence, claim, split)


@compiled
def _winning_move(run: Run, evidence: Evidence, claim: Claim, split: Words) -> int:
    """`split` keeps the split that last failed, which is the likeliest to fail again."""
    for leaf in run.graph.sampled:
        if run.leaves[leaf, COUNT]:
            guess_bounds(run, evidence, leaf, split[0])
    refresh_all(run.graph, run.bounds.table)
    best, surest = best_move(run, VALUE, NOBODY), best_move(run, LOWER, NOBODY)
    for attempt in range(1 + (surest != best)):
        leader = surest if attempt else best
        failed = _failing_split(run, evidence, claim, leader, split[0])
        if failed == NOBODY:
            return leader
        split[0] = split[0] if attempt else failed
    return NOBODY


@inlined
def _failing_split(run: Run, evidence: Evidence, claim: Claim, leader: int, start: int) -> int:
    claim.leads[:] = False
    claim.leads[leader] = True
    list_witnesses(run, claim, False)
    return failing_split(run, evidence, claim, start)
