"""Checks a game's `resample_from_infostate`, which deals a world that a player finds possible.

ISMCTS searches such worlds. It crashes in one that cannot be played out, and it cheats if they
depend on what the player cannot see. The checks run in a fork, since they may crash too.
"""

import faulthandler
import functools
import random
import time
from collections.abc import Callable, Hashable, Sequence

import pyspiel

from spiel_bai.adapters.game_checks import chance_outcomes, game_error
from spiel_bai.adapters.support import hides_information
from spiel_bai.core.errors import GameError
from spiel_bai.core.isolation import Note, isolated
from spiel_bai.core.native import gist, played_on, runs_python

_GAMES, _POSITIONS, _SECONDS = 4, 4, 0.3
_WORLDS = 24
"""An honest resampler shows a trait in all of these for one state, and in none for its twin, with
a chance of at most 4 ** -24."""
_WORLDS_AFTER_A_FAULT, _SECONDS_AFTER_A_FAULT = 5_000, 2.0
_ROLLOUTS_AFTER_A_CRASH = 200
_TWINS_TRIED = 20
_LONGEST_GAME = 10_000
_MISSING = "it cannot resample what is hidden"
_CRASH = "OpenSpiel crashes in a trial"
_RARE_FAULTS = {
    "hearts": "its resampler can deal a world with no legal move, where ISMCTS crashes",
    "gin_rummy": "its resampler gives away the true cards during the layoff",
    "oh_hell": "its resampler gives away which cards were not dealt",
    "euchre": "its resampler gives away which cards were not dealt",
}
"""Faults in OpenSpiel 2.0.2 that a short check may miss."""
_refusals: dict[str, str | None] = {}


class _FaultError(Exception):
    pass


def ismcts_refusal(game: pyspiel.Game) -> str | None:
    """Why OpenSpiel's ISMCTS cannot play this game of turns, as a clause; or None if it can."""
    if not hides_information(game.get_type()):
        return "it has no hidden information"
    if runs_python(game):
        return "it is written in Python, where OpenSpiel's C++ cannot resample"
    if (name := str(game)) not in _refusals:
        known = _RARE_FAULTS.get(game.get_type().short_name)
        _refusals[name] = known or _verdict(lambda: _check_random_games(game))
    return _refusals[name]


def hidden_fault(state: pyspiel.State, *, has_crashed: bool = False) -> GameError | None:
    """A fault of the game that a bot may have met here, in worlds that it resampled.

    After a crash, which leaves no traceback, the true world is tried as well.
    """
    game = state.get_game()

    def played_out(world_of: Callable[[random.Random], pyspiel.State], count: int) -> str | None:
        def check() -> None:
            generator, deadline = random.Random(0), time.process_time() + _SECONDS_AFTER_A_FAULT
            for _ in range(count):
                if time.process_time() < deadline:
                    _play_out(world_of(generator), generator)

        return _verdict(check)

    if has_crashed:
        fault = played_out(lambda _: state.clone(), _ROLLOUTS_AFTER_A_CRASH)
        if fault and fault.startswith(_CRASH):
            return game_error(game, state.history(), f"{fault}. Check its rules")
    if not (hides_information(game.get_type()) and state.is_player_node()):
        return None
    fault = played_out(functools.partial(_world, state), _WORLDS_AFTER_A_FAULT)
    if fault in (None, _MISSING):
        return None
    cause = f"{fault}. Use bots that do not call resample_from_infostate"
    return game_error(game, state.history(), cause)


def _verdict(check: Callable[[], None]) -> str | None:
    def work(note: Note) -> None:
        faulthandler.disable()  # A crash here is an answer.
        try:
            check()
        except _FaultError as fault:
            note(str(fault))
        except Exception as error:
            note(f"a trial of its resampler fails with: {gist(error)}")

    ending = isolated(work)
    if ending is None or "ran for" in (ending.death or ""):  # Bridge is slow, but not faulty.
        return None
    return f"{_CRASH}, which {ending.death}" if ending.death else ending.note or None


def _check_random_games(game: pyspiel.Game) -> None:
    generator, deadline = random.Random(0), time.process_time() + _SECONDS
    for _ in range(_GAMES):
        state, choices = game.new_initial_state(), list[pyspiel.State]()
        while (actions := state.legal_actions()) and state.move_number() < _LONGEST_GAME:
            if state.is_player_node() and actions[1:]:  # ISMCTS does not search a forced move.
                if not choices:
                    _world(state, generator)  # Most games have no resampler, and stop here.
                choices.append(state.clone())
            state.apply_action(_random_action(state, generator))
        for chosen in generator.sample(choices, min(len(choices), _POSITIONS)):
            _play_out(_world(chosen, generator), generator)
            _check_secrecy(chosen, generator)
            if time.process_time() > deadline:
                return


def _view(state: pyspiel.State) -> Hashable:
    """What the mover knows, as ISMCTS keys its nodes."""
    has_recall = state.get_game().get_type().provides_information_state_string
    text = state.information_state_string() if has_recall else state.observation_string()
    return state.current_player(), text


def _world(state: pyspiel.State, generator: random.Random) -> pyspiel.State:
    sampler = pyspiel.UniformProbabilitySampler(generator.getrandbits(31), 0.0, 1.0)
    try:
        world = state.resample_from_infostate(state.current_player(), sampler)
    except pyspiel.SpielError as error:
        if "not implemented" in str(error):
            raise _FaultError(_MISSING) from None
        raise
    if not world.is_player_node() or _view(world) != _view(state):
        raise _FaultError("its resampler deals worlds that contradict what the player knows")
    return world


def _random_action(state: pyspiel.State, generator: random.Random) -> int:
    if state.is_chance_node():
        return generator.choices(*chance_outcomes(state))[0]
    return int(generator.choice(state.legal_actions()))


def _play_out(world: pyspiel.State, generator: random.Random) -> None:
    while not world.is_terminal() and world.move_number() < _LONGEST_GAME:
        if not world.legal_actions():
            raise _FaultError("its resampler can deal a world with no legal move")
        world.apply_action(_random_action(world, generator))


def _check_secrecy(state: pyspiel.State, generator: random.Random) -> None:
    """Two states that the mover cannot tell apart must give the same kinds of world."""
    twins = (_twin(state, generator) for _ in range(_TWINS_TRIED))
    if (twin := next((each for each in twins if each is not None), None)) is None:
        return
    own, others = (
        [_traits(_world(each, generator)) for _ in range(_WORLDS)] for each in (state, twin)
    )
    if set.intersection(*own) - set.union(*others):
        raise _FaultError("its resampler gives away what the player cannot see")


def _traits(world: pyspiel.State) -> set[Hashable]:
    """Which outcomes of chance a world has, and which moves each player made."""
    return {(step.player, step.action) for step in world.full_history()}


def _twin(state: pyspiel.State, generator: random.Random) -> pyspiel.State | None:
    """The history with one random step changed, if it is legal and looks the same to the mover."""
    history: Sequence[int] = state.history()
    if not history:
        return None
    changed = generator.randrange(len(history))
    twin = played_on(state.get_game().new_initial_state(), history[:changed])
    if twin.current_player() == state.current_player():
        return None
    for action in (_random_action(twin, generator), *history[changed + 1 :]):
        if action not in twin.legal_actions():
            return None
        twin.apply_action(action)
    is_twin = twin.history() != history and twin.is_player_node() and _view(twin) == _view(state)
    return twin if is_twin else None
