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

from spiel_bai.adapters.faults import fault_behind, game_faults
from spiel_bai.adapters.loading import supported_game
from spiel_bai.adapters.rollouts import chance_action, ply_limit
from spiel_bai.adapters.trial_games import checked_returns
from spiel_bai.bots.base import BaseBot, budget_of
from spiel_bai.bots.registry import last_effort, make_bot, names_outside_code, restart_bot
from spiel_bai.bots.uci import UCIBot
from spiel_bai.budget import patience
from spiel_bai.errors import InputError, quoted
from spiel_bai.native import runs_python
from spiel_bai.tournament.record import Ending, Forfeit, MoveFigures, Raised, Record, no_figures
from spiel_bai.tournament.schedule import Conditions, Fixture
from spiel_bai.tracebacks import location, summary, traceback_text
from spiel_bai.workers.process import NOTES, Worker, WorkerLostError, beat, own_pulse

# The notes in the pulse: one more than the seat whose code is running, and the actions played.
SUSPECT, PLAYED, ACTIONS = range(3)


class _FaultError(Exception):
    def __init__(self, seat: int, cause: str, raised: Raised | None = None) -> None:
        self.forfeit, self.raised = Forfeit(seat=seat, cause=cause[:500]), raised


def _fault_of(seat: int, error: BaseException) -> _FaultError:
    cause = str(error) if isinstance(error, InputError) else f"raised {summary(error)}"
    if (where := location(error)) is None and isinstance(error, InputError):
        return _FaultError(seat, cause)
    raised = Raised(kind=type(error).__name__, location=where, traceback=traceback_text(error))
    return _FaultError(seat, cause, raised)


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
            beat(self._pulse, math.inf)
            raise fault_behind(error, self._game) or _fault_of(seat, error) from None
        finally:
            self._pulse[NOTES + SUSPECT] = 0
            beat(self._pulse, math.inf)

    def seat_bots(self) -> None:
        conditions = self._fixture.conditions
        caps: dict[str, Any] = {"samples": conditions.samples, "seconds": conditions.seconds}
        for seat, spec in enumerate(self._fixture.players):
            if names_outside_code(spec):  # Ours may be compiling, and cannot hang.
                self._limits[seat] = max(conditions.move_timeout or 0, patience(math.inf))
            with self._blaming(seat):
                seed = self._fixture.seeds[seat]
                self._bots.append(make_bot(spec, self._game, seed, player=seat, **caps))
            self._limits[seat] = _move_limit(self._bots[seat], conditions)

    def play(self) -> Record:
        fixture, fault = self._fixture, None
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
        except _FaultError as error:
            fault = error
        finally:
            for bot in self._bots:
                if isinstance(bot, UCIBot):
                    bot.close()
        returns = None
        if state.is_terminal():
            returns = checked_returns(state) if runs_python(self._game) else state.returns()
        return _record(fixture, self._actions, self._figures, returns, fault)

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
    if isinstance(bot, UCIBot):  # It times its engine itself.
        bot.timeout = conditions.move_timeout or bot.timeout
        return math.inf
    if conditions.move_timeout is not None:
        return conditions.move_timeout
    if not isinstance(bot, BaseBot):
        return patience(conditions.seconds or math.inf)
    seconds = budget_of(bot._options).seconds
    return patience(seconds) if seconds < math.inf else math.inf


def _record(
    fixture: Fixture,
    actions: list[int],
    figures: MoveFigures,
    returns: list[float] | None,
    fault: _FaultError | None,
) -> Record:
    forfeit, raised = (None, None) if fault is None else (fault.forfeit, fault.raised)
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
        "raised": raised,
        "moves": figures,
    }


def _play(fixture: Fixture) -> Record:
    with game_faults(_loaded(fixture.game, fixture.conditions.imports)):
        return _Referee(fixture).play()


def _try_building(fixture: Fixture) -> Forfeit | None:
    try:
        _Referee(fixture).seat_bots()
    except _FaultError as fault:
        if fault.raised is not None and fault.raised["location"]:
            fault.forfeit["cause"] += f" ({fault.raised['location']})"
        return fault.forfeit
    return None


def _fault_of_loss(lost: WorkerLostError, fixture: Fixture) -> _FaultError:
    """Our own bots may be too slow for a limit, but it takes a game to crash them."""
    seat = lost.notes[SUSPECT] - 1 if lost.notes else -1
    if seat < 0 or not (lost.hung or names_outside_code(fixture.players[seat])):
        raise InputError(
            f"A worker {lost} in {fixture.game}, while no bot of yours was to move. Check the "
            "game's rules and the machine's memory, then repeat the command."
        )
    return _FaultError(seat, str(lost))


def play_game(worker: Worker, fixture: Fixture) -> Record:
    """Play a game on a worker. If the worker is killed from outside, the game gets one more try."""
    for is_last_try in (False, True):
        try:
            return worker.call(_play, fixture)
        except WorkerLostError as lost:
            if is_last_try or not (lost.from_outside or not any(lost.notes[:1])):
                fault = _fault_of_loss(lost, fixture)
                actions = lost.notes[ACTIONS : ACTIONS + lost.notes[PLAYED]]
                break
    return _record(fixture, actions, no_figures(), None, fault)


def check_bots(worker: Worker, fixture: Fixture) -> None:
    """Build a fixture's bots once, and refuse the run if one cannot be built."""
    try:
        forfeit = worker.call(_try_building, fixture)
    except WorkerLostError as lost:
        forfeit = _fault_of_loss(lost, fixture).forfeit
    if forfeit is not None:
        raise InputError(
            f"Cannot build {quoted(fixture.players[forfeit['seat']])}: {forfeit['cause']}"
        )
