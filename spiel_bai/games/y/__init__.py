"""Y. Turns alternate, and stones stay."""

from spiel_bai.games import keys
from spiel_bai.games.home import Home

HOME = Home(kernel=f"{__name__}.kernel", rollout_share=1, key=keys.stones, suits_amaf=True)
