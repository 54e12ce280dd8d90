"""A game spec: all that this package knows of one game. Every part is optional."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass

import numpy as np
import pyspiel
from numpy.typing import NDArray

from spiel_bai.games.spec.board import Board
from spiel_bai.games.spec.finish import Finish
from spiel_bai.games.spec.notation import Notation
from spiel_bai.games.spec.protocols import GTPDialect, UCIDialect
from spiel_bai.games.spec.setups import Setup

Key = Callable[[pyspiel.State], Hashable]
Tensor = NDArray[np.float32]


def in_pairs(*values: float) -> tuple[float, ...]:
    """For planes that show each kind of piece first for player 1, and then for player 0."""
    return tuple(sign * value for value in values for sign in (-1, 1))


def loss_shared(game: pyspiel.Game) -> tuple[float, float]:
    """The range of returns where one player wins 1, and the others share the loss."""
    return -1 / max(game.num_players() - 1, 1), 1.0


@dataclass(frozen=True, kw_only=True)
class GameSpec:
    kernel: str | None = None
    """The module that has its `KERNEL`, imported on first use. Without one, OpenSpiel plays it."""
    key: Key | None = None
    """Equal only for states with equal futures: see `keys`. Without one, nothing is merged."""
    suits_amaf: bool | None = None
    """True if the winner follows from who made which moves, in whatever order. False if a few
    action numbers recur with new meanings, which misleads AMAF. Otherwise `bai` measures it."""
    rollout_share: float = 0.3
    """With a kernel and a learnt value, the share of a leaf's value that comes from a rollout. At
    1, `bai` uses the learnt value only for the priors of moves."""
    horizon: int = 4
    """The moves after which a guided rollout ends, unless the user says otherwise."""
    is_rolled_out: bool = False
    """Whether its players compare plays by rollouts. `analyze` then does too, in their terms."""
    remark: Callable[[pyspiel.Game], str | None] = lambda game: None
    """What to tell those who know the game, about how OpenSpiel's differs."""
    planes: Callable[[pyspiel.State, Tensor], Tensor] | None = None
    """From a state and player 0's flat tensor, to what a learnt value reads in its place."""
    piece_values: tuple[float, ...] = ()
    """For the tensor's first planes, what a piece there is worth to player 0, in chess pawns."""
    notation: Notation = Notation()
    board: Callable[[pyspiel.State], Board | None] = lambda state: None
    """Without one, OpenSpiel's text is shown."""
    finish: Finish | None = None
    """Why a game has ended, and its winning line. Without one, the returns are told."""
    setup: Setup | None = None
    """How a start position is read. Without one, a position is given only by its moves."""
    utility_range: Callable[[pyspiel.Game], tuple[float, float]] | None = None
    """The least and greatest return, where OpenSpiel declares another range."""
    dead_end: Callable[[pyspiel.Game], Callable[[pyspiel.State], bool] | None] = lambda game: None
    """A test for a state whose only move would crash or hang OpenSpiel, if the game has any.
    Such a state counts as having no move, and the game as cut short."""
    refusal: Callable[[pyspiel.Game], str | None] = lambda game: None
    """Why the game cannot be played with these parameters, and how to fix them."""
    gtp: GTPDialect | None = None
    """The game in GTP's terms. Without one, the `gtp` bot refuses the game."""
    uci: UCIDialect | None = None
    """The game in UCI's terms. Without one, the `uci` bot refuses the game."""
