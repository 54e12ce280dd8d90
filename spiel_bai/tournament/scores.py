"""From stored games to the points that their bots take."""

from typing import NamedTuple

from spiel_bai.tournament.seating import Scoring, compared, side_returns
from spiel_bai.tournament.stored_game import StoredGame, lone_seat, pairing_of


class Outcome(NamedTuple):
    """What is needed to score a game. The lists go by side, with the lone seat's bot first."""

    entries: list[int]
    returns: list[float]
    """It has one item in a game for one player."""
    forfeiter: int | None
    scoring: Scoring

    def score(self) -> float | None:
        """The first side's: 1, 1/2 or 0. None where only a pair can be scored."""
        if self.scoring == "pair":
            return None
        return compared(*self.returns) if self.forfeiter is None else float(self.forfeiter)


def outcome_of(stored: StoredGame) -> Outcome:
    lone, forfeit = lone_seat(stored), stored["forfeit"]
    forfeiter = None if forfeit is None else int(forfeit["seat"] != lone)
    returns = side_returns(stored["returns"], lone)
    return Outcome(pairing_of(stored), returns, forfeiter, stored.get("scoring", "game"))


def pair_returns(one: Outcome, other: Outcome) -> tuple[float, float]:
    """Each bot's mean return over a pair, in the order of the sides of `one`."""
    first, second = one.returns[:1] + other.returns[1:], one.returns[1:] + other.returns[:1]
    return sum(first) / len(first), sum(second) / len(second)


def pair_score(one: Outcome, other: Outcome) -> float:
    """The share of a pair's points that goes to the first side of `one`."""
    own, others = one.score(), other.score()
    if own is not None and others is not None:
        return (own + 1 - others) / 2
    own_forfeits = (one.forfeiter == 0) + (other.forfeiter == 1)
    other_forfeits = (one.forfeiter == 1) + (other.forfeiter == 0)
    if own_forfeits or other_forfeits:
        return compared(other_forfeits, own_forfeits)
    return compared(*pair_returns(one, other))
