"""How far to believe each costly fidelity, and how much to spend on it, by its samples so far.

No theorem covers these rules. Their constants were chosen on solved positions and in matches.
"""

import math
from typing import NamedTuple

import numpy as np

from spiel_bai.compiled.jit import Flags, Floats
from spiel_bai.search.tree.mixing.residuals import PRIOR_COUNTS, Evidence, Residuals

_SAMPLE, _SEARCHED, _OWN = range(3)
_TINY = 1e-9
_LEAST_PAIRS = 4
"""Fewer than this say nothing of a correlation."""
_SLOPE_DOUBT = 0.5
"""The standard deviation of the slope's prior, whose mean is 1."""
_EXACT_COUNT, _NOISY_COUNT = 2.0, 200.0
"""The prior count that is expected of a fidelity without noise, and of one that is all noise."""
_LEAST_SAMPLES_A_MOVE = 3
"""A fidelity that the budget buys less of than this could hardly choose a move alone."""
_SUBTREES = 8
"""About how many subtrees in contention share a fidelity's samples."""
_CHEAP_WORTH, _MOST_WORTH = 0.08, 1 / 3
"""Cost is shared out by worth: that of the lower fidelities, and at most that of a higher one."""
_FULL_NEWS = 0.1
"""A fidelity is all news if the one below leaves this share of its variance unexplained."""
_PATIENCE = 8
"""The samples over which the doubt fades that a fidelity has more to tell than it has shown."""
_USUAL_BIAS = 0.1
_SAME = 1e-3
_CLEAR_RATIO = 9
"""Cheap rollouts are as noisy as costly ones, so they need to be this much cheaper to earn all."""
_DOUBTED, _BELIEVED = 0.5, 2.0
"""The significance below which the lower fidelities earn nothing, and above which they earn all."""
_LEAST_SHARE = 0.005
"""A fidelity that has told nothing new still gets this much, in case it does later."""
_PAIRS_TO_DROP, _SHARE_TO_DROP = 32, 0.02
"""The cheapest fidelity is dropped if after so many pairs it has earned less than this."""
_REPEATED_SHARE, _MOST_REPEATS = 0.1, 32


class _Regression(NamedTuple):
    """Of a fidelity's samples on what the lower fidelities made of the same nodes."""

    slope: float = 1.0
    own_weight: float = 0.0
    significance: float = 0.0
    """The standard errors by which the slope is above 0, without its prior."""
    variance: float = math.inf
    """That of the residuals."""
    unexplained: float = 1.0
    """The share of the samples' variance that the nodes' own lower values leave."""


def calibrate(
    residuals: Residuals, is_rollout: Flags, costs: Floats, samples_a_move: Floats
) -> None:
    """Renew the fit. `samples_a_move` is what the whole budget would buy of each fidelity.

    A rollout is known to be mostly noise, so it is not tested for that.
    """
    fit, evidence = residuals.fit, residuals.evidence
    fit.share[0] = 1
    for level in range(1, len(is_rollout)):
        count, line = evidence.moments[level, 0, 0], _regression(evidence.moments[level])
        noise, news = 1.0, 1.0
        if not is_rollout[level]:
            noise = _noise_share(evidence, level, line.variance)
            news = _news(evidence.moments[level], line.unexplained)
            more = _REPEATED_SHARE * count * (noise > 0)
            fit.repeats[level] = min(math.log(count + 1) - 1 + more, _MOST_REPEATS)
        prior_count = _prior_count(count, evidence.errors[level], noise)
        reach = min(samples_a_move[level] / _LEAST_SAMPLES_A_MOVE, 1.0) ** 2
        # The lower fidelities must earn their share, unless this one could not do without them.
        shown = (line.significance - _DOUBTED) / (_BELIEVED - _DOUBTED)
        earned = min(max(shown, noise, 1 - news, 1 - reach), 1.0) * line.slope**2
        if is_rollout[level - 1]:
            earned *= min(costs[level] / costs[level - 1] / _CLEAR_RATIO, 1.0) ** 4
        weight = fit.trust[level] * reach
        share = _share(weight * news, count, prior_count, earned)
        share = max(share, _LEAST_SHARE) if fit.trust[level] else 0.0
        fit.share[:level] *= 1 - share
        fit.share[level], fit.slope[level] = share, line.slope
        fit.first_share[level] = _share(weight, count, prior_count, earned)
        fit.own_weight[level] = line.own_weight
        # Where the cheap values tell little, there is little to shrink towards.
        fit.prior_count[level] = max(prior_count * line.slope**2, min(prior_count, _EXACT_COUNT))
        if level == 1 and count >= _PAIRS_TO_DROP and fit.share[0] < _SHARE_TO_DROP:
            fit.share[0] = 0


def _share(weight: float, count: float, prior_count: float, earned: float) -> float:
    """A fidelity is worth paying for as far as its samples are believed.

    `earned` is the part of their worth that the lower fidelities have earned.
    """
    each = 1 + count / _SUBTREES
    worth = weight * min(each / (each + prior_count), _MOST_WORTH)
    return worth / (worth + _CHEAP_WORTH * earned + _TINY)


def _regression(moments: Floats) -> _Regression:
    if (count := moments[0, 0]) < _LEAST_PAIRS:
        return _Regression()
    means = moments[0, 1:] / count
    covariance = moments[1:, 1:] / count - np.outer(means, means)
    if (variance := covariance[_SAMPLE, _SAMPLE]) < _TINY:
        return _Regression(unexplained=0.0)
    unexplained = variance - covariance[_SAMPLE] ** 2 / (covariance.diagonal() + _TINY) + _TINY
    own_weight = max(1 - unexplained[_OWN] / unexplained[_SEARCHED], 0.0)
    low = np.array([0, 1 - own_weight, own_weight])
    spread, together = low @ covariance @ low + _TINY, covariance[_SAMPLE] @ low
    scatter = max(variance - together**2 / spread, 0) / (count - 2) + _TINY**2
    prior, significance = scatter / _SLOPE_DOUBT**2, together / math.sqrt(scatter * spread)
    slope = min(max((together + prior) / (spread + prior), 0.0), 1.0)
    left = variance - 2 * slope * together + slope**2 * spread
    return _Regression(slope, own_weight, significance, left, unexplained[_OWN] / variance)


def _news(moments: Floats, unexplained: float) -> float:
    """From 1 down to 0, for a fidelity whose samples follow from those of the one below.

    A copy shows at once. Two that differ may still seem to agree, on the few lines first sampled.
    """
    count, gap = moments[0, 0], np.array([0, 1, 0, -1])
    if count >= _LEAST_PAIRS and gap @ moments @ gap < count * _SAME**2:
        return 0.0
    return min(max(unexplained / _FULL_NEWS, math.exp(-count / _PATIENCE)), 1.0)


def _noise_share(evidence: Evidence, level: int, variance: float) -> float:
    """The share of the residuals' variance that a second sample of the same node would not have.

    Wins and losses often agree by luck. So samples at the ends of the range count as noise, until
    many repeats have agreed.
    """
    repeats, moments = evidence.repeats[level], evidence.moments[level]
    unseen = _USUAL_BIAS**2 * math.exp(-moments[0, 0] / _PATIENCE)
    measured = evidence.noise[level] / max(repeats, 1) / (variance + unseen + _TINY)
    are_results = moments[1, 1] > 0.2 * moments[0, 0]
    return float(min(max(measured, are_results * 4 / (4 + repeats)), 1))


def _prior_count(count: float, errors: Floats, noise_share: float) -> float:
    """A posterior geometric mean of the candidates, by how well each has foretold the samples."""
    candidates = np.log(PRIOR_COUNTS)
    expected = math.log(_EXACT_COUNT) + noise_share * math.log(_NOISY_COUNT / _EXACT_COUNT)
    log_odds = -(count * np.log(errors + _TINY) + (candidates - expected) ** 2) / 2
    odds = np.exp(log_odds - log_odds.max())
    return math.exp(odds @ candidates / odds.sum())
