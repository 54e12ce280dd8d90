"""The kernel for games without one: it passes each call to Python through a mailbox.

A position is one word, a handle that only Python understands. The constants are the mailbox.
"""

import functools
import math
from typing import Any

import numpy as np

from spiel_bai.compiled.callback import FAILED, Callback
from spiel_bai.compiled.jit import Floats, Words, exported, inlined
from spiel_bai.compiled.machine import call_for_int, float_of_bits
from spiel_bai.kernels.interface import (
    LEGAL,
    PLAY,
    ROLLOUT,
    TRACED,
    Functions,
    last_marked_action,
    mark,
    new_trace,
)

# The words of the mailbox. From ITEMS on lies a list: actions, and after them any probabilities.
# The actions of a traced rollout belong to the players in turn, and a turn not taken is negative.
ADDRESS, HANDLE, ARGUMENT, VALUE, POOL, FIRST_MOVER, LAST_ACTION, ITEMS = range(8)

# Requests.
LIST, APPLY, PEEK, SAMPLE = range(4)


@inlined
def _ask(mailbox: Words, request: int, position: Words, argument: int) -> int:
    mailbox[HANDLE] = position[0]
    mailbox[ARGUMENT] = argument
    return call_for_int(mailbox[ADDRESS], (request,))


@inlined
def _move(mailbox: Words, request: int, position: Words, action: int, outcome: Floats) -> int:
    mover = _ask(mailbox, request, position, action)
    position[0] = mailbox[HANDLE]
    outcome[0] = float_of_bits(mailbox[VALUE])
    return mover


def _legal(mailbox: Words, position: Words, actions: Words, chances: Floats) -> int:
    count = _ask(mailbox, LIST, position, 0)
    for index in range(count):
        actions[index] = mailbox[ITEMS + index]
        chances[index] = float_of_bits(mailbox[ITEMS + count + index])
    return count


def _play(mailbox: Words, position: Words, action: int, outcome: Floats) -> int:
    return _move(mailbox, APPLY, position, action, outcome)


def _peek(mailbox: Words, position: Words, action: int, outcome: Floats) -> int:
    return _move(mailbox, PEEK, position, action, outcome)


def _rollout(mailbox: Words, position: Words, stream: Words, policy: int, trace: Words) -> float:
    mailbox[POOL] = trace[0]
    plies = _ask(mailbox, SAMPLE, position, policy)
    if plies == FAILED:
        return math.nan
    trace[0] += plies
    for index in range(plies if policy == TRACED else 0):
        if mailbox[ITEMS + index] >= 0:
            mark(
                trace,
                (mailbox[FIRST_MOVER] + index) & 1,
                mailbox[ITEMS + index] & mailbox[LAST_ACTION],
            )
    return float_of_bits(mailbox[VALUE])


@functools.cache
def _compile() -> tuple[Any, ...]:
    return (
        exported(_legal, LEGAL),
        exported(_play, PLAY),
        exported(_peek, PLAY),
        exported(_rollout, ROLLOUT),
    )


def new_mailbox(callback: Callback, most_actions: int) -> Words:
    mailbox = np.zeros(ITEMS + 2 * most_actions, np.int64)
    mailbox[ADDRESS], mailbox[LAST_ACTION] = (
        callback.address,
        last_marked_action(new_trace(most_actions)),
    )
    return mailbox


def views_of(mailbox: Words) -> tuple[Any, Any]:
    """As integers and as floats. Memory views take single items much faster than arrays."""
    return mailbox.data, mailbox.view(np.float64).data


def relay_functions() -> Functions:
    return Functions(*(function.address for function in _compile()))
