"""A position that can be stored and sent: where the game started, and what was played since."""

import inspect
import re
from typing import NamedTuple

import pyspiel

from spiel_bai.adapters.keys import state_key
from spiel_bai.adapters.support import action_lister
from spiel_bai.core.errors import InputError, quoted
from spiel_bai.core.native import initial_state, is_native
from spiel_bai.core.tracebacks import described
from spiel_bai.games.spec.registry import spec_of
from spiel_bai.games.spec.setups import Setup, Split, illegal
from spiel_bai.records.notation import apply_moves

_KEYWORD = re.compile(r"\s*(?:position\s+)?(startpos|s?fen)(?:\s+|$)")
_RANKS = re.compile(r"\s*(?:[\w~+]+/){6}")
"""A FEN, or an attempt at one."""
_MOVES = re.compile(r"(?:^|\s)moves(?:\s|$)")


class Position(NamedTuple):
    actions: tuple[int, ...] = ()
    fen: str | None = None
    """The start, in the game's own form, if it is not the usual one."""

    def start(self) -> "Position":
        return Position(fen=self.fen)

    def state(self, game: pyspiel.Game) -> pyspiel.State:
        """The state, with each action checked: only some games reject an illegal one."""
        state = initial_state(game) if self.fen is None else _started(game, self.fen)
        actions_of = action_lister(game)
        for number, action in enumerate(self.actions, 1):
            require_legal(game, action, actions_of(state), number)
            state.apply_action(action)
        return state


def require_legal(game: pyspiel.Game, action: object, legal: list[int], number: int) -> None:
    if type(action) is not int or action not in legal:
        raise InputError(f"Action {number}, {quoted(action)}, is not legal in {game}.")


def parse_position(game: pyspiel.Game, text: str, *, fen: str | None = None) -> Position:
    """From a list of moves, or from a start position that moves may follow, also as UCI has them.

    If `fen` is given, it must begin with a start position, and `text` holds further moves.
    """
    if fen is not None:
        start, moves = _split_start(game, fen)
        return _played(game, start, f"{moves} {_without_keyword(text)}")
    setup = spec_of(game).setup
    if _KEYWORD.match(text) or (setup and setup.split(game, text.strip())):
        return _played(game, *_split_start(game, text))
    try:
        return _played(game, None, text)
    except InputError:
        if not _is_meant_as_start(game, text):
            raise
    return _played(game, *_split_start(game, text))


def _played(game: pyspiel.Game, fen: str | None, moves: str) -> Position:
    return Position(tuple(apply_moves(Position(fen=fen).state(game), moves)), fen)


def _split_start(game: pyspiel.Game, text: str) -> Split:
    if keyword := _KEYWORD.match(text):
        text = text[keyword.end() :]
        if keyword[1] == "startpos":
            return None, _without_keyword(text)
    fen, moves = _split(game, text)
    return fen, _without_keyword(moves)


def _without_keyword(moves: str) -> str:
    return moves.strip().removeprefix("moves")


def _split(game: pyspiel.Game, text: str) -> Split:
    setup = _setup_of(game)
    if (parts := setup.split(game, text.strip())) is None:
        raise InputError(f"{quoted(text)} is not a FEN or other start. Give {setup.form}.")
    return parts


def _started(game: pyspiel.Game, text: str) -> pyspiel.State:
    # It may come from a file. OpenSpiel's chess would read what follows a line end as moves.
    fen, rest = _split(game, str(text))
    if fen is None or rest.strip():
        raise illegal(text, f"it goes on with {quoted(rest.strip())}")
    return _setup_of(game).state(game, fen)


def _setup_of(game: pyspiel.Game) -> Setup:
    if setup := spec_of(game).setup:
        return setup
    if _takes_text(game):
        return _OWN_SETUP
    name = game.get_type().short_name
    raise InputError(f"{name} has no FEN or other start position. Give a list of moves.")


def _takes_text(game: pyspiel.Game) -> bool:
    """Whether it is written in Python, and its `new_initial_state` has an argument."""
    if is_native(game):
        return False
    try:
        inspect.signature(game.new_initial_state).bind("")
    except (TypeError, ValueError):
        return False
    return True


def _split_own(game: pyspiel.Game, text: str) -> tuple[str, str]:
    """A Python game's start text may have any form, so only the word `moves` can end it."""
    start, *moves = _MOVES.split(text, maxsplit=1)
    return start.strip(), "".join(moves)


def _own_state(game: pyspiel.Game, text: str) -> pyspiel.State:
    try:
        state = game.new_initial_state(text)
    except Exception as error:
        raise illegal(text, f"the game raised {described(error)}") from None
    if not isinstance(state, pyspiel.State):
        raise illegal(text, f"new_initial_state gave {quoted(state)}, and no state")
    return state


def _is_meant_as_start(game: pyspiel.Game, text: str) -> bool:
    """Whether a text that failed as a list of moves was meant as a start position.

    A Python game might accept any text and ignore it, so the state that it gives is checked too.
    """
    if not _takes_text(game):
        return bool(_RANKS.match(text))
    start = _split_own(game, text)[0]
    try:
        state, usual = _own_state(game, start), game.new_initial_state()
    except InputError:
        return False
    return state_key(state) != state_key(usual) or start == str(usual).strip()


_OWN_SETUP = Setup(
    form="a text that its new_initial_state takes", split=_split_own, state=_own_state
)
