"""The papers' exploration rates beta."""

import math
from typing import NamedTuple

from spiel_bai.compiled.jit import compiled


class Rate(NamedTuple):
    """beta(t) = constant + per_log * log t + per_log_log * log log(e t)."""

    constant: float
    per_log: float = 0.0
    per_log_log: float = 0.0


@compiled
def beta(rate: Rate, time: float) -> float:
    log_time = math.log(time)
    return rate.constant + rate.per_log * log_time + rate.per_log_log * math.log1p(log_time)


def experimental_rate(delta: float) -> Rate:
    """log((log t + 1) / delta), from the experiments of Garivier, Kaufmann and Koolen. Unproved."""
    return Rate(-math.log(delta), per_log_log=1.0)
