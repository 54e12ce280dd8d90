"""Tells a game's faults from those of the code that uses it."""

import contextlib
import traceback
from collections.abc import Iterator
from types import FrameType

import pyspiel

from spiel_bai.adapters.game_checks import (
    SHARED_STATE,
    fault_at,
    fault_in_random_games,
    game_error,
    outlook,
)
from spiel_bai.core.errors import GameError, InputError
from spiel_bai.core.native import PerGame, gist, is_efg, is_native, runs_python
from spiel_bai.core.tracebacks import described, is_ours

_SUSPECT_STATES = 3
_DRIVERS = ("contextlib", "open_spiel.python.algorithms")
"""Modules that call a game on our behalf."""


def require_sound(game: pyspiel.Game) -> None:
    """Check a game that runs Python, or that OpenSpiel read from an .efg file. It is done once."""
    if fault := _fault_of(game):
        raise GameError(fault)


def vouch_for(game: pyspiel.Game) -> None:
    """Skip the check for a game that this package has built itself."""
    _fault_of.remember(game, None)


@PerGame
def _fault_of(game: pyspiel.Game) -> str | None:
    if runs_python(game):
        return fault_in_random_games(game)
    return _repeated_label(game) if is_efg(game) else None


def _repeated_label(game: pyspiel.Game) -> str | None:
    waiting = [game.new_initial_state()]
    while waiting:
        state = waiting.pop()
        actions = state.legal_actions()
        if len(set(actions)) < len(actions):
            cause = (
                "OpenSpiel's .efg reader took moves with equal labels for one. Give each its own "
                "label, or give the file's path to a command or to run_tournament"
            )
            return str(game_error(game, state.history(), cause))
        waiting += map(state.child, actions)
    return None


@contextlib.contextmanager
def game_faults(game: pyspiel.Game) -> Iterator[None]:
    """Name the game when its rules break down. Other exceptions pass."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        if fault := fault_behind(error, game):
            raise fault from error
        if isinstance(error, pyspiel.SpielError):
            raise InputError(f"OpenSpiel refused a call: {described(error)}") from error
        raise


def fault_behind(error: BaseException, game: pyspiel.Game) -> GameError | None:
    """A GameError if the game is to blame for `error`, and otherwise None.

    It is to blame if its rules raised when this package called them, or if replaying legal moves
    shows a fault too.
    """
    if isinstance(error, GameError):
        return error
    if not (isinstance(error, pyspiel.SpielError) or runs_python(game)):
        return None
    frames = [frame for frame, _ in traceback.walk_tb(error.__traceback__)]
    histories = list(dict.fromkeys(_histories(frames, game)))[:_SUSPECT_STATES]
    foreign = next((frame for frame in frames if not _is_driver(frame)), None)
    if foreign is None and isinstance(error, pyspiel.SpielError) and not runs_python(game):
        return GameError(
            f"OpenSpiel failed while playing {game}: {gist(error)}. Try other parameters."
        )
    if fault := next(filter(None, (fault_at(game, history) for history in histories)), None):
        return GameError(fault)
    if foreign is not None and _is_the_games(foreign):
        cause = f"it raised {described(error)}. Fix its code"
        return game_error(game, histories[0] if histories else (), cause)
    return None


def may_have_resampled(error: BaseException, state: pyspiel.State) -> bool:
    """Whether a bot that was asked about this state failed in the rules, or in another world."""
    frames = [frame for frame, _ in traceback.walk_tb(error.__traceback__)]
    true = tuple(state.history())
    return (
        isinstance(error, pyspiel.SpielError)
        or any(map(_is_the_games, frames))
        or any(each[: len(true)] != true for each in _histories(frames, state.get_game()))
    )


def _is_the_games(frame: FrameType) -> bool:
    """Whether the frame runs a method of a state, or the `copy` module that clones one."""
    code = frame.f_code
    owner = type(frame.f_locals.get(code.co_varnames[0])) if code.co_argcount else object
    is_method = issubclass(owner, pyspiel.State) and hasattr(owner, code.co_name)
    return is_method or frame.f_globals.get("__name__") == "copy"


def _is_driver(frame: FrameType) -> bool:
    module = str(frame.f_globals.get("__name__"))
    return is_ours(frame.f_code.co_filename) or module.startswith(_DRIVERS)


def _histories(frames: list[FrameType], game: pyspiel.Game) -> Iterator[tuple[int, ...]]:
    """The histories of this game's states among the frames' local variables, innermost first."""
    for frame in reversed(frames):
        for value in reversed(list(frame.f_locals.values())):
            if isinstance(value, pyspiel.State):
                with contextlib.suppress(Exception):  # It may be half built, or already destroyed.
                    if str(value.get_game()) == str(game):
                        yield tuple(value.history())


@contextlib.contextmanager
def left_unchanged(state: pyspiel.State) -> Iterator[None]:
    """Refuse the result of a search whose clones disturbed the state that it started from."""
    game = state.get_game()
    before = None if is_native(game) else outlook(state)
    yield
    if before is not None and outlook(state) != before:
        raise game_error(game, state.history(), SHARED_STATE)
