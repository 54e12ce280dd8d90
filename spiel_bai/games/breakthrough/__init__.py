"""Breakthrough. Pieces only advance, and there is no move limit."""

from spiel_bai.games import keys
from spiel_bai.games.breakthrough.uci import UCI
from spiel_bai.games.grid import Grid, from_the_bottom
from spiel_bai.games.home import Home

HOME = Home(
    kernel=f"{__name__}.kernel",
    rollout_share=0,
    key=keys.position,
    label=lambda action, label: label.rstrip("*"),
    grid=Grid("bw", slice(-1), from_the_bottom, goal="b goes down, w goes up").if_it_fits,
    uci=UCI,
)
