"""From a game string to a game that the bots can play."""

from collections.abc import Iterable

import pyspiel

from spiel_bai.adapters.game_strings import load_game
from spiel_bai.adapters.imports import import_users
from spiel_bai.adapters.rollouts import plays_out_natively
from spiel_bai.adapters.support import require_supported


def untried_game(text: str, imports: Iterable[str] | None = None) -> pyspiel.Game:
    """As `supported_game`, without the trial games, which take seconds in yacht."""
    for module in imports or ():
        import_users(module)
    game = load_game(text)
    require_supported(game)
    return game


def supported_game(text: str, imports: Iterable[str] | None = None) -> pyspiel.Game:
    game = untried_game(text, imports)
    plays_out_natively(game)  # Its trials show at once if the rules break with these parameters.
    return game
