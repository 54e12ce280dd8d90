"""A file of games or positions, in any format. An entry is read only when it is asked for."""

import bisect
import contextlib
import functools
import hashlib
import itertools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import pyspiel

from spiel_bai.core.errors import GameError, InputError
from spiel_bai.records.formats import packed
from spiel_bai.records.formats.archives import TextFile, texts_in
from spiel_bai.records.formats.epd import EPD
from spiel_bai.records.formats.format import Entry, Format, LineError, Reading, notice
from spiel_bai.records.formats.mat import MAT
from spiel_bai.records.formats.move_lists import MOVE_LIST
from spiel_bai.records.formats.pgn import PGN
from spiel_bai.records.formats.sgf import SGF
from spiel_bai.records.formats.tables import TABLE
from spiel_bai.records.game_record import Source
from spiel_bai.records.positions import Position

MOST_LINES = 20_000_000
_FORMATS = (MAT, TABLE, SGF, PGN, EPD, MOVE_LIST)
"""The first that recognises a text reads it."""
_SNIFFED_CHARACTERS = 2**16
_CHUNK = 2**20
_SNIFFED_ENTRIES = 1_000


@dataclass(frozen=True)
class _Part:
    name: str
    format: Format
    entries: Sequence[Entry]

    @functools.cached_property
    def run_of_digits(self) -> str | None:
        """An early entry that looks like packed moves, if there is one. See `packed`."""
        first = self.entries[:_SNIFFED_ENTRIES]
        return packed.first_run(self.format.listed_moves(entry.text) for entry in first)


class Book:
    """The entries of all the files, in order."""

    def __init__(self, files: Sequence[TextFile], path: Path) -> None:
        if sum(file.text.count("\n") for file in files) > MOST_LINES:
            raise InputError(f"{path} has more than {MOST_LINES:,} lines. Use a part of it.")
        self.files, self._parts = files, list(map(_part_of, files))
        self._firsts = [0, *itertools.accumulate(len(part.entries) for part in self._parts)]
        if files and all(not file.text or file.text.isspace() for file in files):
            raise InputError(f"{path} is empty, so it holds no openings or games. Save it again.")
        if not self:
            raise InputError(f"{path} holds no openings. Write one list of moves a line.")

    def __len__(self) -> int:
        return self._firsts[-1]

    def position(self, game: pyspiel.Game, index: int) -> Position:
        """For an opening."""
        reading = self.read(game, index)
        if reading.left_out:
            notice(reading.left_out)
        return reading.position

    def read(self, game: pyspiel.Game, index: int, *, up_to_fault: bool = False) -> Reading:
        """An entry with a move that cannot be played is refused, unless `up_to_fault`."""
        part, entry = self._entry(index)
        with _named(functools.partial(self.place, index)):
            reading = part.format.read(game, entry.text)
            moves = part.format.listed_moves(entry.text)
            if packed.is_one_digit(moves) and part.run_of_digits:
                packed.require_unlike(game, moves, part.run_of_digits)
            return reading if up_to_fault else reading.without_fault()

    def source(self, index: int) -> Source | None:
        part, entry = self._entry(index)
        suffix = part.format.suffix
        return None if suffix is None else Source(suffix, part.format.as_file(entry.text))

    def headings(self, most: int) -> Iterator[str]:
        """Those of the first entries. A faulty entry has an empty one."""
        for part, entry in map(self._entry, range(min(most, len(self)))):
            try:
                yield part.format.heading(entry.text)
            except InputError:
                yield ""

    def game_string(self, index: int) -> str | None:
        part, entry = self._entry(index)
        with _named(functools.partial(self.place, index)):
            return part.format.game_string(entry.text)

    def place(self, index: int, offset: int = 0) -> str:
        """For a message, the file and the entry's first line, or the line `offset` below that."""
        part, entry = self._entry(index)
        return f"{part.name}, line {entry.line + offset}"

    def fingerprint(self) -> str:
        """A hash of the text, which does not depend on compression, encoding or line ends."""
        digest = hashlib.sha256()
        for _, text in self.files:
            for start in range(0, len(text), _CHUNK):
                digest.update(text[start : start + _CHUNK].encode())
            digest.update(b"\0")
        return digest.hexdigest()[:16]

    def _entry(self, index: int) -> tuple[_Part, Entry]:
        index = range(len(self))[index]
        number = bisect.bisect_right(self._firsts, index) - 1
        part = self._parts[number]
        return part, part.entries[index - self._firsts[number]]


def read_book(path: Path) -> Book:
    return Book(texts_in(path), path)


def reading_of(game: pyspiel.Game, source: Source) -> Reading:
    """It goes up to any fault."""
    formats = (each for each in _FORMATS if each.suffix == source.format)
    if (format_ := next(formats, None)) is None or not (entries := format_.entries(source.text)):
        raise InputError("The saved game's source holds no game. Open the first file again.")
    return format_.read(game, entries[0].text)


def _part_of(file: TextFile) -> _Part:
    with _named(lambda offset: file.name):
        format_ = next(
            each for each in _FORMATS if each.recognises(file.text[:_SNIFFED_CHARACTERS])
        )
        return _Part(file.name, format_, format_.entries(file.text))


@contextlib.contextmanager
def _named(place: Callable[[int], str]) -> Iterator[None]:
    try:
        yield
    except GameError:
        raise
    except InputError as error:
        offset = error.offset if isinstance(error, LineError) else 0
        raise InputError(f"{place(offset)}: {error}") from None
