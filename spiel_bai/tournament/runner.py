"""Runs a tournament from start to finish, or from wherever it was left."""

import collections
import dataclasses
import os
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Unpack

import pyspiel

from spiel_bai.bots.factories import Factory
from spiel_bai.core.budget import Throttle, cores
from spiel_bai.core.helptext import with_options
from spiel_bai.core.keywords import TournamentKeywords
from spiel_bai.core.specs import parse_spec
from spiel_bai.core.workers.pool import Pool, job_count, open_pool
from spiel_bai.tournament.book_openings import warnings_of
from spiel_bai.tournament.bot_checks import check_each_bot
from spiel_bai.tournament.plan import planned
from spiel_bai.tournament.results import Results
from spiel_bai.tournament.run_file import read_settings, read_skipped, read_values
from spiel_bai.tournament.schedule import Schedule
from spiel_bai.tournament.settings import OF_OBJECTS, Settings
from spiel_bai.tournament.store import Store, read_games
from spiel_bai.tournament.stored_game import StoredGame
from spiel_bai.tournament.supervisor import play_game
from spiel_bai.tournament.tally import Tally
from spiel_bai.tournament.values import values_in

_WATCH_SECONDS = 0.25
_WATCH_SHARE = 0.02
"""The most of a core that showing results may take from bots that are on a clock."""


@with_options(Settings, but=("games", "bots", *OF_OBJECTS))
def run_tournament(
    games: str | pyspiel.Game | Sequence[str | pyspiel.Game],
    bots: Sequence[str | Factory] | Mapping[str, str | Factory],
    *,
    out: str | os.PathLike[str] | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    watch: Callable[[Results], object] | None = None,
    **options: Unpack[TournamentKeywords],
) -> Results:
    """Play the games that the folder `out` still lacks, and return the results of them all.

    `games` are game strings or OpenSpiel games. `bots` are specs or factories, in a list, or in a
    dict whose keys name them. A factory takes the game, and by name any of `player`, `seed`,
    `samples` and `seconds`; it may be a lambda or a closure from a notebook.

    `out` is by default a folder under runs/ that is named after the settings, so that the same call
    resumes, and one whose notebook code was edited does not. Games are played on `jobs` processes,
    by default one a core, or else on the Dask `scheduler` at that address. `watch` is shown the
    results so far, at the start and then up to four times a second. `samples` and `seconds` are
    for each move of a bot whose spec has no cap, and `budgets` are several values of `samples`
    to play at. `openings` is the path of a book, which is sampled, or a list of move lists, which
    keeps its order.
    """
    settings, entrants, folder, schedule, skipped, doubts = planned(games, bots, dict(options), out)
    crowding = _crowding(settings, job_count(jobs)) if scheduler is None else ()
    throttle = Throttle()
    throttle.wait(0)

    def results() -> Results:
        so_far = tally.results()
        warnings = doubts + crowding + warnings_of(skipped) + so_far.warnings
        return dataclasses.replace(so_far, warnings=warnings, values=tuple(values))

    def show() -> None:
        if watch is not None and throttle.is_due():
            began = time.perf_counter()
            so_far, seconds = results(), time.perf_counter() - began
            watch(so_far)
            throttle.wait(max(_WATCH_SECONDS, seconds / _WATCH_SHARE))

    with open_pool(jobs, scheduler) as pool:
        is_new = not folder.exists()
        if is_new:  # Before the folder is made, so that a mistake leaves nothing behind.
            _check_bots(pool, schedule, settings)
        with Store(folder) as store:
            settings = store.resumed(settings)
            tally = _tally_of(folder, settings)
            missing = _missing(settings, tally)
            if missing and not is_new:
                _check_bots(pool, schedule, settings)
            stored = read_values(folder)
            values = (
                values_in(settings, entrants.games, stored, folder) if missing else stored or []
            )
            store.begin(settings, values, skipped)
            played = pool.run(play_game, (schedule.fixture(each, values) for each in missing))
            show()
            # A sequential test must stop at the same game however the games are shared out.
            for game in played if settings.sprt is None else _in_order(played, missing):
                store.keep_skipped(skipped)
                store.append(game)
                tally.add(game)
                if _is_decided(tally):
                    break
                show()
    return results()


def read_tournament(folder: str | os.PathLike[str], *, anchor: str | None = None) -> Results:
    """The results in a tournament's folder, whether it is finished or still running.

    `anchor` names the bot whose Elo is 0, in place of the run's own.
    """
    settings = read_settings(Path(folder))
    settings = settings if anchor is None else dataclasses.replace(settings, anchor=anchor)
    results = _tally_of(Path(folder), settings).results()
    return dataclasses.replace(
        results,
        warnings=warnings_of(read_skipped(Path(folder))) + results.warnings,
        values=tuple(read_values(Path(folder)) or ()),
    )


def _crowding(settings: Settings, jobs: int) -> tuple[str, ...]:
    def is_timed(spec: str) -> bool:
        caps = parse_spec(spec).options.keys() & {"samples", "seconds"}
        is_counted = settings.samples is not None or settings.budgets
        return "seconds" in caps if caps else settings.seconds is not None or not is_counted

    if jobs <= cores() or not any(map(is_timed, settings.bots)):
        return ()
    return (
        f"{jobs} jobs share {cores()} cores under a time cap, which weakens the bots. Use fewer.",
    )


def _check_bots(pool: Pool, schedule: Schedule, settings: Settings) -> None:
    """The pairings of the first entry have every bot in them."""
    pairings, others = len(settings.pairings()), range(len(settings.bots) - 1)
    ids = [2 * (game * pairings + other) for game in range(len(settings.games)) for other in others]
    check_each_bot(pool, map(schedule.fixture, ids))


def _tally_of(folder: Path, settings: Settings) -> Tally:
    tally = Tally(settings, folder)
    for game in read_games(folder, settings):
        tally.add(game)
    return tally


def _missing(settings: Settings, tally: Tally) -> list[int]:
    due = 0 if _is_decided(tally) else settings.game_count
    return [game_id for game_id in range(due) if game_id not in tally.ids]


def _is_decided(tally: Tally) -> bool:
    test = None if len(tally.ids) % 2 else tally.sequential_test()
    return test is not None and test.verdict is not None


def _in_order(played: Iterable[StoredGame], ids: list[int]) -> Iterator[StoredGame]:
    early, awaited = {}, collections.deque(ids)
    for game in played:
        early[game["id"]] = game
        while awaited and awaited[0] in early:
            yield early.pop(awaited.popleft())
