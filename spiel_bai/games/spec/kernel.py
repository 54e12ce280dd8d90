"""A game's compiled rules, and the way into them from OpenSpiel.

compiled/interface.py says what the compiled functions must do.
"""

import functools
import importlib
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pyspiel

from spiel_bai.compiled.interface import (
    ABSENT,
    INPUTS,
    LEGAL,
    PLAY,
    ROLLOUT,
    SIMD_ROLLOUTS,
    WEIGH,
    Rules,
)
from spiel_bai.compiled.jit import Floats, Words, exported
from spiel_bai.games.shared.bitboards import word_of

WIDE_CHANCE = 1_000
"""A chance node with more outcomes takes longer to list than to roll out, and few come twice."""
_compile = functools.cache(exported)


class Encoding(NamedTuple):
    """How a kernel holds the game at one set of parameters."""

    constants: list[int]
    width: int
    """Words in a position."""
    enter: Callable[[pyspiel.State], list[int] | None]
    """The position of a live state. It must hold all of the history that the rules look at.

    None for a state that the kernel cannot hold, which OpenSpiel then plays."""
    replays: bool = False
    """Whether `enter` gives only the start, and the state's history is to be played on that."""
    typical_moves: int = 0
    """The usual number of legal moves, if a position with few may lead to many. It sizes graphs."""


def by_replay(constants: list[int], start: list[int], typical_moves: int = 0) -> Encoding:
    """For a game whose states all come from one start."""
    return Encoding(constants, len(start), lambda state: start, True, typical_moves)


class Inputs(NamedTuple):
    """What a learnt value sees of a position. Stored values depend on every bit of it."""

    read: Callable[[Words, Words, Words], int]
    words: int | Callable[[list[int]], int]
    """How many words of inputs are written, which may depend on the constants."""


class Plays(NamedTuple):
    """For a game in which one play may take several actions, or be made by several.

    Bots then search whole plays. A play has an id of the kernel's own, which its `play` takes.
    """

    legal: Callable[[Words, Words, Words, Floats], int]
    """As the kernel's, but in any order, and with one id for each position that can follow."""
    most: int
    actions_in: Callable[[int], tuple[int, ...]]
    """OpenSpiel's actions that make up a play."""


class Kernel(NamedTuple):
    encoding: Callable[[pyspiel.Game], Encoding | None]
    """None for parameters that the kernel does not cover."""
    legal: Callable[[Words, Words, Words, Floats], int]
    play: Callable[[Words, Words, int, Floats], int]
    rollout: Callable[[Words, Words, Words, int, int, Words, Words], float]
    simd_rollouts: Callable[[Words, Words, Words, Floats, int], int] | None = None
    priors: Callable[[Words, Words, Floats], int] | None = None
    has_careful_policy: bool = False
    grows_with_care: bool = True
    """Whether careful rollouts repay their time in a search that grows its graph, too."""
    has_sudden_wins: bool = True
    inputs: Inputs | None = None
    """Without them, a learnt value reads OpenSpiel's tensor."""
    plays: Plays | None = None
    sealing_legal: Callable[[Words, Words, Words, Floats], int] | None = None
    """As `legal`, but SEALED at a chance node of over WIDE_CHANCE outcomes, if the game has any."""
    typical_rate: float = 1e6
    """Samples a second, as a first guess."""

    def search_legal(self, *, seals_wide_chance: bool) -> int | None:
        """The address of a search's `legal`, if that does not list OpenSpiel's actions."""
        sealing = self.sealing_legal if seals_wide_chance else None
        legal = self.plays.legal if self.plays else sealing
        return None if legal is None else int(_compile(legal, LEGAL).address)

    def inputs_address(self) -> int:
        assert self.inputs is not None
        return int(_compile(self.inputs.read, INPUTS).address)

    def rules(self, encoding: Encoding) -> Rules:
        """Compiles the functions, or loads them from the cache."""
        play = _compile(self.play, PLAY).address
        return Rules(
            np.array(encoding.constants, np.int64),
            legal=_compile(self.legal, LEGAL).address,
            play=play,
            peek=play,
            rollout=_compile(self.rollout, ROLLOUT).address,
            simd_rollouts=ABSENT
            if self.simd_rollouts is None
            else _compile(self.simd_rollouts, SIMD_ROLLOUTS).address,
            priors=ABSENT if self.priors is None else _compile(self.priors, WEIGH).address,
            has_careful_policy=self.has_careful_policy,
            has_sudden_wins=self.has_sudden_wins,
        )


def from_grid(marks: str, rows: slice = slice(None)) -> Callable[[pyspiel.State], list[int]]:
    """An `enter` that reads a board of up to 64 cells from the state's text, top row first."""

    def enter(state: pyspiel.State) -> list[int]:
        cells = [c for line in str(state).splitlines()[rows] for c in line if c in f"{marks}.-"]
        pieces = (word_of(i for i, c in enumerate(cells) if c == own) for own in marks)
        return [*pieces, state.current_player()]

    return enter


def load_kernel(module: str) -> Kernel:
    kernel: Kernel = importlib.import_module(module).KERNEL
    return kernel
