"""A game as the searches see it, played by its kernel."""

import contextlib

import numpy as np
import pyspiel

from spiel_bai.adapters.rollouts import spread_of
from spiel_bai.adapters.simulator import Capabilities, Simulator
from spiel_bai.adapters.whole_plays import children, routes_from
from spiel_bai.compiled.interface import (
    TERMINAL,
    Rules,
    Workspace,
    list_actions,
    new_workspace,
    play_action,
)
from spiel_bai.compiled.jit import Words, compiled
from spiel_bai.compiled.machine import call_for_int
from spiel_bai.core.errors import InputError
from spiel_bai.core.plays import Routes
from spiel_bai.games.spec.kernel import Encoding, Kernel, load_kernel
from spiel_bai.games.spec.registry import spec_of
from spiel_bai.search.graph.states import NODE_BYTES

_WIDE = 40
"""A position of more words than this halves the limit on a fixed-depth expansion."""


class UncoveredStateError(Exception):
    """The kernel cannot hold this state, such as one with stones that were set up by hand."""


def covering_kernel(game: pyspiel.Game) -> tuple[Kernel, Encoding] | None:
    if (module := spec_of(game).kernel) is None:
        return None
    kernel = load_kernel(module)
    encoding = kernel.encoding(game)
    return None if encoding is None else (kernel, encoding)


class KernelSimulator(Simulator):
    def __init__(
        self,
        game: pyspiel.Game,
        kernel: Kernel,
        encoding: Encoding,
        *,
        merges: bool,
        seals_wide_chance: bool = False,
    ) -> None:
        super().__init__(game)
        self._kernel, self._encoding = kernel, encoding
        self.can = Capabilities(
            merges=merges and spec_of(game).key is not None,
            is_compiled=True,
            has_careful_policy=kernel.has_careful_policy,
            grows_with_care=kernel.has_careful_policy and kernel.grows_with_care,
            has_cheap_marks=True,
            typical_rate=kernel.typical_rate,
            typical_moves=encoding.typical_moves,
            move_limit=2_000_000 if encoding.width <= _WIDE else 1_000_000,
            node_bytes=NODE_BYTES + 8 * encoding.width,
        )
        most_actions = max(game.num_distinct_actions(), game.max_chance_outcomes())
        most_actions = max(most_actions, kernel.plays.most if kernel.plays else 0)
        rules = kernel.rules(encoding)._replace(spread=spread_of(game))
        self.by_action = new_workspace(rules, width=encoding.width, most_actions=most_actions)
        """Its moves are OpenSpiel's actions, even where a search's are whole plays."""
        self.workspace, self.has_whole_plays = self.by_action, kernel.plays is not None
        if legal := kernel.search_legal(seals_wide_chance=seals_wide_chance):
            self.workspace = self.by_action._replace(rules=rules._replace(legal=legal))
        if encoding.replays:  # So that no move's clock pays for compiling the replay.
            with contextlib.suppress(UncoveredStateError):
                self.enter(game.new_initial_state())
                self.branching(game.new_initial_state())

    def enter(self, state: pyspiel.State) -> Words:
        if (words := self._encoding.enter(state)) is None:
            raise UncoveredStateError
        position = np.array(words, np.int64)
        if self._encoding.replays:
            count = _replay(self.by_action, position, np.array(state.history(), np.int64))
            if self.by_action.actions[:count].tolist() != state.legal_actions():
                raise UncoveredStateError
        return position

    def routes(self, state: pyspiel.State) -> Routes | None:
        if not self.has_whole_plays:
            return None
        return routes_from(
            self.enter(state), state.current_player(), self.by_action, self.workspace
        )

    def branching(self, state: pyspiel.State) -> int:
        if not self.has_whole_plays:
            return super().branching(state)
        return len(children(self.workspace, self.enter(state)))

    def rules_with_inputs(self) -> Rules:
        return self.workspace.rules._replace(inputs=self._kernel.inputs_address())

    def stands_for(self, position: Words, state: pyspiel.State) -> bool:
        return bool((self.enter(state) == position).all())


def input_words(kernel: Kernel, encoding: Encoding) -> int:
    """How many words a learnt value reads from this kernel, or 0 if it must read the tensor."""
    if kernel.inputs is None:
        return 0
    words = kernel.inputs.words
    return words if isinstance(words, int) else words(encoding.constants)


def position_for_value(simulator: Simulator, state: pyspiel.State) -> Words:
    try:
        return simulator.enter(state)
    except UncoveredStateError:
        raise InputError(
            "This value reads the game's compiled rules, which cannot hold this position. "
            "Use value=none."
        ) from None


class KernelReader:
    """Reads a kernel's inputs from OpenSpiel's states, which is slow."""

    def __init__(self, game: pyspiel.Game, kernel: Kernel, encoding: Encoding) -> None:
        self._simulator = KernelSimulator(game, kernel, encoding, merges=False)
        self._address, self._constants = kernel.inputs_address(), np.array(encoding.constants, int)
        self._bits = np.zeros(input_words(kernel, encoding), np.int64)
        self(game.new_initial_state())

    def __call__(self, state: pyspiel.State) -> tuple[Words, int]:
        position = position_for_value(self._simulator, state)
        return self._bits, _read(self._address, self._constants, position, self._bits)


@compiled
def _read(address: int, constants: Words, position: Words, bits: Words) -> int:
    return call_for_int(address, (constants, position, bits))


@compiled
def _replay(space: Workspace, position: Words, history: Words) -> int:
    """Play a history in place, and list the legal actions. Returns their count, or 0 on failure."""
    for action in history:
        is_legal = False
        for index in range(list_actions(space, position, space.actions)):
            is_legal |= space.actions[index] == action
        if not is_legal or play_action(space, position, action) == TERMINAL:
            return 0
    return list_actions(space, position, space.actions)
