"""spiel-bai check"""

from typing import Annotated

import typer
from rich.console import Group

from spiel_bai.apps.cli import common
from spiel_bai.core.options import checked, positive
from spiel_bai.reports.text import as_table, plain

_SECONDS = 2.0


def check(
    game: Annotated[str, typer.Argument(help="A game string.")],
    key: Annotated[
        str | None,
        typer.Option(metavar="FILE.py:NAME", help="Try this key for merging transpositions."),
    ] = None,
    seconds: Annotated[
        str | None,
        common.number(f"The most seconds for the rules, and for the key; by default {_SECONDS:g}."),
    ] = None,
    imports: common.Imports = None,
    as_json: common.Json = False,
) -> None:
    """Check a game's rules and key, and say what it lacks. A fault gives exit status 1."""
    from spiel_bai.adapters.game_strings import load_game
    from spiel_bai.adapters.imports import import_users
    from spiel_bai.adapters.keys import read_key
    from spiel_bai.apps.game_report import findings_of

    limit = _SECONDS if seconds is None else checked("seconds", seconds, positive)
    key = None if key is None else checked("key", key, read_key)
    with common.working():
        for module in imports or ():
            import_users(module)
        findings = findings_of(load_game(game), key, limit)
    has_passed = all(each.status != "failed" for each in findings)
    document = {"game": game, "passed": has_passed, "checks": [each._asdict() for each in findings]}
    table = as_table([["check", "result", ""], *map(list, findings)], left=3)
    common.show(document, lambda: Group(plain(f"{game}\n", "bold"), table), as_json)
    if not has_passed:
        raise typer.Exit(1)
