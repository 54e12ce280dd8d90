"""What the bots can do with each registered game."""

from dataclasses import dataclass

import pyspiel

from spiel_bai.adapters.game_strings import import_python_games, load_game
from spiel_bai.adapters.kernel_simulator import covering_kernel
from spiel_bai.adapters.support import refusal_of_type
from spiel_bai.core.errors import InputError
from spiel_bai.games.spec.registry import spec_of


@dataclass(frozen=True)
class Support:
    """What the bots can do with one game, at its default parameters."""

    name: str
    supported: bool = False
    kernel: bool = False
    transpositions: bool = False
    reason: str | None = None


def catalogue() -> list[Support]:
    import_python_games()
    return sorted(map(_support, pyspiel.registered_games()), key=lambda game: game.name)


def _support(kind: pyspiel.GameType) -> Support:
    name = kind.short_name
    if not kind.default_loadable:
        return Support(name, reason="needs a file or an inner game, and then depends on that")
    if reason := refusal_of_type(kind):
        return Support(name, reason=reason)
    try:
        game = load_game(name)
    except InputError:
        return Support(name, reason="does not load with its default parameters")
    if reason := refusal_of_type(game.get_type()):
        return Support(name, reason=reason)
    return Support(name, True, covering_kernel(game) is not None, spec_of(game).key is not None)
