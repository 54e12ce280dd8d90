"""Positions whose right moves are known, and what makes a move right."""

import functools
import math
import numbers
import operator
import random
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple, TypeVar

import pyspiel

from spiel_bai.adapters.faults import game_faults
from spiel_bai.adapters.support import require_decision, require_supported
from spiel_bai.core.errors import InputError, quoted
from spiel_bai.core.native import game_name
from spiel_bai.core.shown import counted
from spiel_bai.games.spec.registry import spec_of
from spiel_bai.records.notation import parse_turn
from spiel_bai.records.positions import Position
from spiel_bai.studies.complexity.subjects import ProblemSubject

T = TypeVar("T")
Bounds = Mapping[int, tuple[float, float]]
"""For each legal action, the least and the most that it may be worth to the mover."""
Judge = Callable[[tuple[int, ...]], object]
"""Says whether the play that these actions make is right."""
Start = Callable[[], pyspiel.State] | ProblemSubject
"""What a worker needs of a position."""
_ROUNDING = 1e-9


class Case(NamedTuple):
    start: Start
    right: frozenset[int] | Judge
    position: Position | None = None
    """None for a Problem."""

    def is_right(self, play: tuple[int, ...]) -> bool:
        """A play is empty if the bot resigned."""
        if not play:
            return False
        return bool(self.right(play)) if callable(self.right) else play[0] in self.right


class Suite(NamedTuple):
    cases: list[Case]
    subject: str
    notes: list[str]


def case_at(game: pyspiel.Game, position: Position, right: frozenset[int]) -> Case:
    return Case(functools.partial(position.state, game), right, position)


def right_moves(bounds: Bounds, tolerance: float) -> frozenset[int] | None:
    """The moves within `tolerance` of the best, or None if the bounds leave one in doubt."""
    right, floor = set(), max(lower for lower, _ in bounds.values())
    highest = sorted(bounds, key=lambda action: -bounds[action][1])[:2]
    for action, (lower, upper) in bounds.items():
        rival = max((bounds[other][1] for other in highest if other != action), default=lower)
        if lower + tolerance + _ROUNDING >= rival:
            right.add(action)
        elif upper + tolerance + _ROUNDING >= floor:
            return None
    return frozenset(right)


def best_scored(scores: Mapping[int, float], tolerance: float) -> frozenset[int]:
    return right_moves({a: (x, x) for a, x in scores.items()}, tolerance) or frozenset()


def tolerance_note(tolerance: float, measure: str) -> str:
    how = f"is within {tolerance:g} of the best" if tolerance else "is the best"
    return f"A move is right if its {measure} {how}."


def sampled(items: Sequence[T], count: int | None, seed: int) -> list[T]:
    """At most `count` of them, at random, in their own order."""
    if count is None or count >= len(items):
        return list(items)
    return [items[i] for i in sorted(random.Random(seed).sample(range(len(items)), count))]


def action_of(state: pyspiel.State, move: object) -> int:
    """From an action id or a move's name."""
    if isinstance(move, str):
        return parse_turn(state, move)[0]
    if not (isinstance(move, numbers.Integral) and int(move) in state.legal_actions()):
        raise InputError(f"{quoted(move)} is not a legal action there. Give ids or moves' names.")
    return operator.index(move)


def with_twins(state: pyspiel.State, actions: Iterable[int]) -> frozenset[int]:
    """These actions, and any others that are the same move to a player."""
    outcome = functools.partial(spec_of(state.get_game()).notation.outcome, state)
    outcomes = set(map(outcome, actions))
    return frozenset(each for each in state.legal_actions() if outcome(each) in outcomes)


def suite_of_pairs(pairs: Iterable[Any], count: int | None, tolerance: float, seed: int) -> Suite:
    cases, games, has_scores = [], dict[str, None](), False
    for index, pair in enumerate(pairs):
        is_pair = isinstance(pair, tuple | list) and len(pair) == 2
        if not (is_pair and isinstance(pair[0], pyspiel.State)):
            raise InputError(f"Item {index} is {quoted(pair)}. Give (state, right actions).")
        state, game = pair[0], pair[0].get_game()
        require_supported(game)
        try:
            with game_faults(game):
                require_decision(state)
                right = pair[1] if callable(pair[1]) else _right_in(state, pair[1], tolerance)
                start = functools.partial(_copy, state.clone())
                cases.append(Case(start, right, Position(tuple(state.history()))))
        except InputError as error:
            raise InputError(f"Position {index}: {error}") from None
        games[game_name(game)] = None
        has_scores |= isinstance(pair[1], Mapping)
    if not cases:
        raise InputError("No position is given. Give a list of (state, right actions).")
    cases = sampled(cases, count, seed)
    notes = [tolerance_note(tolerance, "score")] * has_scores
    return Suite(cases, f"{counted(len(cases), 'position')} of {', '.join(games)}", notes)


def _copy(state: pyspiel.State) -> pyspiel.State:
    return state.clone()


def _right_in(state: pyspiel.State, given: Any, tolerance: float) -> frozenset[int]:
    is_one = isinstance(given, str) or not isinstance(given, Iterable)
    actions = [action_of(state, move) for move in ([given] if is_one else given)]
    if not actions:
        raise InputError("It has no right move. Give one, or leave the position out.")
    if not isinstance(given, Mapping):
        return with_twins(state, actions)
    if not all(isinstance(x, numbers.Real) and math.isfinite(x) for x in given.values()):
        raise InputError(f"Its scores are {quoted(given)}. Give a finite number for each move.")
    scores = dict(zip(actions, given.values(), strict=True))
    return with_twins(state, best_scored(scores, tolerance))


def suite_of_problem(subject: ProblemSubject, runs: int, tolerance: float) -> Suite:
    right = best_scored(dict(enumerate(subject.problem.values)), tolerance)
    notes = [tolerance_note(tolerance, "minimax value")]
    return Suite([Case(subject, right)] * runs, f"{counted(runs, 'run')} on {subject.title}", notes)
