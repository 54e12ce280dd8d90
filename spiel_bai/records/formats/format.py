"""What a format of records must offer."""

import contextlib
import itertools
import logging
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, Self

import pyspiel

from spiel_bai.core.errors import InputError
from spiel_bai.core.native import game_name
from spiel_bai.records.game_record import Result, shared_plies
from spiel_bai.records.positions import Position

_LOGGER = logging.getLogger("spiel_bai")
_LONGEST_DETAIL = 100
_LONGEST_ENTRY = 8_000_000
_DEEPEST = 1_000
"""Some go servers write each move as a variation of the one before."""


class Entry(NamedTuple):
    """One game or position of a file, not yet read."""

    line: int
    """Where it begins, from 1."""
    text: str


class WrittenMove(NamedTuple):
    """A move of a file's main line."""

    name: str
    comment: str
    ply: int | None
    """How many actions lead to the position after it, or None if it is not played."""


class LineError(InputError):
    """A fault on one line of an entry."""

    def __init__(self, message: str, offset: int = 0) -> None:
        super().__init__(message)
        self.offset = offset
        """How many lines below the entry's first."""


class Reading(NamedTuple):
    """What an entry holds, in OpenSpiel's terms."""

    position: Position
    names: tuple[str, str] = ("", "")
    """By seat."""
    result: Result | None = None
    first_comment: str = ""
    moves: Sequence[WrittenMove] = ()
    set_up: int = 0
    handicap: int = 0
    """These two are as in a GameRecord."""
    left_out: str = ""
    """Tells of the moves that are not played."""
    caveat: str = ""
    """What else OpenSpiel lacks. It matters to a whole game, and not to an opening."""
    fault: LineError | None = None
    """Tells of a move that OpenSpiel's rules forbid. `position` is then the one before it."""

    def without_fault(self) -> Self:
        """For whatever needs the position at the entry's end."""
        if self.fault is not None:
            raise self.fault
        return self

    def comments(self) -> dict[int, str]:
        """By ply. Moves that are not played are told there too, with their own comments."""
        texts, ply = {self.set_up: [self.first_comment]}, self.set_up
        for reached, run in itertools.groupby(self.moves, lambda move: move.ply):
            moves = list(run)
            if reached is None:
                told = (f"{m.name} ({m.comment})" if m.comment else m.name for m in moves)
                texts[ply].append(f"Not played here: {' '.join(told)}")
            else:
                texts.setdefault(ply := reached, []).extend(move.comment for move in moves)
        joined = {ply: " ".join(" ".join(each).split()) for ply, each in texts.items()}
        return {ply: text for ply, text in joined.items() if text}

    def fork(self, position: Position) -> tuple[int, int]:
        """How many of the file's moves lead towards a position, and the ply that they reach."""
        shared = shared_plies(self.position.actions, position.actions)
        reached = [(n, move.ply) for n, move in enumerate(self.moves, 1) if move.ply is not None]
        return max([(0, self.set_up), *((n, ply) for n, ply in reached if ply <= shared)])


class Format(NamedTuple):
    """Finding the entries is quick, so that a large book costs only those that are played."""

    recognises: Callable[[str], bool]
    """Whether a file is in this format, judging by the start of its text."""
    entries: Callable[[str], Sequence[Entry]]
    read: Callable[[pyspiel.Game, str], Reading]
    """Reads an entry. It raises InputError if that is damaged, or of another game or board."""
    game_string: Callable[[str], str | None]
    """The game string for an entry's text, or None if the entry does not say."""
    listed_moves: Callable[[str], str] = lambda text: ""
    """An entry's moves as they are written, where they are a plain list."""
    suffix: str | None = None
    """For a format whose entries hold more than moves, and are kept as a record's source."""
    as_file: Callable[[str], str] = lambda text: f"{text.strip()}\n"
    """An entry as a file of its own, to be written in UTF-8."""
    heading: Callable[[str], str] = lambda text: ""
    """Tells an entry from the others in its file, without playing it."""

    def position(self, game: pyspiel.Game, text: str) -> Position:
        return self.read(game, text).without_fault().position


def heading_of(first: str, second: str, *details: str) -> str:
    """The players, and details such as the date. What a file marks as unknown is left out."""
    players = " - ".join(name or "?" for name in (first, second)) if first or second else ""
    known = (text for text in (players, *details) if text.strip("?.*- "))
    return ", ".join(single_line(text.replace(".??", ""))[:_LONGEST_DETAIL] for text in known)


def single_line(text: str) -> str:
    return " ".join("".join(c if c.isprintable() else " " for c in text).split())


def notice(message: str) -> None:
    """Say that a record was not taken just as it stands. By default this reaches standard error."""
    _LOGGER.warning("%s", message)


@contextlib.contextmanager
def notices() -> Iterator[list[str]]:
    """Collects the notices, for a front end that is not a terminal."""
    messages: list[str] = []

    def keep(record: logging.LogRecord) -> bool:
        messages.append(record.getMessage())
        return False

    _LOGGER.filters.insert(0, keep)  # The innermost collection takes a notice.
    try:
        yield messages
    finally:
        _LOGGER.removeFilter(keep)


def require_short_game(entry: str) -> None:
    if len(entry) > _LONGEST_ENTRY:
        raise InputError(
            f"This game has over {_LONGEST_ENTRY:,} characters. Leave out its variations."
        )


def require_shallow(depth: int) -> None:
    if depth > _DEEPEST:
        raise InputError(f"Variations are nested over {_DEEPEST:,} deep. Leave some out.")


def other_game(recorded: str, game: pyspiel.Game) -> InputError:
    return InputError(
        f"This is a record of {recorded}, not of {game_name(game)}. Name the record's game."
    )
