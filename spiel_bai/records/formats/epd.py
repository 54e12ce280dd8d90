"""Extended Position Description: a chess position a line, which operations or moves may follow."""

import itertools
import re

import pyspiel

from spiel_bai.core.errors import InputError, quoted
from spiel_bai.games.shared.fen import needs_chess960
from spiel_bai.records.formats.format import Format, Reading, heading_of, other_game
from spiel_bai.records.formats.lines import CONTENT_START, Lines, require_short
from spiel_bai.records.formats.move_lists import MOVE_LIST
from spiel_bai.records.positions import Position, parse_position

CHESS_FAMILY = ("chess", "crazyhouse", "antichess")
_WITH_CASTLING = ("chess", "crazyhouse")

_RECORD = re.compile(
    r"""\s*(?P<fields> (?:[\w~]++/){7} [\w~]++ (?:/\w*+|\[[\w-]*+\])?
                       \s++ [wb] \s++ [-A-Za-z]++ \s++ (?:-|[a-h][1-8]) )
    (?: \s++ (?P<hmvc>\d++) \s++ (?P<fmvn>\d++) (?!\.) )?
    (?P<rest>.*)""",
    re.VERBOSE | re.DOTALL,
)
# Only some programs escape with backslashes. The standard's strings have up to 255 characters.
_OPERAND = r'"(?>[^"\\]|\\.){0,255}+"|"[^"]*+"|[^;"]'
_OPERATION = re.compile(rf"[\s;]*+(?:#.*|([A-Za-z]\w*+)((?>{_OPERAND})*+)(?:;|$)|$)")
# The comments c1 to c8 and perft's depths D1 to D8 differ from pawn moves in their operands.
_MOVES = re.compile(
    r'(?!c\d\s+"|c[18]\s*;|c[18]\s|D\d\s+\d+\s*(;|$))'
    r"(?i:moves|o-?o|[kqrbnp]?[a-h]?[1-8]?[-x@]?[a-h][1-8])"
)
_COMMENT = re.compile(r"c\d\b")
_OUTCOME = re.compile(r"\s\[\s*[-+]?\d[\d./ -]{0,20}\][\s;]*(?:[-+]?\d+\s*)?$")
"""Data for tuning an engine ends each line with the game's result, and perhaps a score."""
_USUAL_OPCODES = re.compile(r"(ac[dns]|am|bm|c\d|ce|dm|eco|fmvn|hmvc|id|pm|pv|sm)\s")
_LINE = re.compile(rf"{CONTENT_START}(?!%).+")
_PLAIN_QUOTES = str.maketrans("\u201c\u201d", '""')
_SNIFFED_LINES = 20


def game_of_fen(fen: str, otherwise: str = "chess") -> str:
    """The game that a FEN implies. Pockets mean crazyhouse, and castling by file means chess960."""
    board, _, castling, *_ = *fen.split(), "", "", ""
    name = "crazyhouse" if "[" in board or board.count("/") == 8 else otherwise
    return f"{name}(chess960=true)" if re.search("[A-Ha-h]", castling) else name


def game_to_play(name: str, fen: str) -> str:
    """A game that a record names or implies, as chess960 if the FEN's KQkq castle only there."""
    return f"{name}(chess960=true)" if name in _WITH_CASTLING and needs_chess960(fen) else name


def is_chess_fen(text: str) -> bool:
    return _RECORD.match(text) is not None


def _recognises(text: str) -> bool:
    """A list that mixes positions with lines of moves is not EPD."""
    lines = list(itertools.islice(_LINE.finditer(text), _SNIFFED_LINES))
    return bool(lines) and all(_RECORD.match(line[0]) for line in lines)


def _has_operations(rest: str) -> bool:
    """Whether operations follow the FEN. Moves may have semicolons, so the first word decides."""
    words = rest.lstrip("; ")
    if not words[:1].isalpha() or _MOVES.match(words):
        return False
    return ";" in rest or _USUAL_OPCODES.match(words) is not None


def _operations(text: str) -> dict[str, str]:
    operations, end = {}, 0
    while end < len(text):
        operation = _OPERATION.match(text, end)
        words = "" if operation is None else operation[0].lstrip("; ")
        if operation is None or (_MOVES.match(words) and not _COMMENT.match(words)):
            raise InputError(
                f"{quoted(text[end:].strip())} is not an EPD operation. Write an opcode, its "
                "operands with any quotes closed, and a semicolon."
            )
        if operation[1]:
            operations[operation[1]] = operation[2].strip(' "')
        end = operation.end()
    return operations


def _counter(opcode: str, text: str) -> str:
    if not re.fullmatch(r"[0-9]{1,5}", text):
        raise InputError(f"The counter {opcode} is {quoted(text)}. Give a whole number.")
    return text


def _position(game: pyspiel.Game, text: str) -> Position:
    require_short(text)
    text = _OUTCOME.sub("", text) if is_chess_fen(text) else text
    if (record := _RECORD.match(text)) is None:
        return MOVE_LIST.position(game, text)
    if game.get_type().short_name not in CHESS_FAMILY:
        raise other_game(game_of_fen(record["fields"]), game)
    rest = " ".join(record["rest"].translate(_PLAIN_QUOTES).split())
    if not _has_operations(rest):
        return MOVE_LIST.position(game, text)
    operations = _operations(rest)
    counters = [
        _counter(opcode, operations.get(opcode, record[opcode] or usual))
        for opcode, usual in (("hmvc", "0"), ("fmvn", "1"))
    ]
    return parse_position(game, "", fen=" ".join([record["fields"], *counters]))


def _game_string(text: str) -> str | None:
    record = _RECORD.match(text)
    return record and game_to_play(game_of_fen(record["fields"]), record["fields"])


def _heading(text: str) -> str:
    label = re.search(r'\bid\s+"([^"]*)"', text)
    return heading_of("", "", label[1]) if label else ""


EPD = Format(
    _recognises,
    lambda text: Lines(text, _LINE),
    lambda game, text: Reading(_position(game, text)),
    _game_string,
    suffix="epd",
    heading=_heading,
)
