"""What each fidelity has cost, and whether it is due another sample."""

import ctypes
import time
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from spiel_bai.compiled.interface import ABSENT
from spiel_bai.compiled.jit import Floats, Words, inlined
from spiel_bai.compiled.machine import call_for_int
from spiel_bai.compiled.references import by_reference
from spiel_bai.core.budget import Budget

_CLOCK = ctypes.CFUNCTYPE(ctypes.c_int64)(time.perf_counter_ns)


@by_reference
class Account(NamedTuple):
    most_samples: int
    most_cost: float
    most_seconds: float
    measures: bool
    """Whether the costs are measured, in samples of the cheapest fidelity."""
    clock: int
    """The address of a clock if work is time, and ABSENT if it is plies."""
    # For each fidelity:
    cost: Floats
    samples: Words
    work: Floats


def new_account(
    budget: Budget, levels: int, costs: Sequence[float] | None, *, is_timed: bool
) -> Account:
    clock = ctypes.cast(_CLOCK, ctypes.c_void_p).value if is_timed and not costs else None
    arrays = np.array(costs or [1.0] * levels), np.zeros(levels, np.int64), np.zeros(levels)
    return Account(budget.samples, budget.cost, budget.seconds, not costs, clock or ABSENT, *arrays)


def most_samples_of_each(account: Account) -> Floats:
    """How many samples of each fidelity the caps would allow, if it had them to itself."""
    most: Floats = np.minimum(account.most_cost / account.cost, account.most_samples)
    if account.clock == ABSENT:
        return most
    seconds = (account.work + 1) / np.maximum(account.samples, 1) / 1e9
    return np.minimum(most, account.most_seconds / seconds)


@inlined
def now(account: Account) -> int:
    return call_for_int(account.clock, ()) if account.clock != ABSENT else 0


@inlined
def charge(account: Account, level: int, samples: int, began: int, plies: int) -> None:
    counts, work = account.samples, account.work
    counts[level] += samples
    work[level] += max(now(account) - began if account.clock != ABSENT else plies, 1)
    if level and account.measures:
        account.cost[level] = work[level] / counts[level] / (work[0] / counts[0])


@inlined
def _totals(account: Account) -> tuple[int, float]:
    samples, cost = 0, 0.0
    for level in range(len(account.cost)):
        samples += account.samples[level]
        cost += account.samples[level] * account.cost[level]
    return samples, cost


@inlined
def affordable(account: Account, level: int) -> int:
    """How many more samples of this fidelity the caps allow."""
    samples, cost = _totals(account)
    return int(
        min(account.most_samples - samples, (account.most_cost - cost) / account.cost[level])
    )


@inlined
def is_due(account: Account, level: int, share: float) -> bool:
    """Whether one more sample keeps a fidelity within this share of the cost and the caps."""
    cost = account.cost[level]
    is_behind = cost * (account.samples[level] + 1) <= share * (_totals(account)[1] + cost)
    return bool(is_behind and affordable(account, level) > 0)
