"""Bots from a user's factory, given as `package.module:factory` or as an object."""

import functools
import inspect
from collections.abc import Callable, Mapping
from typing import Any

import pyspiel

from spiel_bai.bots.frontier import NamedFrontierBot
from spiel_bai.bots.interface import BaseBot
from spiel_bai.core.errors import InputError, quoted
from spiel_bai.core.imports import import_named
from spiel_bai.core.specs import typed
from spiel_bai.search.frontier.rule_options import is_rule

Factory = Callable[..., Any]
_CAPS = {"samples", "seconds"}
_SEAT_NAMES = ("player", "player_id", "seat")


def from_factory(
    reference: str, game: pyspiel.Game, options: Mapping[str, Any], offered: Mapping[str, Any]
) -> pyspiel.Bot:
    """Call the factory with the game, the spec's options, and what it asks for of `offered`."""
    factory = import_named(reference)
    if not callable(factory):
        raise InputError(f"{reference} is {quoted(factory)}. Name a function.")
    if is_rule(factory):
        raise InputError(f"{reference} is a rule. Name it as rule(function={reference}).")
    return _called(factory, reference, game, options, offered)


def from_object(factory: Factory, game: pyspiel.Game, offered: Mapping[str, Any]) -> pyspiel.Bot:
    """As `from_factory`. The keywords of a `functools.partial` count as a spec's options do.

    A rule is its own factory.
    """
    if is_rule(factory):
        options = {name: value for name, value in offered.items() if name != "player"}
        return NamedFrontierBot("rule", game, function=factory, **options)
    inner, own = factory, set[str]()
    if isinstance(factory, functools.partial):
        inner, own = factory.func, set(factory.keywords)
    if own & _CAPS:
        own |= _CAPS
    if isinstance(inner, type) and issubclass(inner, BaseBot):
        own.add("player")  # It takes any keyword, but plays any seat.
    wanted = {name: value for name, value in offered.items() if name not in own}
    return _called(factory, "the factory", game, {}, wanted)


def _called(
    factory: Factory,
    reference: str,
    game: pyspiel.Game,
    options: Mapping[str, Any],
    offered: Mapping[str, Any],
) -> pyspiel.Bot:
    signature = inspect.signature(factory)
    names = {name.lower(): name for name in signature.parameters}
    takes_all = any(each.kind == each.VAR_KEYWORD for each in signature.parameters.values())
    seat_name = next((name for name in _SEAT_NAMES if name in names), "player")
    arguments = {
        seat_name if name == "player" else name: value
        for name, value in offered.items()
        if value is not None and (takes_all or (seat_name if name == "player" else name) in names)
    }
    arguments |= {names.get(name, name): typed(value) for name, value in options.items()}
    try:
        signature.bind(game, **arguments)
    except TypeError as error:
        raise InputError(
            f"Cannot call {reference}: {error}. A factory takes the game, then by name any of "
            "player, seed, samples, seconds and its spec's options."
        ) from None
    bot = factory(game, **arguments)
    if not callable(getattr(bot, "step", None)):
        raise InputError(f"{reference} returned {quoted(bot)}. Return a pyspiel.Bot.")
    return bot
