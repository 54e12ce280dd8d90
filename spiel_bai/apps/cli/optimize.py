"""spiel-bai optimize"""

import dataclasses
import signal
from pathlib import Path
from typing import Annotated

import typer

from spiel_bai.apps.cli import common
from spiel_bai.apps.cli.interrupts import INTERRUPTED, on_any_ending
from spiel_bai.core.atomic_write import require_writable
from spiel_bai.core.errors import InputError, quoted
from spiel_bai.core.options import checked, positive
from spiel_bai.core.specs import look_up
from spiel_bai.reports.files import text_file
from spiel_bai.reports.text import figure, plain, write_csv

_MODULE_OPTIONS = ("fidelities", "costs", "biases", "interactions")
_EXIT_STATUS = {"failed": 1, "interrupted": INTERRUPTED}


def optimize(
    module: Annotated[str, typer.Argument(help="A .py file or module with `score` and `DOMAINS`.")],
    spec: Annotated[str, typer.Argument(help="uct, mfuct, random_tree or cross_entropy.")] = "uct",
    budget: Annotated[
        str, common.number("The total cost, where a call of `score` costs 1; by default 1000.")
    ] = "1000",
    history: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write every evaluation as CSV.")
    ] = None,
    seed: common.Seed = None,
    as_json: common.Json = False,
) -> None:
    """Maximise your own function of discrete variables. Ctrl-C keeps the best so far."""
    from spiel_bai.core.imports import import_users
    from spiel_bai.studies.blackbox import optimize as blackbox

    _, (_, kind), given = look_up(spec, blackbox.OPTIMIZERS, "optimizer")
    total = checked("budget", budget, positive)
    if history is not None:
        require_writable(history)
    # Python's own handler lets a long call of `score` finish, so that the history is never lost.
    endings = on_any_ending(signal.default_int_handler)
    with endings, common.working(), common.progress("spent") as progress:
        box = import_users(module)
        if not hasattr(box, "score") or not hasattr(box, "DOMAINS"):
            raise InputError(
                f"{quoted(module)} must define score(point) and DOMAINS, a list of lists."
            )
        taken = {field.name for field in dataclasses.fields(kind)} - given.keys()
        options = {
            name: getattr(box, name.upper(), None) for name in _MODULE_OPTIONS if name in taken
        }
        try:
            result = blackbox.optimize(
                box.score,
                box.DOMAINS,
                spec,
                total,
                seed,
                watch=lambda cost, _: progress(cost, total),
                **options,
            )
        except InputError:
            raise
        except Exception as error:
            raise InputError(f"{module} failed before any point was scored: {error!r}") from None
        progress(result.cost, total)
    document = {
        name: getattr(result, name) for name in ("best", "value", "cost", "stop", "history")
    }
    document["error"] = result.error and repr(result.error)
    summary = f"best: {', '.join(map(str, result.best))}\nvalue: {result.value:g}\n"
    common.show(
        document, lambda: plain(f"{summary}cost: {figure(result.cost)} ({result.stop})"), as_json
    )
    if history is not None:
        with text_file(history) as file:
            variables = [f"x{index}" for index in range(len(result.best))]
            rows = ([each.cost, each.fidelity, each.value, *each.point] for each in result.history)
            write_csv(file, ["cost", "fidelity", "value", *variables], rows)
    raise typer.Exit(_EXIT_STATUS.get(result.stop, 0))
