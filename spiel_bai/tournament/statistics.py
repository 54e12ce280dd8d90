"""Scores, Elo and the sequential test, all from counts of pairs.

The two games of a pair share an opening, so they are not independent. `pairs[k]` counts the pairs
in which a bot took k half-points.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import optimize

from spiel_bai.compiled.jit import Floats
from spiel_bai.confidence.betting import betting_lower, betting_upper, stakes_for

RISK = 0.05
_PAIR_SCORES = np.linspace(0, 1, 5)
_STAKES = stakes_for(0.002, peak=0.8)
_ELO_PER_T = 800 / math.log(10)
_UNSEEN = 1e-3
"""The count that stands in for an outcome that has not happened, as in fastchess and fishtest."""


class Estimate(NamedTuple):
    value: float
    low: float
    high: float


def score_of(pairs: Sequence[int], risk: float = RISK) -> Estimate:
    """The mean score, with an interval that holds at every look at once."""
    count = float(sum(pairs))
    if not count:
        return Estimate(0.5, 0.0, 1.0)
    total = float(np.dot(pairs, _PAIR_SCORES))
    evidence = (_STAKES, count, total, pairs[2] + (pairs[1] + pairs[3]) / 2, math.log(2 / risk))
    return Estimate(total / count, betting_lower(*evidence), betting_upper(*evidence))


def elo_of(pairs: Sequence[int], risk: float = RISK) -> Estimate:
    """Logistic Elo. A clean sweep gets one more game, drawn, and an infinite far bound."""
    score, margin = score_of(pairs, risk), 0.5 / (2 * sum(pairs) + 1)
    value, low, high = map(_elo, (min(max(score.value, margin), 1 - margin), score.low, score.high))
    return Estimate(value, low, high)


def _elo(score: float) -> float:
    if 0 < score < 1:
        return 400 * math.log10(score / (1 - score))
    return math.inf if score else -math.inf


def log_likelihood_ratio(pairs: Sequence[int], elo0: float, elo1: float) -> float:
    """The generalised log likelihood ratio for normalised Elo `elo1` against `elo0`.

    Van den Bergh, "Comments on Normalized Elo": each hypothesis fixes the pair score's
    (mean - 1/2) / deviation, and gets the likeliest law that has it.
    """
    if not any(pairs):
        return 0.0
    counts = np.maximum(pairs, _UNSEEN)
    laws = [
        _likeliest_law(counts / counts.sum(), math.sqrt(2) * elo / _ELO_PER_T)
        for elo in (elo0, elo1)
    ]
    return float(counts @ np.log(laws[1] / laws[0]))


def _likeliest_law(seen: Floats, t_value: float) -> Floats:
    """Repeatedly makes the constraint linear at the current law, and solves for its multiplier."""
    law = np.full(5, 0.2)
    for _ in range(100):
        mean = law @ _PAIR_SCORES
        deviation = math.sqrt(law @ (_PAIR_SCORES - mean) ** 2)
        spread = (deviation + (_PAIR_SCORES - mean) ** 2 / deviation) / 2
        slack = _PAIR_SCORES - 0.5 - t_value * spread
        if not slack.min() < 0 < slack.max():
            break
        ends = (1 - 1e-13) / -slack.max(), (1 - 1e-13) / -slack.min()
        multiplier = optimize.brentq(_mean_slack, *ends, args=(seen, slack), xtol=1e-15)
        law, previous = seen / (1 + multiplier * slack), law
        law /= law.sum()
        if np.abs(law - previous).max() < 1e-10:
            break
    return law


def _mean_slack(multiplier: float, seen: Floats, slack: Floats) -> float:
    return float(seen @ (slack / (1 + multiplier * slack)))


def wald_bound(error: float) -> float:
    """The test ends once the ratio is this far from 0."""
    return math.log((1 - error) / error)
