"""OpenSpiel's C++ side: which games run there, and what it says when it fails."""

import weakref
from collections.abc import Callable, Iterable
from typing import Generic, TypeVar

import pyspiel

T = TypeVar("T")
_origins: dict[str, pyspiel.State] = {}


def is_native(game: pyspiel.Game) -> bool:
    """Whether the game's class is one of OpenSpiel's own in C++."""
    return type(game).__module__.partition(".")[0] == "pyspiel"


class PerGame(Generic[T]):
    """Caches a function by the game's identity, since OpenSpiel compares games by name alone."""

    def __init__(self, function: Callable[[pyspiel.Game], T]) -> None:
        self._function = function
        self._answers: dict[int, T] = {}

    def __call__(self, game: pyspiel.Game) -> T:
        if id(game) not in self._answers:
            self.remember(game, self._function(game))
        return self._answers[id(game)]

    def remember(self, game: pyspiel.Game, answer: T) -> None:
        self._answers[id(game)] = answer
        weakref.finalize(game, self._answers.pop, id(game), None)


@PerGame
def runs_python(game: pyspiel.Game) -> bool:
    """Whether the game is written in Python, or wraps one that is."""
    return not is_native(game) or any(map(runs_python, wrapped_games(game)))


def initial_state(game: pyspiel.Game) -> pyspiel.State:
    """A new initial state, whose clones may outlive it.

    A clone in morpion_solitaire points into the first state of its line, and crashes once that is
    freed. So there all of our states come from one, which is kept for ever.
    """
    if not _has_fragile_clones(game):
        return game.new_initial_state()
    if str(game) not in _origins:
        _origins[str(game)] = game.new_initial_state()
    return _origins[str(game)].clone()


def lasting_copy(state: pyspiel.State) -> pyspiel.State:
    """A clone that may outlive the state."""
    game = state.get_game()
    return (
        played_on(initial_state(game), state.history())
        if _has_fragile_clones(game)
        else state.clone()
    )


@PerGame
def _has_fragile_clones(game: pyspiel.Game) -> bool:
    return is_native(game) and "morpion_solitaire(" in str(game)


def played_on(state: pyspiel.State, actions: Iterable[int]) -> pyspiel.State:
    """The same state, after these actions. They are not checked."""
    for action in actions:
        state.apply_action(action)
    return state


def game_name(game: pyspiel.Game) -> str:
    return str(game).removesuffix("()")


def wrapped_games(game: pyspiel.Game) -> list[pyspiel.Game]:
    inner = [dict(each) for each in game.get_parameters().values() if isinstance(each, dict)]
    return [pyspiel.load_game(each.pop("name"), each) for each in inner if "name" in each]


def is_efg(game: pyspiel.Game) -> bool:
    """Whether the game, or one that it wraps, is a tree that its name does not describe."""
    return "efg_game(" in str(game)


def gist(error: BaseException) -> str:
    """An OpenSpiel error in one line, without the path of the source file that raised it."""
    words = [word for word in str(error).split() if ".cc:" not in word and ".h:" not in word]
    return " ".join(words)[:200] or type(error).__name__
