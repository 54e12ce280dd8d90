"""A game as the searches see it, and what it can do for them."""

import abc
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyspiel

from spiel_bai.adapters.support import is_two_player_zero_sum
from spiel_bai.compiled.interface import LEARNT, Request, Rules, Workspace, evaluate
from spiel_bai.compiled.jit import Floats, Words, compiled
from spiel_bai.compiled.rng import new_stream
from spiel_bai.core.plays import Routes


@dataclass(frozen=True, kw_only=True)
class Capabilities:
    merges: bool
    """Whether equal positions are equal states, so that transpositions may share a node."""
    is_compiled: bool
    """Whether it runs without Python. Then calls are cheap, and threads may make them at once."""
    has_careful_policy: bool = False
    grows_with_care: bool = False
    """Whether careful rollouts beat uniform ones at equal time, in a growing search."""
    has_cheap_marks: bool
    """Whether marking a rollout's actions costs little beside the rollout."""
    pooled_seconds: float = math.inf
    """What one more rollout adds to a POOLED request. Infinite where pooling gains nothing."""
    typical_rate: float
    """Samples a second, as a first guess."""
    typical_moves: int = 0
    """The usual number of legal moves, for a game in which the root's number is a poor guide."""
    move_limit: int
    """The most moves that a fixed-depth expansion may play."""
    node_bytes: int
    """The memory that a node of a state graph takes."""


class Simulator(abc.ABC):
    """Turns OpenSpiel states into positions for the rules of one game."""

    can: Capabilities
    workspace: Workspace
    """The workspace of the thread that runs the search."""
    value_model: Any = None
    """The learnt value that the rules point to, which must live as long as they do."""

    def __init__(self, game: pyspiel.Game) -> None:
        self._keeps_seats = is_two_player_zero_sum(game)

    def root_mover(self, state: pyspiel.State) -> int:
        """What a search from this state calls the player to move."""
        mover: int = state.current_player()
        return mover if self._keeps_seats else min(mover, 0)

    def prepare(self, generator: np.random.Generator, deadline: float) -> None:
        """Begin a search."""
        self.workspace.stream[:] = new_stream(generator)

    @abc.abstractmethod
    def enter(self, state: pyspiel.State) -> Words:
        """The position of a new root. Earlier positions may lose their meaning."""

    @abc.abstractmethod
    def stands_for(self, position: Words, state: pyspiel.State) -> bool:
        """Whether a position from an earlier search is this state, with the same sides."""

    def routes(self, state: pyspiel.State) -> Routes | None:
        """If searches see whole plays in place of this state's actions, how the two correspond."""
        return None

    def branching(self, state: pyspiel.State) -> int:
        """How many moves a search has to choose from."""
        return len(state.legal_actions())

    def raise_failure(self) -> None:  # noqa: B027
        """Raise whatever went wrong in Python while compiled code ran."""

    def rules_with_inputs(self) -> Rules:
        """The rules, with the function that gives a learnt value its inputs."""
        return self.workspace.rules

    def answers(self, positions: Words, *, priors: bool) -> Sequence[tuple[float, Sequence[float]]]:
        """The values and priors that the user's code gives, asked for all at once."""
        raise TypeError("Only a simulator that holds OpenSpiel's states can run the user's code.")

    def exact_values(self, positions: Words) -> Floats:
        """The values of non-terminal positions, from a learnt value or the user's code.

        If time runs out, only the first ones are returned.
        """
        return self._sampled(positions, LEARNT)

    def samples(self, position: Words, policy: int, count: int) -> Floats:
        return self._sampled(np.tile(position, (count, 1)), policy)

    def _sampled(self, positions: Words, policy: int) -> Floats:
        values = np.zeros(len(positions))
        return values[: _sample_each(self.workspace, positions, policy, values)]


@compiled
def _sample_each(space: Workspace, positions: Words, policy: int, values: Floats) -> int:
    for index in range(len(values)):
        if not evaluate(space, positions[index], Request(1, policy, 0))[0]:
            return index
        values[index] = space.outputs.values[0]
    return len(values)
