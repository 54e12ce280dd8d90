"""spiel-bai complexity"""

from pathlib import Path
from typing import Annotated, Any

import typer

from spiel_bai.apps.cli import common
from spiel_bai.apps.cli.common import number
from spiel_bai.core.errors import InputError


def complexity(
    subject: Annotated[
        str, typer.Argument(metavar="GAME_OR_FILE", help="A game string, or a problem file.")
    ],
    specs: Annotated[
        list[str], typer.Argument(metavar="SPEC...", help="The algorithms to measure.")
    ],
    runs: Annotated[
        str | None, number("Runs of each algorithm; by default 1000, or 100 on a game.")
    ] = None,
    delta: Annotated[
        str | None, number("The allowed chance of error. To sweep it, give several: 0.1,0.01.")
    ] = None,
    epsilon: Annotated[
        str | None, number("How far below the best a move may be. It can be swept too.")
    ] = None,
    depth: Annotated[
        str | None, number("Plies to search in a game; by default 2. It can be swept too.")
    ] = None,
    moves: common.Moves = "",
    fen: common.Fen = None,
    samples: Annotated[str | None, number("The most samples in one run; by default 1e7.")] = None,
    mcts: Annotated[
        str | None,
        typer.Option(metavar="SPEC", help="The MCTS to compare with, or none; by default mcts."),
    ] = None,
    mcts_work: Annotated[
        str | None,
        number("The most simulations that MCTS may spend on all the runs of one budget."),
    ] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Write JSON, CSV and plots here.")
    ] = None,
    csv: Annotated[Path | None, typer.Option(metavar="FILE", help="Write the table.")] = None,
    imports: common.Imports = None,
    jobs: common.Jobs = None,
    scheduler: common.Scheduler = None,
    seed: common.Seed = None,
    as_json: common.Json = False,
) -> None:
    """Measure how many samples each algorithm needs to choose a move."""
    from spiel_bai.core.atomic_write import require_writable
    from spiel_bai.reports.complexity import study_files, study_view, write_study, write_study_csv
    from spiel_bai.studies.complexity.inputs import subject_named, usual_mcts
    from spiel_bai.studies.complexity.study import study

    for path in filter(None, [csv, *(study_files(out) if out else ())]):
        require_writable(path)
        if path.is_file() and path.resolve() == Path(subject).resolve():
            raise InputError(f"Writing {path} would overwrite the problem. Choose another name.")
    numbers: dict[str, Any] = {
        "runs": runs,
        "delta": delta,
        "epsilon": epsilon,
        "depth": depth,
        "samples": samples,
        "mcts_work": mcts_work,
        "jobs": jobs,
    }
    numbers = {name: text or None for name, text in numbers.items()} | {"seed": seed or 0}
    with common.working():
        target = subject_named(subject, moves, fen, tuple(imports or ()))
        mcts = mcts or usual_mcts(target)
    with common.working(), common.progress("runs") as progress:
        found = study(target, specs, mcts=mcts, scheduler=scheduler, watch=progress, **numbers)
    common.show(found, lambda: study_view(found), as_json)
    if csv is not None:
        write_study_csv(found, csv)
    if out is not None:
        write_study(found, out)
