"""A tournament's folder, which may still be growing, as the page's JSON."""

import hashlib
import threading
import time
from pathlib import Path
from typing import Any

from spiel_bai.core.budget import Throttle
from spiel_bai.core.errors import InputError
from spiel_bai.reports import standings
from spiel_bai.reports.game_summaries import matchup_text, own_dice_text, result_text
from spiel_bai.reports.played_games import PlayedGame, played_game
from spiel_bai.tournament.results import Results
from spiel_bai.tournament.runner import read_tournament
from spiel_bai.tournament.stored_game import StoredGame

GAMES_A_PAGE = 20
_READING_SHARE = 0.02
"""The most of a core that reading may take from bots that are on a clock."""


class WatchedRun:
    def __init__(self, folder: Path) -> None:
        self.folder, self._lock, self._throttle = folder, threading.Lock(), Throttle()
        self._read()
        self.game_names = self._results.game_names

    def _size(self) -> int:
        path = self.folder / "games.jsonl"
        return path.stat().st_size if path.exists() else 0

    def _read(self) -> None:
        size = self._size()
        results = read_tournament(self.folder)
        rows = [_row(stored, results) for stored in results.games()]
        self._results, self._rows, self._size_read = results, rows[::-1], size
        first = ascii((self.folder.resolve(), next(iter(results.games()), None)))
        self.stamp = hashlib.sha256(first.encode()).hexdigest()
        """Tells this run from another, even one that had its folder: their games' times differ."""

    def summary(self, page: int) -> dict[str, Any]:
        """The standings, with a page of the games, the latest first."""
        with self._lock:
            if self._size() != self._size_read and self._throttle.is_due():
                began = time.thread_time()
                self._read()
                self._throttle.wait((time.thread_time() - began) / _READING_SHARE)
            results, rows = self._results, self._rows
        return {
            "stamp": self.stamp,
            "heading": f"{self.folder.resolve().name} · {standings.heading(results)}",
            "played": results.games_played,
            "planned": results.games_planned,
            "verdict": results.sprt and standings.verdict_text(results, results.sprt),
            "standings": standings.standings_grid(results),
            "by_game": list(standings.section_grids(results))
            if standings.needs_tables_by_game(results)
            else [],
            "effort": standings.effort_grid(results),
            "certificate_note": standings.certificate_note(results),
            "cross_tables": list(standings.cross_grids(results)),
            "note": standings.interval_note(results),
            "remarks": standings.remarks(results),
            "games": rows[page * GAMES_A_PAGE :][:GAMES_A_PAGE],
            "pages": -(-len(rows) // GAMES_A_PAGE),
        }

    def game(self, game_id: int) -> PlayedGame:
        """The game without its rules, which are loaded in another process."""
        results = self._results
        for stored in results.games():
            if stored["id"] == game_id:
                _require_open(stored)
                return played_game(stored, results, None)
        raise InputError(f"No game {game_id} is stored yet. Choose one from the list.")


def _require_open(stored: StoredGame) -> None:
    """A replay on the page can be analysed and played on, which takes perfect information."""
    if "game_seed" in stored:
        raise InputError(f"The page cannot replay this game. {own_dice_text(stored)}")
    if stored.get("hidden"):
        raise InputError(
            "The page cannot replay a game of hidden information. Use `spiel-bai report DIR` with "
            f"--replay {stored['id']}, or with --html FILE."
        )


def _row(stored: StoredGame, results: Results) -> dict[str, Any]:
    names = [results.standings[entry].name for entry in stored["entries"]]
    return {
        "id": stored["id"],
        "game": stored["game"],
        "names": names,
        "matchup": matchup_text(stored, names),
        "result": result_text(stored, names),
    }
