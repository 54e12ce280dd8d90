"""spiel-bai report"""

import functools
from collections.abc import Callable
from pathlib import Path
from typing import Annotated

import typer
from rich.console import Group

from spiel_bai.apps.cli import common
from spiel_bai.core.errors import InputError, quoted


def report(
    folder: Annotated[
        Path, typer.Argument(metavar="DIR", help="A finished or running tournament.")
    ],
    html: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write one self-contained page.")
    ] = None,
    csv: Annotated[Path | None, typer.Option(metavar="FILE", help="Write the standings.")] = None,
    by_game: Annotated[
        bool, typer.Option("--by-game", help="Give each game's standings apart, also in the CSV.")
    ] = False,
    plot: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Plot the standings, against the budgets if it has any."),
    ] = None,
    games_csv: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write one row a game.")
    ] = None,
    pgn: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the games of chess and its variants.")
    ] = None,
    sgf: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the games of go and hex.")
    ] = None,
    replay: Annotated[
        int | None, typer.Option(metavar="ID", help="Show a game move by move.")
    ] = None,
    anchor: Annotated[str | None, typer.Option(metavar="NAME", help="The bot with Elo 0.")] = None,
    imports: common.Imports = None,
    as_json: common.Json = False,
) -> None:
    """Show, export or replay a tournament's results."""
    from spiel_bai.adapters.game_strings import sequential_game
    from spiel_bai.core.imports import import_users
    from spiel_bai.reports import exports
    from spiel_bai.reports.played_games import write_pgn, write_sgf
    from spiel_bai.reports.replay import replay_view
    from spiel_bai.reports.standings import full_view
    from spiel_bai.tournament.results import Results
    from spiel_bai.tournament.run_file import read_settings
    from spiel_bai.tournament.runner import read_tournament

    settings = read_settings(folder)
    own_files = {(folder / name).resolve() for name in ("run.json", "games.jsonl")}
    writers: list[tuple[Path | None, Callable[[Results, Path], None]]] = [
        (pgn, write_pgn),
        (sgf, write_sgf),
        (csv, functools.partial(exports.write_standings_csv, by_game=by_game)),
        (plot, exports.write_plot),
        (games_csv, exports.write_games_csv),
        (html, exports.write_page),
    ]
    if own_files & {path.resolve() for path, _ in writers if path is not None}:
        raise InputError("That would overwrite the tournament's own file. Choose another name.")
    results = read_tournament(folder, anchor=anchor)
    with common.working():
        for module in imports or ():
            import_users(module)
        for path, write in writers:
            if path is not None:
                write(results, path)
    if replay is None:
        common.show(results, lambda: full_view(results, by_game=by_game), as_json)
        return
    stored = next((each for each in results.games() if each["id"] == replay), None)
    if stored is None:
        raise InputError(
            f"No game {replay} is stored. Ids run from 0 to {settings.game_count - 1}."
        )
    names = [results.standings[entry].name for entry in stored["entries"]]

    def view() -> Group:
        try:
            game = sequential_game(stored["game"], imports)
        except InputError:
            if imports or stored["game"] not in settings.game_objects():
                raise
            raise InputError(
                f"The rules of {quoted(stored['game'])} came from Python, and are not stored. "
                "Give --import a module that registers them, or add --json to see the actions."
            ) from None
        return replay_view(game, stored, names, ascii_only=common.console().options.ascii_only)

    common.show(stored, view, as_json)
