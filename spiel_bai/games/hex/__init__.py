"""Hex. The swap is legal at ply 1 only, so the key has the ply."""

import pyspiel

from spiel_bai.games import keys
from spiel_bai.games.grid import Grid
from spiel_bai.games.hex.gtp import GTP
from spiel_bai.games.home import Home

_GRID = Grid("xo", slant=1, goal="x joins top and bottom, o joins left and right")


def _grid(game: pyspiel.Game) -> Grid | None:
    return None if game.get_parameters()["string_rep"] == "explicit" else _GRID.if_it_fits(game)


def _refusal(game: pyspiel.Game) -> str | None:
    parameters = game.get_parameters()
    if parameters["swap"] and parameters["num_cols"] != parameters["num_rows"]:
        return "OpenSpiel's swap move is faulty on an oblong hex board. Use a square one."
    return None


HOME = Home(
    kernel=f"{__name__}.kernel",
    rollout_share=1,
    key=keys.position_and_ply,
    suits_amaf=True,
    grid=_grid,
    refusal=_refusal,
    gtp=GTP,
)
