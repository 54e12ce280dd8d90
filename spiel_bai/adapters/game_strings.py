"""Loads OpenSpiel games from what people type."""

import contextlib
import functools
import importlib
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import pyspiel

from spiel_bai.adapters.efg_games import efg_game
from spiel_bai.adapters.faults import game_faults
from spiel_bai.adapters.problem_games import problem_game
from spiel_bai.adapters.rollouts import plays_out_natively
from spiel_bai.adapters.sizes import require_small_parameters
from spiel_bai.adapters.support import refusal_of_type, require_sequential, require_supported
from spiel_bai.core.errors import InputError, quoted, unknown
from spiel_bai.core.imports import import_users
from spiel_bai.core.native import gist, runs_python
from spiel_bai.core.options import Reader, boolean, checked, real, whole
from spiel_bai.core.silence import silenced
from spiel_bai.core.specs import parse_spec, spec_key
from spiel_bai.core.tracebacks import described, location
from spiel_bai.games.spec.registry import GAMES
from spiel_bai.search.problems.problem import Problem

_PROBLEM_SUFFIXES = (".csv", ".tsv", ".json")
_READERS: dict[type, Reader[Any]] = {
    bool: boolean,
    int: whole(-(2**31), 2**31 - 1),
    float: real(),
    str: str,
}


def load_game(text: str) -> pyspiel.Game:
    """Load an .efg or problem file, or a game string, forgiving spaces, case and `komi=7`."""
    if text.strip().lower().endswith(_PROBLEM_SUFFIXES):
        return problem_game(Problem.from_file(text.strip()))
    parameters = _parameters_or_path(text)
    name = parameters.pop("name")
    if "filename" in parameters and not Path(parameters["filename"]).is_file():
        raise InputError(f"There is no file {quoted(parameters['filename'])}. Check the path.")
    if path := efg_path(text):
        return efg_game(path)
    try:
        with silenced():
            game = pyspiel.load_game(name, parameters)
            if not runs_python(game):  # That is checked later, where it can disturb no state.
                game.new_initial_state()
    except Exception as error:
        cause = gist(error) if location(error) is None else described(error)
        raise InputError(f"OpenSpiel cannot load {quoted(text)}: {cause}") from None
    return game


def efg_path(text: str) -> Path | None:
    """The .efg file that a game string names, if it names one."""
    if "efg" not in text.lower() or text.strip().lower().endswith(_PROBLEM_SUFFIXES):
        return None
    parameters = _parameters_or_path(text)
    return Path(parameters.get("filename", "")) if parameters["name"] == "efg_game" else None


def _parameters_or_path(text: str) -> dict[str, Any]:
    is_path = text.strip().lower().endswith(".efg")
    return {"name": "efg_game", "filename": text.strip()} if is_path else _parameters(text)


def _parameters(text: str) -> dict[str, Any]:
    spec = parse_spec(text)
    name = spec_key(spec.name)
    if name not in pyspiel.registered_names():
        import_python_games()
    kinds = {kind.short_name: kind for kind in pyspiel.registered_games()}
    if name not in kinds:
        raise unknown("game", spec.name, kinds, "`spiel-bai list games` shows them all.")
    defaults = kinds[name].parameter_specification
    keys = {key.lower(): key for key in defaults}
    parameters: dict[str, Any] = {"name": name}
    for typed, value in spec.options.items():
        if typed not in keys:
            raise unknown(f"{name} parameter", typed, defaults)
        key = keys[typed]
        if isinstance(defaults[key], dict):
            parameters[key] = _parameters(value)
        else:
            parameters[key] = checked(key, value, _READERS.get(type(defaults[key]), str))
    if name in GAMES or refusal_of_type(kinds[name]):  # A user's game may mean anything by them.
        require_small_parameters(kinds[name], parameters)
    return parameters


@functools.cache
def import_python_games() -> None:
    with silenced(), contextlib.redirect_stdout(sys.stderr):
        importlib.import_module("open_spiel.python.games")


def untried_game(text: str, imports: Iterable[str] | None = None) -> pyspiel.Game:
    """As `supported_game`, without the probe rollouts, which take seconds in yacht."""
    game = _imported_game(text, imports)
    require_supported(game)
    return game


def _imported_game(text: str, imports: Iterable[str] | None) -> pyspiel.Game:
    for module in imports or ():
        import_users(module)
    return load_game(text)


def sequential_game(text: str, imports: Iterable[str] | None = None) -> pyspiel.Game:
    """Any game of turns, whatever it hides."""
    game = _imported_game(text, imports)
    require_sequential(game)
    if refusal_of_type(game.get_type()) is None:
        plays_out_natively(game)  # As in `supported_game`.
    elif not runs_python(game):
        with game_faults(game), silenced():
            game.new_initial_state().legal_actions()  # crossword cannot list its moves.
    return game


def supported_game(text: str, imports: Iterable[str] | None = None) -> pyspiel.Game:
    game = untried_game(text, imports)
    plays_out_natively(game)  # Its probes show at once if the rules break with these parameters.
    return game
