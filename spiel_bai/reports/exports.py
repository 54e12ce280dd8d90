"""A tournament as CSV files and as one HTML page."""

import base64
import collections
import dataclasses
from collections.abc import Iterable
from pathlib import Path

from spiel_bai.reports import standings
from spiel_bai.reports.files import text_file
from spiel_bai.reports.text import printable, write_csv
from spiel_bai.tournament.results import Results, Standing
from spiel_bai.tournament.stored_game import StoredGame, first_seat_score

_LONGEST_CURVE = 300


def write_standings_csv(results: Results, path: Path) -> None:
    headings = [field.name for field in dataclasses.fields(Standing) if field.name != "pairs"]
    with text_file(path) as file:
        rows = ([getattr(each, name) for name in headings] for each in results.standings)
        write_csv(file, headings, rows)


def write_games_csv(results: Results, games: Iterable[StoredGame], path: Path) -> None:
    headings = ["id", "game", "first", "second", "first_score", "ending", "cause", "actions"]
    rows = (
        [
            stored["id"],
            stored["game"],
            *(results.standings[entry].name for entry in stored["entries"]),
            first_seat_score(stored),
            stored["ending"],
            stored["forfeit"] and stored["forfeit"]["cause"],
            " ".join(map(str, stored["actions"])),
        ]
        for stored in games
    )
    with text_file(path) as file:
        write_csv(file, headings, rows)


def write_page(results: Results, games: Iterable[StoredGame], path: Path) -> None:
    import jinja2

    templates = jinja2.Environment(
        loader=jinja2.PackageLoader("spiel_bai.reports", "."),
        autoescape=True,
        finalize=_printable_unless_markup,
    )
    page = templates.get_template("tournament.html").render(
        results=results,
        standings=standings.standings_grid(results),
        effort=standings.effort_grid(results),
        cross_tables=standings.cross_grids(results),
        verdict=results.sprt and standings.verdict_text(results, results.sprt),
        remarks=standings.remarks(results),
        note=results.interval_note,
        plots={
            title: base64.b64encode(image).decode()
            for title, image in _plots(results, games).items()
        },
    )
    with text_file(path) as file:
        file.write(page)


def _printable_unless_markup(value: object) -> object:
    return value if hasattr(value, "__html__") else printable(value)


def _plots(results: Results, games: Iterable[StoredGame]) -> dict[str, bytes]:
    from spiel_bai.reports import plots

    images = {}
    for title, field, unit in (
        ("Score against samples", "samples_per_move", "samples a move"),
        ("Score against time", "seconds_per_move", "seconds a move"),
    ):
        axes = plots.new_axes(unit, "score")
        axes.set(ylim=(-0.02, 1.02))
        efforts = [getattr(each, field) for each in results.standings]
        for entry, (each, effort) in enumerate(zip(results.standings, efforts, strict=True)):
            if effort is not None:
                errors = [
                    [max(each.score - each.score_low, 0)],
                    [max(each.score_high - each.score, 0)],
                ]
                style = {"color": f"C{entry % 10}", "label": plots.label(each.name)}
                axes.errorbar(effort, each.score, errors, fmt="o", capsize=3, **style)  # type: ignore[arg-type]
        known = [effort for effort in efforts if effort is not None]
        if known and 0 < 10 * min(known) < max(known):
            axes.set_xscale("log")
        else:
            axes.set_xlim(left=0)
        images[title] = plots.svg_bytes(axes)
    axes = plots.new_axes("the bot's move number", "mean samples")
    for entry, curve in sorted(_samples_by_move(games).items()):
        name = plots.label(results.standings[entry].name)
        axes.plot(range(1, len(curve) + 1), curve, color=f"C{entry % 10}", label=name)
    return images | {"Samples over the course of a game": plots.svg_bytes(axes)}


def _samples_by_move(games: Iterable[StoredGame]) -> dict[int, list[float]]:
    sums: dict[int, list[list[float]]] = collections.defaultdict(list)
    for stored in games:
        turns = [0, 0]
        for seat, samples in zip(stored["moves"]["seat"], stored["moves"]["samples"], strict=True):
            if samples is not None and turns[seat] < _LONGEST_CURVE:
                curve = sums[stored["entries"][seat]]
                if len(curve) == turns[seat]:
                    curve.append([0, 0])
                curve[turns[seat]][0] += samples
                curve[turns[seat]][1] += 1
                turns[seat] += 1
    return {entry: [total / count for total, count in curve] for entry, curve in sums.items()}
