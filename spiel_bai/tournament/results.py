"""A tournament's results, as the Python function returns them and `--json` prints them."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from spiel_bai.core.errors import quoted
from spiel_bai.core.helptext import with_fields
from spiel_bai.core.shown import Shown, counted, single_values
from spiel_bai.tournament.stored_game import StoredGame

_INTERVAL_NOTE = (
    "Intervals are 95%. Those of scores hold however often you look. Those of Elo and of mean "
    "returns are approximate, and hold only at a number of games that was fixed beforehand."
)


@with_fields
@dataclass(frozen=True, kw_only=True)
class Standing:
    """One entry's results. Intervals are 95%, and allow for pairs that are not independent."""

    bot: str
    """Its spec, as typed. Of a factory, its module and name."""
    name: str
    """Its key in a dict of bots, its `name` option or its spec; numbered where they repeat."""
    games: int
    """Played so far. In a game for one player, that is one for each pair."""
    wins: int
    """The opponents' forfeits included. Where only pairs are scored, a game goes as its pair."""
    draws: int
    """Games that were cut short included."""
    losses: int
    """Its own forfeits included."""
    forfeits: int
    """The losses that were its own faults."""
    cut_short: int
    """The draws that hit the move limit, or had no legal move."""
    pairs: tuple[int, ...]
    """How many pairs gave it 0, 1/2, 1, 1 1/2 and 2 points."""
    score: float
    """Its share of the points in whole pairs."""
    score_low: float
    """The lower end of the score's interval, which holds however often you look."""
    score_high: float
    """The upper end of that interval."""
    elo: float | None
    """Fitted to all games, with the anchor at 0. None until some games link it to the anchor."""
    elo_low: float | None
    """The lower end of the rating's interval, or None if it has none. That interval is
    approximate, and holds only at a number of games that was fixed beforehand."""
    elo_high: float | None
    """The upper end of that interval, or None if it has none."""
    samples_per_move: float | None
    """None for a bot that does not say."""
    cost_per_move: float | None
    """Samples weighted by the costs of their fidelities. None for a bot that does not say."""
    nodes_per_move: float | None
    """States added to its graph. None for a bot that does not say."""
    seconds_per_move: float
    """By the referee's clock."""
    certified_share: float
    """Of its moves. It is the sum of the next four."""
    proved_share: float = 0.0
    """Moves that were forced, or best under perfect play."""
    certified_by_rollouts_share: float = 0.0
    """Moves that were near-best by the rollouts at the depth searched, which is no proof."""
    certified_by_estimates_share: float = 0.0
    """The same, by a learnt value, an evaluator or a network."""
    certified_unrecorded_share: float = 0.0
    """Moves of one of those three kinds, in games that were stored without saying which."""
    independent_pairs: int = 0
    """What the score's interval rests on. Only whole rounds count. Pairs to which one opening was
    dealt together count as one, and so do pairs that always repeat each other move for move."""
    mean_return: float = math.nan
    """Over its games, in the game's own units. Where it had several seats, their mean counts. It
    is NaN only in results that an earlier release pickled."""
    mean_return_low: float | None = None
    """The lower end of that mean's interval, which is approximate, as the rating's is. None with
    fewer than five independent pairs, or while all returns are the same."""
    mean_return_high: float | None = None
    """The upper end of that interval, or None."""


@with_fields
@dataclass(frozen=True, kw_only=True)
class Match:
    """One entry against one other."""

    name: str
    """The entry whose view this is."""
    opponent: str
    """The other entry's name."""
    game: str | None
    """The game string, or None for all games together."""
    games: int
    """Played so far."""
    pairs: tuple[int, ...]
    """How many pairs gave the entry 0, 1/2, 1, 1 1/2 and 2 points."""
    score: float
    """Its share of the points in whole pairs."""
    score_low: float
    """The lower end of the score's 95% interval, which holds however often you look."""
    score_high: float
    """The upper end of that interval."""
    independent_pairs: int = 0
    """What that interval rests on, counted as in a Standing."""
    budget: int | None = None
    """The cap on samples, or None for all budgets together."""


@with_fields
@dataclass(frozen=True)
class Section:
    """One game at one budget, counted apart from the rest of the run."""

    game: str
    """The game string."""
    budget: int | None
    """The cap on samples a move, or None in a run without budgets."""
    standings: tuple[Standing, ...]
    """In the order that the bots were given."""
    two_player_zero_sum: bool = True
    """If not, tables and plots lead with the mean return. It is True until a game has ended."""


@with_fields
@dataclass(frozen=True, kw_only=True)
class Fault:
    """The forfeits of one bot for one reason: one kind of exception from one line, or one cause."""

    name: str
    """The entry at fault."""
    cause: str
    """What it did in the first of these games."""
    games: tuple[int, ...]
    """The ids of the games."""
    location: str | None = None
    """The file and line that raised, if one did."""
    traceback: str | None = None
    """Of the first of these games."""


@with_fields
@dataclass(frozen=True, kw_only=True)
class SequentialTest:
    """Of the first entry's normalised Elo against the second."""

    elo0: float
    """The normalised Elo under H0."""
    elo1: float
    """The normalised Elo under H1."""
    llr: float
    """The log likelihood ratio of H1 to H0."""
    bound: float
    """The test ends once `llr` is this far from 0."""
    verdict: Literal["H0", "H1"] | None
    """The hypothesis that is accepted, if one is."""


@with_fields
@dataclass(frozen=True)
class ValueUsed:
    """A learnt value that a bot played with."""

    entry: int
    """The bot's index in `standings`."""
    game: int
    """The game's index in `game_names`."""
    shipped: bool
    """Whether it came with spiel_bai."""
    training_games: int
    """How many games it was learnt from."""
    fingerprint: str
    """A hash of its weights."""


@with_fields
@dataclass(frozen=True, kw_only=True)
class Results(Shown):
    """A tournament's results so far.

    Its plots are "standings", "scores", "returns", "budgets", "samples", "time" and "moves". The
    first is that of the scores, or of the returns where the tables lead with those.
    """

    folder: str
    """Where its games are stored."""
    game_names: tuple[str, ...]
    """The game strings."""
    games_played: int
    """Stored so far."""
    games_planned: int
    """A sequential test may end before these are played."""
    anchor: str
    """The name of the entry whose Elo is 0."""
    standings: tuple[Standing, ...]
    """Over all games and budgets, in the order that the bots were given."""
    matches: tuple[Match, ...]
    """Each pairing from both sides: in all games, then in each if there are several, and then in
    each game at each budget."""
    faults: tuple[Fault, ...]
    """The forfeits, grouped by bot and reason."""
    sprt: SequentialTest | None
    """None unless the option `sprt` was given."""
    warnings: tuple[str, ...]
    """Reasons to trust the results less, such as repeated openings."""
    interval_note: str = _INTERVAL_NOTE
    """Which intervals survive peeking."""
    values: tuple[ValueUsed, ...] = ()
    """The learnt values that played. A bot that is not listed for a game had none."""
    budgets: tuple[int, ...] = ()
    """The caps on samples that each pairing plays at, if several were asked for."""
    sections: tuple[Section, ...] = ()
    """The standings in each game, at each budget."""

    def rows(self, *, by_game: bool = False) -> list[dict[str, Any]]:
        """`standings`, as plain dicts without `pairs`.

        With `by_game`, and in any run with budgets, they are those of `sections`, each with its
        `game` and `budget`.
        """
        if not (by_game or self.budgets):
            return [single_values(standing) for standing in self.standings]
        return [
            {"game": section.game, "budget": section.budget} | single_values(standing)
            for section in self.sections
            for standing in section.standings
        ]

    def games(self) -> Iterator[StoredGame]:
        """The games behind these results, read from `folder` as dicts, in the order they ended."""
        from spiel_bai.tournament.run_file import read_settings
        from spiel_bai.tournament.store import read_games

        folder = Path(self.folder)
        return itertools.islice(read_games(folder, read_settings(folder)), self.games_played)

    def __repr__(self) -> str:
        return (
            f"<Results of {quoted(', '.join(self.game_names))}: "
            f"{counted(len(self.standings), 'bot')}, "
            f"{self.games_played:,} of {self.games_planned:,} games>"
        )
