"""The star's holes, by OpenSpiel's numbers for them.

They are named as on Richard's PBeM server: rows are a to q from the top, and the diagonals that
run down to the left are 1 to 17. So the tips of the two homes are a5 and q13.
"""

import re

import pyspiel

from spiel_bai.games.shared.grid import LETTERS


def _is_hole(row: int, diagonal: int) -> bool:
    """The star is two triangles."""
    points_up = row <= 12 and 5 <= diagonal <= row + 5
    points_down = row >= 4 and row - 3 <= diagonal <= 13
    return points_up or points_down


HOLES = [(row, n) for row in range(17) for n in range(1, 18) if _is_hole(row, n)]
NAMES = [f"{LETTERS[row]}{diagonal}" for row, diagonal in HOLES]
PASS = 6 * len(HOLES)
_HOMES = {2: (0, 3), 3: (0, 2, 4), 4: (0, 1, 3, 4), 6: (0, 1, 2, 3, 4, 5)}
"""By the number of players, the corners in which they start."""


def corner_of(row: int, diagonal: int) -> int | None:
    """The corners count clockwise from the top."""
    beyond = row < 4, diagonal > row + 5, diagonal > 13, row > 12, diagonal < row - 3, diagonal < 5
    return beyond.index(True) if any(beyond) else None


def goal_corners(state: pyspiel.State) -> list[int]:
    return [(home + 3) % 6 for home in _HOMES[state.num_players()]]


def owners(state: pyspiel.State) -> dict[str, int]:
    """The marbles' owners, by the names of their holes."""
    marks = re.findall(r"[.1-6]", str(state).partition("Player")[0])
    return {name: int(mark) - 1 for name, mark in zip(NAMES, marks, strict=True) if mark != "."}


def hopper(state: pyspiel.State) -> str | None:
    """The hole of the marble that is in the middle of a chain of hops."""
    hole = re.search(r"hopping from (\d+)", str(state))
    return NAMES[int(hole[1])] if hole else None


def ends(state: pyspiel.State, action: int) -> tuple[str, str]:
    start, end = re.findall(r"\d+", state.action_to_string(action))
    return NAMES[int(start)], NAMES[int(end)]


def is_hop(state: pyspiel.State, action: int) -> bool:
    return "=>" in state.action_to_string(action)
