"""Connect four. The rules read only the board."""

from spiel_bai.games import keys
from spiel_bai.games.grid import Grid
from spiel_bai.games.home import Home
from spiel_bai.games.labels import unmarked

HOME = Home(
    kernel=f"{__name__}.kernel",
    key=keys.position,
    label=unmarked,
    grid=Grid("xo", row_names=lambda row, rows: "", column_names=str).if_it_fits,
)
