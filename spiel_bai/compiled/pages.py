"""Arrays with room to grow, which cost time and memory only as far as they are used."""

import contextlib
import math
import mmap
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

_FEWEST_BYTES = 1 << 16
_BYTES_IN_SMALL_PAGES = 1 << 23
"""Huge pages speed up a long search, but the first write to one can take milliseconds."""


def lazy_zeros(shape: tuple[int, ...], dtype: DTypeLike = float) -> NDArray[Any]:
    """An array of zeros whose pages are cleared only when they are first used.

    `np.zeros` clears at once any memory that it reuses, which can take longer than a short search.
    """
    size = math.prod(shape) * np.dtype(dtype).itemsize
    if size < _FEWEST_BYTES:
        return np.zeros(shape, dtype)
    try:
        pages = mmap.mmap(-1, size, access=mmap.ACCESS_COPY)
    except (OSError, OverflowError) as error:
        raise MemoryError(f"Unable to allocate {size:,} bytes") from error
    if size > _BYTES_IN_SMALL_PAGES and hasattr(mmap, "MADV_HUGEPAGE"):
        with contextlib.suppress(OSError):
            pages.madvise(mmap.MADV_HUGEPAGE, _BYTES_IN_SMALL_PAGES)
    return np.frombuffer(pages, dtype).reshape(shape)
