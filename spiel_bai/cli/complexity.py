"""spiel-bai complexity"""

from pathlib import Path
from typing import Annotated

import typer

from spiel_bai.cli import common
from spiel_bai.cli.common import number
from spiel_bai.errors import InputError
from spiel_bai.options import checked, fraction, risk, seed_number, several, whole

# Runs, and simulations of MCTS at one budget. A game's rollouts cost more than a coin's.
_PROBLEM_EFFORT = (1_000, 4_000_000)
_GAME_EFFORT = (100, 500_000)


def complexity(
    subject: Annotated[
        str, typer.Argument(metavar="GAME_OR_FILE", help="A game string, or a problem file.")
    ],
    specs: Annotated[
        list[str], typer.Argument(metavar="SPEC...", help="The algorithms to measure.")
    ],
    runs: Annotated[str | None, number("Runs of each; 1000 on a problem, 100 on a game.")] = None,
    delta: Annotated[str | None, number("One value, or several to sweep: 0.1,0.01.")] = None,
    epsilon: Annotated[str | None, number("Likewise.")] = None,
    depth: Annotated[str | None, number("Likewise, for a game; 2.")] = None,
    moves: common.Moves = "",
    fen: common.Fen = None,
    samples: Annotated[str | None, number("The cap on each run; 1e7.")] = None,
    mcts: Annotated[
        str, typer.Option(metavar="SPEC", help="The MCTS to compare with, or none.")
    ] = "mcts",
    mcts_work: Annotated[
        str | None, number("The most simulations for all runs at one budget.")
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
    from spiel_bai.adapters.saved import is_saved_game
    from spiel_bai.cli.start import names_a_file, starting_point
    from spiel_bai.complexity.cells import Plan
    from spiel_bai.complexity.study import run_study
    from spiel_bai.complexity.subjects import PositionSubject, ProblemSubject, Subject
    from spiel_bai.problems.problem import Problem
    from spiel_bai.reports.complexity import study_view, write_study, write_study_csv
    from spiel_bai.workers.pool import open_pool

    is_problem = names_a_file(subject, ".csv", ".tsv", ".txt", ".json") and not is_saved_game(
        Path(subject)
    )
    if is_problem and (moves or fen):
        raise InputError("A problem file has no moves to play first. Leave out --moves and --fen.")
    if is_problem and csv is not None and csv.resolve() == Path(subject).resolve():
        raise InputError("--csv would overwrite the problem. Choose another name.")
    default_runs, default_work = _PROBLEM_EFFORT if is_problem else _GAME_EFFORT
    plan = Plan(
        specs=specs,
        runs=checked("runs", runs or default_runs, whole(1, 10**7)),
        deltas=checked("delta", delta or (), several(risk)),
        epsilons=checked("epsilon", epsilon or (), several(fraction)),
        depths=checked("depth", depth or (), several(whole(1))),
        samples=checked("samples", samples, whole(1)) if samples else None,
        mcts=None if mcts.lower() == "none" else mcts,
        mcts_work=checked("mcts-work", mcts_work or default_work, whole()),
        seed=checked("seed", seed or 0, seed_number),
    )
    with common.working():
        target: Subject
        if is_problem:
            target = ProblemSubject(Problem.from_file(subject))
        else:
            _, start = starting_point(subject, moves, fen, imports)
            target = PositionSubject(start.record.game, start.record.position, tuple(imports or ()))
        with open_pool(jobs, scheduler) as pool, common.progress("runs") as progress:
            study = run_study(target, plan, pool, progress)
    common.show(study, lambda: study_view(study), as_json)
    if csv is not None:
        write_study_csv(study, csv)
    if out is not None:
        write_study(study, out)
