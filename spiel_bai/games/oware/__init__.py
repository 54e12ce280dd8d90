"""Oware. It has no key, since the game ends when a board comes again."""

from spiel_bai.games.home import Home

HOME = Home(kernel=f"{__name__}.kernel", suits_amaf=False)
