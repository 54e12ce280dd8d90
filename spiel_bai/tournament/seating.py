"""How two bots fill a game's seats, and how their returns are compared.

One bot has the lone seat, and the other has all the rest. They are sides 0 and 1. In a game for one
player, side 1 sits out.
"""

import math
from collections.abc import Sequence
from typing import Literal

import pyspiel

from spiel_bai.adapters.own_dice import samples_chance
from spiel_bai.adapters.support import has_constant_sum, has_dice, hides_information

Scoring = Literal["game", "pair"]


def scoring_of(game: pyspiel.Game) -> Scoring:
    """A game has a winner only if one side's gain is the other's loss.

    Otherwise the returns of different seats cannot be compared, and only a whole pair is scored, in
    which each bot has had every seat once.
    """
    return "game" if game.num_players() > 1 and has_constant_sum(game) else "pair"


def hides_anything(game: pyspiel.Game) -> bool:
    return hides_information(game.get_type()) or samples_chance(game)


def needs_openings(game: pyspiel.Game) -> bool:
    """Whether pairs start with random moves, unless the user says otherwise.

    Elsewhere those would distort the mean return, or play much of a short hand for the bots.
    """
    if hides_anything(game) or scoring_of(game) == "pair":
        return False
    return game.num_players() == 2 or not has_dice(game)


def lone_seat_of(game: pyspiel.Game, pair: int) -> int:
    return pair % rotation_length(game.num_players())


def rotation_length(seats: int) -> int:
    """The pairs after which the lone seat has gone round. With two seats, one pair has both."""
    return seats if seats > 2 else 1


def compared(own: float, other: float) -> float:
    """1 for a win, 1/2 for a draw, 0 for a loss. Taking a mean must not turn a draw into a win."""
    return 0.5 if math.isclose(own, other, rel_tol=1e-12) else float(own > other)


def side_returns(returns: Sequence[float], lone_seat: int) -> list[float]:
    """The lone seat's return, and then the mean of the other seats' if there are any."""
    rest = [each for seat, each in enumerate(returns) if seat != lone_seat]
    return [returns[lone_seat], *([math.fsum(rest) / len(rest)] if rest else [])]
