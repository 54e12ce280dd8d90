"""Catch. The ball falls a row with each move, so no position comes twice."""

from spiel_bai.games.shared import keys
from spiel_bai.games.spec.game_spec import GameSpec

SPEC = GameSpec(key=keys.position, suits_amaf=False)
