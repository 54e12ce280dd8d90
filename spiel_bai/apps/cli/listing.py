"""spiel-bai list"""

from typing import Annotated, Any

import typer
from rich.console import Group, RenderableType

from spiel_bai.apps.cli import common
from spiel_bai.core.options import checked, fields_of, one_of
from spiel_bai.reports.text import plain, table_of


def listing(
    what: Annotated[str | None, typer.Argument(metavar="[games|bots]", show_default=False)] = None,
    imports: common.Imports = None,
    as_json: common.Json = False,
) -> None:
    """Show what each game is good for, or the bots and their options."""
    from spiel_bai.adapters.catalogue import catalogue
    from spiel_bai.core.imports import import_users

    what = what and checked("What to list", what, one_of("games", "bots"))
    document: dict[str, Any] = {}
    with common.working():
        for module in imports or ():
            import_users(module)
        if what != "bots":
            document["games"] = catalogue()
        if what != "games":
            document["bots"] = _bots()
    views = {"games": _games_view, "bots": _bots_view}
    common.show(
        document, lambda: Group(*(views[k](items) for k, items in document.items())), as_json
    )


def _bots() -> list[dict[str, Any]]:
    from spiel_bai.bots.registry import BOTS

    return [
        {
            "name": name,
            "summary": bot.summary,
            "options": [
                {"name": field.name, "default": field.default, "meaning": field.metadata["meaning"]}
                for field in fields_of(*bot.option_sets).values()
            ],
        }
        for name, bot in BOTS.items()
    ]


def _games_view(games: list[Any]) -> Group:
    table = table_of("game", "players", "train, review", "compiled kernel", "merges", left=5)
    groups: dict[str, list[str]] = {}
    for game in games:
        if game.supported:
            marks = (game.two_player_zero_sum, game.kernel, game.transpositions)
            players = " to ".join(map(str, dict.fromkeys(game.players)))
            table.add_row(plain(game.name), players, *("yes" * each for each in marks))
        else:
            groups.setdefault(_what_is_left(game), []).append(game.name)
    others = (
        plain(f"\n{heading}: ", "bold").append(plain(", ".join(names), "not bold"))
        for heading, names in sorted(groups.items())
    )
    return Group(plain("For play, analysis and tournaments:", "bold"), table, *others, "")


def _what_is_left(game: Any) -> str:
    if not game.tournaments:
        return f"Not playable; each {game.reason}"
    bots = "ismcts, random" if game.ismcts else "random"
    return f"For tournaments of {bots} and your own bots; each {game.reason}"


def _bots_view(bots: list[dict[str, Any]]) -> Group:
    parts: list[RenderableType] = []
    explained: list[dict[str, Any]] = []
    for bot in bots:
        parts.append(plain(bot["name"], "bold").append(plain(f"  {bot['summary']}", "not bold")))
        table = table_of("", "", left=2)
        table.show_header, table.box = False, None
        for each in bot["options"]:
            if each not in explained:
                default = (
                    "" if each["default"] in (None, ()) else f"={str(each['default']).lower()}"
                )
                table.add_row(plain(f"  {each['name']}{default}"), plain(each["meaning"]))
        if known := [each["name"] for each in bot["options"] if each in explained]:
            table.add_row("  as above", ", ".join(known))
        explained += bot["options"]
        parts += [table, ""]
    return Group(
        *parts, plain("package.module:factory", "bold").append("  A bot of your own.", "not bold")
    )
