"""Quoridor's walls, in a word for each row of squares, and one more for the lowest joints.

A word has four fields, with a bit for each column: a wall BELOW the square, a wall to its RIGHT,
a wall's MIDDLE at its lower right corner, and a wall or the board's edge at its upper left JOINT.
"""

from spiel_bai.compiled.jit import Words, inlined, subroutine
from spiel_bai.compiled.machine import count_bits, stack_words
from spiel_bai.compiled.simd import where

BELOW, RIGHT, MIDDLE, JOINT = range(0, 60, 15)
LARGEST = 14
"""The most squares to a side."""
_PADDED = LARGEST + 2
"""With an empty row at each end."""
PAWNS, ROWS = 0, 4
"""A position begins with four pawns, each at 16 times its row plus its column. The rows follow."""
Wall = tuple[int, int, int]
"""Its bits in the words of three rows."""


def edges_of(size: int) -> list[int]:
    """The rows of an empty board."""
    rows = [1 << (RIGHT + size - 1) | (1 | 1 << size) << JOINT] * (size + 1)
    rows[0] = rows[size] = rows[0] | ((2 << size) - 1) << JOINT
    rows[size - 1] |= ((1 << size) - 1) << BELOW
    return rows


@inlined
def wall_at(column: int, is_across: int) -> Wall:
    middle, joint, right = 1 << (MIDDLE + column), 2 << (JOINT + column), 1 << (RIGHT + column)
    if is_across:
        return middle | 3 << (BELOW + column), 7 << (JOINT + column), 0
    return middle | right | joint, right | joint, joint


@inlined
def is_open(position: Words, square: int, down: int, right: int) -> bool:
    """Whether no wall or edge bars a step."""
    row, column = (square >> 4) + min(down, 0), (square & 15) + min(right, 0)
    if row < 0 or column < 0:
        return False
    return not position[ROWS + row] >> (column + where(down, BELOW, RIGHT)) & 1


@inlined
def _has_path(size: int, rows: Words, pawn: int, square: int) -> bool:
    """Flood the board from a square, down and up by turns, until it reaches the pawn's goal."""
    reached = stack_words(_PADDED)
    for row in range(size + 2):
        reached[row] = where(row == 1 + (square >> 4), 1 << (square & 15), 0)
    has_spread, is_upward = True, pawn == 0
    while has_spread:
        has_spread = False
        for step in range(size):
            row = where(is_upward, size - 1 - step, step)
            wet = reached[row + 1] | reached[row + 2] & ~rows[row]
            wet |= reached[row] & ~rows[max(row - 1, 0)]
            gates, before = ~(rows[row] >> RIGHT), 0
            while wet != before:
                before, wet = wet, wet | (wet & gates) << 1 | wet >> 1 & gates
            goals = (where(row == 0, -1, 0), where(row == size - 1, -1, 0), 1 << (size - 1), 1)
            if wet & goals[pawn]:
                return True
            has_spread |= wet != reached[row + 1]
            reached[row + 1] = wet
        is_upward = not is_upward
    return False


@subroutine
def may_build(size: int, players: int, position: Words, row: int, wall: Wall) -> bool:
    """Whether the wall has room, and leaves each pawn a path."""
    joints = 0
    for part in range(3):
        overlap = position[ROWS + row + part] & wall[part]
        if overlap & ((1 << JOINT) - 1):
            return False
        joints += count_bits(overlap)
    if joints < 2:  # It closes nothing off.
        return True
    rows = stack_words(LARGEST)
    for each in range(size):
        rows[each] = position[ROWS + each]
    rows[row] |= wall[0]
    rows[row + 1] |= wall[1]
    for pawn in range(players):  # noqa: SIM110
        if not _has_path(size, rows, pawn, position[PAWNS + pawn]):
            return False
    return True
