"""spiel-bai report"""

from pathlib import Path
from typing import Annotated

import typer
from rich.console import Group

from spiel_bai.cli import common
from spiel_bai.errors import InputError, quoted


def report(
    folder: Annotated[
        Path, typer.Argument(metavar="DIR", help="A finished or running tournament.")
    ],
    html: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write one self-contained page.")
    ] = None,
    csv: Annotated[Path | None, typer.Option(metavar="FILE", help="Write the standings.")] = None,
    games_csv: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write one row a game.")
    ] = None,
    replay: Annotated[
        int | None, typer.Option(metavar="ID", help="Show a game move by move.")
    ] = None,
    anchor: Annotated[str | None, typer.Option(metavar="NAME", help="The bot with Elo 0.")] = None,
    imports: common.Imports = None,
    as_json: common.Json = False,
) -> None:
    """Show, export or replay a tournament's results."""
    from spiel_bai.adapters.loading import supported_game
    from spiel_bai.reports import exports
    from spiel_bai.reports.replay import replay_view
    from spiel_bai.reports.standings import full_view
    from spiel_bai.tournament.runner import read_tournament
    from spiel_bai.tournament.store import read_settings

    settings = read_settings(folder)
    own_files = {(folder / name).resolve() for name in ("run.json", "games.jsonl")}
    if own_files & {path.resolve() for path in (html, csv, games_csv) if path is not None}:
        raise InputError("That would overwrite the tournament's own file. Choose another name.")
    results = read_tournament(folder, anchor=anchor)
    if csv is not None:
        exports.write_standings_csv(results, csv)
    if games_csv is not None:
        exports.write_games_csv(results, games_csv)
    if html is not None:
        exports.write_page(results, html)
    if replay is None:
        common.show(results, lambda: full_view(results), as_json)
        return
    stored = next((each for each in results.games() if each["id"] == replay), None)
    if stored is None:
        raise InputError(
            f"No game {replay} is stored. Ids run from 0 to {settings.game_count - 1}."
        )
    names = [results.standings[entry].name for entry in stored["entries"]]

    def view() -> Group:
        try:
            game = supported_game(stored["game"], imports)
        except InputError:
            if imports or stored["game"] not in settings.game_objects():
                raise
            raise InputError(
                f"The rules of {quoted(stored['game'])} came from Python, and are not stored. "
                "Give --import a module that registers them, or add --json to see the actions."
            ) from None
        return replay_view(game, stored, names)

    common.show(stored, view, as_json)
