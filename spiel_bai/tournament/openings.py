"""The positions that pairs of games start from."""

import math
import random
from collections.abc import Hashable, Iterator

import pyspiel

from spiel_bai.adapters.faults import game_faults
from spiel_bai.adapters.rollouts import LONGEST_LIMIT, chance_action
from spiel_bai.adapters.support import action_lister
from spiel_bai.core.errors import InputError
from spiel_bai.core.native import initial_state
from spiel_bai.games.spec.registry import spec_of
from spiel_bai.records.positions import Position
from spiel_bai.tournament.seating import needs_openings

_SHORTEST, _LONGEST = 2, 8
_MOST_MISSES = 200
"""Misses in a row, after which the openings of one length count as used up."""


class Openings:
    """Distinct openings, made as they are asked for. Once they run out, they come round again."""

    def __init__(self, source: Iterator[Position]) -> None:
        self._source = source
        self.known: list[Position] = []

    def has(self, count: int) -> bool:
        while len(self.known) < count and (opening := next(self._source, None)) is not None:
            self.known.append(opening)
        return len(self.known) >= count

    def dealt(self, deal: int, pairings: int = 1) -> Position:
        if self.has(deal + 1):
            return self.known[deal]
        return self.known[place_of(deal, len(self.known), pairings)] if self.known else Position()


def place_of(deal: int, openings: int, pairings: int) -> int:
    """Which opening a deal takes, when they are dealt to the pairings in turn, again and again.

    If the two counts have a common factor, plain cycling would keep each pairing to a part of the
    openings. The shift has it play all of them before it repeats one.
    """
    shift = deal // math.lcm(openings, pairings) % math.gcd(openings, pairings)
    return (deal + shift) % openings


def random_openings(game: pyspiel.Game, plies: int | None, seed: int) -> Iterator[Position]:
    """Random play for `plies` moves, or by default for as few as give a new position.

    By default there are none in a game that needs none.
    """
    if plies is None and not needs_openings(game):
        return
    generator, key = random.Random(seed), spec_of(game).key
    seen: set[Hashable] = set()
    # Long random openings decide a short game before the bots have a say.
    longest = min(max(game.max_game_length() // 3, _SHORTEST), _LONGEST)
    for moves in range(_SHORTEST, longest + 1) if plies is None else [plies]:
        misses = 0
        while misses < _MOST_MISSES:
            with game_faults(game):
                state = _after_random_moves(game, moves, generator)
            actions = tuple(state.history())
            identity = actions if key is None else key(state)
            if action_lister(game)(state) and identity not in seen:
                seen.add(identity)
                misses = 0
                yield Position(actions)
            misses += 1
    if not seen and plies:
        raise InputError(f"{game} is over within {plies} moves. Use fewer opening plies.")


def _after_random_moves(game: pyspiel.Game, moves: int, generator: random.Random) -> pyspiel.State:
    state, actions_of = initial_state(game), action_lister(game)
    while moves and (actions := actions_of(state)) and state.move_number() < LONGEST_LIMIT:
        if state.is_chance_node():
            state.apply_action(chance_action(state, generator))
        else:
            state.apply_action(generator.choice(actions))
            moves -= 1
    return state
