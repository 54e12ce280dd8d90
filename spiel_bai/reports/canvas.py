"""A grid of characters that can be written in any order, and then printed as lines."""

import itertools

from rich.text import Text

Spot = tuple[int, int]
"""A column and a line. Either may be negative."""

_UP, _DOWN, _LEFT, _RIGHT = 1, 2, 4, 8
_JOINTS = " ╵╷│╴┘┐┤╶└┌├─┴┬┼"
_ASCII_JOINTS = " |||-+++-+++-+++"
"""By the sum of the directions in which lines leave a spot."""


class Canvas:
    def __init__(self, *, ascii_only: bool) -> None:
        self._joints = _ASCII_JOINTS if ascii_only else _JOINTS
        self._characters: dict[Spot, tuple[str, str]] = {}
        self._arms: dict[Spot, int] = {}

    def write(self, spot: Spot, text: str, style: str = "") -> None:
        for column, character in enumerate(text, spot[0]):
            self._characters[column, spot[1]] = character, style

    def bracket(self, left: Spot, right: Spot) -> None:
        """Neighbours share a pair of brackets, if there is no room for two. A fill is kept."""
        for spot, own, other in ((left, "[", "]"), (right, "]", "[")):
            under, style = self._characters.get(spot, (" ", ""))
            is_shared = (under, style) == (other, "")
            self.write(spot, " " if is_shared else own, style if under == " " else "")

    def line(self, start: Spot, end: Spot, style: str) -> None:
        (left, top), (right, bottom) = sorted((start, end))
        if top == bottom:
            self._join([(x, top) for x in range(left, right + 1)], _RIGHT, _LEFT, style)
        elif left == right:
            self._join([(left, y) for y in range(top, bottom + 1)], _DOWN, _UP, style)
        else:
            steps, down = abs(bottom - top), 1 if bottom > top else -1
            for step in range(1, steps):
                spot = round(left + (right - left) * step / steps), top + down * step
                self.write(spot, "\\" if down > 0 else "/", style)

    def _join(self, spots: list[Spot], onward: int, back: int, style: str) -> None:
        for pair in itertools.pairwise(spots):
            for spot, arm in zip(pair, (onward, back), strict=True):
                self._arms[spot] = self._arms.get(spot, 0) | arm
                self.write(spot, self._joints[self._arms[spot]], style)

    def lines(self, left: int) -> list[Text]:
        """From the column `left`, or from further left if anything is there."""
        if not self._characters:
            return []
        columns, rows = zip(*self._characters, strict=True)
        span, lines = range(min(left, *columns), max(columns) + 1), []
        for row in range(min(rows), max(rows) + 1):
            line = Text()
            for column in span:
                line.append(*self._characters.get((column, row), (" ", "")))
            line.rstrip()
            lines.append(line)
        return lines
