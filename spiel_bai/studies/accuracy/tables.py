"""A table of positions, with a score for each move or a column of the right moves."""

import collections
import contextlib
import csv
import io
import math
import re
from collections.abc import Sequence

import pyspiel

from spiel_bai.core.errors import InputError, quoted
from spiel_bai.core.textfiles import uncommented
from spiel_bai.records.formats import packed
from spiel_bai.records.formats.columns import cells_of, columns_of
from spiel_bai.records.formats.tables import TABLE
from spiel_bai.records.notation import name_of
from spiel_bai.records.positions import Position
from spiel_bai.records.spellings import Spellings
from spiel_bai.studies.accuracy.cases import action_of

_BEST = ("best", "bestmoves", "bestmove", "bm", "right", "rightmoves", "answer", "solution")
_NUMBERED = re.compile(r"(\D*)(\d{1,6})")
_BLANKS = ("", "-", "\u2013", "\u2014", "na", "n/a", "nan", "null", "none")
_IDS = re.compile(r"\[\s*(\d{1,9}[\s,]*)*\]")
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")


class Table:
    """Each text is the heading and one row, as the format of books gives them."""

    def __init__(self, game: pyspiel.Game, texts: Sequence[str]) -> None:
        heading = texts[0].partition("\n")[0]
        columns = columns_of(heading)
        assert columns is not None
        self._game, self._columns = game, columns
        self._headings = [
            cell.strip() for cell in cells_of(uncommented(heading), columns.delimiter)
        ]
        self._actions = _numbered_columns(columns.names, game.num_distinct_actions())
        self._best = next((i for i, name in enumerate(columns.names) if name in _BEST), None)
        self.has_scores = bool(self._actions) or self._best is None
        self._packed_run = packed.first_run(self._cell(text, columns.moves) for text in texts)

    def _cells(self, text: str) -> list[str]:
        cells = cells_of(uncommented(text.partition("\n")[2]), self._columns.delimiter)
        return [cell.strip() for cell in cells] + [""] * (len(self._headings) - len(cells))

    def _cell(self, text: str, column: int | None) -> str:
        return "" if column is None else self._cells(text)[column]

    def position(self, text: str) -> Position:
        """Only its own columns go to the reader of books, which would take scores for moves."""
        if any(self._cells(text)[len(self._columns.names) :]):
            raise InputError("This row has more cells than the heading. Put each cell in quotes.")
        fen, moves = (self._cell(text, n) for n in (self._columns.position, self._columns.moves))
        if not (fen or moves):
            return Position()
        if self._packed_run and packed.is_one_digit(moves):
            packed.require_unlike(self._game, moves, self._packed_run)
        row = io.StringIO()
        csv.writer(row, lineterminator="", quoting=csv.QUOTE_ALL).writerow([fen, moves])
        return TABLE.position(self._game, f"fen,moves\n{row.getvalue()}")

    def best(self, state: pyspiel.State, text: str) -> list[int]:
        cell = self._cell(text, self._best)
        if self._packed_run and re.fullmatch(r"[\d\s,;]+", cell):
            raise InputError(
                f"{quoted(cell)} could count from 0, or from 1 as {quoted(self._packed_run)} does. "
                "Write the right moves from 0 and in brackets, as in [3]."
            )
        return listed_moves(state, cell)

    def scores(self, state: pyspiel.State, text: str) -> dict[int, float]:
        """Every legal move must have one. That also shows up columns that are out of step."""
        cells, legal = self._cells(text), state.legal_actions()
        actions = self._actions or self._named_columns(state)
        if not actions:
            raise InputError(
                "No column is named after a legal move. Give each move a column of scores, or list "
                "the right moves under the heading best."
            )
        scores = {}
        for column, action in actions.items():
            if cells[column].lower() not in _BLANKS:
                if action not in legal:
                    raise InputError(
                        f"{quoted(self._headings[column])} has a score, but that move is not legal "
                        "here. Leave its cell empty."
                    )
                scores[action] = _score(cells[column], self._headings[column])
        if missing := [action for action in legal if action not in scores]:
            name = quoted(name_of(state, missing[0]))
            raise InputError(f"The legal move {name} has no score. Give every legal move one.")
        return scores

    def _named_columns(self, state: pyspiel.State) -> dict[int, int]:
        spellings, own = Spellings(state), (self._columns.moves, self._columns.position)
        return {
            column: found[0]
            for column, heading in enumerate(self._headings)
            if heading and column not in own and len(found := spellings.matches(heading)) == 1
        }


def _numbered_columns(names: Sequence[str], actions: int) -> dict[int, int]:
    """By column, the action: if there is a column such as c1 for each, counting from 0 or 1."""
    numbers: dict[str, dict[int, int]] = collections.defaultdict(dict)
    for column, name in enumerate(names):
        if match := _NUMBERED.fullmatch(name):
            numbers[match[1]][column] = int(match[2])
    for found in numbers.values():
        first = min(found.values())
        if first <= 1 and sorted(found.values()) == list(range(first, first + actions)):
            return {column: number - first for column, number in found.items()}
    return {}


def _score(cell: str, heading: str) -> float:
    text = cell.replace("\u2212", "-")
    with contextlib.suppress(ValueError):
        if not _THOUSANDS.fullmatch(text) and math.isfinite(x := float(text.replace(",", "."))):
            return x
    raise InputError(f"{quoted(cell)} under {quoted(heading)} is no score. Write one as 3 or -0.5.")


def listed_moves(state: pyspiel.State, text: str) -> list[int]:
    """Alternatives for one position: moves by their names, or action ids in brackets."""
    if _IDS.fullmatch(text):
        return [action_of(state, int(word)) for word in re.findall(r"\d+", text)]
    if " " in text.strip() and Spellings(state).is_exact(text.strip()):
        return [action_of(state, text.strip())]
    words = text.split(";") if ";" in text else re.findall(r"(?:\([^()]*\)|[^\s,])+", text)
    return [action_of(state, word.strip()) for word in words if word.strip()]
