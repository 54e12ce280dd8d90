"""Counts games as they come, in any order."""

import array
import math
from pathlib import Path
from typing import NamedTuple

import numpy as np

from spiel_bai.compiled.jit import Floats, Words
from spiel_bai.compiled.notice import naming_compilation
from spiel_bai.tournament.cautions import Cautions
from spiel_bai.tournament.faults import Faults
from spiel_bai.tournament.ratings import ratings
from spiel_bai.tournament.results import Match, Results, Section, SequentialTest, Standing
from spiel_bai.tournament.rounds import Pairs, entry_score, repeats, return_interval
from spiel_bai.tournament.scores import Outcome, outcome_of, pair_returns, pair_score
from spiel_bai.tournament.seating import rotation_length
from spiel_bai.tournament.settings import Settings
from spiel_bai.tournament.statistics import log_likelihood_ratio, wald_bound
from spiel_bai.tournament.stored_game import StoredGame, is_duel, lone_seat
from spiel_bai.tournament.totals import Totals

_PAIR_COLUMNS = 6


class _Half(NamedTuple):
    """A game that waits for the other of its pair."""

    outcome: Outcome
    moves_hash: int


class _Scope(NamedTuple):
    """Sections that are counted together. None stands for all games, or for all budgets."""

    game: str | None
    budget: int | None
    sections: list[int]
    pairs: Pairs
    returns: Floats
    """A row for each pair, with the mean returns of its first entry and its second."""
    meetings: int
    """The pairs that each pairing plays in one of the rounds of `pairs`."""


class Tally:
    def __init__(self, settings: Settings, folder: Path) -> None:
        self._settings, self._folder, self._names = settings, folder, settings.names()
        self._pairings, self._sections = settings.pairings(), settings.sections()
        self.ids: set[int] = set()
        self._totals = [[Totals() for _ in settings.bots] for _ in self._sections]
        self._rotations, self._are_duels = [1] * len(self._sections), [True] * len(self._sections)
        self._returns_seen: list[set[float]] = [set() for _ in self._sections]
        # By section, entry and opponent:
        shape = len(self._sections), len(settings.bots), len(settings.bots)
        self._games, self._pairs = np.zeros(shape, int), np.zeros((*shape, 5), int)
        self._half_pairs: dict[int, _Half] = {}
        self._whole_pairs, self._pair_returns = array.array("q"), array.array("d")
        """For each pair, `_PAIR_COLUMNS` integers, which `_evidence` names; and two returns."""
        self._faults, self._cautions = Faults(), Cautions()

    def add(self, stored: StoredGame) -> None:
        outcome = outcome_of(stored)
        (first, second), totals = outcome.entries, self._totals[section := self._section(stored)]
        game, budget = self._sections[section]
        self.ids.add(stored["id"])
        self._rotations[section] = rotation_length(len(stored["returns"]))
        self._are_duels[section] = is_duel(stored)
        self._returns_seen[section].update(outcome.returns)
        for entry, own_return in zip(outcome.entries, outcome.returns, strict=False):
            totals[entry].add_game(stored, entry, own_return)
        self._add_result(section, outcome, outcome.score())
        self._games[section, first, second] += 1
        self._games[section, second, first] += 1
        self._faults.add(stored)
        actions, seat = tuple(stored["actions"]), lone_seat(stored)
        opening = hash((game, stored["fen"], actions[: stored["opening"]]))
        # A game that rolls its own dice shows them only in its returns. repr, as hash(-1) is -2.
        unseen = repr(stored["returns"]) if "game_seed" in stored else None
        half = _Half(outcome, hash((opening, budget, first, second, seat, actions, unseen)))
        self._cautions.add(game, stored, opening, half.moves_hash)
        if (earlier := self._half_pairs.pop(stored["id"] ^ 1, None)) is None:
            self._half_pairs[stored["id"]] = half
            return
        score, returns = (
            pair_score(outcome, earlier.outcome),
            pair_returns(outcome, earlier.outcome),
        )
        if outcome.scoring == "pair":  # Both of its games count as the pair went.
            self._add_result(section, outcome, score)
            self._add_result(section, earlier.outcome, 1 - score)
        half_points = round(4 * score)
        self._pairs[section, first, second, half_points] += 1
        self._pairs[section, second, first, 4 - half_points] += 1
        if first > second:
            first, second, half_points, returns = second, first, 4 - half_points, returns[::-1]
        start = hash((opening, budget, first, second, seat))
        moves = half.moves_hash ^ earlier.moves_hash
        self._whole_pairs.extend((stored["id"] // 2, first, second, half_points, start, moves))
        self._pair_returns.extend(returns)

    def _section(self, stored: StoredGame) -> int:
        return stored["id"] // 2 // len(self._pairings) % len(self._sections)

    def _add_result(self, section: int, outcome: Outcome, score: float | None) -> None:
        for side in range(0 if score is None else len(outcome.returns)):
            self._totals[section][outcome.entries[side]].add_result(abs(side - (score or 0.0)))

    def _evidence(self) -> tuple[Pairs, Floats, Words]:
        """The whole pairs in the schedule's order, with the returns and the section of each."""
        table, settings = np.array(self._whole_pairs).reshape(-1, _PAIR_COLUMNS), self._settings
        order = table[:, 0].argsort()
        number, first, second, half_points, start, moves = table[order].T
        rest, pairing = np.divmod(number, len(self._pairings))
        rounds, section = np.divmod(rest, len(self._sections))
        # Every budget plays the same deals.
        clusters = rounds * len(settings.games) + section % len(settings.games)
        if not settings.shared_openings:
            clusters = clusters * len(self._pairings) + pairing
        pairs = Pairs(rounds, clusters, first, second, half_points / 4, repeats(start, moves))
        return pairs, np.array(self._pair_returns).reshape(-1, 2)[order], section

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
        pairs, returns, section_of_pair = self._evidence()

        def scope(game: str | None, budget: int | None) -> _Scope:
            chosen = [
                place
                for place, each in enumerate(self._sections)
                if game in (None, each[0]) and budget in (None, each[1])
            ]
            # Seats differ in difficulty, so a round lasts until the lone seat has had them all.
            rotation = math.lcm(*(self._rotations[section] for section in chosen))
            own = pairs.where(inside := np.isin(section_of_pair, chosen))
            own = own._replace(round=own.round // rotation)
            return _Scope(game, budget, chosen, own, returns[inside], rotation * len(chosen))

        whole, games = scope(None, None), dict.fromkeys(settings.games)
        apart = [scope(game, budget) for game in games for budget in settings.budgets or [None]]
        begun = self._cautions.games_begun()
        scopes = [whole, *(scope(game, None) for game in begun if len(begun) > 1)]
        scopes += apart if settings.budgets else []
        standings, met = self._standings(whole), np.argwhere(self._games.any(axis=0)).tolist()
        warnings = self._cautions.warnings(
            self._deals,
            lambda game: int(scope(game, None).pairs.is_repeat.sum()),
            has_sprt=settings.sprt is not None,
        )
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
            warnings=tuple(warnings),
            budgets=settings.budgets,
            sections=tuple(
                self._apart(s, self._standings(s) if apart[1:] else standings) for s in apart
            ),
        )

    def _apart(self, scope: _Scope, standings: tuple[Standing, ...]) -> Section:
        is_duel = all(self._are_duels[section] for section in scope.sections)
        return Section(str(scope.game), scope.budget, standings, is_duel)

    def _match(self, scope: _Scope, entry: int, opponent: int) -> Match:
        score, independent_pairs = entry_score(scope.pairs.of(opponent), entry, scope.meetings)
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
        round_sizes = np.bincount(np.ravel(self._pairings)) * scope.meetings
        elos = ratings(scope.pairs, len(self._names), self._settings.anchor_entry())
        seen = set[float]().union(*(self._returns_seen[section] for section in scope.sections))
        span = min(seen, default=0.0), max(seen, default=0.0)
        return tuple(
            sum((self._totals[section][entry] for section in scope.sections), Totals()).standing(
                self._settings.bots[entry],
                name,
                _summed(self._pairs[scope.sections, entry]),
                entry_score(scope.pairs, entry, round_sizes[entry]),
                elos[entry],
                return_interval(scope.pairs, scope.returns, entry, round_sizes[entry], span),
            )
            for entry, name in enumerate(self._names)
        )

    def _deals(self, game: str) -> int:
        """How many openings the whole pairs of a game should have had."""
        counts = np.triu(self._pairs.sum(axis=-1))
        by_budget = counts.reshape(-1, len(self._settings.games), *counts.shape[1:])
        each = by_budget.max(axis=0)[[name == game for name in self._settings.games]].sum(axis=0)
        return int(each.max() if self._settings.shared_openings else each.sum())


def _summed(pairs: Words) -> tuple[int, ...]:
    """How many pairs gave 0, 1/2, 1, 1 1/2 and 2 points, over all other axes."""
    return tuple(pairs.reshape(-1, 5).sum(axis=0).tolist())
