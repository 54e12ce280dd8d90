"""2048, which ends as soon as its `max_tile` is made."""

from spiel_bai.games.spec.game_spec import GameSpec

SPEC = GameSpec()
