"""A tournament as one HTML file, which holds its own plots, styles and scripts."""

import base64
import re
from pathlib import Path

from spiel_bai.core.shown import counted
from spiel_bai.reports import plots, standings, tournament_plots
from spiel_bai.reports.page_replays import Replays
from spiel_bai.reports.pages import rendered, script_json
from spiel_bai.reports.tournament_measures import leads_with_returns
from spiel_bai.tournament.results import Results

_STATIC = Path(__file__).parent / "static"
_RELATIVE_IMPORT = re.compile(rb"""\b((?:from|import)[\s(]*["'])\./""")
_PLOTS = {
    "budgets": "{} against the budget",
    "samples": "{} against samples",
    "time": "{} against time",
    "moves": "Samples over the course of a game",
}


def tournament_page(results: Results) -> str:
    replays = Replays(results)
    kinds = [kind for kind in _PLOTS if results.budgets or kind != "budgets"]
    measure = "Mean return" if leads_with_returns(results) else "Score"
    return rendered(
        "tournament.html",
        results=results,
        standings=standings.standings_grid(results),
        interval_note=standings.interval_note(results),
        effort=standings.effort_grid(results),
        certificate_note=standings.certificate_note(results),
        cross_tables=list(standings.cross_grids(results)),
        section_tables=list(standings.section_grids(results)),
        verdict=results.sprt and standings.verdict_text(results, results.sprt),
        remarks=standings.remarks(results),
        plots={_PLOTS[kind].format(measure): _plot_url(results, kind) for kind in kinds},
        replays=replays,
        games_played=counted(results.games_played, "game"),
        replay_json=script_json({"starts": replays.starts, "games": replays.games}),
        import_map=script_json({"imports": _module_urls()}),
        style_sheets=_style_sheets(),
    )


def _data_url(media_type: str, content: bytes) -> str:
    return f"data:{media_type};base64,{base64.b64encode(content).decode()}"


def _plot_url(results: Results, kind: str) -> str:
    return _data_url("image/svg+xml", plots.svg_bytes(tournament_plots.PLOTS[kind](results)))


def _module_urls() -> dict[str, str]:
    """Nothing can be relative to a data URL, so the modules import each other by bare names."""
    return {
        path.name: _data_url("text/javascript", _RELATIVE_IMPORT.sub(rb"\1", path.read_bytes()))
        for path in sorted(_STATIC.glob("*.js"))
    }


def _style_sheets() -> list[str]:
    """The theme comes first, since the others override it."""
    paths = sorted(_STATIC.glob("*.css"), key=lambda path: (path.stem != "theme", path.stem))
    return [path.read_text(encoding="utf-8") for path in paths]
