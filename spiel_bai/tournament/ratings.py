"""Elo ratings from all games at once: the Bradley-Terry model, with a draw as half a win.

docs/tournaments.md gives the prior and the intervals in words. Strengths here are in log odds.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy import optimize, special
from scipy.sparse import csgraph

from spiel_bai.compiled.jit import Flags, Floats
from spiel_bai.tournament.rounds import Pairs
from spiel_bai.tournament.statistics import RISK, Estimate

_ELO_PER_LOG_ODDS = 400 / math.log(10)
_INTERVAL_PRIOR = 1e-3
"""The share of the prior used for intervals: it keeps the fit finite, but hardly narrows them."""
_PRIOR_ROUNDS = 1.0
"""The weight, in rounds, of the assumption that all games of a round go the same way."""
_EXTRA_FREEDOM = 2
"""Degrees of freedom beyond the rounds, since that assumption already widens short runs."""
_MOST_STEPS, _LONGEST_STEP, _TOLERANCE = 1_000, 4.0, 1e-9


class _Fit(NamedTuple):
    strengths: Floats
    log_likelihood: float


def ratings(pairs: Pairs, entries: int, anchor: int) -> list[Estimate]:
    """Each entry's Elo above the anchor. NaN where no chain of opponents links the two."""
    points = np.zeros((entries, entries))
    np.add.at(points, (pairs.first, pairs.second), 2 * pairs.score)
    np.add.at(points, (pairs.second, pairs.first), 2 * (1 - pairs.score))
    games = points + points.T
    free = _reached(games, anchor) & (np.arange(entries) != anchor)
    estimates = [Estimate(math.nan, math.nan, math.nan)] * entries
    estimates[anchor] = Estimate(0.0, 0.0, 0.0)
    if not free.any():
        return estimates
    # One drawn game for each bot, shared among its opponents.
    shares = games / np.maximum(games.sum(axis=1, keepdims=True), 1)
    prior = (shares + shares.T) / 4
    strengths = _fit(points + prior, np.zeros(entries), free).strengths
    evidence = points + _INTERVAL_PRIOR * prior
    peak = _fit(evidence, strengths, free)
    drops = _allowed_drops(pairs, games, peak.strengths, free)
    # Nothing caps a bot's rating unless the anchor took points from it, if only by way of others.
    is_bounded = {-1.0: _reached(points.T, anchor), 1.0: _reached(points, anchor)}
    for entry, drop in zip(np.flatnonzero(free).tolist(), drops.tolist(), strict=True):
        value = strengths[entry]
        low, high = (
            _profile_bound(evidence, peak, free, entry, side, drop)
            if is_bounded[side][entry]
            else side * math.inf
            for side in (-1.0, 1.0)
        )
        estimates[entry] = Estimate(
            *(_ELO_PER_LOG_ODDS * float(x) for x in (value, min(low, value), max(high, value)))
        )
    return estimates


def _reached(links: Floats, start: int) -> Flags:
    order = csgraph.breadth_first_order(links, start, return_predecessors=False)
    return np.isin(np.arange(len(links)), order)


def _expected_scores(strengths: Floats) -> Floats:
    return np.asarray(special.expit(strengths[:, None] - strengths))


def _information(games: Floats, expected: Floats, free: Flags) -> Floats:
    variances = games * expected * expected.T
    return np.asarray(np.diag(variances.sum(axis=1)) - variances)[np.ix_(free, free)]


def _log_likelihood(points: Floats, strengths: Floats) -> float:
    return float(np.sum(points * special.log_expit(strengths[:, None] - strengths)))


def _fit(points: Floats, start: Floats, free: Flags) -> _Fit:
    """Newton's method on the free strengths, with each step halved until it gains."""
    fit, games = _Fit(start, _log_likelihood(points, start)), points + points.T
    for _ in range(_MOST_STEPS):
        expected, step = _expected_scores(fit.strengths), np.zeros(len(start))
        gradient = (points * expected.T - points.T * expected).sum(axis=1)[free]
        ridge = _TOLERANCE * np.eye(len(gradient))
        step[free] = np.linalg.solve(_information(games, expected, free) + ridge, gradient)
        if gradient @ step[free] <= _TOLERANCE * (1 + 1e-4 * abs(fit.log_likelihood)):
            return fit
        step /= max(np.abs(step).max() / _LONGEST_STEP, 1)
        while (reached := _log_likelihood(points, fit.strengths + step)) < fit.log_likelihood:
            step /= 2
        fit = _Fit(fit.strengths + step, reached)
    raise ArithmeticError("The fit of the ratings did not converge.")


def _allowed_drops(pairs: Pairs, games: Floats, strengths: Floats, free: Flags) -> Floats:
    """For each free rating, how far the log likelihood may fall within its interval.

    The likelihood takes games to be independent, so the drop is scaled by a design effect: the
    rating's variance from round to round (Liang and Zeger's sandwich), over the model's. Few or
    one-sided rounds say little of that, so it is shrunk towards the worst case.
    """
    entries, rounds = len(games), int(pairs.round.max()) + 1
    expected, influence = _expected_scores(strengths), np.zeros((free.sum(), entries))
    influence[:, free] = np.linalg.inv(_information(games, expected, free))
    variance = influence[:, free].diagonal()

    pairing = pairs.first * entries + pairs.second
    usual = np.bincount(pairing, pairs.score)[pairing] / np.bincount(pairing)[pairing]
    residuals = pairs.by_round(entries, 2 * (pairs.score - usual), 2 * (usual - pairs.score))
    measured = np.sum((residuals @ influence.T) ** 2, axis=0) * rounds / max(rounds - 1, 1)

    deviations = games * np.sqrt(expected * expected.T)
    reach = np.array([np.sum(deviations * np.abs(row[:, None] - row)) / 2 for row in influence])
    worst = np.maximum(reach**2 / rounds, 2 * variance)

    even = np.linalg.inv(_information(games, np.full_like(games, 0.5), free)).diagonal()
    weight = (rounds - 1) * even / variance
    effect = (weight * measured + _PRIOR_ROUNDS * worst) / (weight + _PRIOR_ROUNDS) / variance
    return np.asarray(effect * special.stdtrit(rounds + _EXTRA_FREEDOM, 1 - RISK / 2) ** 2 / 2)


def _profile_bound(
    points: Floats, peak: _Fit, free: Flags, entry: int, side: float, drop: float
) -> float:
    """The strength on one side of the peak at which the best fit of the others is `drop` lower."""
    others, latest = free & (np.arange(len(free)) != entry), peak.strengths.copy()

    def slack(distance: float) -> float:
        latest[entry] = peak.strengths[entry] + side * distance
        latest[:], log_likelihood = _fit(points, latest, others)
        return log_likelihood - peak.log_likelihood + drop

    near, far = 0.0, 0.25
    while slack(far) > 0:
        near, far = far, 2 * far
    return float(peak.strengths[entry] + side * optimize.brentq(slack, near, far, xtol=1e-4))
