"""A list of moves or a start position on each line, after an optional label or row number."""

import contextlib
import re
from collections.abc import Callable, Iterator, Sequence

import pyspiel

from spiel_bai.core.errors import InputError, quoted
from spiel_bai.core.textfiles import uncommented
from spiel_bai.records.formats.format import Entry, Format, Reading
from spiel_bai.records.formats.lines import CONTENT_LINE, LONGEST_LINE, Lines, require_short
from spiel_bai.records.positions import Position, parse_position

_HEADING = re.compile(
    r"\b(openings?|moves?|positions?|fens?|lines?)\b|^(pgn|san|uci|epd|sfen|transcript)$",
    re.IGNORECASE,
)
_NO_HEADING = re.compile(r"[\d/{]|:(?>[^\w:]*+\w\b)++$")
"""What rules a line out as a heading: digits, a position, or a label before one-letter moves."""
_LABEL_HEADING = re.compile(r"(id|index|no|number|name|label|opening)\W*[\t,;]", re.IGNORECASE)
_DELIMITER = re.compile(r"[\t,;]")
_NUMBER_COLUMN = re.compile(r"(\d{1,9}) *[\t,;]([^\t,;]*)")
_NUMBER_LABEL = re.compile(r"(\d{1,9}) *[:)](.*)")
_SEVERAL_WORDS = re.compile(r"[^\s,;][\s,;]+[^\s,;]")
_JSON_START = re.compile(r'\{\s*"')
_MOVES_AND_SCORE = re.compile(r"\d[\d ]*:\s*[-+]?[\d.]+")


def _entries(text: str) -> Sequence[Entry]:
    start, has_labels = 0, False
    for match in CONTENT_LINE.finditer(text):
        line = _bare(match[0])
        if _NO_HEADING.search(line) or not _HEADING.search(line):
            break
        start, has_labels = match.end(), _LABEL_HEADING.match(line) is not None

    def lines() -> Iterator[str]:
        return (_bare(match[0]) for match in CONTENT_LINE.finditer(text, start))

    text_of: Callable[[str], str] = str
    if has_labels or _has_number_column(lines()):
        text_of = after_first_cell
    elif _has_number_labels(lines()):
        text_of = _after_number_label
    return Lines(text, start=start, text_of=text_of)


def after_first_cell(line: str) -> str:
    return _DELIMITER.split(_bare(line), maxsplit=1)[-1]


def _after_number_label(line: str) -> str:
    return _NUMBER_LABEL.sub(r"\2", _bare(line), count=1)


def _has_number_column(lines: Iterator[str]) -> bool:
    """Whether the first column numbers the rows, and the second has moves separated by spaces."""
    first, count, has_spaces = None, 0, False
    for count, line in enumerate(lines, 1):
        if (row := _NUMBER_COLUMN.fullmatch(line)) is None:
            return False
        first = int(row[1]) if first is None else first
        if first > 1 or row[1] != str(first + count - 1):
            return False
        has_spaces = has_spaces or len(row[2].split()) > 1
    return has_spaces and count > 1


def _has_number_labels(lines: Iterator[str]) -> bool:
    """Whether the lines begin with the labels `1:`, `2:` and so on.

    A line such as `12: 3` could also be packed moves and their score. So where a single word
    follows each colon, the labels must count from 0 or 1 and skip none.
    """
    numbers, has_several = list[int](), False
    for line in lines:
        if (row := _NUMBER_LABEL.fullmatch(line)) is None or numbers[-1:] >= [int(row[1])]:
            return False
        numbers.append(int(row[1]))
        has_several = has_several or _SEVERAL_WORDS.search(row[2]) is not None
    if not numbers:
        return False
    from_the_top, skips_none = numbers[0] <= 1, numbers[-1] - numbers[0] == len(numbers) - 1
    if has_several and len(numbers) > 1:
        return from_the_top or skips_none
    return from_the_top and skips_none


def _around_json(line: str) -> tuple[str, str, str]:
    """What stands before a JSON object, the object, and what follows."""
    opening, end = _JSON_START.search(line), line.rfind("}") + 1
    if opening is None or end < opening.end():
        return line, "", ""
    return line[: opening.start()], line[opening.start() : end], line[end:]


def _bare(line: str) -> str:
    """The line without a comment, and without a spreadsheet's quotes and empty cells."""
    before, json, after = _around_json(uncommented(line[: LONGEST_LINE + 1]))
    if json.startswith('{""'):
        json = json.replace('""', '"')
    bare = before.replace('"', " ") + json + after.replace('"', " ")
    return bare.strip(" \t,;") if len(line) <= LONGEST_LINE else line[: LONGEST_LINE + 1]


def _position(game: pyspiel.Game, text: str) -> Position:
    require_short(text)
    before, json, after = _around_json(_bare(text))
    before = re.sub(r"^(\d+) ?\)", r"\1:", re.sub(r"\s+", " ", before).lstrip())
    line = (before + json + after).strip()
    label, _, rest = line.partition(":")
    if ":" not in before or not rest.strip():
        return _parsed(game, line)
    label_moves = _moves_in(game, label)
    # A colon may be part of a move, as in nim, or follow a roll, so try the line as moves first.
    # Two cases are ambiguous, and are refused below: `4453: 2` may be packed moves and a score,
    # and `2: 3 3` is legal both with and without its first number.
    if label_moves <= len(label.split()) and not (label_moves and _moves_in(game, rest)):
        with contextlib.suppress(InputError):
            return parse_position(game, line)
    if label_moves or _MOVES_AND_SCORE.fullmatch(line):
        raise InputError(
            f"{quoted(label)} could be moves or a label. Remove the colon and what is not "
            "to be played, or begin the label with a word."
        )
    return _parsed(game, rest.strip())


def _moves_in(game: pyspiel.Game, label: str) -> int:
    """How many moves the label is, or 0 if it is not legal. A start position counts as one."""
    try:
        position = parse_position(game, label)
    except InputError:
        return 0
    return len(position.actions) + (position.fen is not None)


def _parsed(game: pyspiel.Game, line: str) -> Position:
    try:
        return parse_position(game, line)
    except InputError as error:
        raise InputError(f"{error} (A title or a comment begins with #.)") from None


def _listed_moves(text: str) -> str:
    return _bare(text).rpartition(":")[2].strip()


MOVE_LIST = Format(
    lambda text: True,
    _entries,
    lambda game, text: Reading(_position(game, text)),
    lambda text: None,
    _listed_moves,
)
