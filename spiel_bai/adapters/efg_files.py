"""Reads Gambit's extensive-game format, as "The extensive game (.efg) file format" describes it.

It also accepts three things that only OpenSpiel's reader allows: a description without a name, a
second description under the same number, and an inner node whose outcome is never described.
"""

import collections
import operator
import re
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple, TypeVar

from spiel_bai.core.errors import InputError, quoted
from spiel_bai.core.textfiles import read_text

T = TypeVar("T")
Number = Fraction | float
"""A file's numbers are kept exact, so that payoffs along a path add up to exactly zero."""
CHANCE_PLAYER, NO_PLAYER = 0, -1
DEEPEST = 10_000
_ESCAPED_LABEL, _PLAIN_LABEL = r'"(?>[^"\\]++|\\.)*+"', r'"[^"]*+"'
_NUMBER = re.compile(
    r"[+-]?(\d{1,400}/\d{1,400}|(\d{1,400}\.?\d{0,400}|\.\d{1,400})([eE][+-]?\d{1,3})?)"
)
_LARGEST = 10**100
_ROUNDING = Fraction(1, 1000)


class Moves(NamedTuple):
    """The description of an information set."""

    name: str = ""
    labels: tuple[str, ...] = ()
    chances: tuple[Number, ...] = ()


class Outcome(NamedTuple):
    name: str
    payoffs: tuple[Number, ...]


D = TypeVar("D", Moves, Outcome)


class Node(NamedTuple):
    player: int
    """From 1, or CHANCE_PLAYER, or at the end of the game NO_PLAYER."""
    moves: Moves
    outcome: Outcome = Outcome("", ())
    """With the payoffs of every node on the way added in."""
    name: str = ""
    information_set: int = 0
    line: int = 0


class Tree(NamedTuple):
    players: tuple[str, ...]
    nodes: list[Node]
    """In preorder: each node is followed by the subtrees of its moves."""


def read_efg(path: Path) -> Tree:
    """Read the file with Gambit's backslash escapes, and if that fails, without them.

    In Shift JIS and Big5 the last byte of a character can be a backslash, which would otherwise
    escape the quote that closes a label.
    """
    text, faults = read_text(path), []
    for label in (_ESCAPED_LABEL, _PLAIN_LABEL):
        reader = _Reader(text, re.compile(rf'[\s,]*+({label}|[{{}}]|[^\s{{}}",]+|"|)', re.DOTALL))
        try:
            return reader.tree()
        except InputError as error:
            faults.append(f"{path}, line {reader.line}: {error}")
    raise InputError(faults[0])


class _Reader:
    def __init__(self, text: str, tokens: re.Pattern[str]) -> None:
        self._tokens = tokens
        self._text, self._end, self._start = text, 0, 0
        self._token, self._token_line, self.line = "", 1, 1
        """The token that comes next and its line, and the line of the one taken last."""
        self._moves_of: dict[tuple[int, int], list[Moves]] = collections.defaultdict(list)
        self._outcomes: dict[int, list[Outcome]] = collections.defaultdict(list)
        self._ignored: set[int] = set()
        self._take()

    def _take(self) -> str:
        taken, match = self._token, self._tokens.match(self._text, self._end)
        assert match is not None
        self.line = self._token_line
        if match[1]:
            self._token_line += self._text.count("\n", self._start, match.start(1))
        self._token, self._start, self._end = match[1], match.start(1), match.end()
        return taken

    def _expect(self, is_right: object, wanted: str) -> str:
        if not is_right:
            self.line = self._token_line
            found = quoted(self._token) if self._token else "the end of the file"
            raise InputError(f"expected {wanted}, but found {found}. Fix the file there.")
        return self._take()

    def _is_text(self) -> bool:
        return self._token.startswith('"') and len(self._token) > 1

    def _label(self, what: str = "a label") -> str:
        return self._expect(self._is_text(), f"{what} in quotes")[1:-1].replace('\\"', '"')

    def _optional_label(self) -> str:
        return self._label() if self._is_text() else ""

    def _whole(self, what: str) -> int:
        return int(self._expect(re.fullmatch(r"\d{1,18}", self._token), what))

    def _number(self, what: str) -> Fraction:
        is_number = _NUMBER.fullmatch(self._token) and not re.search(r"/0+$", self._token)
        return Fraction(self._expect(is_number and abs(Fraction(self._token)) < _LARGEST, what))

    def _list(self, read_item: Callable[[], T]) -> tuple[T, ...]:
        self._expect(self._token == "{", "{")
        items = [read_item()]
        while self._token != "}":
            items.append(read_item())
        self._take()
        return tuple(items)

    def tree(self) -> Tree:
        for words in (("EFG",), ("2",), ("R", "D")):
            self._expect(self._token in words, "the heading EFG 2 R")
        self._label("the game's title")
        players = self._list(lambda: self._label("a player's name"))
        self._optional_label()
        nodes: list[Node] = []
        waiting: list[tuple[int, tuple[Number, ...]]] = [(0, (Fraction(0),) * len(players))]
        while waiting:
            depth, earned = waiting.pop()
            if depth > DEEPEST:
                raise InputError(f"the game is over {DEEPEST:,} moves deep. Use a shorter one.")
            nodes.append(self._node(earned))
            waiting += [(depth + 1, nodes[-1].outcome.payoffs)] * len(nodes[-1].moves.labels)
        self._expect(not self._token, "the end of the file, since every move has its node")
        return Tree(players, nodes)

    def _node(self, earned: tuple[Number, ...]) -> Node:
        line, kind = (
            self._token_line,
            self._expect(self._token in ("c", "p", "t"), "a node: c, p or t"),
        )
        name, player = self._label("the node's name"), NO_PLAYER if kind == "t" else CHANCE_PLAYER
        if kind == "p":
            is_player = re.fullmatch(r"\d{1,9}", self._token) and 1 <= int(self._token) <= len(
                earned
            )
            player = int(self._expect(is_player, f"a player from 1 to {len(earned)}"))
        number, moves = 0, Moves()
        if kind != "t":
            number = self._whole("the number of an information set")
            moves = _description(
                f"information set {number}", self._moves(player), self._moves_of[player, number]
            )
        outcome = self._outcome(len(earned), is_inner=kind != "t")
        if outcome is not None:
            earned = tuple(map(operator.add, earned, outcome.payoffs))
        return Node(
            player, moves, Outcome(outcome.name if outcome else "", earned), name, number, line
        )

    def _is_described(self) -> bool:
        return self._is_text() or self._token == "{"

    def _moves(self, player: int) -> Moves | None:
        if not self._is_described():
            return None
        name = self._optional_label()
        if player != CHANCE_PLAYER:
            return Moves(name, self._list(lambda: self._label("a move's label")))
        labels, chances = zip(
            *self._list(lambda: (self._label("an outcome's label"), self._number("a probability"))),
            strict=True,
        )
        if min(chances) < 0 or abs((total := sum(chances)) - 1) > _ROUNDING:
            raise InputError("probabilities must be at least 0 and add up to 1. Fix them.")
        return Moves(name, labels, tuple(chance / total for chance in chances))

    def _outcome(self, players: int, *, is_inner: bool) -> Outcome | None:
        number, given = self._whole("the number of an outcome, or 0"), None
        if self._is_described():
            given = Outcome(self._optional_label(), self._list(lambda: self._number("a payoff")))
            if len(given.payoffs) != players:
                raise InputError(f"there are {len(given.payoffs)} payoffs. Give {players}.")
            if number in self._ignored:
                raise InputError(f"outcome {number} was used before this. Describe it there.")
        elif not number:
            return None
        elif is_inner and number not in self._outcomes:
            self._ignored.add(number)
            return None
        return _description(f"outcome {number}", given, self._outcomes[number])


def _description(what: str, given: D | None, known: list[D]) -> D:
    """What is given here, or else what was given before under the same number."""
    if given is not None:
        if len(known) < 2 and all(given[1:] != each[1:] for each in known):
            known.append(given)
        return given
    if len(known) != 1:
        how = "in two different ways" if known else "nowhere before"
        raise InputError(f"{what} is described {how}. Describe it here.")
    return known[0]
