"""From what a user gives a study to its subject."""

import functools
import os
from pathlib import Path

import pyspiel

from spiel_bai.adapters.game_strings import supported_game
from spiel_bai.adapters.support import has_rewards_along_the_way, require_supported
from spiel_bai.core.errors import InputError, quoted
from spiel_bai.core.native import game_name, initial_state
from spiel_bai.core.shown import counted
from spiel_bai.records.positions import Position
from spiel_bai.records.saved import is_saved_game
from spiel_bai.records.start import names_a_file, names_a_record, position_title, starting_point
from spiel_bai.search.problems.problem import Problem
from spiel_bai.studies.complexity.subjects import PositionSubject, ProblemSubject, Subject
from spiel_bai.tournament.pickled_objects import needs_sending


def subject_of(given: object) -> Subject:
    if isinstance(given, Subject):
        return given
    if isinstance(given, Problem):
        size = f"{counted(len(given.values), 'move')} and {len(given.means):,} leaves"
        return ProblemSubject(given, f"a problem with {size}")
    if isinstance(given, str | os.PathLike):
        return subject_named(os.fspath(given))
    if isinstance(given, pyspiel.Game):
        require_supported(given)
        given = initial_state(given)
    if not isinstance(given, pyspiel.State):
        raise InputError(
            f"Cannot study {quoted(given)}. Give a Problem, such as Problem.from_means makes, or "
            "an OpenSpiel state."
        )
    require_supported(given.get_game())
    return PositionSubject(
        functools.partial(_itself, given), position_title(given, game_name(given.get_game()))
    )


def subject_named(
    text: str, moves: str = "", fen: str | None = None, imports: tuple[str, ...] = ()
) -> Subject:
    """From a problem file, a game string, a saved game or a record."""
    is_file = names_a_file(text, ".csv", ".tsv", ".txt", ".json")
    if is_file and not (names_a_record(text) or is_saved_game(Path(text))):
        if moves or fen:
            raise InputError(
                "A problem file has no moves to play first. Leave out --moves and --fen."
            )
        return ProblemSubject(Problem.from_file(text), Path(text).name)
    game, start = starting_point(text, moves, fen, imports)
    state = start.position.state(game)
    if needs_sending(game, imports):
        return subject_of(state)
    loaded = functools.partial(_loaded, start.game, start.position, imports)
    return PositionSubject(loaded, position_title(state, start.title(game), start.set_up))


def usual_mcts(subject: Subject) -> str | None:
    """The spec to compare with, unless OpenSpiel's MCTS refuses the game."""
    is_position = isinstance(subject, PositionSubject)
    return None if is_position and has_rewards_along_the_way(subject.state().get_game()) else "mcts"


def _itself(state: pyspiel.State) -> pyspiel.State:
    return state


def _loaded(game: str, position: Position, imports: tuple[str, ...]) -> pyspiel.State:
    return position.state(supported_game(game, imports))
