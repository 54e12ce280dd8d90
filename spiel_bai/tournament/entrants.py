"""The games and bots that `run_tournament` is given, some of which may be objects and not text.

An object is sent to the workers, and never stored. The settings have its name and its fingerprint.
"""

import dataclasses
import functools
import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import pyspiel

from spiel_bai.adapters.game_strings import sequential_game
from spiel_bai.adapters.support import require_sequential
from spiel_bai.bots.factories import Factory
from spiel_bai.core.errors import InputError, quoted
from spiel_bai.core.native import game_name
from spiel_bai.tournament.fingerprints import fingerprint_of
from spiel_bai.tournament.pickled_objects import PickledObject, is_named, needs_sending, pickled
from spiel_bai.tournament.settings import Settings, numbered


class Entrants(NamedTuple):
    """In the order of the settings. An object is pickled where a worker could not use its text."""

    games: list[pyspiel.Game]
    pickled_games: list[PickledObject[pyspiel.Game] | None]
    factories: list[PickledObject[Factory] | None]
    objects: list[object]
    """What was pickled: the games and then the bots, with None for each text."""


def entered(games: Any, bots: Any, options: dict[str, Any]) -> tuple[Settings, Entrants]:
    bots, specs, labels = listed_bots(bots)
    games = _listed(games)
    games = [game_name(g) if isinstance(g, pyspiel.Game) and is_named(g) else g for g in games]
    texts = {"games": _game_texts(games), "bots": specs, "labels": labels}
    settings = Settings.read("tournament", options | texts)
    loaded = [sequential_game(g, settings.imports) if isinstance(g, str) else g for g in games]
    sent = [
        game if given is game or needs_sending(game, settings.imports) else None
        for given, game in zip(games, loaded, strict=True)
    ]
    factories = [None if isinstance(bot, str) else bot for bot in bots]
    entrants = Entrants(
        loaded,
        _pickled_each(sent, settings.games),
        _pickled_each(factories, settings.names()),
        [*sent, *factories],
    )
    settings = dataclasses.replace(
        settings, game_fingerprints=_fingerprints(sent), bot_fingerprints=_fingerprints(factories)
    )
    return settings, entrants


def listed_bots(given: object) -> tuple[list[str | Factory], list[str], list[str]]:
    """From one bot, a list or a dict: the bots, a spec that stands for each, and any keys."""
    bots = list(given.values()) if isinstance(given, Mapping) else _listed(given)
    return bots, list(map(_bot_text, bots)), _labels(given)


def _listed(given: object) -> list[Any]:
    return [] if given is None else list(given) if isinstance(given, list | tuple) else [given]


def _labels(bots: object) -> list[str]:
    labels = list(bots) if isinstance(bots, Mapping) else []
    for label in labels:
        if not (isinstance(label, str) and label.strip()):
            raise InputError(f"A bot cannot be called {quoted(label)}. Make each key a name.")
    return labels


def _game_texts(games: list[object]) -> list[str]:
    """Results go by a game's text, so two objects must not share one."""
    for game in games:
        if not isinstance(game, str | pyspiel.Game):
            raise InputError(f"games must be game strings or OpenSpiel games, not {quoted(game)}.")
        if not isinstance(game, str):
            require_sequential(game)
    names = numbered([game if isinstance(game, str) else game_name(game) for game in games])
    return [g if isinstance(g, str) else name for g, name in zip(games, names, strict=True)]


def _bot_text(bot: object) -> str:
    """The spec to store. A factory gets `module:name`, so that it counts as a user's code."""
    if isinstance(bot, str):
        return bot
    if not callable(bot):
        raise InputError(
            f"bots must be specs or factories, not {quoted(bot)}. A bot is built many times, so "
            "give a function such as lambda game, seed: MyBot(game, seed)."
        )
    while isinstance(bot, functools.partial):
        bot = bot.func
    named: Any = bot if hasattr(bot, "__name__") else type(bot)
    return re.sub(r"[()=,]", "_", f"{named.__module__}:{named.__name__}")


def _pickled_each(items: list[Any], names: Sequence[str]) -> list[PickledObject[Any] | None]:
    fix = "Make that part inside the function that uses it, or in a module."
    return [
        None if item is None else pickled(item, quoted(name), fix)
        for item, name in zip(items, names, strict=True)
    ]


def _fingerprints(items: list[Any]) -> tuple[str, ...]:
    prints = tuple("" if item is None else fingerprint_of(item) for item in items)
    return prints if any(prints) else ()
