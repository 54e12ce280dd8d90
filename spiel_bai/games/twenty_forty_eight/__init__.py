"""2048, which ends as soon as its `max_tile` is made."""

from spiel_bai.games.shared import keys
from spiel_bai.games.spec.game_spec import GameSpec
from spiel_bai.games.twenty_forty_eight.scores import score_range

SPEC = GameSpec(
    kernel=f"{__name__}.kernel",
    key=lambda state: (keys.position_and_ply(state), *state.returns()),
    suits_amaf=False,
    utility_range=score_range,
)
