"""Asks one bot for its move in some positions."""

import numbers
import time
from collections.abc import Sequence
from typing import NamedTuple

import pyspiel

from spiel_bai.adapters.faults import fault_behind
from spiel_bai.bots.effort import last_decision, last_effort
from spiel_bai.bots.engines.bot import EngineBot
from spiel_bai.bots.factories import Factory, from_object
from spiel_bai.bots.registry import make_bot, restart_bot
from spiel_bai.core.decision import Certificate
from spiel_bai.core.errors import GameError, InputError, ResignedError, quoted
from spiel_bai.core.tracebacks import described
from spiel_bai.core.workers.pool import derived_seed
from spiel_bai.studies.accuracy.cases import Start
from spiel_bai.studies.complexity.subjects import ProblemSubject, method_name


class Entry(NamedTuple):
    """A bot at one budget."""

    name: str
    bot: str | Factory
    budget: int | None


class Answer(NamedTuple):
    play: tuple[int, ...]
    """The chosen action, and any that complete its play. Empty if the bot resigned."""
    samples: int | None
    seconds: float
    certificate: Certificate | None


def answers(entry: Entry, starts: Sequence[tuple[int, Start]], seed: int) -> list[Answer]:
    """`starts` have their indices. Each gets a new bot, with the same seed at every budget."""
    found = []
    for index, start in starts:
        try:
            found.append(_answer(entry, start, derived_seed(seed, index)))
        except GameError:
            raise
        except InputError as error:
            raise InputError(f"{quoted(entry.name)}, in position {index}: {error}") from error
    return found


def _answer(entry: Entry, start: Start, seed: int) -> Answer:
    if isinstance(start, ProblemSubject) and isinstance(entry.bot, str) and method_name(entry.bot):
        options = {} if entry.budget is None else {"samples": entry.budget}
        start.trial(entry.bot, seed, {"samples": 1})  # So that the clock misses any compiling.
        began, trial = time.perf_counter(), start.trial(entry.bot, seed, options)
        return Answer(
            (trial.action,), trial.samples, time.perf_counter() - began, trial.certificate
        )
    state = start.state() if isinstance(start, ProblemSubject) else start()
    try:
        return _asked(_built(entry, state, seed), state)
    except InputError:
        raise
    except Exception as error:
        own = InputError(f"It raised {described(error)}. Fix its code.")
        raise fault_behind(error, state.get_game()) or own from error


def _built(entry: Entry, state: pyspiel.State, seed: int) -> pyspiel.Bot:
    game, player = state.get_game(), state.current_player()
    if isinstance(entry.bot, str):
        return make_bot(entry.bot, game, seed, player=player, samples=entry.budget)
    return from_object(entry.bot, game, {"seed": seed, "player": player, "samples": entry.budget})


def _asked(bot: pyspiel.Bot, state: pyspiel.State) -> Answer:
    began = time.perf_counter()
    try:
        restart_bot(bot, state.clone())
        began = time.perf_counter()
        action = bot.step(state.clone())
        seconds = time.perf_counter() - began
    except ResignedError:
        return Answer((), None, time.perf_counter() - began, None)
    finally:
        if isinstance(bot, EngineBot):
            bot.close()
    if not (isinstance(action, numbers.Integral) and int(action) in state.legal_actions()):
        raise InputError(f"It played the illegal move {quoted(action)}. Fix its code.")
    effort, decision, play = last_effort(bot), last_decision(bot), (int(action),)
    whole = decision.plays[0].actions if decision and decision.plays else play
    return Answer(whole if whole[:1] == play else play, effort.samples, seconds, effort.certificate)
