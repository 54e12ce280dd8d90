"""A game's compiled rules, and the way into them from OpenSpiel.

kernels/interface.py says what the compiled functions must do.
"""

import functools
import importlib
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import pyspiel

from spiel_bai.compiled.jit import Floats, Words, exported
from spiel_bai.kernels.bitboards import word_of
from spiel_bai.kernels.interface import LEGAL, PLAY, ROLLOUT, Rules


class Encoding(NamedTuple):
    """How a kernel holds the game at one set of parameters."""

    constants: list[int]
    width: int
    """Words in a position."""
    enter: Callable[[pyspiel.State], list[int]]
    """The position of a live state. It must hold all of the history that the rules look at."""


class Kernel(NamedTuple):
    encoding: Callable[[pyspiel.Game], Encoding | None]
    """None for parameters that the kernel does not cover."""
    legal: Callable[[Words, Words, Words, Floats], int]
    play: Callable[[Words, Words, int, Floats], int]
    rollout: Callable[[Words, Words, Words, int, int, Words, Words], float]
    has_careful_policy: bool = False

    def rules(self, encoding: Encoding) -> Rules:
        """Compiles the functions, or loads them from the cache."""
        legal, play, rollout = (function.address for function in _compile(self))
        return Rules(
            np.array(encoding.constants, np.int64),
            legal=legal,
            play=play,
            peek=play,
            rollout=rollout,
            has_careful_policy=self.has_careful_policy,
        )


def from_grid(marks: str, rows: slice = slice(None)) -> Callable[[pyspiel.State], list[int]]:
    """Enters a game of up to 64 cells whose rules read only the board, top row first."""

    def enter(state: pyspiel.State) -> list[int]:
        cells = [c for line in str(state).splitlines()[rows] for c in line if c in f"{marks}.-"]
        pieces = (word_of(i for i, c in enumerate(cells) if c == own) for own in marks)
        return [*pieces, state.current_player()]

    return enter


def load_kernel(module: str) -> Kernel:
    kernel: Kernel = importlib.import_module(module).KERNEL
    return kernel


@functools.cache
def _compile(kernel: Kernel) -> tuple[Any, ...]:
    return (
        exported(kernel.legal, LEGAL),
        exported(kernel.play, PLAY),
        exported(kernel.rollout, ROLLOUT),
    )
