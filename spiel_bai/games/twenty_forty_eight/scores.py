"""How much a game of 2048 can score. OpenSpiel counts the points of the last tile alone."""

import pyspiel

_EXPONENTS = range(2, 18)
"""The fullest board has one tile of each: a tile needs a cell for each smaller one to be made."""


def greatest_score(max_tile: int) -> int:
    """A bound: the fullest board without `max_tile`, and a last move that merges all of it."""
    ends_the_game = max_tile.bit_count() == 1 and max_tile > 2
    largest = max_tile.bit_length() - 2 if ends_the_game else max(_EXPONENTS)
    exponents = [min(exponent, largest) for exponent in _EXPONENTS]
    return sum(exponent * 2**exponent for exponent in exponents)


def score_range(game: pyspiel.Game) -> tuple[float, float]:
    return 0.0, float(greatest_score(game.get_parameters()["max_tile"]))
