"""Who plays which game, from where, and with which dice."""

from collections.abc import Sequence
from typing import NamedTuple

import pyspiel

from spiel_bai.bots.factories import Factory
from spiel_bai.core.workers.pool import derived_seed
from spiel_bai.records.positions import Position
from spiel_bai.tournament.book_openings import LargeBook
from spiel_bai.tournament.entrants import Entrants
from spiel_bai.tournament.openings import Openings, random_openings
from spiel_bai.tournament.pickled_objects import PickledObject
from spiel_bai.tournament.results import ValueUsed
from spiel_bai.tournament.seating import lone_seat_of
from spiel_bai.tournament.settings import Settings
from spiel_bai.tournament.values import spec_to_play


class Conditions(NamedTuple):
    """What all games of a run share."""

    samples: int | None
    seconds: float | None
    max_plies: int | None
    move_timeout: float | None
    imports: tuple[str, ...]


class Fixture(NamedTuple):
    """Everything that a worker needs to play one game.

    The tuples go by side: first the bot in the lone seat, and then the bot in all the others.
    """

    id: int
    game: str
    entries: tuple[int, int]
    players: tuple[str, str]
    seeds: tuple[int, int]
    dice: int
    opening: Position
    conditions: Conditions
    specs: tuple[str, str] | None = None
    """The specs to build. They differ from `players` if a shipped value must be left out."""
    factories: tuple[PickledObject[Factory] | None, PickledObject[Factory] | None] = (None, None)
    pickled_game: PickledObject[pyspiel.Game] | None = None
    """`factories` and `pickled_game` carry the bots and the game that were given as objects."""
    budget: int | None = None
    """In a run with budgets, this game's. It is the cap on samples in `conditions` too."""
    lone_seat: int = 0

    def side_of(self, seat: int) -> int:
        return int(seat != self.lone_seat)

    def seat_of(self, side: int) -> int:
        """The side's first seat."""
        return int(self.lone_seat == 0) if side else self.lone_seat


class Schedule:
    """Games 2n and 2n + 1 are a pair. Ids go round by round, so more pairs only add ids.

    A deal is an opening and its dice. Each pair gets its own, unless the run has
    `shared_openings`: then one deal serves all the pairings of a round. Every budget has the
    deals and the seeds that a run with that one cap would have.
    """

    def __init__(
        self, settings: Settings, entrants: Entrants, book: Openings | LargeBook | None
    ) -> None:
        self._settings, self._entrants, self._pairings = settings, entrants, settings.pairings()
        self._conditions = Conditions(*(getattr(settings, name) for name in Conditions._fields))
        self._openings = [
            book or self._random_openings(game, index) for index, game in enumerate(entrants.games)
        ]

    def _random_openings(self, game: pyspiel.Game, index: int) -> Openings:
        seed = derived_seed(self._settings.seed, "openings", index)
        return Openings(random_openings(game, self._settings.opening_plies, seed))

    def fixture(self, game_id: int, values: Sequence[ValueUsed] | None = None) -> Fixture:
        settings = self._settings
        rest, pairing = divmod(game_id // 2, len(self._pairings))
        rest, game = divmod(rest, len(settings.games))
        pair, rung = divmod(rest, len(settings.budgets) or 1)
        budget = settings.budgets[rung] if settings.budgets else None
        seeded = 2 * ((pair * len(settings.games) + game) * len(self._pairings) + pairing)
        seeded += game_id % 2
        first, second = self._pairings[pairing][:: -1 if game_id % 2 else 1]
        dealt_to = 1 if settings.shared_openings else len(self._pairings)
        deal = pair * dealt_to + pairing % dealt_to
        return Fixture(
            game_id,
            settings.games[game],
            (first, second),
            (settings.bots[first], settings.bots[second]),
            (derived_seed(settings.seed, seeded, 0), derived_seed(settings.seed, seeded, 1)),
            derived_seed(settings.seed, "dice", game, deal),
            self._openings[game].dealt(deal, dealt_to),
            self._conditions._replace(samples=budget or settings.samples),
            (
                spec_to_play(settings, first, game, values),
                spec_to_play(settings, second, game, values),
            ),
            (self._entrants.factories[first], self._entrants.factories[second]),
            self._entrants.pickled_games[game],
            budget,
            lone_seat_of(self._entrants.games[game], pair),
        )
