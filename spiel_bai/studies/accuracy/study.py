"""`accuracy`, which the command of that name calls too."""

import functools
import os
import secrets
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import pyspiel

from spiel_bai.adapters.game_strings import supported_game
from spiel_bai.adapters.support import require_supported
from spiel_bai.bots.factories import Factory
from spiel_bai.bots.registry import names_outside_code, require_known
from spiel_bai.core.errors import InputError, quoted
from spiel_bai.core.options import checked, function, non_negative, seed_number, whole
from spiel_bai.core.specs import has_cap
from spiel_bai.records.formats.books import read_book
from spiel_bai.records.start import names_a_file, names_a_record
from spiel_bai.search.problems.problem import Problem
from spiel_bai.studies.accuracy.answers import Entry
from spiel_bai.studies.accuracy.cases import Suite, suite_of_pairs, suite_of_problem
from spiel_bai.studies.accuracy.drawing import drawn_suite
from spiel_bai.studies.accuracy.files import suite_of_file
from spiel_bai.studies.accuracy.measure import measured
from spiel_bai.studies.accuracy.results import Accuracy, KnownPosition
from spiel_bai.studies.accuracy.workers import open_map
from spiel_bai.studies.complexity.inputs import subject_of
from spiel_bai.studies.complexity.subjects import ProblemSubject
from spiel_bai.tournament.entrants import listed_bots
from spiel_bai.tournament.settings import bot_names, read_budgets

_DRAWN_POSITIONS, _RUNS_ON_A_PROBLEM = 100, 200
_PROBLEM_SUFFIXES = (".csv", ".tsv", ".txt", ".json")


def accuracy(
    subject: Iterable[tuple[pyspiel.State, Any]] | Problem | pyspiel.Game | str | os.PathLike[str],
    bots: str | Factory | Sequence[str | Factory] | Mapping[str, str | Factory],
    budgets: Iterable[float] | float | str = (100, 1_000, 10_000),
    seed: int | None = 0,
    *,
    positions: str | os.PathLike[str] | None = None,
    count: float | None = None,
    tolerance: float | None = None,
    jobs: int | None = 1,
    scheduler: str | None = None,
    watch: Callable[[int, int], object] | None = None,
) -> Accuracy:
    """Measure how often each bot chooses a right move, at each cap on samples in `budgets`.

    `subject` is a list of pairs (state, right actions), or a Problem, or a game or game string.
    A game's positions come from the file `positions`, which is EPD or a table. Without a file they
    are drawn, from those that our solver can settle. In a pair, the right actions may also be a
    dict of scores, or a function that says whether a tuple of actions makes a right play.

    `bots` are specs or factories, in a list, or in a dict whose keys name them. One whose spec has
    a cap keeps it, and gets one row. `count` is how many positions to draw (100), or to sample from
    those given (all), or how often to search a Problem (200). Where moves have scores or values,
    one is right if it is within `tolerance` of the best. A `seed` of None picks a new one.

    Searches are shared among `jobs` processes (None is one a core), or sent to the Dask
    `scheduler`. That changes no count. `watch` is told the steps done and the steps planned: a step
    draws a position or searches one.
    """
    caps = checked("budgets", budgets, read_budgets)
    if not caps:
        raise InputError("No budget is given. Give some, such as 100,1000.")
    entries = _entries(bots, caps)
    seed = secrets.randbits(31) if seed is None else checked("seed", seed, seed_number)
    most = None if count is None else checked("count", count, whole(1, 10**7))
    slack = None if tolerance is None else checked("tolerance", tolerance, non_negative)
    show = (lambda done, planned: None) if watch is None else checked("watch", watch, function)
    source = _source(subject, None if positions is None else Path(positions), most, slack, seed)
    may_crash = any(isinstance(e.bot, str) and names_outside_code(e.bot) for e in entries)
    with open_map(jobs, scheduler, may_crash=may_crash) as run:
        suite, drawn = source, 0
        if not isinstance(suite, Suite):
            wanted = most or _DRAWN_POSITIONS
            progress = functools.partial(_after, show, 0, wanted * (1 + len(entries)))
            suite = drawn_suite(source, wanted, slack or 0, seed, run, progress)
            drawn = len(suite.cases)
        progress = functools.partial(_after, show, drawn, drawn + len(suite.cases) * len(entries))
        rows = measured(suite.cases, entries, seed, run, progress)
    return Accuracy(
        results=rows,
        subject=suite.subject,
        notes=tuple(suite.notes),
        budgets=caps,
        seed=seed,
        positions=tuple(
            KnownPosition(*position, () if callable(right) else tuple(sorted(right)))
            for _, right, position in suite.cases
            if position is not None
        ),
    )


def _after(show: Callable[[int, int], object], before: int, planned: int, done: int) -> None:
    show(before + done, planned)


def _entries(given: object, budgets: Sequence[int]) -> list[Entry]:
    bots, specs, labels = listed_bots(given)
    if not bots:
        raise InputError("No bot is given. Name one, such as lucb.")
    entries: list[Entry] = []
    for bot, name in zip(bots, bot_names(specs, labels), strict=True):
        if isinstance(bot, str):
            require_known(bot)
        is_capped = isinstance(bot, str) and has_cap(bot)
        entries += [Entry(name, bot, None)] if is_capped else [Entry(name, bot, b) for b in budgets]
    return entries


def _source(
    subject: Any, file: Path | None, count: int | None, tolerance: float | None, seed: int
) -> Suite | pyspiel.Game:
    """The positions, or else the game to draw them from."""
    if isinstance(subject, str | os.PathLike):
        subject, file = _named(os.fspath(subject), file)
    if isinstance(subject, pyspiel.Game):
        require_supported(subject)
        return subject if file is None else suite_of_file(subject, file, count, tolerance, seed)
    if file is not None:
        raise InputError("A file of positions goes with a game. Name one, or leave the file out.")
    subject = subject_of(subject) if isinstance(subject, Problem) else subject
    if isinstance(subject, ProblemSubject):
        return suite_of_problem(subject, count or _RUNS_ON_A_PROBLEM, tolerance or 0)
    if not isinstance(subject, Iterable):
        raise InputError(
            f"Cannot test bots on {quoted(subject)}. Give a list of (state, right actions), a "
            "Problem or a game."
        )
    return suite_of_pairs(subject, count, tolerance or 0, seed)


def _named(text: str, file: Path | None) -> tuple[pyspiel.Game | ProblemSubject, Path | None]:
    """From a game string, a problem file, or a file of positions that tells its game."""
    hint = "If it holds positions, name the game first, and give the file as positions."
    if file is None and names_a_record(text):
        if (game := read_book(Path(text)).game_string(0)) is None:
            raise InputError(f"{text} does not tell its game. {hint}")
        return supported_game(game), Path(text)
    if not names_a_file(text, *_PROBLEM_SUFFIXES):
        return supported_game(text), file
    try:
        return ProblemSubject(Problem.from_file(text), Path(text).name), file
    except InputError as error:
        raise InputError(f"{error} {hint}" if Path(text).is_file() else str(error)) from None
