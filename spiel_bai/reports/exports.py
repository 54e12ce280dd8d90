"""A tournament as CSV files and as one HTML page."""

import json
from pathlib import Path

from spiel_bai.adapters.faults import game_faults
from spiel_bai.core.errors import InputError
from spiel_bai.records.turns import turn_names
from spiel_bai.reports.files import text_file, write_rows
from spiel_bai.reports.played_games import PlayedGame, played_games
from spiel_bai.reports.text import one_line, write_csv
from spiel_bai.tournament.results import Results
from spiel_bai.tournament.scores import outcome_of
from spiel_bai.tournament.stored_game import StoredGame, lone_seat


def write_standings_csv(results: Results, path: Path, *, by_game: bool = False) -> None:
    write_rows(results.rows(by_game=by_game), path)


def write_games_csv(results: Results, path: Path) -> None:
    headings = ["id", "game", "first", "second", "first_score", "ending", "cause", "actions"]
    headings += ["fen", "moves", *["budget"] * bool(results.budgets)]
    headings += ["first_seat", "first_return", "second_return", "returns"]
    with text_file(path) as file:
        write_csv(file, headings, (_game_row(results, *each) for each in played_games(results)))


def _game_row(results: Results, stored: StoredGame, played: PlayedGame) -> list[object]:
    """The first bot has the lone seat. In a game for one player, the second is its rival."""
    outcome = outcome_of(stored)
    return [
        stored["id"],
        stored["game"],
        *(one_line(results.standings[entry].name) for entry in outcome.entries),
        outcome.score(),
        stored["ending"],
        stored["forfeit"] and stored["forfeit"]["cause"],
        " ".join(map(str, stored["actions"])),
        stored["fen"],
        _readable_moves(played),
        *([stored["budget"]] if "budget" in stored else []),
        lone_seat(stored),
        *[*outcome.returns, None][:2],
        json.dumps(stored["returns"]),
    ]


def _readable_moves(played: PlayedGame) -> str | None:
    """None if the rules cannot be loaded, or no longer allow the moves."""
    if played.rules is None:
        return None
    try:
        with game_faults(played.rules):
            names = turn_names(played.start(), played.record.position.actions)
    except InputError:
        return None
    return (", " if any(" " in name for name in names) else " ").join(names)


def write_plot(results: Results, path: Path) -> None:
    from spiel_bai.reports import plots

    plots.save(results.plot("budgets" if results.budgets else "standings"), path)


def write_page(results: Results, path: Path) -> None:
    from spiel_bai.reports.tournament_page import tournament_page  # matplotlib is slow to import.

    page = tournament_page(results)
    with text_file(path) as file:
        file.write(page)
