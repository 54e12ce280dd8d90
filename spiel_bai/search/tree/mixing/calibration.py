"""How far to believe each costly fidelity, and how much to spend on it, by its samples so far.

No theorem covers these rules. Their constants were chosen on solved positions and in matches.
"""

import math

from spiel_bai.compiled.jit import Flags, Floats
from spiel_bai.search.tree.mixing.inference import (
    EXACT_COUNT,
    best_prior_count,
    news_in,
    noise_share,
    regression,
)
from spiel_bai.search.tree.mixing.residuals import Residuals

_TINY = 1e-9
_LEAST_SAMPLES_A_MOVE = 3
"""A fidelity that the budget buys less of than this could hardly choose a move alone."""
_SUBTREES = 8
"""About how many subtrees in contention share a fidelity's samples."""
_CHEAP_WORTH, _MOST_WORTH = 0.08, 1 / 3
"""Cost is shared out by worth: that of the lower fidelities, and at most that of a higher one."""
_CLEAR_RATIO, _STEEPNESS = 9, 4
"""Cheap rollouts are as noisy as costly ones, so they need to be this much cheaper to earn all."""
_DOUBTED, _BELIEVED = 0.5, 2.0
"""The significance below which the lower fidelities earn nothing, and above which they earn all."""
_LEAST_SHARE = 0.005
"""A fidelity that has told nothing new still gets this much, in case it does later."""
_PAIRS_TO_DROP, _SHARE_TO_DROP = 32, 0.02
"""The cheapest fidelity is dropped if after so many pairs it has earned less than this."""
_REPEATED_SHARE, _MOST_REPEATS = 0.1, 32
"""The share of a noisy fidelity's samples that repeat one, to measure that noise; and a cap."""


def calibrate(
    residuals: Residuals, is_rollout: Flags, costs: Floats, samples_a_move: Floats
) -> None:
    """Renew the fit. `samples_a_move` is what the whole budget would buy of each fidelity.

    A rollout is known to be mostly noise, so it is not tested for that.
    """
    fit, evidence = residuals.fit, residuals.evidence
    fit.share[0] = 1
    for level in range(1, len(is_rollout)):
        count, line = evidence.moments[level, 0, 0], regression(evidence.moments[level])
        noise, news = 1.0, 1.0
        if not is_rollout[level]:
            noise = noise_share(evidence, level, line.variance)
            news = news_in(evidence.moments[level], line.unexplained)
            more = _REPEATED_SHARE * count * (noise > 0)
            fit.wanted_repeats[level] = min(math.log(count + 1) - 1 + more, _MOST_REPEATS)
        prior_count = best_prior_count(count, evidence.errors[level], noise)
        coverage = min(samples_a_move[level] / _LEAST_SAMPLES_A_MOVE, 1.0) ** 2
        # The lower fidelities must earn their share, unless this one could not do without them.
        shown = (line.significance - _DOUBTED) / (_BELIEVED - _DOUBTED)
        earned = min(max(shown, noise, 1 - news, 1 - coverage), 1.0) * line.slope**2
        if is_rollout[level - 1]:
            earned *= min(costs[level] / costs[level - 1] / _CLEAR_RATIO, 1.0) ** _STEEPNESS
        weight = fit.trust[level] * coverage
        share = _share(weight * news, count, prior_count, earned)
        share = max(share, _LEAST_SHARE) if fit.trust[level] else 0.0
        fit.share[:level] *= 1 - share
        fit.share[level], fit.slope[level] = share, line.slope
        fit.first_share[level] = _share(weight, count, prior_count, earned)
        fit.own_weight[level] = line.own_weight
        # Where the cheap values tell little, there is little to shrink towards.
        fit.prior_count[level] = max(prior_count * line.slope**2, min(prior_count, EXACT_COUNT))
        if level == 1 and count >= _PAIRS_TO_DROP and fit.share[0] < _SHARE_TO_DROP:
            fit.share[0] = 0


def _share(weight: float, count: float, prior_count: float, earned: float) -> float:
    """A fidelity is worth paying for as far as its samples are believed.

    `earned` is the part of their worth that the lower fidelities have earned.
    """
    each = 1 + count / _SUBTREES
    worth = weight * min(each / (each + prior_count), _MOST_WORTH)
    return worth / (worth + _CHEAP_WORTH * earned + _TINY)
