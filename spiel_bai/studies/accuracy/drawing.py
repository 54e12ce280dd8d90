"""Draws positions that the solver can settle, and in which some move is wrong."""

import functools
import itertools
import random
from collections.abc import Callable, Hashable, Iterator
from typing import NamedTuple

import pyspiel

from spiel_bai.adapters.faults import game_faults
from spiel_bai.adapters.keys import state_key
from spiel_bai.adapters.rollouts import chance_action, ply_limit
from spiel_bai.core.errors import InputError
from spiel_bai.core.native import game_name, initial_state
from spiel_bai.core.shown import counted
from spiel_bai.core.workers.pool import derived_seed
from spiel_bai.records.positions import Position
from spiel_bai.studies.accuracy.cases import Suite, case_at, tolerance_note
from spiel_bai.studies.accuracy.solver import Solver, is_easy
from spiel_bai.studies.accuracy.workers import Map, Task

_OPENING_PLIES = 4
_RANDOM_SHARES = (0.05, 0.2, 1.0)
"""The shares of random moves, game by game. Good play gives hard positions in some games, and in
others only lost ones, which the solver cannot use."""
_PLAYING_SAMPLES, _PLAYING_RATE = 50, 50_000
"""A game with fewer samples a second than this is played wholly at random."""
_MOST_FAILURES, _MOST_TRIED = 2, 40
"""How far a game is gone through, from its end backwards."""
_FIRST_PATIENCE, _PATIENCE = 24, 100
"""The games in a row that may give no position: before the first is found, and after."""
_GAMES_A_POSITION = 4
"""After so many, easy positions make up the count."""


class _Settled(NamedTuple):
    position: Position
    right: frozenset[int]
    is_easy: bool
    """Whether a look at each move and reply proves the best, so that no bot needs a sample."""


class _Draw:
    """Each game gives at most one position, so that they are independent: its earliest new one."""

    def __init__(self, game: pyspiel.Game, count: int) -> None:
        self._game, self._count = game, count
        self._found: dict[Hashable, _Settled] = {}
        self.games = self._misses = self._hard = 0

    def done(self) -> int:
        return min(
            self._count, max(self._hard, min(len(self._found), self.games // _GAMES_A_POSITION))
        )

    def is_over(self) -> bool:
        patience = _PATIENCE if self._found else _FIRST_PATIENCE
        return self.done() == self._count or self._misses >= patience

    def add(self, settled: list[_Settled]) -> None:
        self.games, self._misses = self.games + 1, self._misses + 1
        for each in sorted(settled, key=lambda each: each.is_easy):
            if (key := state_key(each.position.state(self._game))) not in self._found:
                self._found[key], self._misses = each, 0
                self._hard += not each.is_easy
                return

    def chosen(self) -> list[_Settled]:
        return sorted(self._found.values(), key=lambda each: each.is_easy)[: self._count]


def drawn_suite(
    game: pyspiel.Game,
    count: int,
    tolerance: float,
    seed: int,
    run: Map,
    progress: Callable[[int], object],
) -> Suite:
    draw = _Draw(game, count)
    tasks = (
        Task("drawing positions", functools.partial(_settled_in, game, tolerance, seed, number))
        for number in itertools.takewhile(lambda _: not draw.is_over(), itertools.count())
    )
    progress(0)
    for settled in run(tasks):
        if not draw.is_over():  # Workers run ahead, and that must change nothing.
            draw.add(settled)
            progress(draw.done())
    if not (chosen := draw.chosen()):
        raise InputError(
            f"In {draw.games} games of {game_name(game)}, the solver settled no position in which "
            "a move is wrong. Give a file of positions, or use a smaller board."
        )
    notes = [
        tolerance_note(tolerance, "value under perfect play"),
        "The positions lie near the ends of games, where our solver can settle every move.",
    ]
    if easy := sum(each.is_easy for each in chosen):
        notes.append(f"In {easy:,} of them, a look at each move and reply proves the best.")
    if len(chosen) < count:
        notes.append(f"Only {len(chosen):,} of the {count:,} positions could be found.")
    cases = [case_at(game, each.position, each.right) for each in chosen]
    return Suite(cases, f"{counted(len(cases), 'drawn position')} of {game_name(game)}", notes)


def _settled_in(game: pyspiel.Game, tolerance: float, seed: int, number: int) -> list[_Settled]:
    """The positions of one game that can be used, the earliest first."""
    own_seed, failures, settled = derived_seed(seed, "drawing", number), 0, list[_Settled]()
    solver, share = Solver(game, tolerance, own_seed), _RANDOM_SHARES[number % len(_RANDOM_SHARES)]
    with game_faults(game):
        choices = list(_choices(game, solver, share, random.Random(own_seed)))
        for position in choices[::-1][:_MOST_TRIED]:
            state = position.state(game)
            if (right := solver.right_moves(state)) is None:
                if (failures := failures + 1) == _MOST_FAILURES:
                    break
            elif len(right) < len(state.legal_actions()):
                settled.append(_Settled(position, right, is_easy(state)))
    return settled[::-1]


def _choices(
    game: pyspiel.Game, solver: Solver, random_share: float, generator: random.Random
) -> Iterator[Position]:
    """Plays a game, and yields each position in which a player has several moves."""
    state, played = initial_state(game), list[int]()
    while (actions := state.legal_actions()) and len(played) < ply_limit(game):
        if state.is_chance_node():
            action = chance_action(state, generator)
        else:
            if len(actions) > 1:
                yield Position(tuple(played))
            is_random = len(played) < _OPENING_PLIES or generator.random() < random_share
            if is_random or solver.rate < _PLAYING_RATE:
                action = generator.choice(actions)
            else:
                action = solver.bot.search(state, samples=_PLAYING_SAMPLES).action
        state.apply_action(action)
        played.append(action)
