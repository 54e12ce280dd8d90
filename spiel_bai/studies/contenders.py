"""Bots as arms: one sample is a bot's score over a pair of games against a reference."""

import functools
from collections.abc import Sequence
from typing import Any

import numpy as np

from spiel_bai.adapters.game_strings import load_game
from spiel_bai.compiled.jit import Floats
from spiel_bai.core.workers.pool import Pool
from spiel_bai.records.positions import Position
from spiel_bai.studies.bandits.arms import Arm
from spiel_bai.tournament.bot_checks import check_each_bot
from spiel_bai.tournament.faults import Faults
from spiel_bai.tournament.openings import random_openings
from spiel_bai.tournament.schedule import Conditions, Fixture
from spiel_bai.tournament.scores import outcome_of, pair_score
from spiel_bai.tournament.seating import rotation_length
from spiel_bai.tournament.statistics import score_of
from spiel_bai.tournament.supervisor import play_game


class Contenders:
    """Each pair has an opening and dice of its own, because the bounds need independent samples."""

    def __init__(
        self, game: str, specs: Sequence[str], reference: str, conditions: Conditions, pool: Pool
    ) -> None:
        self._text, self._game, self._reference = game, load_game(game), reference
        self._specs, self._conditions, self._pool = specs, conditions, pool
        self._faults = Faults()
        self._pairs = np.zeros((len(specs), 5), int)
        checks = [self._pair(n, 0, np.random.default_rng(0))[0] for n in range(len(specs))]
        check_each_bot(pool, checks)

    def arms(self) -> list[Arm]:
        return [functools.partial(self._scores, entry) for entry in range(len(self._specs))]

    def standings(self) -> list[dict[str, Any]]:
        scores = (score_of(pairs) for pairs in self._pairs.tolist())
        return [
            {"bot": spec, "games": 2 * games, "score": value, "score_low": low, "score_high": high}
            for spec, games, (value, low, high) in zip(
                self._specs, self._pairs.sum(axis=1).tolist(), scores, strict=True
            )
        ]

    def forfeits(self) -> list[dict[str, Any]]:
        return [
            {
                "bot": each.name,
                "cause": each.cause,
                "games": len(each.games),
                "location": each.location,
                "traceback": each.traceback,
            }
            for each in self._faults.grouped([*self._specs, self._reference])
        ]

    def _pair(self, entry: int, number: int, generator: np.random.Generator) -> list[Fixture]:
        opening_seed, dice, *seeds = generator.integers(2**31, size=6).tolist()
        opening = next(random_openings(self._game, None, opening_seed), Position())
        spec, last = self._specs[entry], len(self._specs)
        # A seat in turn would not give independent samples of one mean.
        seats = rotation_length(self._game.num_players())
        lone_seat = int(generator.integers(seats)) if seats > 1 else 0
        seatings = (
            ((entry, last), (spec, self._reference)),
            ((last, entry), (self._reference, spec)),
        )
        return [
            Fixture(
                2 * number + swap,
                self._text,
                entries,
                players,
                (seeds[swap], seeds[2 + swap]),
                dice,
                opening,
                self._conditions,
                lone_seat=lone_seat,
            )
            for swap, (entries, players) in enumerate(seatings)
        ]

    def _scores(self, entry: int, generator: np.random.Generator, pairs: int) -> Floats:
        fixtures = [
            fixture for number in range(pairs) for fixture in self._pair(entry, number, generator)
        ]
        outcomes = {}
        for stored in self._pool.run(play_game, fixtures):
            outcomes[stored["id"]] = outcome_of(stored)
            self._faults.add(stored)
        firsts = sorted(outcomes)[::2]
        scores = np.array([pair_score(outcomes[first], outcomes[first + 1]) for first in firsts])
        self._pairs[entry] += np.bincount((4 * scores).astype(int), minlength=5)
        return scores
