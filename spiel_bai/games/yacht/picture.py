"""Yacht laid out for a picture: the dice above, and the score card below them."""

import dataclasses
from collections.abc import Iterator, Sequence

from spiel_bai.games.spec.board import Board, Caption, Cell, Piece, Place, Touch
from spiel_bai.games.spec.style import Figure, Style
from spiel_bai.games.yacht.notation import BOXES, KEEP_ALL

_ROW_HEIGHT, _COLUMN_WIDTH, _CARD_TOP = 0.72, 0.92, 3.2
_BUTTONS = {"reroll": "roll the others", "keep all": "keep all and score"}


class _Card:
    """It is in two halves side by side, unless more than two players would make that too wide."""

    def __init__(self, players: int) -> None:
        is_halved = players <= 2
        self._parts = ("upper section", "lower section") if is_halved else ("score card",)
        self._players, self._rows = players, len(BOXES) // len(self._parts)
        # A larger picture has larger type, so its boxes' names need more room.
        self._first_column = 3.05 if is_halved else 3.6
        self._part_width = self._column(players) - 0.19
        self.middle = len(self._parts) * self._part_width / 2 - 0.1

    def _row(self, index: int) -> Place:
        """The left end of a box's row."""
        part, row = divmod(index, self._rows)
        return part * self._part_width, _CARD_TOP + row * _ROW_HEIGHT

    def _column(self, player: int) -> float:
        return self._first_column + _COLUMN_WIDTH * player

    def cells(self, boxes: Sequence[Cell]) -> Iterator[Cell]:
        size = self._part_width - 0.15, (self._rows + 1.2) * _ROW_HEIGHT
        for part, name in enumerate(self._parts):
            x, y = self._row(part * self._rows)
            middle = x + self._part_width / 2 - 0.1, y + (self._rows / 2 - 1) * _ROW_HEIGHT
            yield Cell(name, middle, "panel", size=size)
            for player in range(self._players):
                place, stone = (x + self._column(player), y - 0.62), Piece("stone", player)
                yield Cell(f"{name}, player {player}", place, "area", stone, size=(0.46, 0.46))
        for index, box in enumerate(boxes):
            player, row = divmod(index, len(BOXES))
            x, y = self._row(row)
            blank = "" if box.blank == "." else box.blank
            yield box._replace(place=(x + self._column(player), y), size=(0.82, 0.62), blank=blank)

    def captions(self) -> Iterator[Caption]:
        for index, box in enumerate(BOXES):
            x, y = self._row(index)
            yield Caption(box, (x + 0.15, y), "left")


def _dice(dice: Sequence[Cell], middle: float) -> Iterator[Cell]:
    gap = min(1.5, 2 * middle / len(dice))
    for index, die in enumerate(dice):
        face = die.piece and die.piece._replace(mark=f"d{die.piece.mark}")
        x = middle + gap * (index - (len(dice) - 1) / 2)
        yield die._replace(place=(x, 0), size=(0.9 * gap, 0.9 * gap), piece=face, blank="")


def _by_holds(touch: Touch, dice: Sequence[Cell]) -> Touch:
    """At a table, players set aside the dice that they keep."""
    if touch.kind != "reroll":
        return touch
    holds = [die.name for die in dice if die.name not in touch.cells]
    return touch._replace(cells=(*holds, "reroll"))


def pictured(plain: Board) -> Board:
    card, boxes = _Card(len(plain.sides)), plain.cells[: len(plain.sides) * len(BOXES)]
    dice = [cell for cell in plain.cells[len(boxes) :] if cell.name not in _BUTTONS]
    buttons = [
        Cell(
            name, (card.middle + 3.7 * (index - 0.5), 1.35), "button", blank=words, size=(3.5, 0.8)
        )
        for index, (name, words) in enumerate(_BUTTONS.items())
        if KEEP_ALL in plain.moves
    ]
    status = plain.status
    if KEEP_ALL in plain.moves:
        status = f"{status.partition('.')[0]}. Pick the dice to hold, and roll the others."
    shown = list(_dice(dice, card.middle))
    letters = [Caption(die.name.split()[-1], (die.place[0], -0.95)) for die in shown]
    faces = {f"d{die.piece.mark}": Figure("die", label=die.piece.mark) for die in dice if die.piece}
    return dataclasses.replace(
        plain,
        cells=[*card.cells(boxes), *shown, *buttons],
        moves={action: _by_holds(touch, dice) for action, touch in plain.moves.items()},
        lines=(),
        captions=[*card.captions(), *letters],
        status=status,
        style=Style("felt", form="number", figures={**faces, "stone": Figure()}, gesture="set"),
    )
