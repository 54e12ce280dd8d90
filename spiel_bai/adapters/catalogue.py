"""What each registered game is good for."""

from dataclasses import dataclass

import pyspiel

from spiel_bai.adapters.game_strings import import_python_games, load_game, sequential_game
from spiel_bai.adapters.kernel_simulator import covering_kernel
from spiel_bai.adapters.resampling import ismcts_refusal
from spiel_bai.adapters.support import is_sequential, is_two_player_zero_sum, refusal_of_type
from spiel_bai.core.errors import InputError
from spiel_bai.games.spec.registry import spec_of


@dataclass(frozen=True)
class Support:
    """What can be done with one game, at its default parameters."""

    name: str
    supported: bool = False
    """Whether our bots can search it, and people can play it."""
    kernel: bool = False
    transpositions: bool = False
    reason: str | None = None
    """Why it is not supported."""
    players: tuple[int, int] | None = None
    """The fewest and the most."""
    two_player_zero_sum: bool = False
    """Learnt values and reviews need that."""
    tournaments: bool = False
    ismcts: bool = False


def catalogue() -> list[Support]:
    import_python_games()
    return sorted(map(_support, pyspiel.registered_games()), key=lambda game: game.name)


def _support(kind: pyspiel.GameType) -> Support:
    name = kind.short_name
    if not kind.default_loadable:
        return Support(name, reason="needs a file or an inner game, and then depends on that")
    if not is_sequential(kind):
        return Support(name, reason=refusal_of_type(kind))
    try:
        game = sequential_game(name) if refusal_of_type(kind) else load_game(name)
    except InputError:
        return Support(name, reason="cannot be played with its default parameters")
    reason = refusal_of_type(game.get_type())
    return Support(
        name,
        supported=reason is None,
        kernel=covering_kernel(game) is not None,
        transpositions=spec_of(game).key is not None,
        reason=reason,
        players=(kind.min_num_players, kind.max_num_players),
        two_player_zero_sum=is_two_player_zero_sum(game),
        tournaments=True,
        ismcts=ismcts_refusal(game) is None,
    )
