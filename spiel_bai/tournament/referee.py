"""Plays one tournament game, inside a worker."""

import collections
import contextlib
import math
import operator
import random
import time
from collections.abc import Iterator
from typing import Any

import pyspiel

from spiel_bai.adapters.faults import fault_behind, game_faults, may_have_resampled
from spiel_bai.adapters.resampling import hidden_fault
from spiel_bai.bots.effort import Effort, last_effort
from spiel_bai.bots.engines.bot import EngineBot
from spiel_bai.bots.factories import from_object
from spiel_bai.bots.interface import BaseBot, budget_of, options_of
from spiel_bai.bots.registry import make_bot, names_outside_code, restart_bot
from spiel_bai.compiled.notice import naming_compilation
from spiel_bai.core.budget import patience
from spiel_bai.core.errors import ResignedError, quoted
from spiel_bai.core.tracebacks import located
from spiel_bai.core.workers.pool import derived_seed
from spiel_bai.records.game_in_progress import GameInProgress
from spiel_bai.records.game_record import Forfeit
from spiel_bai.tournament.blame import FaultError, Trail, fault_of
from spiel_bai.tournament.fixture_games import dealt_game, game_of, record_of, stored_fixture
from spiel_bai.tournament.schedule import Conditions, Fixture
from spiel_bai.tournament.seating import scoring_of
from spiel_bai.tournament.stored_game import (
    MoveFigures,
    StoredGame,
    no_figures,
)

_SECONDS_DIGITS, _COST_DIGITS, _VALUE_DIGITS = 6, 2, 4


class _Referee:
    def __init__(self, fixture: Fixture) -> None:
        self._fixture, self._game = fixture, dealt_game(fixture)
        self._bots: list[Any] = []
        self._limits = collections.defaultdict[int, float](lambda: math.inf)
        self._figures = no_figures()
        self._trail = Trail()

    @contextlib.contextmanager
    def _blaming(self, seat: int, asked: pyspiel.State | None = None) -> Iterator[None]:
        with self._trail.running(seat, self._limits[seat]):
            try:
                yield
            except BaseException as error:
                self._trail.lift_limit()
                fault = fault_behind(error, self._game)
                if fault is None and asked is not None and may_have_resampled(error, asked):
                    fault = hidden_fault(asked)
                raise fault or fault_of(seat, error) from None

    def build_bot(self, seat: int) -> Any:
        fixture, conditions = self._fixture, self._fixture.conditions
        side, seats = fixture.side_of(seat), self._game.num_players()
        spec, seed = (fixture.specs or fixture.players)[side], fixture.seeds[side]
        caps: dict[str, Any] = {"samples": conditions.samples, "seconds": conditions.seconds}
        # In a game for one player, the side that sits out is built only to be checked.
        offered = {"seed": derived_seed(seed, seat) if seats > 2 else seed, "player": seat % seats}
        offered |= caps
        if names_outside_code(spec):  # Ours may be compiling, and cannot hang.
            self._limits[seat] = max(conditions.move_timeout or 0, patience(math.inf))
        subject = f"the bot {name_in_seat(fixture, seat)} for {quoted(fixture.game)}"
        with self._blaming(seat), naming_compilation(subject):
            if (factory := fixture.factories[side]) is None:
                bot = make_bot(spec, self._game, **offered)
            else:  # A new copy, so that no game depends on those that this worker has played.
                bot = from_object(factory.copy(), self._game, offered)
        self._limits[seat] = _move_limit(bot, conditions)
        return bot

    def play(self) -> StoredGame:
        fixture, fault = self._fixture, None
        dice, limit = random.Random(fixture.dice), fixture.conditions.max_plies
        # Bots that try out their own copy of a game that rolls its own dice must not use these up.
        game = GameInProgress(dealt_game(fixture), record_of(fixture), dice, limit)
        try:
            for seat in range(self._game.num_players()):
                self._bots.append(self.build_bot(seat))
            for seat, bot in enumerate(self._bots):
                with self._blaming(seat):
                    restart_bot(bot, game.state.clone())
            while not game.is_over:
                mover = game.state.current_player()
                action = (
                    game.roll() if mover < 0 else self._ask(mover, game.state, game.legal_actions)
                )
                if action is None and scoring_of(self._game) == "pair":
                    raise FaultError(mover, "resigned a game that has no winner")
                if action is None:
                    game.resign()
                else:
                    self._announce(game.state, mover, action)
                    game.play(action)
        except FaultError as error:
            fault = error
        finally:
            for bot in self._bots:
                if isinstance(bot, EngineBot):
                    bot.close()
        return stored_fixture(fixture, game.record(), self._figures, fault)

    def _ask(self, seat: int, state: pyspiel.State, legal: list[int]) -> int | None:
        """The bot's action, or None if it resigns."""
        bot = self._bots[seat]
        shown = state if isinstance(bot, BaseBot) else state.clone()
        with self._blaming(seat, state):
            began = time.perf_counter()
            try:
                answer = bot.step(shown)
            except ResignedError:
                return None
            seconds = time.perf_counter() - began
            action = _as_action(answer)
            complaint = None if action in legal else f"played the illegal move {quoted(answer)}"
            effort = last_effort(bot)
        if complaint is not None:
            raise FaultError(seat, complaint)
        _add_move(self._figures, seat, seconds, effort)
        return action

    def _announce(self, state: pyspiel.State, mover: int, action: int) -> None:
        for seat, bot in enumerate(self._bots):
            if seat != mover and not isinstance(bot, BaseBot) and hasattr(bot, "inform_action"):
                with self._blaming(seat):
                    bot.inform_action(state.clone(), mover, action)
        self._trail.add(action)


def name_in_seat(fixture: Fixture, seat: int) -> str:
    factory = fixture.factories[side := fixture.side_of(seat)]
    return quoted(fixture.players[side]) if factory is None else factory.what


def _add_move(figures: MoveFigures, seat: int, seconds: float, effort: Effort) -> None:
    figures["seat"].append(seat)
    figures["seconds"].append(round(seconds, _SECONDS_DIGITS))
    figures["samples"].append(effort.samples)
    figures["cost"].append(effort.cost and round(effort.cost, _COST_DIGITS))
    figures["certified"].append(effort.certificate is not None)
    figures["certificate"].append(effort.certificate)
    figures["nodes"].append(effort.nodes)
    figures["value"].append(effort.value and round(effort.value, _VALUE_DIGITS))


def _as_action(answer: Any) -> int:
    try:
        return operator.index(answer)
    except TypeError:
        return int(pyspiel.INVALID_ACTION)


def _move_limit(bot: Any, conditions: Conditions) -> float:
    if isinstance(bot, EngineBot):  # It times its engine itself.
        bot.timeout = conditions.move_timeout or bot.timeout
        return math.inf
    if conditions.move_timeout is not None:
        return conditions.move_timeout
    if not isinstance(bot, BaseBot):
        return patience(conditions.seconds or math.inf)
    seconds = budget_of(options_of(bot)).seconds
    return patience(seconds) if seconds < math.inf else math.inf


def play_fixture(fixture: Fixture) -> StoredGame:
    with game_faults(game_of(fixture)):
        return _Referee(fixture).play()


def try_building(fixture: Fixture, seat: int) -> Forfeit | None:
    try:
        _Referee(fixture).build_bot(seat)
    except FaultError as fault:
        where = fault.raised and fault.raised["location"]
        return fault.forfeit._replace(cause=located(fault.forfeit.cause, where or None))
    return None
