"""The syntax of the Smart Game Format: a collection's game trees, and a tree's main line."""

import itertools
import re
from collections.abc import Iterator

from sgfmill import sgf_grammar

from spiel_bai.core.errors import InputError
from spiel_bai.games.spec.sgf import Properties
from spiel_bai.records.formats.charsets import (
    known_charset,
    likely_charsets,
    redecoded,
    sets_that_hide_syntax,
)
from spiel_bai.records.formats.format import Entry, notice, require_shallow, require_short_game

_START = re.compile(r"\(\s*+(?:;|[A-Z]{1,10}\s*+\[)")
_NEXT_PARENTHESIS = re.compile(r"(?>[^()\[]++|\[(?>[^\\\]]++|\\.?)*+\]?)*+(.?)", re.DOTALL)
_CHARSET = re.compile(r"CA\s*\[([^\]]{0,20})\]")
_VALUE = re.compile(r"\[(?>[^\\\]]++|\\.?)*+\]?", re.DOTALL)
_PROPERTY = re.compile(rf"([A-Za-z]++)(?>\s*+{_VALUE.pattern})++", re.DOTALL)
_ROOT = re.compile(rf"\(\s*+;(?>\s*+{_PROPERTY.pattern})*+", re.DOTALL)
_MOST_GAMES = 1_000_000
_MOST_PARTS = 200_000
"""Each node and each value takes hundreds of bytes, once it is read."""


def trees(text: str) -> list[Entry]:
    """The game trees. Each includes any stray text after it, which `main_nodes` then checks."""
    text = _in_its_charset(text)
    entries, line, previous = [], 1, 0
    for start, end in itertools.pairwise([*_starts(text), len(text)]):
        line, previous = line + text.count("\n", previous, start), start
        entries.append(Entry(line, text[start:end]))
    return entries


def _starts(text: str) -> Iterator[int]:
    end = 0
    for _ in range(_MOST_GAMES + 1):
        if not (tree := _START.search(text, end)):
            return
        yield tree.start()
        for count, (depth, end) in enumerate(_depths(text, tree.start())):  # noqa: B007
            if not depth:
                break
            _require_few(count // 2)
        else:
            return
    raise InputError(f"This file has over {_MOST_GAMES:,} games. Use a part of it.")


def _require_few(parts: int) -> None:
    if parts > _MOST_PARTS:
        raise InputError(
            f"A game has over {_MOST_PARTS:,} nodes and values. Leave out its variations."
        )


def _in_its_charset(text: str) -> str:
    """Decode the text again, if it is in the character set that CA names, or seems to be in one.

    Where the choice changes the syntax, the reading that hides the least is taken.
    """
    named = _CHARSET.search(text)
    charset = named and known_charset(named[1])
    if charset and (as_named := redecoded(text, charset, "strict")):
        return as_named
    guesses = [charset] if charset else [] if named else likely_charsets(text)
    readings = [*(redecoded(text, each) for each in guesses), text]
    readings += [redecoded(text, each) for each in sets_that_hide_syntax(text)]
    best = max(filter(None, readings), key=_soundness, default=text) if readings[1:] else text
    if best is not text:
        notice("This SGF seems to be in an old encoding. If names look wrong, name it in CA.")
    return best


def _soundness(text: str) -> tuple[int, int]:
    """A wrong reading runs two values into one, or ends one early and leaves its ] over."""
    outside, values = _VALUE.subn("", text)
    return values - 2 * outside.count("]"), -text.count("\ufffd")


def _depths(text: str, start: int) -> Iterator[tuple[int, int]]:
    """After each parenthesis outside a value: how many are open, and the offset."""
    depth = 0
    for match in _NEXT_PARENTHESIS.finditer(text, start):
        if match[1]:
            depth += 1 if match[1] == "(" else -1
            yield depth, match.end()


def parsed_tree(tree: str) -> sgf_grammar.Coarse_game_tree:
    """Its values are bytes of UTF-8, with their escapes."""
    require_short_game(tree)
    if tree.count(";") + tree.count("[") > _MOST_PARTS:
        outside, values = _VALUE.subn("", tree)
        _require_few(outside.count(";") + values)
    for depth, end in _depths(tree, 0):
        require_shallow(depth)
        if not depth:
            if re.search(r"[A-Z]\[", tree[end:]):
                raise InputError("Properties follow the ) that ends this game. Take that ) out.")
            break
    try:
        return sgf_grammar.parse_sgf_game(_with_root(tree).encode(errors="replace"))
    except ValueError as error:
        raise InputError(
            f"This SGF is damaged ({error}). Close each [ and (, and write a ] in a value as \\]."
        ) from None


def _with_root(tree: str) -> str:
    """Some go servers leave out the first semicolon."""
    return re.sub(r"\A\((?!\s*;)", "(;", tree)


def main_nodes(tree: str) -> list[Properties]:
    """The nodes of the first variation at each fork, with their values as plain text."""
    return [
        {name: [_plain(value) for value in values] for name, values in node.items()}
        for node in sgf_grammar.main_sequence_iter(parsed_tree(tree))
    ]


def root_node(tree: str) -> Properties:
    """Without reading the rest."""
    return main_nodes(f"{_root_text(_with_root(tree))})")[0]


def _root_text(tree: str) -> str:
    root = _ROOT.match(tree)
    assert root is not None
    return root[0]


def _plain(value: bytes) -> str:
    return str(sgf_grammar.simpletext_value(value).decode(errors="replace").strip())


def as_file(entry: str) -> str:
    """The tree as it is written, without what follows it. CA is changed if UTF-8 needs that."""
    end = next((end for depth, end in _depths(entry, 0) if not depth), len(entry))
    tree = _with_root(entry[:end])
    if not tree.isascii():
        named = (each for each in _PROPERTY.finditer(_root_text(tree)) if each[1] == "CA")
        charset = next(named, None)
        start, end = charset.span() if charset else 2 * (tree.index(";") + 1,)
        tree = f"{tree[:start]}CA[UTF-8]{tree[end:]}"
    return f"{tree}\n"
