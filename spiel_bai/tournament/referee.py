"""Plays one game inside a worker, and leaves a trail that says who was at fault if it dies."""

import contextlib
import functools
import math
import operator
import random
import time
from collections.abc import Iterator
from typing import Any

import pyspiel

from spiel_bai.adapters.games import game_faults
from spiel_bai.adapters.loading import supported_game
from spiel_bai.adapters.rollouts import chance_action, ply_limit
from spiel_bai.bots.base import BaseBot, budget_of
from spiel_bai.bots.registry import last_effort, make_bot, names_outside_code, restart_bot
from spiel_bai.bots.uci import UCIBot
from spiel_bai.errors import InputError, quoted
from spiel_bai.tournament.record import Ending, Forfeit, MoveFigures, Record, no_figures
from spiel_bai.tournament.schedule import Conditions, Fixture
from spiel_bai.workers.process import NOTES, Worker, WorkerLostError, beat, own_pulse

# The notes in the pulse: one more than the seat whose code is running, and the actions played.
SUSPECT, PLAYED, ACTIONS = range(3)

_PATIENCE = 60.0
_GRACE, _OVERRUN = 10.0, 5


class _FaultError(Exception):
    def __init__(self, seat: int, cause: str) -> None:
        self.forfeit = Forfeit(seat=seat, cause=cause[:500])


_loaded = functools.lru_cache(maxsize=64)(supported_game)


class _Referee:
    def __init__(self, fixture: Fixture) -> None:
        self._fixture, self._pulse = fixture, own_pulse()
        self._game = _loaded(fixture.game, fixture.conditions.imports)
        self._bots: list[Any] = []
        self._limits = [math.inf, math.inf]
        self._actions: list[int] = []
        self._figures = no_figures()
        self._pulse[NOTES + PLAYED] = 0

    @contextlib.contextmanager
    def _blaming(self, seat: int) -> Iterator[None]:
        self._pulse[NOTES + SUSPECT] = seat + 1
        beat(self._pulse, self._limits[seat])
        try:
            yield
        except BaseException as error:
            known = isinstance(error, InputError)
            raise _FaultError(seat, str(error) if known else f"raised {error!r}") from None
        finally:
            self._pulse[NOTES + SUSPECT] = 0
            beat(self._pulse, math.inf)

    def seat_bots(self) -> None:
        conditions = self._fixture.conditions
        caps: dict[str, Any] = {"samples": conditions.samples, "seconds": conditions.seconds}
        for seat, spec in enumerate(self._fixture.players):
            if names_outside_code(spec):  # Ours may be compiling, and cannot hang.
                self._limits[seat] = max(conditions.move_timeout or 0, _PATIENCE)
            with self._blaming(seat):
                seed = self._fixture.seeds[seat]
                self._bots.append(make_bot(spec, self._game, seed, player=seat, **caps))
            self._limits[seat] = _move_limit(self._bots[seat], conditions)

    def play(self) -> Record:
        fixture, forfeit = self._fixture, None
        state, dice = fixture.opening.state(self._game), random.Random(fixture.dice)
        try:
            self.seat_bots()
            for seat, bot in enumerate(self._bots):
                with self._blaming(seat):
                    restart_bot(bot, state.clone())
            for _ in range(fixture.conditions.max_plies or ply_limit(self._game)):
                if not (legal := state.legal_actions()):
                    break
                mover = state.current_player()
                action = chance_action(state, dice) if mover < 0 else self._ask(mover, state, legal)
                self._announce(state, mover, action)
                state.apply_action(action)
        except _FaultError as fault:
            forfeit = fault.forfeit
        returns = state.returns() if state.is_terminal() else None
        return _record(fixture, self._actions, self._figures, returns, forfeit)

    def _ask(self, seat: int, state: pyspiel.State, legal: list[int]) -> int:
        bot = self._bots[seat]
        shown = state if isinstance(bot, BaseBot) else state.clone()
        with self._blaming(seat):
            began = time.perf_counter()
            answer = bot.step(shown)
            seconds = time.perf_counter() - began
        action = operator.index(answer) if hasattr(type(answer), "__index__") else None
        if action is None or action not in legal:
            raise _FaultError(seat, f"played the illegal move {quoted(answer)}")
        figures, effort = self._figures, last_effort(bot)
        figures["seat"].append(seat)
        figures["seconds"].append(round(seconds, 6))
        figures["samples"].append(effort.samples)
        figures["cost"].append(effort.cost and round(effort.cost, 2))
        figures["certified"].append(effort.certified)
        figures["nodes"].append(effort.nodes)
        return action

    def _announce(self, state: pyspiel.State, mover: int, action: int) -> None:
        for seat, bot in enumerate(self._bots):
            if seat != mover and not isinstance(bot, BaseBot) and hasattr(bot, "inform_action"):
                with self._blaming(seat):
                    bot.inform_action(state.clone(), mover, action)
        self._pulse[NOTES + ACTIONS + len(self._actions)] = action
        self._actions.append(action)
        self._pulse[NOTES + PLAYED] = len(self._actions)


def _move_limit(bot: Any, conditions: Conditions) -> float:
    if conditions.move_timeout is not None:
        return conditions.move_timeout
    is_ours = isinstance(bot, BaseBot)
    seconds = budget_of(bot._options).seconds if is_ours else conditions.seconds or math.inf
    if seconds < math.inf:
        return _GRACE + _OVERRUN * seconds
    return math.inf if is_ours and not isinstance(bot, UCIBot) else _PATIENCE


def _record(
    fixture: Fixture,
    actions: list[int],
    figures: MoveFigures,
    returns: list[float] | None,
    forfeit: Forfeit | None,
) -> Record:
    game = _loaded(fixture.game, fixture.conditions.imports)
    total, least = game.utility_sum() or 0.0, game.min_utility()
    ending: Ending = "finished"
    if forfeit is not None:
        ending, returns = "forfeit", [least, total - least][:: -1 if forfeit["seat"] else 1]
    elif returns is None:
        ending, returns = "cut_short", [total / 2, total / 2]
    return {
        "id": fixture.id,
        "game": fixture.game,
        "players": list(fixture.players),
        "entries": list(fixture.entries),
        "fen": fixture.opening.fen,
        "opening": len(fixture.opening.actions),
        "actions": [*fixture.opening.actions, *actions],
        "returns": returns,
        "ending": ending,
        "forfeit": forfeit,
        "moves": figures,
    }


def _play(fixture: Fixture) -> Record:
    with game_faults(_loaded(fixture.game, fixture.conditions.imports)):
        return _Referee(fixture).play()


def _try_building(fixture: Fixture) -> Forfeit | None:
    try:
        _Referee(fixture).seat_bots()
    except _FaultError as fault:
        return fault.forfeit
    return None


def _forfeit_of(lost: WorkerLostError, fixture: Fixture) -> Forfeit:
    if not lost.notes or not lost.notes[SUSPECT]:
        raise InputError(
            f"A worker {lost} in {fixture.game}, while no bot was to move. Check the game's rules "
            "and the machine's memory, then repeat the command."
        )
    return Forfeit(seat=lost.notes[SUSPECT] - 1, cause=str(lost))


def play_game(worker: Worker, fixture: Fixture) -> Record:
    """Play a game on a worker. If the worker is killed from outside, the game gets one more try."""
    for is_last_try in (False, True):
        try:
            return worker.call(_play, fixture)
        except WorkerLostError as lost:
            if is_last_try or not (lost.from_outside or not any(lost.notes[:1])):
                forfeit = _forfeit_of(lost, fixture)
                actions = lost.notes[ACTIONS : ACTIONS + lost.notes[PLAYED]]
                break
    return _record(fixture, actions, no_figures(), None, forfeit)


def check_bots(worker: Worker, fixture: Fixture) -> None:
    """Build a fixture's bots once, and refuse the run if one cannot be built."""
    try:
        forfeit = worker.call(_try_building, fixture)
    except WorkerLostError as lost:
        forfeit = _forfeit_of(lost, fixture)
    if forfeit is not None:
        raise InputError(
            f"Cannot build {quoted(fixture.players[forfeit['seat']])}: {forfeit['cause']}"
        )
