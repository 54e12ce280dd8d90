"""What the browser may ask for. Files, modules and programs come from the command line alone."""

import contextlib
import functools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import pyspiel

from spiel_bai.bots.registry import LEVEL_SAMPLES, at_level
from spiel_bai.core.errors import InputError, quoted
from spiel_bai.core.options import Reader, boolean, checked, one_of, real, several, whole
from spiel_bai.core.specs import parse_spec, spec_key, spec_text
from spiel_bai.games.spec.registry import GAMES

SEARCHING_BOTS = ("bai", "lucb", "racing", "mfuct")
BOTS = (*SEARCHING_BOTS, "mcts", "random")

_SIZES: dict[str, dict[str, range]] = {
    "amazons": {"board_size": range(6, 11, 2)},
    "breakthrough": {"rows": range(4, 13), "columns": range(2, 13)},
    "catch": {"rows": range(2, 21), "columns": range(2, 21)},
    "checkers": {"rows": range(6, 13), "columns": range(4, 13)},
    "cliff_walking": {"height": range(2, 13), "width": range(3, 21)},
    "clobber": {"rows": range(2, 13), "columns": range(2, 13)},
    "connect_four": {"rows": range(2, 13), "columns": range(2, 13), "x_in_row": range(2, 9)},
    "cursor_go": {"board_size": range(2, 20)},
    "dots_and_boxes": {"num_rows": range(1, 10), "num_cols": range(1, 10)},
    "go": {"board_size": range(2, 20)},
    "gomoku": {"size": range(5, 20), "connect": range(3, 7)},
    "havannah": {"board_size": range(2, 11)},
    "hex": {"board_size": range(2, 20)},
    "mnk": {"m": range(2, 20), "n": range(2, 20), "k": range(2, 10)},
    "oware": {"num_houses_per_player": range(2, 9), "num_seeds_per_house": range(1, 8)},
    "pig": {"winscore": range(10, 201)},
    "quoridor": {"board_size": range(3, 14)},
    "twixt": {"board_size": range(5, 25)},
    "y": {"board_size": range(2, 20)},
}
"""The parameters that the page has a field for, and their limits."""
_PLAYERS: dict[str, Sequence[int]] = {
    "chinese_checkers": (2, 3, 4, 6),
    "maedn": range(2, 5),
    "pig": range(2, 11),
    "quoridor": range(2, 5),
    "yacht": range(2, 11),
}
"""What the parameter `players` may be."""
_OTHER_LIMITS: dict[str, Reader[Any]] = {
    "komi": real(lambda komi: abs(komi) <= 400, "from -400 to 400"),
    "handicap": whole(0, 9),
    "num_rows": whole(1, 19),
    "num_cols": whole(1, 19),
    "max_game_length": whole(0, 10_000),
    "wall_count": whole(0, 40),
    "scoring_type": one_of("winloss_scoring", "enable_gammons", "full_scoring"),
    "pile_sizes": lambda text: _piles(text),
}
"""For parameters that a record may bring. Any other must be a switch, or keep its default."""
_MOST_PILES, _LARGEST_PILE = 10, 20


@dataclass(frozen=True)
class Menu:
    """OpenSpiel's games and our bots, and beside them whatever the command line named."""

    own_games: tuple[str, ...] = ()
    own_bots: tuple[str, ...] = ()
    imports: tuple[str, ...] = ()
    seed: int | None = None

    def game_string(self, asked: object) -> str:
        """The game that was asked for, spelt anew from its checked parts."""
        if isinstance(asked, str) and asked in self.own_games:
            return asked
        name, options = parse_spec(asked)  # type: ignore[arg-type]
        if (name := spec_key(name)) not in GAMES:
            raise InputError(
                f"The page does not offer the game {quoted(asked)}. To play a game of your own, "
                "name it on the command line."
            )
        defaults = _kinds()[name].parameter_specification
        keys = {key.lower(): key for key in defaults}
        if unknown := options.keys() - keys.keys():
            raise InputError(f"{name} has no parameter {quoted(min(unknown))}. Leave it out.")
        return spec_text(name, {keys[k]: _parameter(name, keys[k], v) for k, v in options.items()})

    def bot_spec(self, bot: object, level: object) -> str:
        """`random` has no level, nor has a bot from the command line."""
        if isinstance(bot, str) and bot in self.own_bots:
            return bot
        with _or_command_line():
            name = checked("The bot", bot, one_of(*BOTS))
        if name == "random":
            return name
        return at_level(name, checked("The level", level, whole(1, len(LEVEL_SAMPLES))))

    def description(self) -> dict[str, Any]:
        games = sorted(map(_described, GAMES), key=lambda game: game["title"].lower())
        return {
            "games": games,
            "own_games": self.own_games,
            "bots": BOTS,
            "searching_bots": SEARCHING_BOTS,
            "own_bots": self.own_bots,
            "levels": LEVEL_SAMPLES,
        }


@functools.cache
def _kinds() -> dict[str, pyspiel.GameType]:
    return {kind.short_name: kind for kind in pyspiel.registered_games()}


def _parameter(game: str, key: str, value: str) -> object:
    default = _kinds()[game].parameter_specification[key]
    if (sizes := _SIZES.get(game, {}).get(key)) is not None:
        read: Reader[Any] = whole(sizes[0], sizes[-1])
    elif key == "players" and game in _PLAYERS:
        read = one_of(*map(str, _PLAYERS[game]))
    elif isinstance(default, bool):
        read = boolean
    else:
        read = _OTHER_LIMITS.get(key, one_of(str(default).lower()))
    with _or_command_line():
        return checked(f"On the page, {game}'s {key}", value, read)


def _piles(text: str) -> str:
    piles = several(whole(0, _LARGEST_PILE))(text)
    if len(piles) > _MOST_PILES:
        raise ValueError(f"at most {_MOST_PILES} piles")
    return ";".join(map(str, piles))


@contextlib.contextmanager
def _or_command_line() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{error} Name any other on the command line.") from None


def _described(game: str) -> dict[str, Any]:
    kind = _kinds()[game]
    defaults = kind.parameter_specification
    sizes = [
        {"name": key, "default": defaults[key], "min": r[0], "max": r[-1], "step": r.step}
        for key, r in _SIZES.get(game, {}).items()
    ]
    if game in _PLAYERS:
        sizes.insert(
            0, {"name": "players", "default": defaults["players"], "of": [*_PLAYERS[game]]}
        )
    is_bare = kind.long_name == game or ("_" in game and kind.long_name.isalpha())
    title = game.replace("_", " ").capitalize() if is_bare else kind.long_name
    return {"name": game, "title": title, "sizes": sizes}
