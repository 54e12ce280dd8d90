"""Calls of compiled code that Python makes in a tight loop."""

from collections.abc import Callable
from typing import Any

import numba


def direct(function: Any) -> Callable[..., Any]:
    """The function, for arguments that always have the types of its first call's.

    numba finds the type of a named tuple anew at each call, which takes longer than most calls do.
    """
    entries: list[Callable[..., Any]] = []

    def call(*arguments: Any) -> Any:
        if not entries:
            entries.append(function.compile(tuple(map(numba.typeof, arguments))))
        return entries[0](*arguments)

    return call
