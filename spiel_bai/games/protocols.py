"""How a game is told to an outside engine."""

from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

import pyspiel

COLOURS = ("black", "white")
"""GTP's names for players 0 and 1."""

Move = tuple[str, str]
"""A colour and a vertex, in lower case."""


class GTPDialect(NamedTuple):
    """A game in the Go Text Protocol."""

    setup: Callable[[pyspiel.Game], list[str]]
    """The commands that give an empty board. It raises InputError if GTP has no such board."""
    vertex: Callable[[pyspiel.Game, int], str]
    """An action's name, in lower case."""
    moves: Callable[[pyspiel.State], list[Move]]
    """What to play on the empty board to reach a state."""
    synonyms: Mapping[str, str] = {}
    """From an engine's other names for a move, to its vertex."""


class UCIPosition(NamedTuple):
    fen: str
    moves: tuple[str, ...] = ()


class UCIDialect(NamedTuple):
    """A game in the Universal Chess Interface, as Fairy-Stockfish extends it."""

    settings: Callable[[pyspiel.Game], dict[str, str]]
    """The options that choose it. It raises InputError for parameters that have no variant."""
    position: Callable[[pyspiel.State], UCIPosition]
    move: Callable[[pyspiel.State, int], str]
    """A legal action's name."""


def gtp_history(state: pyspiel.State, vertex: Callable[[pyspiel.Game, int], str]) -> list[Move]:
    game = state.get_game()
    return [(COLOURS[ply.player], vertex(game, ply.action)) for ply in state.full_history()]


def replayed(start: pyspiel.State, actions: list[int]) -> Iterator[tuple[pyspiel.State, int]]:
    """Each action with the state before it, which is `start`, changed in place."""
    for action in actions:
        yield start, action
        start.apply_action(action)
