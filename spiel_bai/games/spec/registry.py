"""Which games have a game spec."""

import importlib
from typing import cast

import pyspiel

from spiel_bai.core.native import is_native
from spiel_bai.games.spec.game_spec import GameSpec

GAMES = (
    "2048",
    "amazons",
    "antichess",
    "backgammon",
    "banqi",
    "breakthrough",
    "catch",
    "checkers",
    "chess",
    "chinese_checkers",
    "cliff_walking",
    "clobber",
    "connect_four",
    "crazyhouse",
    "cursor_go",
    "dots_and_boxes",
    "einstein_wurfelt_nicht",
    "go",
    "gomoku",
    "havannah",
    "hex",
    "hive",
    "lines_of_action",
    "maedn",
    "mancala",
    "mnk",
    "morpion_solitaire",
    "nim",
    "nine_mens_morris",
    "othello",
    "oware",
    "pentago",
    "pig",
    "quoridor",
    "shogi",
    "tic_tac_toe",
    "twixt",
    "ultimate_tic_tac_toe",
    "xiangqi",
    "y",
    "yacht",
)
"""OpenSpiel's short names. Each has a module of that name here, with a `SPEC` in it."""

_GENERIC = GameSpec()
MODULES = {"2048": "twenty_forty_eight"}
"""For names that Python cannot import."""
_PYTHON_GAMES = {"open_spiel.python.games.tic_tac_toe": "python_tic_tac_toe"}
"""By the module of the game's class."""


def spec_of(game: pyspiel.Game) -> GameSpec:
    kind = game.get_type()
    # Python games and matrix games choose their own short names; wrappers and .efg games cannot.
    is_openspiels = is_native(game) and kind.dynamics == pyspiel.GameType.Dynamics.SEQUENTIAL
    if is_openspiels and kind.short_name in GAMES:
        return _home(kind.short_name)
    name = _PYTHON_GAMES.get(type(game).__module__)
    return _GENERIC if name is None else _home(name)


def _home(name: str) -> GameSpec:
    module = importlib.import_module(f"spiel_bai.games.{MODULES.get(name, name)}")
    return cast(GameSpec, module.SPEC)
