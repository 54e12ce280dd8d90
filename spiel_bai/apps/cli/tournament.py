"""spiel-bai tournament"""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer
from rich.console import Group
from rich.control import Control
from rich.live import Live
from rich.text import Text

from spiel_bai.apps.cli import common
from spiel_bai.apps.cli.common import flag
from spiel_bai.core.errors import InputError
from spiel_bai.core.options import checked, texts
from spiel_bai.reports.text import plain
from spiel_bai.tournament.settings import Settings, read_settings_file

if TYPE_CHECKING:
    from spiel_bai.tournament.results import Results


def tournament(
    game: Annotated[str | None, typer.Argument(help="A game string, such as connect_four.")] = None,
    bots: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="SPEC...", help="Two or more bots; by default two that suit the game."
        ),
    ] = None,
    pairs: Annotated[str | None, flag(Settings, "pairs")] = None,
    samples: common.Samples = None,
    seconds: common.Seconds = None,
    budgets: Annotated[str | None, flag(Settings, "budgets", metavar="N,N...")] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Where to store the games.")
    ] = None,
    more_games: Annotated[
        list[str] | None, typer.Option("--game", metavar="GAME", help="Play this game too.")
    ] = None,
    gauntlet: Annotated[bool, flag(Settings, "gauntlet", "--gauntlet", metavar=None)] = False,
    openings: Annotated[Path | None, flag(Settings, "openings", metavar="FILE")] = None,
    opening_order: Annotated[str | None, flag(Settings, "opening_order", metavar="ORDER")] = None,
    opening_plies: Annotated[str | None, flag(Settings, "opening_plies")] = None,
    sprt: Annotated[str | None, flag(Settings, "sprt", metavar="ELO0,ELO1")] = None,
    sprt_error: Annotated[str | None, flag(Settings, "sprt_error")] = None,
    anchor: Annotated[str | None, flag(Settings, "anchor", metavar="NAME")] = None,
    max_plies: Annotated[str | None, flag(Settings, "max_plies")] = None,
    move_timeout: Annotated[str | None, flag(Settings, "move_timeout")] = None,
    config: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Settings in TOML. Flags win.")
    ] = None,
    imports: common.Imports = None,
    jobs: common.Jobs = None,
    scheduler: common.Scheduler = None,
    seed: common.Seed = None,
    as_json: common.Json = False,
) -> None:
    """Play bots against each other. The same command again resumes the run."""
    from spiel_bai.reports.standings import full_view
    from spiel_bai.tournament.runner import run_tournament

    if game is not None and config is None and game.lower().endswith(".toml"):
        config, game = Path(game), None
    flags: dict[str, Any] = {
        "games": [*filter(None, [game]), *(more_games or ())] or None,
        "bots": bots or None,
        "pairs": pairs,
        "samples": samples,
        "seconds": seconds,
        "budgets": budgets,
        "out": out,
        "gauntlet": gauntlet or None,
        "openings": openings,
        "opening_order": opening_order,
        "opening_plies": opening_plies,
        "sprt": sprt,
        "sprt_error": sprt_error,
        "anchor": anchor,
        "max_plies": max_plies,
        "move_timeout": move_timeout,
        "imports": imports or None,
        "jobs": jobs,
        "scheduler": scheduler,
        "seed": seed,
    }
    options: dict[str, Any] = {
        "games": None,
        "bots": None,
        **({} if config is None else read_settings_file(config)),
    }
    options |= {name: value for name, value in flags.items() if value is not None}
    if options["games"] and not options["bots"]:
        with common.working():
            options["bots"] = _default_bots(options["games"], options.get("imports"))
    display = _Display()
    try:
        with common.working(), display.live:
            results = run_tournament(**options, watch=display.update)
            display.update(results)
    except KeyboardInterrupt:
        display.live.console.print("Stopped. Finished games are stored; the same command resumes.")
        raise
    display.live.console.print(display.bar)
    common.show(results, lambda: full_view(results), as_json)


def _default_bots(games: object, imports: object) -> list[str]:
    """`bai` against OpenSpiel's search, or where it may not play, that search against `random`."""
    from spiel_bai.adapters.game_strings import sequential_game
    from spiel_bai.adapters.support import refusal_of_type
    from spiel_bai.bots.registry import usual_opponent

    modules = checked("imports", imports or (), texts)
    loaded = [sequential_game(game, modules) for game in checked("games", games, texts)]
    opponents = set(map(usual_opponent, loaded))
    opponent = opponents.pop() if len(opponents) == 1 else "random"
    if not any(refusal_of_type(game.get_type()) for game in loaded):
        return ["bai", opponent]
    if opponent == "random":
        raise InputError(
            "Of the built-in bots, only random can play here. Name at least two bots, such as: "
            "my_bots.py:my_bot random"
        )
    return [opponent, "random"]


class _Display:
    """A progress bar over the standings so far, on standard error."""

    def __init__(self) -> None:
        self._said: set[str] = set()
        self.bar = common.progress_bar("games")
        # The cursor waits at the line's start, so that a worker's notice takes the line's place.
        waiting = Group(Text("Building the bots...", end=""), Control.move_to_column(0))
        self.live = Live(waiting, console=self.bar.console, transient=True, refresh_per_second=2)

    def update(self, results: "Results") -> None:
        from spiel_bai.reports.standings import live_view
        from spiel_bai.tournament.book_openings import SKIPPED

        if not self.bar.tasks:
            self.bar.add_task("", total=results.games_planned, completed=results.games_played)
            self._say(f"Games are stored in {results.folder}", *results.warnings)
            if results.games_played < results.games_planned:
                self._say("Playing the games...")
        self._say(*(each for each in results.warnings if each.startswith(SKIPPED)))
        self.bar.update(self.bar.task_ids[0], completed=results.games_played)
        self.live.update(Group(self.bar, live_view(results)))

    def _say(self, *lines: str) -> None:
        for line in lines:
            if line not in self._said:
                self._said.add(line)
                self.live.console.print(plain(line), soft_wrap=True)
