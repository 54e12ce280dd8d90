"""The sub-Gaussian intervals of LUCB-micro, which the baselines use too.

Huang et al., "Structured Best Arm Identification with Fixed Confidence", 2017, section 5.
"""

import math
from typing import NamedTuple

from spiel_bai.compiled.jit import compiled, inlined
from spiel_bai.search.confidence.thresholds import Rate, beta, experimental_rate, iterated_log_rate
from spiel_bai.search.frontier.method import Guarantee, Method
from spiel_bai.search.frontier.run import (
    COUNT,
    NOBODY,
    Run,
    best_move,
    mean_of,
    separated,
    set_interval,
)
from spiel_bai.search.graph.minimax import LOWER, UPPER, refresh_all


class Intervals(NamedTuple):
    rate: Rate
    sigma: float
    """A law on [0, 1] is subgaussian with sigma 1/2."""


class SubgaussianMethod(Method[Guarantee]):
    takes_gaussians = True

    def _prepare(self) -> None:
        super()._prepare()
        self._intervals = intervals_for(self.run, self.options)


def intervals_for(run: Run, options: Guarantee) -> Intervals:
    risk, is_proved = options.delta / (2 * len(run.graph.sampled)), options.threshold == "proved"
    rate = iterated_log_rate(risk) if is_proved else experimental_rate(options.delta)
    return Intervals(rate, run.sampler.sigma or 0.5)


@compiled
def separated_move(run: Run, intervals: Intervals) -> int:
    """Bring every interval up to date. Returns the move that meets the stopping rule, or NOBODY."""
    for leaf in run.graph.sampled:
        if run.leaves[leaf, COUNT]:
            shrink_interval(run, intervals, leaf)
    refresh_all(run.graph, run.bounds.table)
    best = best_move(run, LOWER, NOBODY)
    return best if separated(run, best, best_move(run, UPPER, best)) else NOBODY


@inlined
def shrink_interval(run: Run, intervals: Intervals, leaf: int) -> None:
    """Intersect a leaf's interval with the one that its samples now give."""
    count, table = run.leaves[leaf, COUNT], run.bounds.table
    radius = intervals.sigma * math.sqrt(2 * beta(intervals.rate, count) / count)
    lower = max(table[leaf, LOWER], mean_of(run, leaf) - radius)
    set_interval(run, leaf, lower, min(table[leaf, UPPER], mean_of(run, leaf) + radius))
