"""The positions that pairs of games start from."""

import random
import re
from collections.abc import Hashable, Iterator, Sequence
from pathlib import Path

import pyspiel

from spiel_bai.adapters.games import game_faults
from spiel_bai.adapters.keys import recipe_for
from spiel_bai.adapters.positions import Position, parse_position
from spiel_bai.adapters.rollouts import LONGEST_LIMIT, chance_action
from spiel_bai.errors import InputError
from spiel_bai.textfiles import content_lines, read_text

_SHORTEST, _LONGEST = 2, 8
_PATIENCE = 200
"""Misses in a row, after which the openings of one length count as used up."""
_HEADING = re.compile(r"\W*(openings?|moves?|positions?|fens?|lines?)\b[^\d/]*$", re.IGNORECASE)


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
    generator, key = random.Random(seed), recipe_for(game)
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
    lines: list[str] = []
    for number, raw in content_lines(read_text(path)):
        line = " ".join(raw.replace('"', " ").split()).strip(",; ")
        if not line or (not lines and (_HEADING.match(line) or line.startswith("sep="))):
            continue
        label, colon, rest = line.partition(":")
        try:
            _opening(game, line, f"{path}, line {number}")
        except InputError:
            if not (colon and label and rest.strip()):
                raise
            line = rest.strip()
            _opening(game, line, f"{path}, line {number}")
        lines.append(line)
    if not lines:
        raise InputError(f"{path} holds no openings. Write one list of moves a line.")
    return tuple(lines)


def _opening(game: pyspiel.Game, line: str, where: str) -> Position:
    try:
        position = parse_position(game, line)
    except InputError as error:
        raise InputError(f"{where}: {error} (A title or a comment begins with #.)") from None
    if position.state(game).is_terminal():
        raise InputError(f"{where}: this opening ends the game. Shorten or remove it.")
    return position
