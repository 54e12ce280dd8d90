"""The entries of a file that has one a line, found without copying the text."""

import array
import re
from collections.abc import Callable, Sequence
from typing import overload

from spiel_bai.core.errors import InputError
from spiel_bai.core.textfiles import COMMENT_MARK
from spiel_bai.records.formats.format import Entry

LONGEST_LINE = 100_000

_PADDING = r'(?>[ \t",;]++|[^\S\n]++)*+'
_BLANK = rf"{_PADDING}(?:$|sep=|```)"
_COMMENT = rf'{_PADDING}(?<![",;]){COMMENT_MARK}|[^\S\n]*+//|"#[^"\n]*+"{_PADDING}$'
CONTENT_START = rf"(?m)^(?!{_BLANK}|{_COMMENT})"
"""Begins a line that is no comment, no fence of Markdown, and no empty row of a spreadsheet."""
CONTENT_LINE = re.compile(rf"{CONTENT_START}.+")


class Lines(Sequence[Entry]):
    """An entry for each match of a pattern from `start` on. `text_of` makes its text.

    If the pattern has a group `main`, the entry's line is the one on which that begins.
    """

    def __init__(
        self,
        text: str,
        pattern: re.Pattern[str] = CONTENT_LINE,
        start: int = 0,
        text_of: Callable[[str], str] = str,
    ) -> None:
        self._text, self._pattern, self._text_of = text, pattern, text_of
        self._starts, self._numbers = array.array("I"), array.array("I")
        number, counted_to, main = 1, 0, pattern.groupindex.get("main", 0)
        for match in pattern.finditer(text, start):
            number += text.count("\n", counted_to, match.start(main))
            counted_to = match.start(main)
            self._starts.append(match.start())
            self._numbers.append(number)

    def __len__(self) -> int:
        return len(self._starts)

    @overload
    def __getitem__(self, index: int) -> Entry: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Entry]: ...
    def __getitem__(self, index: int | slice) -> Entry | Sequence[Entry]:
        if isinstance(index, slice):
            return [self[each] for each in range(len(self))[index]]
        match = self._pattern.match(self._text, self._starts[index])
        assert match is not None
        return Entry(self._numbers[index], self._text_of(match[0]))


def require_short(line: str) -> None:
    if len(line) > LONGEST_LINE:
        raise InputError(f"It is longer than {LONGEST_LINE:,} characters. Write one entry a line.")
