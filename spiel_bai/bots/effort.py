"""What any bot's latest move took, as far as the bot says."""

from typing import NamedTuple

import pyspiel

from spiel_bai.bots.opponents import MCTSBot, RandomBot
from spiel_bai.bots.searching import SearchingBot, claims_of
from spiel_bai.core.decision import Certificate, Decision, chosen_move, is_proved, known_value
from spiel_bai.core.options import checked, whole


class Effort(NamedTuple):
    """What a move took, and what it seemed worth to the mover. None where the bot does not say."""

    samples: int | None = None
    cost: float | None = None
    certificate: Certificate | None = None
    nodes: int | None = None
    value: float | None = None


def certificate_of(decision: Decision, basis: str = "rollouts") -> Certificate | None:
    if not decision.certified:
        return None
    if is_proved(decision):
        return "proved"
    return "rollouts" if basis.endswith("rollouts") else "estimates"


def last_decision(bot: pyspiel.Bot) -> Decision | None:
    """Only our own bots' are taken, so that no other is certified by its own word."""
    return bot.last_decision if isinstance(bot, SearchingBot) else None


def last_effort(bot: pyspiel.Bot) -> Effort:
    if (decision := last_decision(bot)) is not None:
        certificate = certificate_of(decision, claims_of(bot).basis)
        nodes = None if isinstance(bot, MCTSBot) else decision.nodes
        value = known_value(chosen_move(decision))
        return Effort(decision.samples, decision.cost, certificate, nodes, value)
    if (reported := getattr(bot, "last_samples", None)) is not None:
        samples = checked("A bot's last_samples", reported, whole())
        return Effort(samples, samples)
    return Effort(0, 0, nodes=0) if isinstance(bot, RandomBot) else Effort()
