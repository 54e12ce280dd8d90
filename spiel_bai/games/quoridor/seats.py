"""Quoridor's seats, which OpenSpiel numbers in two ways once there are more than two.

`current_player` numbers the pawns: 0 starts at the bottom, 1 at the top, 2 on the left and 3 on the
right. They move clockwise, so in the order 0, 2, 1, 3. But `returns` is in the order of moving.
"""

import pyspiel


def returns_by_seat(state: pyspiel.State) -> list[float]:
    """The returns, indexed by the numbers that `current_player` gives."""
    returns: list[float] = state.returns()
    if len(returns) > 2:
        returns[1], returns[2] = returns[2], returns[1]
    return returns
