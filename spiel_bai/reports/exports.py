"""A tournament as CSV files and as one HTML page."""

import itertools
from pathlib import Path

from spiel_bai.adapters.faults import game_faults
from spiel_bai.core.errors import InputError
from spiel_bai.records.turns import turn_names
from spiel_bai.reports.files import text_file, write_rows
from spiel_bai.reports.played_games import PlayedGame, played_games
from spiel_bai.reports.text import write_csv
from spiel_bai.tournament.results import Results
from spiel_bai.tournament.stored_game import StoredGame, first_seat_score


def write_standings_csv(results: Results, path: Path, *, by_game: bool = False) -> None:
    write_rows(results.rows(by_game=by_game), path)


def write_games_csv(results: Results, path: Path) -> None:
    headings = ["id", "game", "first", "second", "first_score", "ending", "cause", "actions"]
    with text_file(path) as file:
        rows = itertools.starmap(_game_row, played_games(results))
        write_csv(file, [*headings, "fen", "moves"] + ["budget"] * bool(results.budgets), rows)


def _game_row(stored: StoredGame, played: PlayedGame) -> list[object]:
    return [
        stored["id"],
        stored["game"],
        *played.names,
        first_seat_score(stored),
        stored["ending"],
        stored["forfeit"] and stored["forfeit"]["cause"],
        " ".join(map(str, stored["actions"])),
        stored["fen"],
        _readable_moves(played),
        *([stored["budget"]] if "budget" in stored else []),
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

    plots.save(results.plot("budgets" if results.budgets else "scores"), path)


def write_page(results: Results, path: Path) -> None:
    from spiel_bai.reports.tournament_page import tournament_page  # matplotlib is slow to import.

    page = tournament_page(results)
    with text_file(path) as file:
        file.write(page)
