"""Which games have a home."""

import importlib
from typing import cast

import pyspiel

from spiel_bai.games.home import Home
from spiel_bai.native import is_native

GAMES = (
    "amazons",
    "antichess",
    "backgammon",
    "banqi",
    "breakthrough",
    "checkers",
    "chess",
    "clobber",
    "connect_four",
    "crazyhouse",
    "dots_and_boxes",
    "einstein_wurfelt_nicht",
    "go",
    "gomoku",
    "havannah",
    "hex",
    "mancala",
    "mnk",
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
"""OpenSpiel's short names. Each has a module of that name here, with a `HOME` in it."""

_GENERIC = Home()


def home_of(game: pyspiel.Game) -> Home:
    kind = game.get_type()
    # Python games and matrix games choose their own short names; wrappers and .efg games cannot.
    is_openspiels = is_native(game) and kind.dynamics == pyspiel.GameType.Dynamics.SEQUENTIAL
    if not is_openspiels or kind.short_name not in GAMES:
        return _GENERIC
    return cast(Home, importlib.import_module(f"spiel_bai.games.{kind.short_name}").HOME)
