"""Tic-tac-toe. The rules read only the board."""

from spiel_bai.games import keys
from spiel_bai.games.grid import Grid
from spiel_bai.games.home import Home


def _square(action: int, label: str) -> str:
    return f"{'abc'[action % 3]}{action // 3 + 1}"


HOME = Home(
    kernel=f"{__name__}.kernel",
    key=keys.position,
    label=_square,
    grid=Grid("xo").if_it_fits,
)
