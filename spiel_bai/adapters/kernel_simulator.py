"""A game as the searches see it, played by its kernel."""

import contextlib

import numpy as np
import pyspiel

from spiel_bai.adapters.simulator import Capabilities, Simulator
from spiel_bai.compiled.jit import Words, compiled
from spiel_bai.games.kernel import Encoding, Kernel, load_kernel
from spiel_bai.games.registry import home_of
from spiel_bai.graph.states import NODE_BYTES
from spiel_bai.kernels.interface import (
    TERMINAL,
    Workspace,
    list_actions,
    new_workspace,
    play_action,
)

_WIDE = 40
"""Words in a position, beyond which fewer positions are allowed."""


class UncoveredStateError(Exception):
    """The kernel cannot hold this state, such as one with stones that were set up by hand."""


def covering_kernel(game: pyspiel.Game) -> tuple[Kernel, Encoding] | None:
    if (module := home_of(game).kernel) is None:
        return None
    kernel = load_kernel(module)
    encoding = kernel.encoding(game)
    return None if encoding is None else (kernel, encoding)


class KernelSimulator(Simulator):
    def __init__(
        self, game: pyspiel.Game, kernel: Kernel, encoding: Encoding, *, merges: bool
    ) -> None:
        self._encoding = encoding
        self.can = Capabilities(
            merges=merges and home_of(game).key is not None,
            is_compiled=True,
            has_careful_policy=kernel.has_careful_policy,
            grows_with_care=kernel.has_careful_policy and kernel.grows_with_care,
            has_cheap_marks=True,
            typical_rate=1e6,
            typical_moves=encoding.typical_moves,
            move_limit=2_000_000 if encoding.width <= _WIDE else 1_000_000,
            node_bytes=NODE_BYTES + 8 * encoding.width,
        )
        most_actions = max(game.num_distinct_actions(), game.max_chance_outcomes())
        self.workspace = new_workspace(
            kernel.rules(encoding), width=encoding.width, most_actions=most_actions
        )
        if encoding.replays:  # So that no move's clock pays for compiling the replay.
            with contextlib.suppress(UncoveredStateError):
                self.enter(game.new_initial_state())

    def enter(self, state: pyspiel.State) -> Words:
        if (words := self._encoding.enter(state)) is None:
            raise UncoveredStateError
        position = np.array(words, np.int64)
        if self._encoding.replays:
            count = _replay(self.workspace, position, np.array(state.history(), np.int64))
            if self.workspace.actions[:count].tolist() != state.legal_actions():
                raise UncoveredStateError
        return position

    def stands_for(self, position: Words, state: pyspiel.State) -> bool:
        return bool((self.enter(state) == position).all())


@compiled
def _replay(space: Workspace, position: Words, history: Words) -> int:
    """Play a history in place, and list the actions after it. There are none if it is illegal."""
    for action in history:
        is_legal = False
        for index in range(list_actions(space, position, space.actions)):
            is_legal |= space.actions[index] == action
        if not is_legal or play_action(space, position, action) == TERMINAL:
            return 0
    return list_actions(space, position, space.actions)
