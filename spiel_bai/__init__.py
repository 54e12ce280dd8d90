"""OpenSpiel bots that choose a move by best-arm identification.

The names in `__all__` are public, and later releases keep them working. The modules are private.
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from spiel_bai.adapters.keys import state_key
    from spiel_bai.bots.frontier import LUCBMinMaxBot, MaximinRacingBot
    from spiel_bai.bots.mfuct import MFUCTBot
    from spiel_bai.bots.registry import make_bot
    from spiel_bai.decision import Decision, Move
    from spiel_bai.errors import InputError
    from spiel_bai.tournament.results import Results
    from spiel_bai.tournament.runner import read_tournament, run_tournament

__version__ = "0.1.0"

__all__ = [
    "Decision",
    "InputError",
    "LUCBMinMaxBot",
    "MFUCTBot",
    "MaximinRacingBot",
    "Move",
    "Results",
    "make_bot",
    "read_tournament",
    "run_tournament",
    "state_key",
]

# Imported on first use: numba and OpenSpiel take longer to load than `--help` should.
_HOMES = {
    "Decision": "decision",
    "InputError": "errors",
    "LUCBMinMaxBot": "bots.frontier",
    "MFUCTBot": "bots.mfuct",
    "MaximinRacingBot": "bots.frontier",
    "Move": "decision",
    "Results": "tournament.results",
    "make_bot": "bots.registry",
    "read_tournament": "tournament.runner",
    "run_tournament": "tournament.runner",
    "state_key": "adapters.keys",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'spiel_bai' has no attribute {name!r}")
    return getattr(importlib.import_module(f"spiel_bai.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
