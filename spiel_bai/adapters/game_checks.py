"""Plays a game's rules through, to see whether they keep OpenSpiel's contract."""

import math
import random
import time
from collections.abc import Callable, Hashable, Sequence

import pyspiel

from spiel_bai.adapters.own_dice import samples_chance
from spiel_bai.core.errors import GameError, quoted
from spiel_bai.core.isolation import Note, isolated
from spiel_bai.core.native import game_name
from spiel_bai.core.tracebacks import described

_GAMES, _MEAN_PLIES = 20, 100
_SECONDS = 0.25
_ROUNDING = 1e-6
_CHANCE_ROUNDING = 5e-4
"""Enough for a die whose chances are written as 0.1667."""
_SHOWN_ACTIONS = 60
_CHANCE = int(pyspiel.PlayerId.CHANCE)

SHARED_STATE = (
    "its clones share their state, so a move in one changes another. Keep all that changes in "
    "attributes of the state itself, which copy.deepcopy can copy"
)
_UNFAITHFUL = (
    "the same moves lead a clone elsewhere than its original. Clones share or lose part of their "
    "state, or something random is not a chance node. Keep all that changes in the state itself"
)


def game_error(game: pyspiel.Game, history: Sequence[int], cause: str) -> GameError:
    shown = ["..."] * (len(history) > _SHOWN_ACTIONS) + [*map(str, history[-_SHOWN_ACTIONS:])]
    name = game_name(game)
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
    in_range = all(low - slack <= each <= high + slack for each in returns)
    if len(returns) != game.num_players() or not in_range:
        fix = f"Give each player a utility from {low:g} to {high:g}"
    elif total is not None and not math.isclose(sum(returns), total, abs_tol=10 * slack):
        fix = f"Make the utilities add up to {total:g}"
    else:
        return returns
    raise game_error(game, state.history(), f"its returns are {quoted(given)}. {fix}")


def chance_outcomes(state: pyspiel.State) -> tuple[list[int], list[float]]:
    """The outcomes that can happen, and their probabilities, with any rounding taken out."""
    given = state.chance_outcomes()
    actions = [action for action, chance in given if chance]
    chances = [chance for _, chance in given if chance]
    total = sum(chances)
    if not (abs(total - 1) <= _CHANCE_ROUNDING and min(chances) > 0):
        cause = (
            f"its chance outcomes are {quoted(given)}, which add up to {total:g}. Give "
            "probabilities of at least 0 that add up to 1"
        )
        raise game_error(state.get_game(), state.history(), cause)
    return actions, chances if total == 1 else [chance / total for chance in chances]


def outlook(state: pyspiel.State) -> Hashable:
    """What to compare states by. Their text is left out, since it may show a clock."""
    if state.is_terminal():
        return tuple(checked_returns(state))
    return int(state.current_player()), frozenset(state.legal_actions())


Choose = Callable[[list[int], int], int | None]
"""From the possible actions and the ply to the action to play, or None to stop."""


class _Replay:
    """One game played twice: in place with no clone made, and then by a chain of clones."""

    def __init__(self, game: pyspiel.Game, note: Note) -> None:
        self._game, self._note, self._doing = game, note, ""
        self._history: list[int] = []

    def fault(self, choose: Choose, *, tries_every_move: bool = False) -> str | None:
        try:
            self._do("new_initial_state")
            state = self._game.new_initial_state()
            start = self._clone(state)
            outlooks = self._play_in_place(state, choose)
            # A game that rolls its own dice need not repeat itself.
            end = state if samples_chance(self._game) else self._play_by_clones(start, outlooks)
            if tries_every_move:
                self._try_every_move(end)
        except GameError as error:
            return str(error)
        except (Exception, SystemExit) as error:
            return str(self._error(f"{self._doing} raised {described(error)}. Fix its code"))
        return None

    def _error(self, cause: str) -> GameError:
        return game_error(self._game, self._history, cause)

    def _do(self, what: str) -> None:
        self._doing = what
        self._note(str(self._error(what)).removesuffix("."))

    def _clone(self, state: pyspiel.State) -> pyspiel.State:
        self._do("cloning a state")
        return state.clone()

    def _apply(self, state: pyspiel.State, action: int) -> Hashable:
        self._do(f"the legal action {action}")
        state.apply_action(action)
        return outlook(state)

    def _actions(self, state: pyspiel.State) -> list[int]:
        self._do("listing the moves")
        if state.is_terminal():
            return []
        mover, players = state.current_player(), self._game.num_players()
        if mover not in (*range(players), _CHANCE):
            raise self._error(
                f"the player to move is {mover}. Make it chance, or from 0 to {players - 1}"
            )
        if not state.is_chance_node():
            return list(state.legal_actions())
        return chance_outcomes(state)[0]

    def _play_in_place(self, state: pyspiel.State, choose: Choose) -> list[Hashable]:
        outlooks = [outlook(state)]
        while (action := choose(self._actions(state), len(self._history))) is not None:
            outlooks.append(self._apply(state, action))
            self._history.append(action)
        return outlooks

    def _play_by_clones(self, start: pyspiel.State, outlooks: list[Hashable]) -> pyspiel.State:
        actions, self._history, chain = self._history, [], [start]
        if outlook(start) != outlooks[0]:
            raise self._error(SHARED_STATE)
        for action, expected in zip(actions, outlooks[1:], strict=True):
            chain.append(self._clone(chain[-1]))
            seen = self._apply(chain[-1], action)
            self._history.append(action)
            if seen != expected:
                raise self._error(_UNFAITHFUL)
        for ply, state in enumerate(chain):
            if outlook(state) != outlooks[ply]:
                raise game_error(self._game, actions[:ply], SHARED_STATE)
        return chain[-1]

    def _try_every_move(self, state: pyspiel.State) -> None:
        if not (actions := self._actions(state)) and not state.is_terminal():
            raise self._error("it is not over, yet has no legal move. Make that state terminal")
        for action in actions:
            self._apply(self._clone(state), action)


def fault_in_random_games(
    game: pyspiel.Game, games: int = _GAMES, seconds: float = _SECONDS, *, is_strict: bool = False
) -> str | None:
    """The defaults are quick enough to run before a bot's first move.

    With `is_strict`, a live state that has no move is a fault. The bots take it for a draw.
    """

    def check(note: Note) -> str | None:
        generator, deadline, plies = random.Random(0), time.monotonic() + seconds, 0

        def choose(actions: list[int], ply: int) -> int | None:
            nonlocal plies
            plies += 1
            goes_on = actions and plies <= _MEAN_PLIES * games and time.monotonic() < deadline
            return generator.choice(actions) if goes_on else None

        for _ in range(games):
            fault = _Replay(game, note).fault(choose, tries_every_move=is_strict)
            if fault or time.monotonic() >= deadline:
                break
        return fault

    return _verdict(check)


def fault_at(game: pyspiel.Game, history: Sequence[int]) -> str | None:
    """What goes wrong in replaying a history as far as it is legal, or in any move from there."""

    def choose(actions: list[int], ply: int) -> int | None:
        return history[ply] if ply < len(history) and history[ply] in actions else None

    return _verdict(lambda note: _Replay(game, note).fault(choose, tries_every_move=True))


def _verdict(check: Callable[[Note], str | None]) -> str | None:
    """Run the check in a fork, so that a game whose clones share state cannot harm the caller's."""
    ending = isolated(lambda note: note(check(note) or ""))
    if ending is None or not ending.note:
        return None
    return ending.note if ending.death is None else f"{ending.note} {ending.death}. Fix its code."
