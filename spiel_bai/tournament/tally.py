"""Counts games as they come, in any order."""

import array
import collections
import itertools
import math
import operator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Final

import numpy as np

from spiel_bai.tournament.faults import Faults
from spiel_bai.tournament.ratings import ratings
from spiel_bai.tournament.results import Match, Results, SequentialTest, Standing
from spiel_bai.tournament.rounds import Pairs, overall_scores
from spiel_bai.tournament.settings import Settings
from spiel_bai.tournament.statistics import Estimate, log_likelihood_ratio, score_of, wald_bound
from spiel_bai.tournament.stored_game import StoredGame, first_seat_score

_WORK: Final = ("samples", "cost", "nodes")


@dataclass
class _Totals:
    """Of one entry."""

    wins: int = 0
    draws: int = 0
    losses: int = 0
    forfeits: int = 0
    cut_short: int = 0
    moves: int = 0
    seconds: float = 0
    certified: int = 0
    work: dict[str, float] = field(default_factory=lambda: dict.fromkeys(_WORK, 0.0))
    """NaN where the bot does not say."""

    def add(self, stored: StoredGame, seat: int, score: float) -> None:
        self.wins += score == 1
        self.draws += score == 0.5
        self.losses += score == 0
        self.forfeits += stored["forfeit"] is not None and stored["forfeit"]["seat"] == seat
        self.cut_short += stored["ending"] == "cut_short"
        figures = stored["moves"]
        own = figures["seat"] if seat else list(map(operator.not_, figures["seat"]))
        self.moves += sum(own)
        self.seconds += sum(itertools.compress(figures["seconds"], own))
        self.certified += sum(itertools.compress(figures["certified"], own))
        for name in _WORK:
            try:
                self.work[name] += sum(itertools.compress(figures[name], own))  # type: ignore[arg-type]
            except TypeError:
                self.work[name] = math.nan


class Tally:
    def __init__(self, settings: Settings, folder: Path) -> None:
        self._settings, self._folder, self._names = settings, folder, settings.names()
        self.ids: set[int] = set()
        self._totals = [_Totals() for _ in settings.bots]
        # By entry, opponent and game:
        self._pairs: dict[tuple[int, int, str], list[int]] = collections.defaultdict(
            lambda: [0] * 5
        )
        self._games: collections.Counter[tuple[int, int, str]] = collections.Counter()
        self._half_pairs: dict[int, float] = {}
        self._pairings = settings.pairings()
        self._rounds: dict[int, int] = {}
        self._whole_pairs = array.array("q")
        """Four words for each: its round, its two entries, and the lower one's half-points."""
        self._faults = Faults()
        self._distinct_games: set[int] = set()
        self._distinct_openings: dict[str, set[int]] = collections.defaultdict(set)

    def add(self, stored: StoredGame) -> None:
        (first, second), game, score = stored["entries"], stored["game"], first_seat_score(stored)
        self.ids.add(stored["id"])
        self._totals[first].add(stored, 0, score)
        self._totals[second].add(stored, 1, 1 - score)
        self._games[first, second, game] += 1
        self._games[second, first, game] += 1
        # The other game of the pair had the seats the other way round.
        if (earlier := self._half_pairs.pop(stored["id"] ^ 1, None)) is None:
            self._half_pairs[stored["id"]] = score
        else:
            half_points = round(2 * (score + 1 - earlier))
            self._pairs[first, second, game][half_points] += 1
            self._pairs[second, first, game][4 - half_points] += 1
            scheduled = stored["id"] // (2 * len(self._pairings))
            self._whole_pairs.append(self._rounds.setdefault(scheduled, len(self._rounds)))
            self._whole_pairs.extend(
                (first, second, half_points) if first < second else (second, first, 4 - half_points)
            )
        self._faults.add(stored)
        actions = tuple(stored["actions"])
        self._distinct_games.add(hash((game, first, second, stored["fen"], actions)))
        self._distinct_openings[game].add(hash((stored["fen"], actions[: stored["opening"]])))

    def pairs(
        self, entry: int, opponent: int | None = None, game: str | None = None
    ) -> tuple[int, ...]:
        chosen = [
            counts
            for key, counts in self._pairs.items()
            if key[0] == entry and opponent in (None, key[1]) and game in (None, key[2])
        ]
        return tuple(map(sum, zip([0] * 5, *chosen, strict=True)))

    def sequential_test(self) -> SequentialTest | None:
        if self._settings.sprt is None:
            return None
        elo0, elo1 = self._settings.sprt
        llr = log_likelihood_ratio(self.pairs(0), elo0, elo1)
        bound = wald_bound(self._settings.sprt_error)
        verdict = "H1" if llr >= bound else "H0" if llr <= -bound else None
        return SequentialTest(elo0=elo0, elo1=elo1, llr=llr, bound=bound, verdict=verdict)  # type: ignore[arg-type]

    def results(self) -> Results:
        settings, names = self._settings, self._names
        met = sorted({key[:2] for key in self._games})
        games = sorted({key[2] for key in self._games})
        scopes = [None, *games] if len(games) > 1 else [None]
        rounds, first, second, half_points = np.array(self._whole_pairs).reshape(-1, 4).T
        pairs, entries = Pairs(rounds, first, second, half_points / 4), range(len(names))
        scores = overall_scores(pairs, np.bincount(np.ravel(self._pairings)).tolist())
        elos = ratings(pairs, len(names), settings.anchor_entry())
        return Results(
            folder=str(self._folder),
            game_names=settings.games,
            games_played=len(self.ids),
            games_planned=settings.game_count,
            anchor=names[settings.anchor_entry()],
            standings=tuple(map(self._standing, entries, scores, elos)),
            matches=tuple(self._match(*pairing, game) for game in scopes for pairing in met),
            faults=self._faults.grouped(names),
            sprt=self.sequential_test(),
            warnings=tuple(self._warnings()),
        )

    def _match(self, entry: int, opponent: int, game: str | None) -> Match:
        pairs = self.pairs(entry, opponent, game)
        score = score_of(pairs)
        counts = (
            n
            for key, n in self._games.items()
            if key[:2] == (entry, opponent) and game in (None, key[2])
        )
        return Match(
            name=self._names[entry],
            opponent=self._names[opponent],
            game=game,
            games=sum(counts),
            pairs=pairs,
            score=score.value,
            score_low=score.low,
            score_high=score.high,
        )

    def _standing(self, entry: int, score: Estimate, rating: Estimate) -> Standing:
        totals, pairs = self._totals[entry], self.pairs(entry)
        moves = max(totals.moves, 1)
        elo, elo_low, elo_high = (x if math.isfinite(x) else None for x in rating)
        samples, cost, nodes = (
            x / moves if math.isfinite(x) else None for x in totals.work.values()
        )
        return Standing(
            bot=self._settings.bots[entry],
            name=self._names[entry],
            games=totals.wins + totals.draws + totals.losses,
            wins=totals.wins,
            draws=totals.draws,
            losses=totals.losses,
            forfeits=totals.forfeits,
            cut_short=totals.cut_short,
            pairs=pairs,
            score=score.value,
            score_low=score.low,
            score_high=score.high,
            elo=elo,
            elo_low=elo_low,
            elo_high=elo_high,
            samples_per_move=samples,
            cost_per_move=cost,
            nodes_per_move=nodes,
            seconds_per_move=totals.seconds / moves,
            certified_share=totals.certified / moves,
        )

    def _warnings(self) -> list[str]:
        warnings = []
        for game, openings in self._distinct_openings.items():
            pairs = max((sum(n) for key, n in self._pairs.items() if key[2] == game), default=0)
            if len(openings) < pairs:
                warnings.append(
                    f"{game} had too few distinct openings, {len(openings)} for {pairs} pairs, so "
                    "some repeat, and the intervals speak of these openings alone. Use longer "
                    "openings, or more of them."
                )
        if repeats := len(self.ids) - len(self._distinct_games):
            warnings.append(
                f"Only {len(self._distinct_games)} of the {len(self.ids)} games are distinct: "
                f"{repeats} repeat an earlier one move for move, and say little that is new."
            )
        return warnings
