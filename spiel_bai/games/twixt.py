"""TwixT."""

from spiel_bai.games.home import Home

HOME = Home(label=lambda action, label: label[1:])
