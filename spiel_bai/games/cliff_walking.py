"""Cliff walking. Each step costs a point, so the ply is part of the position."""

from spiel_bai.games.shared import keys
from spiel_bai.games.spec.game_spec import GameSpec

SPEC = GameSpec(key=keys.position_and_ply, suits_amaf=False)
