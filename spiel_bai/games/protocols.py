"""How a game's positions and moves are written in GTP and UCI, for other engines and for ours."""

import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

import pyspiel

from spiel_bai.games.gtp_board import GTPBoard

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
    board: type[GTPBoard[Any]]
    """Keeps a controller's game, when the engine is ours."""
    synonyms: Mapping[str, str] = {}
    """From an engine's other names for a move, to its vertex."""


class UCIPosition(NamedTuple):
    fen: str
    moves: tuple[str, ...] = ()


class UCIDialect(NamedTuple):
    """A game in the Universal Chess Interface, as Fairy-Stockfish extends it."""

    variant: Callable[[pyspiel.Game], str | None]
    """Its UCI_Variant, or None for chess. It raises InputError for parameters that have none."""
    position: Callable[[pyspiel.State], UCIPosition]
    move: Callable[[pyspiel.State, int], str]
    """A legal action's name."""
    start: Callable[[pyspiel.Game, str], str] | None = lambda game, fen: fen
    """From a FEN to the game's own form of a start. None if OpenSpiel cannot set up its board."""

    def whole_game(self, state: pyspiel.State) -> UCIPosition:
        """For a state that was played from the usual start."""
        replay, moves = state.get_game().new_initial_state(), []
        fen = self.position(replay).fen
        for action in state.history():
            moves.append(self.move(replay, action))
            replay.apply_action(action)
        return UCIPosition(fen, tuple(moves))


def gtp_history(state: pyspiel.State, vertex: Callable[[pyspiel.Game, int], str]) -> list[Move]:
    game = state.get_game()
    return [(COLOURS[ply.player], vertex(game, ply.action)) for ply in state.full_history()]


def plain_position(rows: Iterable[str], mover: int) -> UCIPosition:
    """From the rows, top first and with dots for empty squares. Player 0 is White."""
    board = re.sub(r"\.+", lambda gap: str(len(gap[0])), "/".join(rows))
    return UCIPosition(f"{board} {'wb'[mover]} - - 0 1")
