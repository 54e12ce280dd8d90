"""Which games and states the bots can play."""

import math
import operator
from collections.abc import Callable

import pyspiel

from spiel_bai.adapters.faults import require_sound
from spiel_bai.adapters.sizes import require_small
from spiel_bai.core.errors import InputError, quoted
from spiel_bai.core.native import PerGame, game_name, is_native, wrapped_games
from spiel_bai.games.spec.registry import spec_of

_Type = pyspiel.GameType
_FALSELY_PERFECT = ("python_hangman",)
"""These declare perfect information, though a state holds a secret."""


def has_dice(game: pyspiel.Game) -> bool:
    return bool(game.get_type().chance_mode != _Type.ChanceMode.DETERMINISTIC)


def has_constant_sum(game: pyspiel.Game) -> bool:
    return game.get_type().utility in (_Type.Utility.ZERO_SUM, _Type.Utility.CONSTANT_SUM)


def is_two_player_zero_sum(game: pyspiel.Game) -> bool:
    """Whether one player's gain is the other's loss, which holds for a constant sum too."""
    return bool(game.num_players() == 2) and has_constant_sum(game)


def has_rewards_along_the_way(game: pyspiel.Game) -> bool:
    return bool(game.get_type().reward_model != _Type.RewardModel.TERMINAL)


def is_sequential(kind: pyspiel.GameType) -> bool:
    return bool(kind.dynamics == _Type.Dynamics.SEQUENTIAL)


def hides_information(kind: pyspiel.GameType) -> bool:
    is_perfect = kind.information == _Type.Information.PERFECT_INFORMATION
    return not is_perfect or kind.short_name in _FALSELY_PERFECT


@PerGame
def what_is_hidden(game: pyspiel.Game) -> str:
    """Words to add to a refusal. The reader of a file gives them."""
    return ""


def refusal_of_type(kind: pyspiel.GameType) -> str | None:
    """Why the searching bots can play no game of this type, if that is so."""
    if kind.dynamics == _Type.Dynamics.SIMULTANEOUS:
        return "has simultaneous moves"
    if not is_sequential(kind):
        return "is a mean-field game"
    if hides_information(kind):
        return "has hidden information"
    if kind.chance_mode == _Type.ChanceMode.SAMPLED_STOCHASTIC:
        return "hides its chance events"
    return None


def require_sequential(game: pyspiel.Game) -> None:
    """Any game of turns, whatever it hides. A tournament needs no more."""
    if not isinstance(game, pyspiel.Game):
        raise InputError(f"Expected a game from pyspiel.load_game, not {quoted(game)}.")
    if not is_sequential(kind := game.get_type()):
        raise InputError(f"{kind.short_name} {refusal_of_type(kind)}. Choose a game of turns.")
    if is_native(game):
        require_small(game)
    if reason := spec_of(game).refusal(game):
        raise InputError(reason)
    if any(map(has_dead_ends, wrapped_games(game))):
        raise InputError(f"OpenSpiel may crash in {game_name(game)}. Leave the wrapper out.")
    require_sound(game)


def require_supported(game: pyspiel.Game) -> None:
    """A game that can be searched."""
    if isinstance(game, pyspiel.Game) and (reason := refusal_of_type(game.get_type())):
        cause = f"{game.get_type().short_name} {reason}{what_is_hidden(game)}"
        raise InputError(f"{cause}. Choose a game of turns and perfect information.")
    require_sequential(game)
    if not (is_two_player_zero_sum(game) or math.isfinite(game.max_utility() - game.min_utility())):
        raise InputError(
            f"{game_name(game)} has no bound on its returns, and a search needs one. Declare a "
            "finite min_utility and max_utility."
        )


def require_two_player_zero_sum(game: pyspiel.Game, feature: str) -> None:
    if not is_two_player_zero_sum(game):
        raise InputError(
            f"{feature} needs a two-player, zero-sum game, which {game_name(game)} is not."
        )


def has_dead_ends(game: pyspiel.Game) -> bool:
    return spec_of(game).dead_end(game) is not None


@PerGame
def action_lister(game: pyspiel.Game) -> Callable[[pyspiel.State], list[int]]:
    """A state's legal actions, or none where OpenSpiel could not play the only one."""
    if (is_dead_end := spec_of(game).dead_end(game)) is None:
        return operator.methodcaller("legal_actions")

    def playable(state: pyspiel.State) -> list[int]:
        actions: list[int] = state.legal_actions()
        return [] if len(actions) == 1 and is_dead_end(state) else actions

    return playable


def require_decision(state: pyspiel.State) -> list[int]:
    """The legal actions of a state in which a player has a move to make."""
    if state.is_terminal():
        raise InputError("The game is over in this terminal state, so there is no move to choose.")
    if state.is_chance_node():
        raise InputError("This is a chance node. Apply one of state.chance_outcomes() first.")
    if not (actions := action_lister(state.get_game())(state)):
        raise InputError(
            f"This state of {state.get_game()} is not terminal, yet has no legal move. Check the "
            "game's rules."
        )
    return actions
