"""Loads OpenSpiel games from what people type, and says which ones the bots can play."""

import contextlib
import functools
import importlib
import sys
from pathlib import Path
from typing import Any

import pyspiel

from spiel_bai.adapters.efg_games import efg_game
from spiel_bai.adapters.faults import require_sound
from spiel_bai.adapters.native import gist, is_native, runs_python, silenced
from spiel_bai.adapters.problem_games import problem_game
from spiel_bai.errors import InputError, quoted, unknown
from spiel_bai.options import Reader, boolean, checked, real, whole
from spiel_bai.problems.problem import Problem
from spiel_bai.specs import parse_spec, spec_key
from spiel_bai.tracebacks import described, location

_Type = pyspiel.GameType
_PROBLEM_SUFFIXES = (".csv", ".tsv", ".json")
_SIZES = ("rows", "columns", "num_rows", "num_cols", "board_size", "size", "m", "n")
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
            if not runs_python(game):  # That is tried out later, where it can disturb no state.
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
    return parameters


@functools.cache
def import_python_games() -> None:
    with silenced(), contextlib.redirect_stdout(sys.stderr):
        importlib.import_module("open_spiel.python.games")


def refusal_of_type(kind: pyspiel.GameType) -> str | None:
    """Why no game of this type can be played, if that is so."""
    if kind.dynamics == _Type.Dynamics.SIMULTANEOUS:
        return "has simultaneous moves"
    if kind.dynamics != _Type.Dynamics.SEQUENTIAL:
        return "is a mean-field game"
    if kind.max_num_players == 1:
        return "has 1 player"
    if kind.information != _Type.Information.PERFECT_INFORMATION:
        return "has hidden information"
    if kind.chance_mode == _Type.ChanceMode.SAMPLED_STOCHASTIC:
        return "hides its chance events"
    return None


def refusal(game: pyspiel.Game) -> str | None:
    """Why the bots cannot play this game, if that is so."""
    kind, players = game.get_type(), game.num_players()
    if reason := refusal_of_type(kind):
        return reason
    if players != 2:
        return f"has {players} player{'s' * (players != 1)}"
    if kind.utility not in (_Type.Utility.ZERO_SUM, _Type.Utility.CONSTANT_SUM):
        return "is neither zero-sum nor constant-sum"
    return None


def require_supported(game: pyspiel.Game) -> None:
    if not isinstance(game, pyspiel.Game):
        raise InputError(f"Expected a game from pyspiel.load_game, not {quoted(game)}.")
    name, parameters = game.get_type().short_name, game.get_parameters()
    if reason := refusal(game):
        raise InputError(
            f"{name} {reason}. Choose a two-player, zero-sum game of turns and perfect information."
        )
    for size in _SIZES:
        if is_native(game) and parameters.get(size, 1) < 1:
            raise InputError(f"{name} cannot have {size}={parameters[size]}. Use at least 1.")
    if (
        name == "hex"
        and parameters.get("swap")
        and parameters["num_cols"] != parameters["num_rows"]
    ):
        raise InputError(
            "OpenSpiel's swap move is faulty on an oblong hex board. Use a square one."
        )
    require_sound(game)


def require_decision(state: pyspiel.State) -> list[int]:
    """The legal actions of a state in which a player has a move to make."""
    if state.is_terminal():
        raise InputError("The game is over in this terminal state, so there is no move to choose.")
    if state.is_chance_node():
        raise InputError("This is a chance node. Apply one of state.chance_outcomes() first.")
    actions: list[int] = state.legal_actions()
    if not actions:
        raise InputError(
            "This state is not terminal, yet has no legal move. Check the game's rules."
        )
    return actions
