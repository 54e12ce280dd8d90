"""spiel-bai accuracy"""

from pathlib import Path
from typing import Annotated, Any

import typer

from spiel_bai.apps.cli import common
from spiel_bai.apps.cli.common import number
from spiel_bai.core.errors import InputError


def accuracy(
    game: Annotated[
        str, typer.Argument(metavar="GAME", help="A game string, a problem file or an EPD file.")
    ],
    bots: Annotated[list[str], typer.Argument(metavar="BOT...", help="The bots to measure.")],
    positions: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="EPD with bm, or a table with a score for each move. By default positions are "
            "drawn, and settled by our solver.",
        ),
    ] = None,
    budgets: Annotated[
        str, typer.Option(metavar="N,N...", help="The caps on samples a move.")
    ] = "100,1000,10000",
    count: Annotated[
        str | None,
        number("Positions to draw (100), or to sample from the file (all), or runs on a problem."),
    ] = None,
    tolerance: Annotated[
        str | None, number("How far below the best score or value a right move may be.")
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Write JSON, CSV, a plot and any drawn positions here."),
    ] = None,
    csv: Annotated[Path | None, typer.Option(metavar="FILE", help="Write the table.")] = None,
    plot: Annotated[Path | None, typer.Option(metavar="FILE", help="Write the plot.")] = None,
    imports: common.Imports = None,
    jobs: common.Jobs = None,
    scheduler: common.Scheduler = None,
    seed: common.Seed = None,
    as_json: common.Json = False,
) -> None:
    """Measure how often each bot chooses a right move, at each budget."""
    from spiel_bai.adapters.imports import import_users
    from spiel_bai.core.atomic_write import require_writable
    from spiel_bai.records.start import names_a_record
    from spiel_bai.reports import plots
    from spiel_bai.reports.accuracy import accuracy_blocks, accuracy_files, write_accuracy
    from spiel_bai.reports.files import write_rows
    from spiel_bai.reports.text import as_view
    from spiel_bai.studies.accuracy import study

    is_drawn = positions is None and not names_a_record(game)
    inputs = {path.resolve() for path in (Path(game), positions) if path is not None}
    for path in filter(None, [csv, *(accuracy_files(out, is_drawn) if out else ())]):
        require_writable(path)
        if path.is_file() and path.resolve() in inputs:
            raise InputError(f"Writing {path} would overwrite your input. Choose another name.")
    if plot is not None:
        plots.check_plot_path(plot)
    options: dict[str, Any] = {"count": count, "tolerance": tolerance, "jobs": jobs}
    options |= {"positions": positions, "scheduler": scheduler}
    with common.working(), common.progress("steps") as progress:
        for module in imports or ():
            import_users(module)
        found = study.accuracy(game, bots, budgets, seed or 0, watch=progress, **options)
    common.show(found, lambda: as_view(accuracy_blocks(found)), as_json)
    if csv is not None:
        write_rows(found.rows(), csv)
    if plot is not None:
        plots.save(found.plot(), plot)
    if out is not None:
        write_accuracy(found, out, is_drawn)
