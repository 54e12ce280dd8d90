"""Tells when numba compiles, which is the one long wait of a first run."""

import contextlib
from collections.abc import Callable
from typing import Any

from numba.core import event


class _FirstCompilation(event.Listener):  # type: ignore[misc]
    def __init__(self, tell: Callable[[], object]) -> None:
        self._tell, self._is_told = tell, False

    def on_start(self, compilation: Any) -> None:
        if not self._is_told:
            self._is_told = True
            self._tell()

    def on_end(self, compilation: Any) -> None:
        pass


def telling_of_compilation(tell: Callable[[], object]) -> contextlib.AbstractContextManager[None]:
    """`tell` is called once, if any code that runs inside is not in the cache."""
    listening: contextlib.AbstractContextManager[None] = event.install_listener(
        "numba:compile", _FirstCompilation(tell)
    )
    return listening
