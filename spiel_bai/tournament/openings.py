"""The positions that pairs of games start from."""

import random
import re
from collections.abc import Hashable, Iterator, Sequence
from pathlib import Path

import pyspiel

from spiel_bai.adapters.faults import game_faults
from spiel_bai.adapters.positions import Position, parse_position
from spiel_bai.adapters.rollouts import LONGEST_LIMIT, chance_action
from spiel_bai.errors import InputError
from spiel_bai.games.registry import home_of
from spiel_bai.textfiles import content_lines, counts_up, read_text

_SHORTEST, _LONGEST = 2, 8
_PATIENCE = 200
"""Misses in a row, after which the openings of one length count as used up."""
_HEADING = re.compile(
    r"[^\d/]*\b(openings?|moves?|positions?|fens?|lines?)\b[^\d/]*", re.IGNORECASE
)
_LABEL_HEADING = re.compile(r"(id|index|no|number|name|label|opening)\W*[\t,;]", re.IGNORECASE)
_DELIMITER = re.compile(r"[\t,;]")


class Openings:
    """Distinct openings, made as they are asked for. Once they run out, they come round again."""

    def __init__(self, source: Iterator[Position]) -> None:
        self._source = source
        self.known: list[Position] = []

    def __getitem__(self, pair: int) -> Position:
        while len(self.known) <= pair and (opening := next(self._source, None)) is not None:
            self.known.append(opening)
        return self.known[pair % len(self.known)] if self.known else Position()


def random_openings(game: pyspiel.Game, plies: int | None, seed: int) -> Iterator[Position]:
    """Random play for `plies` moves, or by default for as few as give a new position."""
    generator, key = random.Random(seed), home_of(game).key
    seen: set[Hashable] = set()
    # Long random openings decide a short game before the bots have a say.
    longest = min(max(game.max_game_length() // 3, _SHORTEST), _LONGEST)
    for moves in range(_SHORTEST, longest + 1) if plies is None else [plies]:
        misses = 0
        while misses < _PATIENCE:
            with game_faults(game):
                state = _after_random_moves(game, moves, generator)
            actions = tuple(state.history())
            mark = actions if key is None else key(state)
            if state.legal_actions() and mark not in seen:
                seen.add(mark)
                misses = 0
                yield Position(actions)
            misses += 1
    if not seen and plies:
        raise InputError(f"{game} is over within {plies} moves. Use fewer opening plies.")


def _after_random_moves(game: pyspiel.Game, moves: int, generator: random.Random) -> pyspiel.State:
    state = game.new_initial_state()
    while moves and (actions := state.legal_actions()) and state.move_number() < LONGEST_LIMIT:
        if state.is_chance_node():
            state.apply_action(chance_action(state, generator))
        else:
            state.apply_action(generator.choice(actions))
            moves -= 1
    return state


def listed_openings(game: pyspiel.Game, lines: Sequence[str]) -> list[Position]:
    return [_opening(game, line, f"Opening {number}") for number, line in enumerate(lines, 1)]


def read_openings(path: Path, game: pyspiel.Game) -> tuple[str, ...]:
    """The lines of an openings file, each checked, and without a heading, labels or padding."""
    rows = [
        (number, line.replace('"', " ").strip(" \t,;"))
        for number, line in content_lines(read_text(path))
    ]
    rows = [(number, line) for number, line in rows if line and not line.startswith("sep=")]
    has_labels = False
    while rows and _HEADING.fullmatch(rows[0][1]):
        has_labels = _LABEL_HEADING.match(rows.pop(0)[1]) is not None
    if not rows:
        raise InputError(f"{path} holds no openings. Write one list of moves a line.")
    if has_labels or _are_numbered([line for _, line in rows]):
        rows = [(number, _DELIMITER.split(line, maxsplit=1)[-1]) for number, line in rows]
    return tuple(
        _checked(game, " ".join(line.split()), f"{path}, line {number}") for number, line in rows
    )


def _are_numbered(lines: list[str]) -> bool:
    """Whether the lines count up in a column of their own, before moves that spaces part."""
    cells = [_DELIMITER.split(line) for line in lines]
    if (
        len(cells) < 2
        or any(len(row) != 2 for row in cells)
        or not any(len(row[1].split()) > 1 for row in cells)
    ):
        return False
    return counts_up([row[0].strip() for row in cells])


def _checked(game: pyspiel.Game, line: str, where: str) -> str:
    """The line, or if it must be, what follows its `label:`."""
    try:
        _opening(game, line, where)
    except InputError:
        line = line.partition(":")[2].strip()
        if not line:
            raise
        _opening(game, line, where)
    return line


def _opening(game: pyspiel.Game, line: str, where: str) -> Position:
    try:
        position = parse_position(game, line)
    except InputError as error:
        raise InputError(f"{where}: {error} (A title or a comment begins with #.)") from None
    if position.state(game).is_terminal():
        raise InputError(f"{where}: this opening ends the game. Shorten or remove it.")
    return position
