"""The games that the HTML report replays, as JSON for static/replay.js."""

import collections
import functools
import time
from collections.abc import Iterator
from typing import Any

import pyspiel

from spiel_bai.adapters.faults import game_faults
from spiel_bai.adapters.game_strings import sequential_game
from spiel_bai.core.errors import InputError, quoted
from spiel_bai.core.tracebacks import described
from spiel_bai.records.turns import each_turn
from spiel_bai.reports.endings import reason_of
from spiel_bai.reports.frames import Json, frame_after
from spiel_bai.reports.game_summaries import matchup_text, own_dice_text, result_text
from spiel_bai.reports.move_entries import move_entries
from spiel_bai.reports.pages import script_json
from spiel_bai.reports.played_games import PlayedGame, played_game
from spiel_bai.reports.sampled_pairs import Pair, sampled_pairs
from spiel_bai.reports.text import one_line
from spiel_bai.tournament.results import Results
from spiel_bai.tournament.stored_game import StoredGame

MOST_GAMES = 100
MOST_ACTIONS = 10_000
"""The actions that are replayed of one game."""
MOST_BYTES = 4_000_000
MOST_SECONDS = 20.0
"""Processor time, so that a busy machine includes as many games as an idle one."""
_STARTING_SHARE = 0.25
"""No pair is begun past this share of the bytes or seconds, so that those begun can end."""


class Replays:
    def __init__(self, results: Results) -> None:
        self.games: list[Json] = []
        self.starts: dict[str, Json] = {}
        """By game string, the frame that the changes of each such game begin from."""
        self.problems: dict[str, str] = {}
        """By game string, the first reason why such a game was left out."""
        self._results, self._bytes, self._began = results, 0, time.process_time()
        self._rules_of = functools.cache(self._loaded)
        self._add_pairs(sampled_pairs(results, MOST_GAMES // 2))
        self.games.sort(key=lambda game: game["id"])

    def _spent(self) -> float:
        """The larger of the shares that have been used of the bytes and of the seconds."""
        return max(self._bytes / MOST_BYTES, (time.process_time() - self._began) / MOST_SECONDS)

    def _add_pairs(self, pairs: list[Pair]) -> None:
        """Each game string has an equal share, so that a large board crowds out no other."""
        spent_on = collections.defaultdict[str, float](float)
        for pair in pairs:
            name, before = pair[0]["game"], self._spent()
            if spent_on[name] < _STARTING_SHARE / len(self._results.game_names):
                for stored in pair:
                    self._add(stored)
                spent_on[name] += self._spent() - before

    def _loaded(self, name: str) -> pyspiel.Game | None:
        try:
            return sequential_game(name)
        except InputError:
            self.problems[name] = (
                f"The rules of {quoted(name)} could not be loaded, so its games are not replayed. "
                "If it is your own game, give --import a module that registers it, or check the "
                "path of its file."
            )
            return None

    def _add(self, stored: StoredGame) -> None:
        name = stored["game"]
        if "game_seed" in stored:
            self.problems.setdefault(
                name, f"No game of {quoted(name)} is here. {own_dice_text(stored)}"
            )
            return
        try:
            if self._spent() < 1 and (rules := self._rules_of(name)) is not None:
                with game_faults(rules):
                    self._add_played(played_game(stored, self._results, rules), stored)
        except Exception as error:  # Whatever a game's rules do, the run still gets its report.
            cause = str(error) if isinstance(error, InputError) else described(error)
            problem = f"Not every game of {quoted(name)} can be replayed. {cause}"
            self.problems.setdefault(name, problem)

    def _add_played(self, played: PlayedGame, stored: StoredGame) -> None:
        name, position, result = played.record.game, played.record.position, played.record.result
        assert result is not None
        changes, plies = self._changes_that_fit(played)
        if not changes:
            return
        shown, end = (
            played.commented().continued(position.actions[:plies]),
            position.state(played.rules),
        )
        about = {
            "id": stored["id"],
            "game": name,
            "names": played.names,
            "matchup": matchup_text(stored, played.names),
            "result": one_line(result_text(stored, played.names)),
            "reason": reason_of(result, end, frame_after(end, None, with_moves=False)["sides"]),
            "is_whole": plies == len(position.actions),
            "turns": move_entries(played.rules, shown),
        }
        self._bytes += len(script_json(about))
        self.games.append(about | {"changes": changes})

    def _changes_that_fit(self, played: PlayedGame) -> tuple[list[Any], int]:
        """The change for each frame until a limit is reached, and how many actions they cover."""
        name, changes, covered = played.record.game, list[Any](), 0
        before = self.starts.get(name)
        for plies, frame in _frames(played):
            change = changes_between(before, frame)
            self._bytes += len(script_json(change))
            if plies > MOST_ACTIONS or self._spent() >= 1:
                break
            if before is None:
                self.starts[name], change = frame, {}
            changes.append(change)
            before, covered = frame, plies
        return changes, covered


def _frames(played: PlayedGame) -> Iterator[tuple[int, Json]]:
    """The start and the position after each turn, with the number of actions that led there."""
    start, plies, last = played.start(), 0, None
    yield plies, frame_after(start, last, with_moves=False)
    for turn in each_turn(start, played.record.position.actions):
        plies += len(turn.actions)
        last = turn if turn.state.is_player_node() else last
        yield plies, frame_after(turn.after(), last, with_moves=False)


def changes_between(old: Any, new: Any) -> Any:
    """A dict of the changes under each key or index that differs, or else `[new]`."""
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        old, new = dict(enumerate(old)), dict(enumerate(new))
    if isinstance(old, dict) and isinstance(new, dict) and old.keys() == new.keys():
        return {key: changes_between(old[key], new[key]) for key in new if old[key] != new[key]}
    return [new]
