"""A game as the searches see it, played by its kernel."""

import abc

import numpy as np
import pyspiel

from spiel_bai.adapters.native import is_native
from spiel_bai.compiled.jit import Words
from spiel_bai.compiled.rng import new_stream
from spiel_bai.graph.states import NODE_BYTES
from spiel_bai.kernels.interface import Board, Kernel, Rules, new_rules
from spiel_bai.kernels.registry import functions_of, kernel_for


class Simulator(abc.ABC):
    """Owns the `Rules` of one game, and turns OpenSpiel states into positions for them."""

    rules: Rules
    merges: bool
    move_limit: int
    """The most moves that a fixed-depth expansion may play."""
    typical_rate: float
    """Samples a second, as a first guess."""
    is_compiled = False
    counts_plies = False
    """Set this if a rollout's length is needed. Without it, OpenSpiel has a quicker way."""
    node_bytes: int
    """The memory that a node of a state graph takes."""

    def prepare(self, generator: np.random.Generator, deadline: float) -> None:
        """Begin a search."""
        self.rules.stream[:] = new_stream(generator)

    @abc.abstractmethod
    def enter(self, state: pyspiel.State) -> Words:
        """The position of a new root. Earlier positions may lose their meaning."""

    def stands_for(self, position: Words, state: pyspiel.State) -> bool:
        """Whether a position from an earlier search is this state."""
        return bool((self.enter(state) == position).all())

    def raise_failure(self) -> None:  # noqa: B027
        """Raise whatever went wrong in Python while compiled code ran."""


def covering_kernel(game: pyspiel.Game) -> tuple[Kernel, Board] | None:
    kernel = kernel_for(game.get_type().short_name) if is_native(game) else None
    board = None if kernel is None else kernel.board(game.get_parameters())
    return None if kernel is None or board is None else (kernel, board)


class KernelSimulator(Simulator):
    move_limit = 2_000_000
    typical_rate = 1e6
    is_compiled = True

    def __init__(self, game: pyspiel.Game, kernel: Kernel, board: Board, *, merges: bool) -> None:
        self._board, self.merges = board, merges
        self.node_bytes = NODE_BYTES + 8 * board.width
        self.rules = new_rules(
            functions_of(kernel),
            np.array(board.constants, np.int64),
            width=board.width,
            most_actions=game.num_distinct_actions(),
            has_careful_policy=kernel.has_careful_policy,
        )

    def enter(self, state: pyspiel.State) -> Words:
        return np.array(self._board.read(str(state), state.current_player()), np.int64)
