"""The part of a PGN game that follows its tags: moves, comments, variations and glyphs."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from spiel_bai.core.errors import InputError, quoted
from spiel_bai.records.formats.format import require_shallow

# A tag at the start of a line ends a comment, so that a missing brace cannot swallow a game.
OPEN_COMMENT = r'\{(?>[^}\n]++|\n(?!\[\w+[ ]"))*+'
_LINE_COMMENT = r";.*+|(?<![^\n])%.*+|(?<!\S)\#.*+"
COMMENT = rf"{OPEN_COMMENT}\}}|{_LINE_COMMENT}"
RESULT = r"1[-\u2013]0|0[-\u2013]1|1/2[-\u2013]1/2|½[-\u2013]½|\*"
GAP = rf"(?>\s++|{COMMENT})*+"
TAG_START = r'\[[ \t]*+\w++\s*+["\u201c\u201e]'

_MOVE = r"(?i:[kqrbn]?[a-h]?[1-8]?[-x]?[a-h][1-8]|o-o)"
_NO_PROSE = rf"\[|1[ ]?\.|[\d. ]*+{_MOVE}|\d[\d.,; x*-]*+(?![^\n])|(?:\w++/){{7}}"
"""A broken tag, a first move, another move, moves that are numbers, or a FEN."""
PROSE = rf"(?![ \t]*+(?:{_NO_PROSE}))(?>(?!(?:\b1[ ]?\.|:)[ ]*+{_MOVE}|{TAG_START})[^\n{{;])++"
"""Words outside a game, such as a title or `White wins on time`, up to the end of their line."""
_ONLY_PROSE = re.compile(rf"{GAP}(?>{PROSE}{GAP})*+")

_TOKEN = re.compile(rf"(?P<skipped>{COMMENT}|\$\d+)|[(){{}}]|[^\s(){{}};,$]+|\$")
_NUMBERED = re.compile(r"(?:(\d{1,9})(?:[.…:]+|$))?[.…]*(.*)")
NULL_MOVES = ("--", "Z0", "0000", "@@@@", "null")
_REMARK = re.compile(r"[^\w\[\]\"]*|e\.?p\.?[+#!?]*|T?N")
"""Glyphs such as ! and +/-, and the marks for en passant and a novelty."""
_NOVELTY = re.compile(r"^([KQRBNO].+?|.*[a-h][2-7]\W*|.*=[QRBN]\W*)T?N\W*$")
"""The mark for a novelty, where it is joined to a move and cannot be a promotion to a knight."""
_MOST_MOVES = 5_000
_NUMBER_AFTER_MOVE = re.compile(r"\S[ \t]+\d+\.")


class MainMove(NamedTuple):
    name: str
    """Without its number and annotations."""
    start: int
    """Where it begins in the movetext, with its number."""
    comments: list[str]


class MainLine(NamedTuple):
    first_comments: list[str]
    moves: list[MainMove]
    result: re.Match[str] | None


def main_line(movetext: str) -> MainLine:
    """The moves outside all variations, each with the comments in braces that come after it."""
    moves: list[MainMove] = []
    first_comments: list[str] = []
    last_number, result, start = 0, None, None
    for token in _tokens_outside_variations(movetext):
        if (word := token[0]).startswith("{"):
            (moves[-1].comments if moves else first_comments).append(word[1:-1])
            continue
        if re.fullmatch(RESULT, word):
            result = result or token
            continue
        number, move = _number_and_move(word)
        if number is not None and number < last_number:
            raise InputError(
                f"Move number {number} follows {last_number}. End each game with its result."
            )
        last_number = number or last_number
        if start is None and number is not None:
            start = token.start()
        if _REMARK.fullmatch(move) and move not in NULL_MOVES:
            continue
        if result is not None:
            raise InputError(
                f"{quoted(move)} follows the result, {result[0]}. Take one of them out."
            )
        moves.append(MainMove(move, token.start() if start is None else start, []))
        start = None
        if len(moves) > _MOST_MOVES:
            raise InputError(f"This game has over {_MOST_MOVES:,} moves. Shorten it.")
    return MainLine(first_comments, moves, result)


def looks_like_a_move(word: str) -> bool:
    return word in NULL_MOVES or re.match(_MOVE, word) is not None


def require_no_list(movetext: str) -> None:
    """Refuse a text without tags that could be either PGN or a list of openings.

    One result or annotation is enough to make a list look like PGN, but the two read differently.
    In a list, a semicolon separates moves and each line is an opening. In PGN, a semicolon begins a
    comment and a game runs over many lines.
    """
    bare = re.sub(rf"{OPEN_COMMENT}\}}?|(?<!\S)[#%].*", " ", movetext).strip(" \t\n;")
    if "\n" not in bare and ";" not in bare:
        return
    words = list(words_outside_variations(movetext))
    numbers = {_number_and_move(word)[0] for word in words} - {None}
    has_result = any(re.fullmatch(RESULT, word) for word in words)
    is_one_game = has_result or (";" not in bare and _NUMBER_AFTER_MOVE.search(bare))
    if not is_one_game or len(main_line(movetext).moves) > 2 * len(numbers):
        raise InputError(
            "This could be PGN or a list of openings. For PGN, number the moves and end the game "
            "with a result, such as *. For a list, take out all results and annotations."
        )


def _number_and_move(word: str) -> tuple[int | None, str]:
    if word in NULL_MOVES:
        return None, word
    parts = _NUMBERED.fullmatch(word)
    assert parts is not None
    move = _NOVELTY.sub(r"\1", parts[2]).rstrip("!?")
    return None if parts[1] is None else int(parts[1]), move


def words_outside_variations(movetext: str) -> Iterator[str]:
    return (token[0] for token in _tokens_outside_variations(movetext) if not token["skipped"])


def _tokens_outside_variations(movetext: str) -> Iterator[re.Match[str]]:
    """The words, and the comments in braces."""
    depth, has_ended = 0, False
    for token in _TOKEN.finditer(movetext):
        word = token[0]
        if word == "{":
            opening = movetext[token.start() :].partition("\n")[0]
            raise InputError(f"The comment {quoted(opening)} is not closed. Add its }}.")
        if word == "}" or (word == ")" and not depth):
            raise InputError(f"A {word} closes nothing. Take it out.")
        if word in ("(", ")"):
            depth += 1 if word == "(" else -1
            require_shallow(depth)
        elif not depth and word.startswith("{"):
            yield token
        elif not depth and not token["skipped"]:
            yield token
            if not has_ended and re.fullmatch(RESULT, word):
                has_ended = True
                if _ONLY_PROSE.fullmatch(movetext, token.end()):
                    return
    if depth:
        raise InputError("A variation is not closed. Add its ).")
