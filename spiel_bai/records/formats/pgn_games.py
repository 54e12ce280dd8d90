"""Where each game of a PGN file begins and ends, and its tags."""

import itertools
import re
from collections.abc import Iterator, Sequence

from spiel_bai.core.errors import InputError, quoted
from spiel_bai.records.formats.charsets import likely_charsets, redecoded
from spiel_bai.records.formats.format import Entry, notice, require_short_game
from spiel_bai.records.formats.lines import Lines
from spiel_bai.records.formats.movetext import COMMENT, GAP, OPEN_COMMENT, PROSE, RESULT, TAG_START

# Many programs leave the quotes inside a value unescaped.
_TAG_VALUE = r'(?>(?>[^"\\\n]++|\\.)*+(?="\s*+\])|.{0,255}?(?="[ \t]*+\]))'
_CURLED_VALUE = r'[^\n]{0,255}?(?=[\u201c\u201d"][ \t]*+\])'
"""A word processor curls the quotes."""
_VALUE = rf'(?:(?<="){_TAG_VALUE}|(?<!"){_CURLED_VALUE})'
TAG = re.compile(rf'{GAP}\[[ \t]*(?P<name>\w+)\s*["\u201c\u201e](?P<value>{_VALUE}).\s*\]')
_ANY_TAG = rf"{TAG_START}(?:{_VALUE}.\s*+\]|.*+){GAP}"
_TITLES = rf"(?>(?>{PROSE}{GAP})++(?={TAG_START}))?+"
_PREFACE = re.compile(GAP + _TITLES)
_SAME_PARAGRAPH = rf"(?>[^\S\n]++|\n(?![^\S\n]*+\n)|{COMMENT})*+"
_INNER_RESULT = rf"(?:{RESULT})(?={GAP}\(|[^\n(){{;]{{0,255}}+{GAP}\))"
"""A result inside or before a variation, which does not end the game."""
# A game ends at its result. Without one, it ends where tags or a first move begin another.
# Comments between two games are the first's up to a blank line, and then the second's.
_GAME = re.compile(
    rf"""(?!\Z) {_PREFACE.pattern} (?P<main>)
    (?> (?=\[[ \t]*+(?P<first>\w++)) {_ANY_TAG} (?> (?!\[(?P=first)\s) {_ANY_TAG} )*+ )?+
    (?> [^{{;%\#(\[*\n01½]++ | \({GAP}(?>\$\d++{GAP})*+ | {COMMENT} | {_INNER_RESULT}
      | (?! (?<![\w.])(?:{RESULT}) | \* | {TAG_START} | \n[ \t]*+1\.(?![ ]*[.…]) ) [^{{]
      | {OPEN_COMMENT}
    )*+
    (?>(?:{RESULT}) (?>{PROSE})?+)?+ {_SAME_PARAGRAPH}
    (?: (?={_PREFACE.pattern}{TAG_START}) | {GAP} )""",
    re.VERBOSE,
)
_CHINESE_MOVE = re.compile("[平进進退][一二三四五六七八九1-9\uff11-\uff19]")
_SNIFFED_GAMES, _SNIFFED_CHARACTERS = 20, 2**14
_UNTAGGED = re.compile(r"1 ?\. ?[A-Za-z]")
_MARK_OF_PGN = re.compile(rf"\s(?:{RESULT})(?!\S)|\{{|\$\d|\( ?\d+\.")


def preface_of(text: str) -> str:
    """The comments and titles before the first tag, or without tags before the first move."""
    preface = _PREFACE.match(text)
    assert preface is not None
    return preface[0]


def is_pgn(text: str) -> bool:
    """Without tags, it takes a result or an annotation to tell PGN from a list of openings."""
    head = text[len(preface_of(text)) :]
    if re.search(rf"(?m)^[ \t]*{TAG_START}", head):
        return True
    games = [game[0] for game in itertools.islice(_GAME.finditer(head), _SNIFFED_GAMES)]
    is_marked = any(_MARK_OF_PGN.search(re.sub(r"(?<!\S)#.*|;.*", "", game)) for game in games)
    return is_marked and all(map(_UNTAGGED.match, games))


def games_in(text: str) -> Sequence[Entry]:
    return Lines(_in_its_charset(text), _GAME)


def _in_its_charset(text: str) -> str:
    """PGN cannot name one. Xiangqi's programs write GBK or Big5, and its moves tell which."""
    start = text[:_SNIFFED_CHARACTERS]
    for charset in ("gb18030", "cp950"):
        if _CHINESE_MOVE.search(redecoded(start, charset) or ""):
            return redecoded(text, charset) or text
    for charset in likely_charsets(text):
        if guessed := redecoded(text, charset, "strict"):
            notice(f"This PGN seems to be in {charset}. If names look wrong, convert it to UTF-8.")
            return guessed
    return text


def tag_matches(text: str) -> Iterator[re.Match[str]]:
    end = len(preface_of(text))
    while tag := TAG.match(text, end):
        yield tag
        end = tag.end()


def tags_and_movetext(text: str) -> tuple[dict[str, str], str]:
    """The tags' names are in lower case."""
    require_short_game(text)
    tags: dict[str, str] = {}
    end = len(preface_of(text))
    for tag in tag_matches(text):
        name, end = tag["name"].lower(), tag.end()
        value = re.sub(r'\\(["\\])', r"\1", tag["value"]).strip()
        if tags.setdefault(name, value) != value and name in ("fen", "variant"):
            raise InputError(f"This game has two {tag['name']} tags. Keep one.")
    movetext = text[end:]
    if broken := re.match(rf"{GAP}(\[.*)", movetext):
        raise InputError(f'{quoted(broken[1])} is not a tag. Write it as [Name "value"].')
    return tags, movetext
