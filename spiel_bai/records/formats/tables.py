"""TSV and CSV with a heading that names a column of moves, of positions, or both.

An entry's text is the heading and one row.
"""

import contextlib
import itertools
import re
from collections.abc import Sequence
from typing import NamedTuple

import pyspiel

from spiel_bai.core.errors import InputError, quoted
from spiel_bai.core.textfiles import uncommented
from spiel_bai.games.shared.fen import FEN
from spiel_bai.records.formats.columns import (
    LONGEST_HEADING,
    NUMBERED_MOVE,
    Columns,
    cells_of,
    columns_of,
    may_hold_moves,
)
from spiel_bai.records.formats.epd import EPD
from spiel_bai.records.formats.format import Entry, Format, Reading
from spiel_bai.records.formats.lines import CONTENT_LINE, CONTENT_START, Lines, require_short
from spiel_bai.records.formats.move_lists import MOVE_LIST, after_first_cell
from spiel_bai.records.formats.pgn import PGN
from spiel_bai.records.notation import apply_moves
from spiel_bai.records.positions import Position

_MOST_TITLES = 10
_BEFORE_COMMENT = re.compile(r'(?:"[^"]*+"|[^"])*?(?=\s# )')
"""Without the space after it, a # may be part of a name."""
_TITLE = re.compile(r"[^\W\d_]{4}")
_RECORD = re.compile(r'^\s*[\[({%]|\{\s*"|(?:\w+/){7}')
"""A line of PGN, SGF or JSON, or a FEN."""

_FIGURE = re.compile(r"[-+]?[\d.]+%?")
_NUMBERS = re.compile(r"[\d\s,;.]+")


class _Row(NamedTuple):
    start: str
    moves: str
    before: str = ""
    """The words in the earlier columns that may hold moves."""
    after: Sequence[tuple[str, str]] = ()
    """The name and the cell of each later column that may hold moves."""


def _heading(text: str) -> tuple[re.Match[str], Columns] | None:
    """The heading's line and its columns, if there is one. Lines of titles may come before it."""
    for line in itertools.islice(CONTENT_LINE.finditer(text), _MOST_TITLES + 1):
        if _RECORD.search(line[0][:LONGEST_HEADING]):
            break
        if columns := columns_of(line[0]):
            return line, columns
        if not _TITLE.search(line[0]):
            break
    return None


def _entries(text: str) -> Sequence[Entry]:
    if (found := _heading(text)) is None:
        return []
    heading, columns = found
    delimiter = re.escape(columns.delimiter)
    # A quoted cell may run over several lines.
    cell = rf' *"(?>[^"]++|"")*+" *(?={delimiter}|$)|[^\n{delimiter}]*+'
    row = re.compile(rf"{CONTENT_START}(?:[^\"\n]++$|(?:{cell})(?>{delimiter}(?:{cell}))*+)")
    return Lines(text, row, heading.end(), lambda row: f"{heading[0]}\n{row}")


def _position(game: pyspiel.Game, text: str) -> Position:
    """Moves may go on from one column to the next, as under `moves,white,black`."""
    start, moves, before, after = _row(text)
    if not (start or moves):
        raise InputError("This row has no moves and no position. Fill it in or remove it.")
    if before and _if_legal(game, start, f"{before} {moves}"):
        moves = f"{before} {moves}"
    position = first = _reached(game, start, moves)
    for name, cell in after:
        is_move, is_figure = NUMBERED_MOVE.fullmatch(name), _FIGURE.fullmatch(cell)
        if is_figure and not (is_move or _NUMBERS.fullmatch(moves)):
            continue  # Among moves that have names, a number is no action id.
        must_be_legal = is_move or (position != first and not is_figure)
        further = (_reached if must_be_legal else _if_legal)(game, start, f"{moves} {cell}")
        if further is None or len(further.actions) <= len(position.actions):
            continue
        if is_figure and not is_move:
            raise InputError(
                f"{quoted(cell)} in the column {quoted(name)} could be a move or a score. Call "
                "the column move2 or score."
            )
        position, moves = further, f"{moves} {cell}"
    return position


def _if_legal(game: pyspiel.Game, start: str, moves: str) -> Position | None:
    try:
        return _reached(game, start, moves)
    except InputError:
        return None


def _reached(game: pyspiel.Game, start: str, moves: str) -> Position:
    if not start:
        return _played(game, moves)
    given = EPD.position(game, start)  # It reads the positions of other games too.
    if not moves:
        return given
    # Some tables, such as lichess's, give the position that the moves lead to.
    with contextlib.suppress(InputError):
        played = _played(game, moves)
        if given.fen is not None and _layout(game, played) == _layout(game, given):
            return played
    further = apply_moves(given.state(game), moves.removeprefix("moves "))
    return given._replace(actions=(*given.actions, *further))


def _played(game: pyspiel.Game, moves: str) -> Position:
    return (PGN if PGN.recognises(moves) else MOVE_LIST).position(game, moves)


def _game_string(text: str) -> str | None:
    start, moves, *_ = _row(text)
    return PGN.game_string(moves) if PGN.recognises(moves) else EPD.game_string(start)


def _row(text: str) -> _Row:
    require_short(text)
    heading, _, row = text.partition("\n")
    if (columns := columns_of(heading)) is None:
        raise InputError(f"{quoted(heading)} names no column of moves. Call one of them moves.")
    delimiter, names, moves, position = columns
    width = len(names)
    if (commented := _BEFORE_COMMENT.match(row)) and not _ends_in_name(commented[0], columns):
        row = commented[0]
    cells = cells_of(row, delimiter)
    if len(cells) > width:
        cells = cells_of(uncommented(row), delimiter)
    if width == 2 and 0 not in (moves, position) and _lacks_its_name(cells):
        return _Row("", cells[0] if row.startswith('"') else after_first_cell(row))
    if width - 1 in (moves, position):  # Commas that part the moves need no quotes there.
        cells[width - 1 :] = [delimiter.join(cells[width - 1 :])]
    elif any(cell.strip() for cell in cells[width:]):
        raise InputError("This row has more cells than the heading. Put each cell in quotes.")
    return _row_of(cells, columns)


def _row_of(cells: list[str], columns: Columns) -> _Row:
    main = columns.moves if columns.moves is not None else columns.position or 0
    before, after = [], []
    for column, name in enumerate(columns.names):
        if (cell := _cell(cells, column)) and may_hold_moves(name):
            if column > main:
                after.append((name, cell))
            elif not _FIGURE.fullmatch(cell):  # The first cell numbers the row.
                before.append(cell)
    start, moves = _cell(cells, columns.position), _cell(cells, columns.moves)
    return _Row(start, moves, " ".join(before), after)


def _ends_in_name(text: str, columns: Columns) -> bool:
    """Whether the start of a row breaks off at a word before its moves, as in `Line # 2,d4`."""
    column = len(cells_of(text, columns.delimiter)) - 1
    played = [each for each in (columns.moves, columns.position) if each is not None]
    is_word = text.rstrip(" .")[-2:].isalpha()
    return is_word and column not in played and column < max(played)


def _lacks_its_name(cells: list[str]) -> bool:
    """Whether a row under a heading such as `name,moves` has only one cell filled.

    Either it has no name, or it uses another delimiter than the heading does.
    """
    return len(cells) == 1 or not (cells[0].isdigit() or "".join(cells[1:]).strip())


def _cell(cells: list[str], column: int | None) -> str:
    if column is None or column >= len(cells):
        return ""
    return " ".join(map(uncommented, cells[column].split("\n"))).strip(" \t,;")


def _layout(game: pyspiel.Game, position: Position) -> object:
    """What to compare positions by. Of a FEN, the board and mover: programs differ on the rest."""
    shown = str(position.state(game))
    return shown.split()[:2] if FEN.fullmatch(shown) else shown


def _listed_moves(text: str) -> str:
    try:
        return _row(text).moves
    except InputError:
        return ""


TABLE = Format(
    lambda text: _heading(text) is not None,
    _entries,
    lambda game, text: Reading(_position(game, text)),
    _game_string,
    listed_moves=_listed_moves,
)
