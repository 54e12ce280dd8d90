"""A position that can be stored and sent: where the game started, and what was played since."""

from typing import NamedTuple

import pyspiel

from spiel_bai.adapters.notation import apply_moves
from spiel_bai.errors import InputError, quoted
from spiel_bai.games.fen import FEN
from spiel_bai.games.registry import home_of


class Position(NamedTuple):
    actions: tuple[int, ...] = ()
    fen: str | None = None

    def start(self) -> "Position":
        return Position(fen=self.fen)

    def previous_state(self, game: pyspiel.Game) -> pyspiel.State | None:
        return self._replace(actions=self.actions[:-1]).state(game) if self.actions else None

    def state(self, game: pyspiel.Game) -> pyspiel.State:
        """The state, with each action checked: only some games reject an illegal one."""
        state = game.new_initial_state() if self.fen is None else _from_fen(game, self.fen)
        for number, action in enumerate(self.actions, 1):
            require_legal(game, action, state.legal_actions(), number)
            state.apply_action(action)
        return state


def require_legal(game: pyspiel.Game, action: object, legal: list[int], number: int) -> None:
    if type(action) is not int or action not in legal:
        raise InputError(f"Action {number}, {quoted(action)}, is not legal in {game}.")


def parse_position(game: pyspiel.Game, text: str) -> Position:
    """From a list of moves, or from a FEN that moves may follow."""
    fen = None
    if match := FEN.fullmatch(" ".join(text.split())):
        fen, text = match[1] + (match[2] or " 0 1"), match[3].strip().removeprefix("moves")
    return Position(tuple(apply_moves(Position(fen=fen).state(game), text)), fen)


def is_fen(text: str) -> bool:
    return FEN.fullmatch(" ".join(text.split())) is not None


def _from_fen(game: pyspiel.Game, fen: str) -> pyspiel.State:
    if (from_fen := home_of(game).from_fen) is None:
        raise InputError(f"{game.get_type().short_name} has no FEN. Give a list of moves.")
    return from_fen(game, fen)
