"""The option `value`: auto, none, a file or a LearntValue."""

import functools
import os
from pathlib import Path
from typing import Any

import pyspiel

from spiel_bai.adapters.support import is_two_player_zero_sum
from spiel_bai.core.native import is_native
from spiel_bai.core.shown import counted
from spiel_bai.values.files import read_value
from spiel_bai.values.value import LearntValue, canonical_name, require_fit

AUTO, NONE = "auto", "none"
SHIPPED = Path(__file__).parent / "shipped"


def read_choice(given: Any) -> str | LearntValue:
    """A file is read at once, so that a copy of the bot does not depend on it."""
    if isinstance(given, LearntValue):
        return given
    if isinstance(given, str) and given.lower() in (AUTO, NONE):
        return given.lower()
    if not isinstance(given, str | os.PathLike):
        raise ValueError("auto, none, a file's path, or what spiel_bai.train returns")
    return read_value(Path(os.path.expanduser(given)))  # noqa: PTH111


def chosen_value(choice: str | LearntValue, game: pyspiel.Game) -> LearntValue | None:
    if isinstance(choice, LearntValue):
        require_fit(choice, game)
        return choice
    return _shipped_for(game).get(canonical_name(game)) if choice == AUTO else None


def has_shipped_value(game: pyspiel.Game) -> bool:
    return canonical_name(game) in _shipped_for(game)


def missing_value(game: pyspiel.Game) -> str | None:
    """What to tell a person, if a value is shipped for this game but not for these parameters."""
    shipped, name = _shipped_for(game), canonical_name(game)
    if not shipped or name in shipped or not is_two_player_zero_sum(game):
        return None
    return (
        f"There is no learnt value for {name}, only for {' and '.join(sorted(shipped))}, so the "
        "bot uses rollouts alone and may be much weaker. spiel-bai train learns one."
    )


def value_name(value: LearntValue) -> str:
    whose = "the shipped value" if is_shipped(value) else "your value"
    return f"{whose} for {value.game}, learnt from {counted(value.games, 'game')}"


def is_shipped(value: LearntValue) -> bool:
    return value is _shipped(value.game.partition("(")[0]).get(value.game)


def _shipped_for(game: pyspiel.Game) -> dict[str, LearntValue]:
    return _shipped(game.get_type().short_name) if is_native(game) else {}


@functools.cache
def _shipped(name: str) -> dict[str, LearntValue]:
    """A game's values, by the game string that each is for. Files are name[-variant].npz."""
    paths = (path for path in SHIPPED.glob("*.npz") if path.stem.partition("-")[0] == name)
    return {value.game: value for value in map(read_value, paths)}
