"""Builds a bot from its spec."""

from typing import Any

import pyspiel

from spiel_bai.bots.base import BaseBot
from spiel_bai.bots.frontier import LUCBMinMaxBot, MaximinRacingBot
from spiel_bai.bots.mfuct import MFUCTBot
from spiel_bai.bots.opponents import MCTSBot, RandomBot
from spiel_bai.errors import unknown
from spiel_bai.specs import parse_spec

BOTS: dict[str, type[BaseBot]] = {
    bot._name: bot for bot in (LUCBMinMaxBot, MaximinRacingBot, MFUCTBot, MCTSBot, RandomBot)
}


def make_bot(spec: str, game: pyspiel.Game, seed: int | None = None, **options: Any) -> pyspiel.Bot:
    """The bot that a spec such as "lucb(depth=2)" names. Keywords add to the spec's options."""
    name, given = parse_spec(spec)
    return bot_class(name)(game, seed=seed, **{**given, **options})


def bot_class(name: str) -> type[BaseBot]:
    key = name.lower().replace("-", "_")
    if key not in BOTS:
        raise unknown("bot", name, BOTS)
    return BOTS[key]
