"""The text of a backgammon match file: its games, and the two columns of each."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from spiel_bai.core.errors import InputError, quoted
from spiel_bai.core.textfiles import uncommented
from spiel_bai.records.formats.format import Entry, LineError, require_short_game

LEFT, RIGHT = 0, 1
_RIGHT_COLUMN = 16
"""The columns begin about 5 and 33 characters into a line."""
_LONGEST_LINE = 300

_BLANKS = r"[^\S\n]*+"
_GAME = rf"game{_BLANKS}(?P<number>\d{{1,9}}){_BLANKS}$"
_LENGTH = rf"(?P<length>\d{{1,9}}){_BLANKS}point{_BLANKS}match\b.*"
_HEADING = re.compile(rf"(?im)^{_BLANKS}(?:{_GAME}|{_LENGTH})")
_VARIATION = re.compile(rf'(?im)^{_BLANKS};{_BLANKS}\[variation{_BLANKS}"([^"\n]*+)"')
_GAME_AND_SCORES = re.compile(
    rf"(?im)^{_BLANKS}{_GAME}(?>\n[;#].*|\n{_BLANKS}$)*+\n(?:.{{0,100}}:{_BLANKS}\d){{2}}"
)
_LONE_GAME = re.compile(r"\n*+ \S.{15,80}\n  1\) (?:.{27} (?:\d\d:| Doubles)|.{28}\Z|\d\d: \Z)")
"""A .gam file has only names and rows. Its exact spacing tells it from a list of openings."""

_SCORE = r"\s*:\s*(?:0|[1-9]\d*)"
_NAME = r".{1,31}"
"""As long as GNU Backgammon allows."""
_NAMES = (
    re.compile(rf"(.*?){_SCORE}\s{{2,}}(.*?){_SCORE}"),
    re.compile(rf"({_NAME}|.*){_SCORE}(.*){_SCORE}"),
    re.compile(r"(.*?)\s{2,}(.*)"),
    re.compile(rf"(?=.{{16}})({_NAME})(.*)"),
)
"""With scores and without. A long name leaves no gap before the next."""
_SET_UP = re.compile(r"\s*;\s*set pos", re.IGNORECASE)
_NO_CONTENT = re.compile(r"\s*(?:$|;|```)")
_ROW_NUMBER = re.compile(r"\s*(\d+)\)")
_CUBE = "doubles|redoubles|beavers|raccoons|takes|accepts|drops|passes|rejects"
_ENDING = "wins|loses|losses|resigns"
_CELL_START = re.compile(rf"\d\d:|(?:{_CUBE}|{_ENDING})\b", re.IGNORECASE)
_CELL = re.compile(
    rf"(?P<roll>[1-6][1-6]):\s*(?P<play>.*)|(?P<cube>{_CUBE})(?:\s*=>\s*\d+)?"
    rf"|(?P<ending>{_ENDING})(?:\s+\d+\s+points?)?(?:\s+and\s+the\s+match)?",
    re.IGNORECASE,
)


class Turn(NamedTuple):
    line: int
    """From 0, where the game begins."""
    column: int
    roll: str
    play: str


@dataclass
class MatchGame:
    number: int
    length: int | None
    """The match's length in points, and 0 for money."""
    names: tuple[str, str] = ("", "")
    turns: list[Turn] = field(default_factory=list)
    has_cube: bool = False
    has_ended: bool = False
    winner: int | None = None

    def error(self, line: int, message: str) -> LineError:
        return LineError(f"Game {self.number}: {message}", line)


def is_mat(text: str) -> bool:
    return bool(_GAME_AND_SCORES.search(text) or _LONE_GAME.match(text))


def games_in(text: str) -> list[Entry]:
    """An entry's first line has the game's number, and its match's length and variation.

    Several matches may follow each other.
    """
    headings = list(_HEADING.finditer(text))
    ends = [*(heading.start() for heading in headings[1:]), len(text)]
    games, line, start = [], 1, 0
    length = variation = ""
    for heading, end in zip(headings, ends, strict=False):
        above, start = text[start : heading.start()], heading.start()
        line += above.count("\n")
        if heading["length"]:
            length, variation = heading["length"], ""
        if tag := _VARIATION.search(above):
            variation = tag[1]
        if number := heading["number"]:
            games.append(Entry(line, f"{number},{length},{variation}{text[heading.end() : end]}"))
    return games or [Entry(0, f"1,,\n{text}")]


def as_file(entry: str) -> str:
    """The reverse of `games_in`, for one game. That of a .gam file has no headings."""
    heading, _, rows = entry.partition("\n")
    number, length, _ = heading.split(",", 2)
    if _LONE_GAME.match(rows) and not _GAME_AND_SCORES.search(f"Game {number}\n{rows}"):
        return rows
    match = f" {length} point match\n\n" if length else ""
    return f"{match} Game {number}\n{rows.rstrip()}\n"


def read_game(text: str) -> MatchGame:
    require_short_game(text)
    heading, *lines = text.split("\n")
    number, length, variation = heading.split(",", 2)
    if variation.lower() not in ("", "backgammon", "standard"):
        raise InputError(
            f"This is a record of the variant {quoted(variation)}. Give one of standard backgammon."
        )
    game = MatchGame(int(number), int(length) if length else None)
    # Text that was copied from a web page has lost its columns.
    is_aligned = any("  " in line.expandtabs().replace("\xa0", " ").strip() for line in lines)
    rows = 0
    for line, content in _contents(game, lines):
        if row := _ROW_NUMBER.match(content):
            rows += 1
            if int(row[1]) != rows:
                raise game.error(
                    line, f"row {row[1]} stands where row {rows} is due. Fix the rows."
                )
            _read_cells(game, line, " " * row.end() + content[row.end() :], is_aligned)
        elif _CELL_START.match(content.lstrip()) or not game.has_ended:
            _read_cells(game, line, content, is_aligned)
    if not is_aligned and len(game.turns) > 1 and game.turns[0].line != game.turns[1].line:
        game.turns[0] = game.turns[0]._replace(column=RIGHT)
    return game


def _contents(game: MatchGame, lines: list[str]) -> Iterator[tuple[int, str]]:
    """The numbered lines that follow the names, without comments. The names go into `game`."""
    has_names = False
    for line, text in enumerate(lines, 1):
        content = uncommented(text).expandtabs().rstrip()
        if _SET_UP.match(text):
            raise game.error(line, "a position is set up. Give a game from the usual start.")
        # A name may begin like a comment, but is indented.
        if _NO_CONTENT.match(content) and (has_names or not text[:1].isspace() or text.isspace()):
            continue
        if len(content if has_names else text) > _LONGEST_LINE:
            raise game.error(line, f"the line has over {_LONGEST_LINE} characters. Break it up.")
        if has_names:
            yield line, content
        else:
            game.names, has_names = _names(game, line, text), True


def _names(game: MatchGame, line: int, text: str) -> tuple[str, str]:
    bare = text.expandtabs().strip()
    names = next(filter(None, (pattern.fullmatch(bare) for pattern in _NAMES)), None)
    if names is None or re.match(r"1\)\s+\d\d:", bare):
        raise game.error(line, "the players are not named. Add a line such as `Ann : 0  Bo : 0`.")
    return names[1].strip(), names[2].strip()


def _read_cells(game: MatchGame, line: int, text: str, is_aligned: bool) -> None:
    """A long play pushes the right column along, so a cell is found by how it begins."""
    starts = sorted(
        {len(text) - len(text.lstrip()), *(m.start() for m in _CELL_START.finditer(text))}
    )
    if len(starts) > 2:
        raise game.error(
            line, f"{quoted(text.strip())} is not a row. Write one turn in each column."
        )
    for place, (start, end) in enumerate(zip(starts, [*starts[1:], len(text)], strict=True)):
        if not (written := text[start:end].strip()):
            continue
        column = place if starts[1:] else int(start >= _RIGHT_COLUMN)
        if (cell := _CELL.fullmatch(written)) is None:
            raise game.error(line, f"{quoted(written)} is not a turn. Write it as `31: 8/5 6/5`.")
        if cell["roll"]:
            if game.has_ended:
                raise game.error(line, f"{quoted(written)} follows the result. Take one out.")
            game.turns.append(Turn(line, column, cell["roll"], cell["play"]))
        elif cell["cube"]:
            game.has_cube = True
        elif cell["ending"].lower() == "wins":
            game.has_ended, game.winner = True, column if is_aligned or starts[1:] else None
