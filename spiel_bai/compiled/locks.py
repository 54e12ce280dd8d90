"""What threads need to share arrays in compiled code: a spin lock, and memory barriers."""

from collections.abc import Callable
from typing import Any

from numba import types
from numba.extending import intrinsic

from spiel_bai.compiled.jit import Words, inlined


def _exchange(typing: Any, words: Any, value: Any) -> Any:
    """Write the first word, and return what it was, as one step."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        first = context.make_array(words)(context, builder, args[0]).data
        return builder.atomic_rmw("xchg", first, args[1], "acq_rel")

    return types.int64(words, types.int64), emit


def _barrier(ordering: str) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        builder.fence(ordering)
        return context.get_dummy_value()

    return intrinsic(lambda typing: (types.none(), emit))


_exchanged: Callable[[Words, int], int] = intrinsic(_exchange)
finish_writes: Callable[[], None] = _barrier("release")
"""Before the write that tells other threads of new data."""
begin_reads: Callable[[], None] = _barrier("acquire")
"""After the read that told of it."""


@inlined
def acquire(lock: Words) -> None:
    while _exchanged(lock, 1):
        pass


@inlined
def release(lock: Words) -> None:
    _exchanged(lock, 0)
