"""Confidence bounds from betting against a mean. They hold at all times, for any law on [0, 1].

For a stake b > 0, the product of (1 + b x) / (1 + b mean) over a leaf's samples x is a martingale.
docs/guarantee.md builds the stopping rule of `lucb` on a mixture of these.
"""

import math
from typing import NamedTuple

import numpy as np

from spiel_bai.compiled.jit import Floats, compiled

_BOLDEST = 3.2
_MOST_STAKES = 14


class Stakes(NamedTuple):
    """A mixture over stakes b."""

    inverse: Floats
    """1 / b."""
    win: Floats
    """log(1 + b)."""
    draw_bonus: Floats
    """What a sample of 1/2 gains over half a win and half a loss: log(1 + b/2) - log(1 + b)/2."""
    price: Floats
    """Minus the log of the stake's weight."""


def stakes_for(epsilon: float, peak: float = 0.2) -> Stakes:
    """Stakes for telling means apart down to `epsilon`.

    A gap g is best shown by log(1 + b) near g / variance. So that halves from stake to stake, and
    the weights peak where the hardest gaps are expected: at 4 epsilon, and no lower than `peak`.
    """
    win = _BOLDEST / 2.0 ** np.arange(_MOST_STAKES)
    win = win[win >= epsilon]
    weight = 1 / (1 + (np.log2(win / max(4 * epsilon, peak)) / 2) ** 2)
    stake = np.expm1(win)
    return Stakes(1 / stake, win, np.log1p(stake / 2) - win / 2, -np.log(weight / weight.sum()))


@compiled
def draw_share(sample: float) -> float:
    """How much of a sample counts as a draw. By concavity, this never overstates its gain."""
    return 1 - abs(2 * sample - 1)


@compiled
def betting_lower(stakes: Stakes, count: float, total: float, draws: float, level: float) -> float:
    """The greatest mean against which some stake's weighted wealth has reached exp(level)."""
    bound = 0.0
    for index in range(len(stakes.win)):
        log_wealth = total * stakes.win[index] + draws * stakes.draw_bonus[index]
        surplus = log_wealth - stakes.price[index] - level
        if surplus > 0:
            bound = max(bound, (math.exp(surplus / count) - 1) * stakes.inverse[index])
    return min(bound, total / count)


@compiled
def betting_upper(stakes: Stakes, count: float, total: float, draws: float, level: float) -> float:
    return 1 - betting_lower(stakes, count, count - total, draws, level)
