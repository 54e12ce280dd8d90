"""Files of positions with their right moves: EPD, and tables."""

import contextlib
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

import pyspiel

from spiel_bai.adapters.faults import game_faults
from spiel_bai.adapters.support import require_decision
from spiel_bai.core.errors import GameError, InputError
from spiel_bai.core.native import game_name
from spiel_bai.core.shown import counted
from spiel_bai.core.textfiles import uncommented
from spiel_bai.records.formats.archives import TextFile, texts_in
from spiel_bai.records.formats.epd import EPD
from spiel_bai.records.formats.tables import TABLE
from spiel_bai.records.positions import Position
from spiel_bai.studies.accuracy.cases import (
    Suite,
    best_scored,
    case_at,
    sampled,
    tolerance_note,
    with_twins,
)
from spiel_bai.studies.accuracy.tables import Table, listed_moves

_OPERATION = re.compile(r'["\u201c][^"\u201d]*["\u201d]|(?<![^\s;])(bm|am)\s+([^;]*)')
"""A string, which may hold anything, or else the best moves or those to avoid."""


class _Entry(NamedTuple):
    position: Position
    right: frozenset[int] = frozenset()
    scores: Mapping[int, float] | None = None


def suite_of_file(
    game: pyspiel.Game, path: Path, count: int | None, tolerance: float | None, seed: int
) -> Suite:
    with game_faults(game):
        entries = [entry for file in texts_in(path) for entry in _entries(game, file)]
    scores = [x for entry in entries for x in (entry.scores or {}).values()]
    by_sign = tolerance is None and all(x.is_integer() for x in scores)
    notes = []
    if scores:
        sign_note = "A move is right if its score has the best sign: a win, a draw or a loss."
        notes.append(sign_note if by_sign else tolerance_note(tolerance or 0, "score"))
    cases, all_right = [], 0
    for position, right, scored in entries:
        if scored is not None:
            signs = {action: float((x > 0) - (x < 0)) for action, x in scored.items()}
            right = best_scored(signs if by_sign else scored, tolerance or 0)
        if scored is not None and len(right) == len(scored):
            all_right += 1
        elif right:
            cases.append(case_at(game, position, right))
    if all_right:
        notes.append(f"Left out: {counted(all_right, 'position')} where every move is right.")
    if unknown := len(entries) - len(cases) - all_right:
        notes.append(f"Left out: {counted(unknown, 'position')} with no right move given.")
    if not cases:
        fix = "Give a smaller tolerance, such as 0." if all_right else "Give each its best moves."
        raise InputError(" ".join([f"{path} has no position to test.", *notes, fix]))
    cases = sampled(cases, count, seed)
    subject = f"{counted(len(cases), 'position')} of {game_name(game)}, from {path.name}"
    return Suite(cases, subject, notes)


def _entries(game: pyspiel.Game, file: TextFile) -> Iterator[_Entry]:
    with _named(file.name):
        rows = TABLE.entries(file.text)
        table = Table(game, [row.text for row in rows]) if rows else None
        if table is None and not EPD.recognises(file.text):
            raise InputError(
                "This is neither EPD nor a table of positions. A table needs a heading such as "
                "moves,best or moves,c1,c2,c3, and a row for each position."
            )
    for line, text in rows or EPD.entries(file.text):
        with _named(f"{file.name}, line {line}"):
            position = EPD.position(game, text) if table is None else table.position(text)
            state = position.state(game)
            require_decision(state)
            if table is None:
                yield _Entry(position, _right_in_epd(state, text))
            elif table.has_scores:
                yield _Entry(position, scores=table.scores(state, text))
            else:
                yield _Entry(position, with_twins(state, table.best(state, text)))


def _right_in_epd(state: pyspiel.State, line: str) -> frozenset[int]:
    """Those of `bm`, or else all but those of `am`."""
    found = (match for match in _OPERATION.finditer(uncommented(line)) if match[1])
    moves = {match[1]: frozenset(listed_moves(state, match[2])) for match in found}
    if not moves:
        return frozenset()
    return moves.get("bm", frozenset(state.legal_actions())) - moves.get("am", frozenset())


@contextlib.contextmanager
def _named(place: str) -> Iterator[None]:
    try:
        yield
    except GameError:
        raise
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
