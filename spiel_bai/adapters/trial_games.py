"""Plays a game's rules through, to see whether they keep OpenSpiel's contract."""

import contextlib
import math
import multiprocessing
import os
import random
import signal
import time
import warnings
from collections.abc import Callable, Hashable, Sequence

import pyspiel

from spiel_bai.errors import GameError, quoted
from spiel_bai.tracebacks import described

_GAMES, _PLIES = 20, 2_000
_SECONDS, _PATIENCE = 0.5, 10.0
_ROUNDING = 1e-6
_SHOWN_ACTIONS = 60
_CHANCE = int(pyspiel.PlayerId.CHANCE)

SHARED_STATE = (
    "its clones share their state, so a move in one changes another. Keep all that changes in "
    "attributes of the state itself, which copy.deepcopy can copy"
)


def game_error(game: pyspiel.Game, history: Sequence[int], cause: str) -> GameError:
    shown = ["..."] * (len(history) > _SHOWN_ACTIONS) + [*map(str, history[-_SHOWN_ACTIONS:])]
    name = str(game).removesuffix("()")
    return GameError(
        f"The game {name} is at fault after the history [{', '.join(shown)}]: {cause}."
    )


def checked_returns(state: pyspiel.State) -> list[float]:
    """The returns of a finished game, if they are as the game declares."""
    game, given = state.get_game(), state.returns()
    low, high, total = game.min_utility(), game.max_utility(), game.utility_sum()
    slack = _ROUNDING * ((high - low) or 1)
    try:
        returns = [float(each) for each in given]
    except (TypeError, ValueError):
        returns = []
    if len(returns) != 2 or not all(low - slack <= each <= high + slack for each in returns):
        mend = f"Give two utilities from {low:g} to {high:g}"
    elif total is not None and not math.isclose(sum(returns), total, abs_tol=10 * slack):
        mend = f"Make the utilities add up to {total:g}"
    else:
        return returns
    raise game_error(game, state.history(), f"its returns are {quoted(given)}. {mend}")


def appearance(state: pyspiel.State) -> tuple[Hashable, str]:
    """What the rules say of a state, and its text. A clone's text may differ: by an address."""
    text = ""
    if type(state).__str__ is not pyspiel.State.__str__:
        with contextlib.suppress(Exception):  # No search needs it.
            text = str(state)
    if state.is_terminal():
        return tuple(checked_returns(state)), text
    return (int(state.current_player()), frozenset(state.legal_actions())), text


class _Walk:
    """One game played twice: in place, and by a chain of clones."""

    def __init__(self, game: pyspiel.Game) -> None:
        self._game, self._doing = game, "new_initial_state"
        self.history: list[int] = []

    def fault(self, play: Callable[["_Walk"], object]) -> str | None:
        try:
            self._original = self._game.new_initial_state()
            self.state = self._clone_of(self._original)
            play(self)
        except GameError as error:
            return str(error)
        except (Exception, SystemExit) as error:
            cause = f"{self._doing} raised {described(error)}. Mend the game's code"
            return str(game_error(self._game, self.history, cause))
        return None

    def _clone_of(self, state: pyspiel.State) -> pyspiel.State:
        self._doing = "cloning a state"
        clone = state.clone()
        self._doing = "reading a state"
        return clone

    def child(self, action: int) -> pyspiel.State:
        before, child = appearance(self.state), self._clone_of(self.state)
        is_disturbed = appearance(self.state) != before
        self._doing = f"the legal action {action}"
        child.apply_action(action)
        if is_disturbed or appearance(self.state) != before:
            raise game_error(self._game, self.history, SHARED_STATE)
        if not child.is_terminal() and child.current_player() not in (0, 1, _CHANCE):
            cause = f"the player to move is {child.current_player()}. Make it 0, 1 or chance"
            raise game_error(self._game, child.history(), cause)
        appearance(child)
        return child

    def play(self, action: int) -> None:
        self.state = self.child(action)
        before = appearance(self.state)
        self._original.apply_action(action)
        self.history.append(action)
        self._doing = "reading a state"
        if appearance(self.state) != before:
            raise game_error(self._game, self.history, SHARED_STATE)
        if appearance(self._original)[0] != before[0]:
            cause = (
                "a clone that got the same moves as its original differs from it. Keep all that "
                "changes in the state's own attributes, and make all that is random a chance node"
            )
            raise game_error(self._game, self.history, cause)

    def actions(self) -> list[int]:
        if self.state.is_terminal():
            return []
        if self.state.is_chance_node():
            return [action for action, chance in self.state.chance_outcomes() if chance > 0]
        return list(self.state.legal_actions())


def fault_in_random_games(game: pyspiel.Game) -> str | None:
    def trials() -> str | None:
        generator, deadline, plies = random.Random(0), time.monotonic() + _SECONDS, 0

        def play(walk: _Walk) -> None:
            nonlocal plies
            while plies < _PLIES and time.monotonic() < deadline and (actions := walk.actions()):
                walk.play(generator.choice(actions))
                plies += 1

        return next(filter(None, (_Walk(game).fault(play) for _ in range(_GAMES))), None)

    return _isolated(trials)


def fault_at(game: pyspiel.Game, history: Sequence[int]) -> str | None:
    """What goes wrong in replaying a history, if it is legal, or in any move after it."""

    def play(walk: _Walk) -> None:
        for action in history:
            if action not in walk.actions():
                return
            walk.play(action)
        if not (actions := walk.actions()) and not walk.state.is_terminal():
            cause = "it is not over, yet has no legal move. Make that state terminal"
            raise game_error(game, history, cause)
        for action in actions:
            walk.child(action)

    return _isolated(lambda: _Walk(game).fault(play))


def _isolated(check: Callable[[], str | None]) -> str | None:
    """Run a check in a copy of this process, where states that are shared harm nobody's.

    A copy that dies or hangs proves nothing: some libraries do not survive a fork.
    """
    reader, writer = multiprocessing.Pipe(duplex=False)
    with reader, writer:
        try:
            with warnings.catch_warnings(action="ignore"):  # Of threads, which the copy lacks.
                child = os.fork()
        except (AttributeError, OSError):
            return check()
        if not child:
            try:
                for descriptor in (1, 2):
                    os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)
                writer.send_bytes((check() or "").encode(errors="backslashreplace"))
            finally:
                os._exit(0)
        writer.close()
        try:
            return (reader.recv_bytes().decode() or None) if reader.poll(_PATIENCE) else None
        except EOFError:
            return None
        finally:
            with contextlib.suppress(OSError):
                os.kill(child, signal.SIGKILL)
                os.waitpid(child, 0)
