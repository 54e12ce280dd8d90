"""OpenSpiel's Bot interface, for bots that look only at the state they are given."""

import abc
import contextlib
import copy
import dataclasses
import threading
from collections.abc import Iterator, Mapping
from typing import Any, ClassVar, Self, TypeVar

import pyspiel

from spiel_bai.adapters.faults import game_faults
from spiel_bai.adapters.own_dice import samples_chance
from spiel_bai.adapters.resampling import ismcts_refusal
from spiel_bai.adapters.support import (
    hides_information,
    is_sequential,
    require_decision,
    require_supported,
    what_is_hidden,
)
from spiel_bai.core.budget import Budget
from spiel_bai.core.errors import InputError, quoted
from spiel_bai.core.options import Caps, Options, new_generator
from spiel_bai.core.pickling import Reduced, reduced

DEFAULT_SAMPLES = 100_000
DEFAULT_SECONDS = 1.0

Policy = list[tuple[int, float]]


def budget_of(caps: Caps) -> Budget:
    """Start the clock for one move."""
    if caps.samples is None and caps.seconds is None:
        return Budget(DEFAULT_SAMPLES, DEFAULT_SECONDS)
    return Budget(caps.samples, caps.seconds)


class BaseBot(pyspiel.Bot):  # type: ignore[misc]
    """Plays any seat, from any position, and can be cloned and pickled."""

    _name: str
    _Options: ClassVar[type[Options]] = Caps
    _unpicklable: ClassVar[tuple[str, ...]] = ("_game", "_generator", "_options", "_turns")
    """The attributes that a copy makes anew. Each class lists only its own."""

    def __init__(self, game: pyspiel.Game, *, seed: int | None = None, **options: Any) -> None:
        super().__init__()
        self._turns = threading.RLock()
        """Threads that share this bot take turns by this lock."""
        self._require_playable(game)
        self._options: Any = self._read_options(options)
        self._generator = new_generator(seed)
        self._game_identity = _identity(game)
        self._bind(game)

    def _read_options(self, given: dict[str, Any]) -> Options:
        return self._Options.read(self._name, given)

    def _require_playable(self, game: pyspiel.Game) -> None:
        """Most bots read the whole state, which is cheating in a game that hides a part of it."""
        is_of_turns = isinstance(game, pyspiel.Game) and is_sequential(game.get_type())
        if is_of_turns and hides_information(game.get_type()):
            others = "random" if ismcts_refusal(game) else "ismcts, random"
            raise InputError(
                f"{game.get_type().short_name} has hidden information{what_is_hidden(game)}, and "
                f"{self._name} would see the hidden cards. Use {others} or a bot of your own."
            )
        if is_of_turns and samples_chance(game):
            raise InputError(
                f"{game.get_type().short_name} hides its chance events, so {self._name} cannot "
                "search them. Use random or a bot of your own."
            )
        require_supported(game)

    def _bind(self, game: pyspiel.Game) -> None:
        """Get ready to play this game object. Slow work belongs here, off the clock."""
        self._game = game

    def _checked_actions(self, state: pyspiel.State) -> list[int]:
        if not isinstance(state, pyspiel.State):
            raise InputError(f"Expected an OpenSpiel state, not {quoted(state)}.")
        game = state.get_game()
        if game is not self._game:
            if _identity(game) != self._game_identity:
                raise InputError(f"This bot was made for another game than {game}. Make a new one.")
            self._require_playable(game)
            self._bind(game)
        with game_faults(game):
            return require_decision(state)

    @abc.abstractmethod
    def step(self, state: pyspiel.State) -> int:
        """The action to play."""

    def step_with_policy(self, state: pyspiel.State) -> tuple[Policy, int]:
        """A policy that gives the chosen move all of the weight, and that move."""
        action = self.step(state)
        return [(each, float(each == action)) for each in state.legal_actions()], action

    def get_policy(self, state: pyspiel.State) -> Policy:
        """The policy of `step_with_policy`."""
        return self.step_with_policy(state)[0]

    def provides_policy(self) -> bool:
        """Always true."""
        return True

    def provides_force_action(self) -> bool:
        """Always true."""
        return True

    def is_clonable(self) -> bool:
        """Always true."""
        return True

    def restart(self) -> None:
        """Forget the game so far. No bot needs this before another game."""

    def restart_at(self, state: pyspiel.State) -> None:
        """As `restart`."""

    def force_action(self, state: pyspiel.State, action: int) -> None:
        """Ignored, since each move is chosen from the state that is given."""

    def inform_action(self, state: pyspiel.State, player_id: int, action: int) -> None:
        """Ignored, since each move is chosen from the state that is given."""

    def inform_actions(self, state: pyspiel.State, actions: list[int]) -> None:
        """Ignored, since each move is chosen from the state that is given."""

    def clone(self) -> Self:
        """An independent bot that would play just as this one. It shares any evaluator and key."""
        with self._turns:
            parts = self._given_options(), self._generator.bit_generator.state
            twin = rebuilt(type(self), *parts, copy.deepcopy(self._kept()))
        if self._game is not None:
            twin._bind(self._game)
        return twin

    def __reduce__(self) -> Reduced:
        is_ours = type(self).__module__.startswith("spiel_bai.")
        with self._turns:
            return reduced(
                "bot",
                kind=self._name if is_ours else type(self),
                options=self._given_options(),
                generator=self._generator.bit_generator.state,
                attributes=self._kept(),
            )

    def _given_options(self) -> dict[str, Any]:
        return dict(vars(self._options))

    def _kept(self) -> dict[str, Any]:
        """What a copy needs beside the options and the generator, such as a subclass's own."""
        left_out = {
            name for kind in type(self).__mro__ for name in vars(kind).get("_unpicklable", ())
        }
        return {name: value for name, value in vars(self).items() if name not in left_out}


Bot = TypeVar("Bot", bound=BaseBot)


def rebuilt(
    kind: type[Bot], options: dict[str, Any], generator: Mapping[str, Any], kept: dict[str, Any]
) -> Bot:
    """A copy of a bot, made without its constructor.

    Not every game survives pickling, so the copy binds to the game of the first state it is given.
    """
    bot: Bot = kind.__new__(kind)
    pyspiel.Bot.__init__(bot)
    bot.__dict__.update(kept, _turns=threading.RLock(), _game=None, _generator=new_generator(0))
    bot._generator.bit_generator.state = generator
    bot._options = bot._read_options(options)
    return bot


def name_of(kind: type[BaseBot]) -> str:
    return kind._name


def option_class_of(kind: type[BaseBot]) -> type[Options]:
    return kind._Options


def options_of(bot: BaseBot) -> Any:
    return bot._options


@contextlib.contextmanager
def capped(bot: BaseBot, caps: Caps) -> Iterator[None]:
    """Meanwhile, these caps take the place of the bot's own."""
    with bot._turns:
        own = bot._options
        bot._options = dataclasses.replace(own, samples=caps.samples, seconds=caps.seconds)
        try:
            yield
        finally:
            bot._options = own


def _identity(game: pyspiel.Game) -> tuple[str, dict[str, Any]]:
    """A game's name and parameters. Defaults are added, since some games list them late."""
    kind = game.get_type()
    return kind.short_name, kind.parameter_specification | game.get_parameters()
