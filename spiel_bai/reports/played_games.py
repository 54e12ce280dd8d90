"""A tournament's games as records, with their rules, for whatever spells out their moves."""

import contextlib
import dataclasses
import functools
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import pyspiel

from spiel_bai.adapters.game_strings import sequential_game
from spiel_bai.core.errors import InputError, quoted
from spiel_bai.core.shown import counted
from spiel_bai.records.formats.format import notice
from spiel_bai.records.game_record import GameRecord, RunGame, named
from spiel_bai.records.writing.files import HOLDS, text_as
from spiel_bai.reports.files import text_file
from spiel_bai.reports.text import duration, one_line
from spiel_bai.tournament.results import Results
from spiel_bai.tournament.stored_game import (
    MoveFigures,
    StoredCertificate,
    StoredGame,
    move_certificates,
    move_values,
    record_of,
)

CERTIFICATE_WORDS: dict[StoredCertificate, str] = {
    "proved": "proved",
    "rollouts": "certified by rollouts",
    "estimates": "certified by estimates",
    "unrecorded": "certified (kind not recorded)",
}


class PlayedGame(NamedTuple):
    record: GameRecord
    rules: pyspiel.Game | None
    """None if they cannot be loaded, as for a user's game that was not imported, or if the game
    rolled its own dice."""
    figures: MoveFigures

    @property
    def names(self) -> list[str]:
        return self.record.names

    def start(self) -> pyspiel.State:
        """The state before the first action, once all the actions have been found legal."""
        position, run_game = self.record.position, self.record.run_game
        try:
            position.state(self.rules)
        except InputError as error:
            raise InputError(f"Game {run_game and run_game.id} is damaged. {error}") from None
        return position.start().state(self.rules)

    def commented(self) -> GameRecord:
        """The record, with its figures as comments. Only the rules tell moves from dice."""
        state, told, comments = self.start(), _comments(self.figures), {}
        for ply, action in enumerate(self.record.position.actions, 1):
            if not state.is_chance_node():
                comments[ply] = "book" if ply <= self.record.opening else next(told, "")
            state.apply_action(action)
        return dataclasses.replace(self.record, comments=comments)


def _comments(figures: MoveFigures) -> Iterator[str]:
    columns = (
        move_values(figures),
        figures["samples"],
        figures["seconds"],
        move_certificates(figures),
    )
    for value, samples, seconds, certificate in zip(*columns, strict=True):
        parts = (
            None if value is None else f"value {value:.3f}",
            None if samples is None else f"samples {samples}",
            duration(seconds),
            certificate and CERTIFICATE_WORDS[certificate],
        )
        yield ", ".join(filter(None, parts))


def _rules_of(name: str) -> pyspiel.Game | None:
    with contextlib.suppress(InputError):
        return sequential_game(name)
    return None


def played_game(stored: StoredGame, results: Results, rules: pyspiel.Game | None) -> PlayedGame:
    names = [one_line(results.standings[entry].name) for entry in stored["entries"]]
    run_game = RunGame(one_line(Path(results.folder).resolve().name), stored["id"])
    record = dataclasses.replace(record_of(stored), players=named(names), run_game=run_game)
    return PlayedGame(record, rules, stored["moves"])


def played_games(results: Results) -> Iterator[tuple[StoredGame, PlayedGame]]:
    rules_of = functools.cache(_rules_of)
    for stored in results.games():
        rules = None if "game_seed" in stored else rules_of(stored["game"])
        yield stored, played_game(stored, results, rules)


def _text(played: PlayedGame, suffix: str) -> str | None:
    return None if played.rules is None else text_as(suffix, played.rules, played.commented())


def write_pgn(results: Results, path: Path) -> None:
    _write_records(results, path, "pgn")


def write_sgf(results: Results, path: Path) -> None:
    _write_records(results, path, "sgf")


def _write_records(results: Results, path: Path, suffix: str) -> None:
    """Those games that the format with this suffix can hold."""
    written, left_out, holds = 0, dict[str, None](), HOLDS[suffix]
    with text_file(path) as file:
        for _, played in played_games(results):
            if (text := _text(played, suffix)) is None:
                left_out[quoted(played.record.game)] = None
            else:
                file.write(text)
                written += 1
        if not written and left_out:
            raise InputError(f"{holds}, and this run has {', '.join(left_out)}. Use --games-csv.")
        if not written:
            raise InputError("This run has no games to write yet. Wait for one to end.")
    if left_out:
        total = counted(results.games_played, "game")
        notice(f"Wrote {written:,} of {total}. {holds}, so not {', '.join(left_out)}.")
