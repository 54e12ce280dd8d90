"""Go. It has no key, since superko depends on the whole history."""

from spiel_bai.games.go import display
from spiel_bai.games.go.finish import FINISH
from spiel_bai.games.go.gtp import GTP
from spiel_bai.games.go.setup import SETUP
from spiel_bai.games.spec.game_spec import GameSpec
from spiel_bai.games.spec.notation import Notation, unmarked

SPEC = GameSpec(
    kernel=f"{__name__}.kernel",
    rollout_share=1,
    notation=Notation(label=unmarked, name=display.name),
    board=display.board,
    finish=FINISH,
    setup=SETUP,
    gtp=GTP,
)
