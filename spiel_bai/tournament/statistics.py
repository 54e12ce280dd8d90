"""Scores and the sequential test.

The two games of a pair share an opening, so they are not independent. `pairs[k]` counts the pairs
in which a bot took k half-points.
"""

import functools
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import optimize

from spiel_bai.compiled.jit import Floats, compiled, inlined
from spiel_bai.confidence.betting import one_stake_interval, stakes_for

RISK = 0.05
_PAIR_SCORES = np.linspace(0, 1, 5)
_STAKES = stakes_for(0.002, peak=0.8, spread=2, decay=1)
_ELO_PER_T = 800 / math.log(10)
_UNSEEN = 1e-3
"""The count that stands in for an outcome that has not happened, as in fastchess and fishtest."""
_RADII = np.geomspace(1e-6, 0.5, 80)


class Estimate(NamedTuple):
    value: float
    low: float
    high: float


def score_of(pairs: Sequence[int]) -> Estimate:
    """The mean score of independent pairs, with an interval that holds at every look at once."""
    return mean_score(_PAIR_SCORES, np.array(pairs, float))


def mean_score(scores: Floats, counts: Floats) -> Estimate:
    """As `score_of`, for any independent scores from 0 to 1, each seen so many times."""
    count, total = float(counts.sum()), float(counts @ scores)
    if not count:
        return Estimate(0.5, 0.0, 1.0)
    draws = float(counts @ (1 - np.abs(2 * scores - 1)))
    levels = (math.log(2 / RISK),) * 2
    return Estimate(total / count, *one_stake_interval(_STAKES, count, total, draws, levels))


def log_likelihood_ratio(pairs: Sequence[int], elo0: float, elo1: float) -> float:
    """The generalised log likelihood ratio for normalised Elo `elo1` against `elo0`.

    Van den Bergh, "Comments on Normalized Elo": each hypothesis fixes the pair score's
    (mean - 1/2) / deviation, and gets the likeliest distribution that has it.
    """
    if not any(pairs):
        return 0.0
    counts = np.maximum(pairs, _UNSEEN)
    null, other = (_misfit(counts, math.sqrt(2) * elo / _ELO_PER_T) for elo in (elo0, elo1))
    return null - other


def _misfit(counts: Floats, t_value: float) -> float:
    """The log likelihood that is lost by fitting the counts with this t-value, rather than freely.

    With y = score - 1/2, such a distribution has E y = ratio * sqrt(E y^2). That root is the
    minimum over r of (r + E y^2 / r) / 2, so the constraint is the envelope of linear ones, one for
    each radius r. A distribution with a lower t-value than was seen must meet them all, and one
    with a higher t-value only one. The second case can have several local optima, so all of them
    are compared.
    """
    if t_value < 0:
        return _misfit(counts[::-1].copy(), -t_value)
    leads, ratio = _PAIR_SCORES - 0.5, t_value / math.hypot(1, t_value)
    seen_radius = math.sqrt(counts @ leads**2 / counts.sum())
    sign = 1.0 if counts @ leads / counts.sum() < ratio * seen_radius else -1.0

    cost = functools.partial(_cost_at, counts, leads, np.empty(len(leads)), ratio, sign)
    radii = np.union1d(_RADII, [seen_radius])
    costs = np.array([cost(radius) for radius in radii.tolist()])
    padded, best = np.pad(costs, 1, constant_values=math.inf), costs.min()
    for dip in np.flatnonzero(
        (costs < padded[:-2]) & (costs <= padded[2:]) & (costs != 0)
    ).tolist():
        ends = radii[max(dip - 1, 0)], radii[min(dip + 1, len(radii) - 1)]
        with np.errstate(invalid="ignore"):
            found = optimize.minimize_scalar(cost, bounds=ends, options={"xatol": 1e-7 * ends[0]})
        if not found.success:
            raise ArithmeticError(f"The sequential test's fit failed on the pairs {counts}.")
        best = min(best, found.fun)
    return float(sign * best)


@compiled
def _cost_at(
    counts: Floats, leads: Floats, gains: Floats, ratio: float, sign: float, radius: float
) -> float:
    """The misfit under one radius's linear constraint, signed so that it is to be minimised."""
    for outcome, lead in enumerate(leads):
        gains[outcome] = sign * (lead - ratio * (radius + lead**2 / radius) / 2)
    return sign * _linear_misfit(counts, gains)


@inlined
def _linear_misfit(counts: Floats, gains: Floats) -> float:
    """The misfit under a mean gain of at least 0, by the dual problem of empirical likelihood."""
    most = mean = 0.0
    for outcome in range(len(counts)):
        most, mean = max(most, gains[outcome]), mean + counts[outcome] * gains[outcome]
    if mean >= 0 or most == 0:
        return 0.0 if mean >= 0 else math.inf
    low, high = 0.0, 1 / most
    for _ in range(52):  # Bisection, to the last bit of a float.
        middle, slope = (low + high) / 2, 0.0
        for outcome in range(len(counts)):
            slope -= counts[outcome] * gains[outcome] / (1 - middle * gains[outcome])
        low, high = (middle, high) if slope > 0 else (low, middle)
    misfit = 0.0
    for outcome in range(len(counts)):
        misfit += counts[outcome] * math.log1p(-low * gains[outcome])
    return misfit


def wald_bound(error: float) -> float:
    """The test ends once the ratio is this far from 0."""
    return math.log((1 - error) / error)
