"""Counts games as they come, in any order."""

import array
import collections
from pathlib import Path
from typing import NamedTuple

import numpy as np

from spiel_bai.compiled.jit import Words
from spiel_bai.compiled.notice import naming_compilation
from spiel_bai.tournament.faults import Faults
from spiel_bai.tournament.ratings import ratings
from spiel_bai.tournament.results import Match, Results, Section, SequentialTest, Standing
from spiel_bai.tournament.rounds import Pairs, entry_score, repeats
from spiel_bai.tournament.settings import Settings
from spiel_bai.tournament.statistics import log_likelihood_ratio, wald_bound
from spiel_bai.tournament.stored_game import StoredGame, first_seat_score
from spiel_bai.tournament.totals import Totals

_PAIR_COLUMNS = 6


class _Half(NamedTuple):
    """A game that waits for the other of its pair."""

    score: float
    moves_hash: int


class _Scope(NamedTuple):
    """Sections that are counted together. None stands for all games, or for all budgets."""

    game: str | None
    budget: int | None
    sections: list[int]
    pairs: Pairs


class Tally:
    def __init__(self, settings: Settings, folder: Path) -> None:
        self._settings, self._folder, self._names = settings, folder, settings.names()
        self._pairings, self._sections = settings.pairings(), settings.sections()
        self.ids: set[int] = set()
        self._totals = [[Totals() for _ in settings.bots] for _ in self._sections]
        # By section, entry and opponent:
        shape = len(self._sections), len(settings.bots), len(settings.bots)
        self._games, self._pairs = np.zeros(shape, int), np.zeros((*shape, 5), int)
        self._half_pairs: dict[int, _Half] = {}
        self._whole_pairs = array.array("q")
        """`_PAIR_COLUMNS` integers for each pair, which `_evidence` names."""
        self._faults = Faults()
        self._distinct_games: set[int] = set()
        self._distinct_openings: dict[str, set[int]] = collections.defaultdict(set)

    def add(self, stored: StoredGame) -> None:
        (first, second), score = stored["entries"], first_seat_score(stored)
        section = stored["id"] // 2 // len(self._pairings) % len(self._sections)
        game, budget = self._sections[section]
        self.ids.add(stored["id"])
        self._totals[section][first].add(stored, 0, score)
        self._totals[section][second].add(stored, 1, 1 - score)
        self._games[section, first, second] += 1
        self._games[section, second, first] += 1
        self._faults.add(stored)
        actions = tuple(stored["actions"])
        opening = hash((game, stored["fen"], actions[: stored["opening"]]))
        half = _Half(score, hash((opening, budget, first, second, actions)))
        self._distinct_games.add(half.moves_hash)
        self._distinct_openings[game].add(opening)
        if (earlier := self._half_pairs.pop(stored["id"] ^ 1, None)) is None:
            self._half_pairs[stored["id"]] = half
            return
        # The other game of the pair had the seats the other way round.
        half_points = round(2 * (score + 1 - earlier.score))
        self._pairs[section, first, second, half_points] += 1
        self._pairs[section, second, first, 4 - half_points] += 1
        if first > second:
            first, second, half_points = second, first, 4 - half_points
        start, moves = hash((opening, budget, first, second)), half.moves_hash ^ earlier.moves_hash
        self._whole_pairs.extend((stored["id"] // 2, first, second, half_points, start, moves))

    def _evidence(self) -> tuple[Pairs, Words]:
        """The whole pairs in the schedule's order, and the section of each."""
        table, settings = np.array(self._whole_pairs).reshape(-1, _PAIR_COLUMNS), self._settings
        number, first, second, half_points, start, moves = table[table[:, 0].argsort()].T
        rest, pairing = np.divmod(number, len(self._pairings))
        rounds, section = np.divmod(rest, len(self._sections))
        # Every budget plays the same deals.
        clusters = rounds * len(settings.games) + section % len(settings.games)
        if not settings.shared_openings:
            clusters = clusters * len(self._pairings) + pairing
        pairs = Pairs(rounds, clusters, first, second, half_points / 4, repeats(start, moves))
        return pairs, section

    def sequential_test(self) -> SequentialTest | None:
        if self._settings.sprt is None:
            return None
        elo0, elo1 = self._settings.sprt
        with naming_compilation("the sequential test"):
            llr = log_likelihood_ratio(_summed(self._pairs[:, 0]), elo0, elo1)
        bound = wald_bound(self._settings.sprt_error)
        verdict = "H1" if llr >= bound else "H0" if llr <= -bound else None
        return SequentialTest(elo0=elo0, elo1=elo1, llr=llr, bound=bound, verdict=verdict)  # type: ignore[arg-type]

    def results(self) -> Results:
        settings, names = self._settings, self._names
        pairs, section_of_pair = self._evidence()

        def scope(game: str | None, budget: int | None) -> _Scope:
            chosen = [
                place
                for place, each in enumerate(self._sections)
                if game in (None, each[0]) and budget in (None, each[1])
            ]
            return _Scope(game, budget, chosen, pairs.where(np.isin(section_of_pair, chosen)))

        whole, games = scope(None, None), dict.fromkeys(settings.games)
        apart = [scope(game, budget) for game in games for budget in settings.budgets or [None]]
        begun = sorted(self._distinct_openings)
        scopes = [whole, *(scope(game, None) for game in begun if len(begun) > 1)]
        scopes += apart if settings.budgets else []
        standings, met = self._standings(whole), np.argwhere(self._games.any(axis=0)).tolist()
        return Results(
            folder=str(self._folder),
            game_names=settings.games,
            games_played=len(self.ids),
            games_planned=settings.game_count,
            anchor=names[settings.anchor_entry()],
            standings=standings,
            matches=tuple(self._match(each, *pairing) for each in scopes for pairing in met),
            faults=self._faults.grouped(names),
            sprt=self.sequential_test(),
            warnings=tuple(self._warnings()),
            budgets=settings.budgets,
            sections=tuple(
                Section(str(s.game), s.budget, self._standings(s) if apart[1:] else standings)
                for s in apart
            ),
        )

    def _match(self, scope: _Scope, entry: int, opponent: int) -> Match:
        score, independent_pairs = entry_score(scope.pairs.of(opponent), entry, len(scope.sections))
        return Match(
            name=self._names[entry],
            opponent=self._names[opponent],
            game=scope.game,
            budget=scope.budget,
            games=int(self._games[scope.sections, entry, opponent].sum()),
            pairs=_summed(self._pairs[scope.sections, entry, opponent]),
            score=score.value,
            score_low=score.low,
            score_high=score.high,
            independent_pairs=independent_pairs,
        )

    def _standings(self, scope: _Scope) -> tuple[Standing, ...]:
        round_sizes = np.bincount(np.ravel(self._pairings)) * len(scope.sections)
        elos = ratings(scope.pairs, len(self._names), self._settings.anchor_entry())
        return tuple(
            sum((self._totals[section][entry] for section in scope.sections), Totals()).standing(
                self._settings.bots[entry],
                name,
                _summed(self._pairs[scope.sections, entry]),
                entry_score(scope.pairs, entry, round_sizes[entry]),
                elos[entry],
            )
            for entry, name in enumerate(self._names)
        )

    def _deals(self, game: str) -> int:
        """How many openings the whole pairs of a game should have had."""
        counts = np.triu(self._pairs.sum(axis=-1))
        by_budget = counts.reshape(-1, len(self._settings.games), *counts.shape[1:])
        each = by_budget.max(axis=0)[[name == game for name in self._settings.games]].sum(axis=0)
        return int(each.max() if self._settings.shared_openings else each.sum())

    def _warnings(self) -> list[str]:
        warnings = []
        for game, openings in self._distinct_openings.items():
            if len(openings) < (pairs := self._deals(game)):
                warnings.append(
                    f"{game} had too few distinct openings, {len(openings)} for {pairs} pairs, so "
                    "some repeat, and the intervals speak of these openings alone. Use longer "
                    "openings, or more of them."
                )
        if repeated := len(self.ids) - len(self._distinct_games):
            warnings.append(
                f"Only {len(self._distinct_games)} of the {len(self.ids)} games are distinct: "
                f"{repeated} repeat an earlier one move for move, and say little that is new."
                + ("" if self._settings.sprt is None else " The sequential test counts them all.")
            )
        return warnings


def _summed(pairs: Words) -> tuple[int, ...]:
    """How many pairs gave 0, 1/2, 1, 1 1/2 and 2 points, over all other axes."""
    return tuple(pairs.reshape(-1, 5).sum(axis=0).tolist())
