"""Games that roll their own dice, which OpenSpiel calls sampled-stochastic."""

from collections.abc import Mapping
from typing import Any

import pyspiel

_SEED_NAMES = ("rng_seed", "seed")


def samples_chance(game: pyspiel.Game) -> bool:
    """Whether it rolls its own dice. A history then does not say what they showed."""
    return bool(game.get_type().chance_mode == pyspiel.GameType.ChanceMode.SAMPLED_STOCHASTIC)


def takes_seed(game: pyspiel.Game) -> bool:
    return _with_seed(_parameters(game), 0) != _with_seed(_parameters(game), 1)


def reseeded(game: pyspiel.Game, seed: int) -> pyspiel.Game:
    """A new copy of a game that rolls its own dice. All of its states share one stream of them."""
    parameters = _with_seed(_parameters(game), seed)
    return pyspiel.load_game(parameters.pop("name"), parameters)


def _parameters(game: pyspiel.Game) -> dict[str, Any]:
    return {**game.get_parameters(), "name": game.get_type().short_name}


def _with_seed(parameters: Mapping[str, Any], seed: int) -> dict[str, Any]:
    """The seed goes to any game that this one wraps, too."""
    kinds = (kind for kind in pyspiel.registered_games() if kind.short_name == parameters["name"])
    seeds = {
        name: seed for kind in kinds for name in _SEED_NAMES if name in kind.parameter_specification
    }
    inner = {
        name: _with_seed(value, seed)
        for name, value in parameters.items()
        if isinstance(value, dict) and "name" in value
    }
    return {**parameters, **inner, **seeds}
