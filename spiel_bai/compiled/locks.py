"""What threads need to share arrays in compiled code: spin locks, and memory barriers."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numba import types
from numba.extending import intrinsic

from spiel_bai.compiled.jit import Codes, Words, inlined

_CACHE_LINE_WORDS = 16
"""128 bytes, which covers a cache line on any common processor."""


def lone_words(count: int) -> Words:
    """Zeros that share no cache line with other data, which another thread might write."""
    return np.zeros(count + 2 * _CACHE_LINE_WORDS, np.int64)[_CACHE_LINE_WORDS:-_CACHE_LINE_WORDS]


def _exchange(typing: Any, locks: Any, index: Any, value: Any) -> Any:
    """Write one entry, and return what it was, as one step."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        entry = builder.gep(context.make_array(locks)(context, builder, args[0]).data, [args[1]])
        return builder.atomic_rmw("xchg", entry, args[2], "acq_rel")

    return types.int8(locks, types.int64, types.int8), emit


def _barrier(ordering: str) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        builder.fence(ordering)
        return context.get_dummy_value()

    return intrinsic(lambda typing: (types.none(), emit))


_exchanged: Callable[[Codes, int, int], int] = intrinsic(_exchange)
finish_writes: Callable[[], None] = _barrier("release")
"""A release fence. Call it before the write that tells other threads of new data."""
begin_reads: Callable[[], None] = _barrier("acquire")
"""An acquire fence. Call it after the read that tells of new data, and before reading that data."""


@inlined
def acquire(locks: Codes, index: int) -> None:
    while _exchanged(locks, index, 1):
        pass


@inlined
def release(locks: Codes, index: int) -> None:
    finish_writes()
    locks[index] = 0
