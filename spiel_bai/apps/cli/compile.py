"""spiel-bai compile"""

from collections.abc import Callable
from typing import TYPE_CHECKING, Annotated

import typer

from spiel_bai.apps.cli import common
from spiel_bai.core.errors import InputError

if TYPE_CHECKING:
    from spiel_bai.core.workers.process import Worker


def compile_(
    games: Annotated[
        list[str] | None,
        typer.Argument(metavar="[GAME...]", help="Game strings; by default all with a kernel."),
    ] = None,
    imports: common.Imports = None,
    jobs: common.Jobs = None,
) -> None:
    """Compile the bots and the games' rules now, so that no later run has to wait."""
    from spiel_bai.adapters.game_strings import untried_game
    from spiel_bai.apps.precompilation import games_with_kernels, tasks_for
    from spiel_bai.compiled.cache import writable_cache_folder
    from spiel_bai.core.workers.pool import open_pool

    with common.working():
        for game in games or ():
            untried_game(game, imports)
        tasks = tasks_for(games or games_with_kernels(), imports or ())
    folder = writable_cache_folder()
    with open_pool(jobs, None) as pool, common.progress("parts") as advance:
        advance(0, len(tasks))
        for done, _ in enumerate(pool.run(_on_worker, tasks), 1):
            advance(done, len(tasks))
    common.tell(f"The compiled code is in {folder}.")


def _on_worker(worker: "Worker", task: Callable[[], object]) -> None:
    from spiel_bai.core.workers.process import WorkerLostError

    try:
        worker.call(_quietly, task)
    except WorkerLostError as lost:
        raise InputError(f"A worker {lost}. Repeat the command with fewer --jobs.") from None


def _quietly(task: Callable[[], object]) -> None:
    """The notice of a first compilation would be no news here."""
    from spiel_bai.compiled.notice import stop_warning_of_compilations

    stop_warning_of_compilations()
    task()
