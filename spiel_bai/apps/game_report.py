"""What `spiel-bai check` finds of a game: its faults, and what it lacks."""

import random
from typing import Literal, NamedTuple

import pyspiel

from spiel_bai.adapters.faults import game_faults
from spiel_bai.adapters.game_checks import fault_in_random_games
from spiel_bai.adapters.kernel_simulator import covering_kernel, input_words
from spiel_bai.adapters.key_checks import KeyReport, tried_key
from spiel_bai.adapters.keys import users_key
from spiel_bai.adapters.support import is_two_player_zero_sum, require_supported
from spiel_bai.core.errors import InputError
from spiel_bai.core.shown import counted
from spiel_bai.core.tracebacks import described
from spiel_bai.games.spec.game_spec import Key
from spiel_bai.games.spec.registry import spec_of
from spiel_bai.values.tensor_inputs import survey

_MOST_GAMES = 1_000


class Finding(NamedTuple):
    check: str
    status: Literal["passed", "lacking", "failed"]
    """The bots can play a game that lacks something, and should not play one that fails."""
    detail: str


def findings_of(game: pyspiel.Game, key: str | None, seconds: float) -> list[Finding]:
    """The rules and the key each get up to `seconds`. Faulty rules end the checks."""
    own_key = None if key is None else users_key(key, game)
    if (rules := _rules(game, seconds)).status == "failed":
        return [rules]
    with game_faults(game):
        return [rules, _merging(game, own_key, seconds), _training(game)]


def _rules(game: pyspiel.Game, seconds: float) -> Finding:
    try:
        require_supported(game)
    except InputError as error:
        return Finding("rules", "failed", str(error))
    if fault := fault_in_random_games(game, _MOST_GAMES, seconds, is_strict=True):
        return Finding("rules", "failed", fault)
    detail = "Random games showed no fault in its moves, clones, returns or chance nodes."
    return Finding("rules", "passed", detail)


def _merging(game: pyspiel.Game, own_key: Key | None, seconds: float) -> Finding:
    if (key := own_key or spec_of(game).key) is None:
        detail = (
            "It has no key, so searches merge no transpositions. Write a function of a state, try "
            "it here with --key file.py:name, and give it to a bot as key=file.py:name."
        )
        return Finding("merging", "lacking", detail)
    return _verdict(tried_key(game, key, seconds), "Your key" if own_key else "Its built-in key")


def _verdict(report: KeyReport, whose: str) -> Finding:
    if report.fault is not None:
        return Finding("merging", "failed", f"{whose} is at fault. {report.fault}")
    if not report.merges:
        detail = (
            f"{whose} merged no two histories. If the game has transpositions, leave out of the "
            "key what the rules do not look at."
        )
        return Finding("merging", "lacking", detail)
    detail = (
        f"{whose} merged {counted(report.merges, 'pair')} of histories, and each played on alike. "
        "That is evidence, and no proof."
    )
    return Finding("merging", "passed", detail)


def _training(game: pyspiel.Game) -> Finding:
    if not is_two_player_zero_sum(game):
        return Finding("train", "lacking", "Values are learnt only in two-player, zero-sum games.")
    if (covering := covering_kernel(game)) and input_words(*covering):
        return Finding("train", "passed", "A learnt value can read its compiled rules.")
    try:
        thresholds, _ = survey(game, random.Random(0))
    except InputError as error:
        return Finding("train", "lacking", str(error))
    except Exception as error:
        return Finding("train", "failed", f"Its observer raised {described(error)}. Fix its code.")
    inputs = counted(len(thresholds.entries), "input")
    return Finding("train", "passed", f"Its observation tensor gives a learnt value {inputs}.")
