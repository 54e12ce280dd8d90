"""A game as the searches see it, played by its kernel."""

import numpy as np
import pyspiel

from spiel_bai.adapters.simulator import Capabilities, Simulator
from spiel_bai.compiled.jit import Words
from spiel_bai.games.kernel import Encoding, Kernel, load_kernel
from spiel_bai.games.registry import home_of
from spiel_bai.graph.states import NODE_BYTES
from spiel_bai.kernels.interface import new_workspace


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
            merges=merges,
            is_compiled=True,
            has_careful_policy=kernel.has_careful_policy,
            has_cheap_marks=True,
            typical_rate=1e6,
            move_limit=2_000_000,
            node_bytes=NODE_BYTES + 8 * encoding.width,
        )
        most_actions = max(game.num_distinct_actions(), game.max_chance_outcomes())
        self.workspace = new_workspace(
            kernel.rules(encoding), width=encoding.width, most_actions=most_actions
        )

    def enter(self, state: pyspiel.State) -> Words:
        return np.array(self._encoding.enter(state), np.int64)

    def stands_for(self, position: Words, state: pyspiel.State) -> bool:
        return bool((self.enter(state) == position).all())
