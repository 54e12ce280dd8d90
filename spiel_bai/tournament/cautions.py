"""Reasons to trust a tournament's figures less, which its games show."""

import collections
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from spiel_bai.core.shown import counted
from spiel_bai.tournament.stored_game import StoredGame


@dataclass
class _Seen:
    """Of one game string."""

    games: int = 0
    shared_returns: int = 0
    unseeded: int = 0
    cut_short: int = 0
    """Counted only where such a game is no draw."""


class Cautions:
    def __init__(self) -> None:
        self._seen: dict[str, _Seen] = collections.defaultdict(_Seen)
        self._openings: dict[str, set[int]] = collections.defaultdict(set)
        self._opened_games = 0
        self._distinct_games: set[int] = set()

    def add(self, game: str, stored: StoredGame, opening: int, moves: int) -> None:
        """`opening` and `moves` are hashes of the start and of the whole game."""
        seen, returns = self._seen[game], stored["returns"]
        seen.games += 1
        if stored.get("scoring") == "pair":
            seen.cut_short += stored["ending"] == "cut_short"
            is_shared = len(set(returns)) == 1 or stored["forfeit"] is not None
            seen.shared_returns += len(returns) > 1 and is_shared
        seen.unseeded += stored.get("game_seed", 0) is None
        if stored["opening"] or stored["fen"] or "scoring" not in stored:
            self._opened_games += 1
            self._openings[game].add(opening)
            self._distinct_games.add(moves)

    def games_begun(self) -> list[str]:
        return sorted(self._seen)

    def warnings(
        self, deals: Callable[[str], int], repeats: Callable[[str], int], *, has_sprt: bool
    ) -> Iterator[str]:
        """For a game string, `deals` counts the openings due, and `repeats` the repeated pairs."""
        counts_all = " The sequential test counts them all." * has_sprt
        for game, openings in self._openings.items():
            if len(openings) < (pairs := deals(game)):
                yield (
                    f"{game} had too few distinct openings, {len(openings)} for {pairs} pairs, so "
                    "some repeat, and the intervals speak of these openings alone. Use longer "
                    "openings, or more of them."
                )
        if repeated := self._opened_games - len(self._distinct_games):
            yield (
                f"Only {len(self._distinct_games)} of the {self._opened_games} games are distinct: "
                f"{repeated} repeat an earlier one move for move, and say little that is new."
                + counts_all
            )
        for game, seen in self._seen.items():
            if game not in self._openings and (pairs := repeats(game)):
                yield (
                    f"In {game}, {counted(pairs, 'pair')} only repeated an earlier one move for "
                    f"move. Give opening_plies to vary the start.{counts_all}"
                )
            yield from _of_rules(game, seen)


def _of_rules(game: str, seen: _Seen) -> Iterator[str]:
    if seen.shared_returns == seen.games:
        yield (
            f"In {game} all seats have had the same return, as in a cooperative game. So a mean "
            "return is that of a bot with its partners, and it takes a third bot to rank them."
        )
    if seen.unseeded:
        yield (
            f"{game} rolls its own dice, and takes no rng_seed or seed. So the games of a pair "
            "have different dice, and none can be replayed."
        )
    if seen.cut_short:
        yield (
            f"{counted(seen.cut_short, 'game')} of {game} did not end, and had to be scored by "
            "the rewards so far."
        )
