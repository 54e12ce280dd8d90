"""Intervals for a mean score and a mean return, and the sequential test.

The two games of a pair share an opening, so they are not independent. `pairs[k]` counts the pairs
in which a bot took k half-points.
"""

import functools
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import optimize, special

from spiel_bai.compiled.jit import Floats, compiled, inlined

RISK = 0.05
_PAIR_SCORES = np.linspace(0, 1, 5)
_MARGIN = 1e-12
"""How close a root is sought to a point where a logarithm is infinite."""
_SMALLEST_MEAN = 1e-3
"""A lower end below this share of the estimate is given as 0."""
_FEWEST_NODES, _NODES_PER_ROOT = 32, 4
_ELO_PER_T = 800 / math.log(10)
_UNSEEN = 1e-3
"""The count that is used for an outcome that has not happened, as in fastchess and fishtest."""
_RADII = np.geomspace(1e-6, 0.5, 80)


class Estimate(NamedTuple):
    value: float
    low: float
    high: float


def score_of(pairs: Sequence[int]) -> Estimate:
    """The mean score of independent pairs, with an interval that is valid at all times."""
    return mean_score(_PAIR_SCORES, np.array(pairs, float))


def mean_score(scores: Floats, counts: Floats) -> Estimate:
    """As `score_of`, for any independent scores from 0 to 1, each seen so many times."""
    if not counts.any():
        return Estimate(0.5, 0.0, 1.0)
    mean = float(counts @ scores / counts.sum())
    low, high = _lower_end(scores, counts, mean), 1 - _lower_end(1 - scores, counts, 1 - mean)
    return Estimate(mean, low, high)


def _lower_end(scores: Floats, counts: Floats, estimate: float) -> float:
    """The log wealth is convex in the mean, and at most 0 at the estimate."""

    def surplus(mean: float) -> float:
        return log_wealth(scores, counts, mean) + math.log(RISK)

    if estimate <= _MARGIN or surplus(_MARGIN) <= 0:
        return 0.0
    return float(optimize.brentq(surplus, _MARGIN, min(estimate, 1 - _MARGIN), xtol=1e-9))


def log_wealth(scores: Floats, counts: Floats, mean: float) -> float:
    """What Cover's universal portfolio, with the Jeffreys prior, wins by betting against a mean.

    A bettor who always puts the share b on a win multiplies their wealth by
    b x / mean + (1 - b) (1 - x) / (1 - mean) at a score x. At the true mean that is a martingale,
    and so is its average over b ~ Beta(1/2, 1/2). By Ville's inequality, the average ever reaches
    1 / RISK with chance at most RISK.

    The average is taken by Gauss-Chebyshev quadrature. The integrand's peak narrows with the root
    of the count, so the nodes grow with that root.
    """
    nodes = _FEWEST_NODES + int(_NODES_PER_ROOT * math.sqrt(counts.sum()))
    shares = np.sin((np.arange(nodes)[:, None] + 0.5) * (math.pi / 2 / nodes)) ** 2
    logs = np.log(shares * (scores / mean) + (1 - shares) * ((1 - scores) / (1 - mean))) @ counts
    return float(logs.max() + math.log(np.exp(logs - logs.max()).mean()))


def excess_p_value(residuals: Floats, counts: Floats, least: float) -> float:
    """Gaffke's p-value against a mean of at most 0, for independent residuals of at least `least`.

    One more residual is added, at `least`. The p-value is the chance that their sum is negative
    when each has an exponential weight. For wins and losses that is the exact binomial test. The
    chance is found by Lugannani and Rice's saddlepoint formula. Anything above about 1/2 is
    given as 1/2.
    """
    values, counts = np.append(residuals, least) / -least, np.append(counts, 1.0)
    if counts @ values <= 1e-3 * math.sqrt(counts @ values**2):
        return 0.5
    tilt = optimize.brentq(lambda t: counts @ (values / (1 + t * values)), 0, 1 - _MARGIN)
    signed_root = math.sqrt(2 * counts @ np.log1p(tilt * values))
    standardised = tilt * math.sqrt(counts @ (values / (1 + tilt * values)) ** 2)
    density = math.exp(-(signed_root**2) / 2) / math.sqrt(2 * math.pi)
    return float(special.ndtr(-signed_root) + density * (1 / standardised - 1 / signed_root))


def mean_interval(values: Floats, counts: Floats, least: float, most: float) -> tuple[float, float]:
    """The means that Gaffke's test does not reject, for independent values in this range."""
    shares = np.clip((values - least) / (most - least), 0, 1)
    low, high = _lowest_mean(shares, counts), 1 - _lowest_mean(1 - shares, counts)
    return least + low * (most - least), least + high * (most - least)


def _lowest_mean(shares: Floats, counts: Floats) -> float:
    def surplus(mean: float) -> float:
        return excess_p_value(shares - mean, counts, -mean) - RISK / 2

    estimate = float(counts @ shares / counts.sum())
    if (smallest := _SMALLEST_MEAN * estimate) < _MARGIN or surplus(smallest) >= 0:
        return 0.0
    return float(optimize.brentq(surplus, smallest, estimate, xtol=1e-9))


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
