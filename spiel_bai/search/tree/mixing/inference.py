"""What a costly fidelity's samples say of it: how it relates to the cheap values, and its noise."""

import math
from typing import NamedTuple

import numpy as np

from spiel_bai.compiled.jit import Floats
from spiel_bai.search.tree.mixing.residuals import PRIOR_COUNTS, Evidence

_SAMPLE, _SEARCHED, _OWN = range(3)
_SAMPLE_LESS_OWN = np.array([0, 1, 0, -1])
"""That difference, in the terms of `Evidence.moments`."""
_TINY = 1e-9
_LEAST_PAIRS = 4
"""Fewer than this say nothing of a correlation."""
_SLOPE_DOUBT = 0.5
"""The standard deviation of the slope's prior, whose mean is 1."""
EXACT_COUNT, _NOISY_COUNT = 2.0, 200.0
"""The prior count that is expected of a fidelity without noise, and of one that is all noise."""
_FULL_NEWS = 0.1
"""A fidelity is all news if the one below leaves this share of its variance unexplained."""
_PATIENCE = 8
"""The samples over which the doubt fades that a fidelity has more to tell than it has shown."""
_USUAL_BIAS = 0.1
_RESULTS_SQUARE, _LUCKY_REPEATS = 0.2, 4
"""A mean square from 1/2 that marks wins and losses; and how many may well repeat by luck."""
_SAME = 1e-3
"""Fidelities that differ by less than this are copies."""


class Regression(NamedTuple):
    """Of a fidelity's samples on what the lower fidelities made of the same nodes."""

    slope: float = 1.0
    own_weight: float = 0.0
    significance: float = 0.0
    """The standard errors by which the slope is above 0, without its prior."""
    variance: float = math.inf
    """That of the residuals."""
    unexplained: float = 1.0
    """The share of the samples' variance that the nodes' own lower values leave."""


def regression(moments: Floats) -> Regression:
    if (count := moments[0, 0]) < _LEAST_PAIRS:
        return Regression()
    means = moments[0, 1:] / count
    covariance = moments[1:, 1:] / count - np.outer(means, means)
    if (variance := covariance[_SAMPLE, _SAMPLE]) < _TINY:
        return Regression(unexplained=0.0)
    unexplained = variance - covariance[_SAMPLE] ** 2 / (covariance.diagonal() + _TINY) + _TINY
    own_weight = max(1 - unexplained[_OWN] / unexplained[_SEARCHED], 0.0)
    cheap = np.array([0, 1 - own_weight, own_weight])
    spread, together = cheap @ covariance @ cheap + _TINY, covariance[_SAMPLE] @ cheap
    scatter = max(variance - together**2 / spread, 0) / (count - 2) + _TINY**2
    prior, significance = scatter / _SLOPE_DOUBT**2, together / math.sqrt(scatter * spread)
    slope = min(max((together + prior) / (spread + prior), 0.0), 1.0)
    left = variance - 2 * slope * together + slope**2 * spread
    return Regression(slope, own_weight, significance, left, unexplained[_OWN] / variance)


def news_in(moments: Floats, unexplained: float) -> float:
    """From 1 down to 0, for a fidelity whose samples follow from those of the one below.

    A copy shows at once. Two that differ may still seem to agree, on the few lines first sampled.
    """
    count = moments[0, 0]
    if count >= _LEAST_PAIRS and _SAMPLE_LESS_OWN @ moments @ _SAMPLE_LESS_OWN < count * _SAME**2:
        return 0.0
    return min(max(unexplained / _FULL_NEWS, math.exp(-count / _PATIENCE)), 1.0)


def noise_share(evidence: Evidence, level: int, variance: float) -> float:
    """The share of the residuals' variance that a second sample of the same node would not have.

    Wins and losses often agree by luck. So samples at the ends of the range count as noise, until
    many repeats have agreed.
    """
    repeats, moments = evidence.repeats[level], evidence.moments[level]
    unseen = _USUAL_BIAS**2 * math.exp(-moments[0, 0] / _PATIENCE)
    measured = evidence.noise[level] / max(repeats, 1) / (variance + unseen + _TINY)
    are_results = moments[1, 1] > _RESULTS_SQUARE * moments[0, 0]
    return float(min(max(measured, are_results * _LUCKY_REPEATS / (_LUCKY_REPEATS + repeats)), 1))


def best_prior_count(count: float, errors: Floats, noise: float) -> float:
    """A posterior geometric mean of the candidates, by how well each has foretold the samples."""
    candidates = np.log(PRIOR_COUNTS)
    expected = math.log(EXACT_COUNT) + noise * math.log(_NOISY_COUNT / EXACT_COUNT)
    log_odds = -(count * np.log(errors + _TINY) + (candidates - expected) ** 2) / 2
    odds = np.exp(log_odds - log_odds.max())
    return math.exp(odds @ candidates / odds.sum())
