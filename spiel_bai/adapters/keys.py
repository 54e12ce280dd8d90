"""Transposition keys: when two OpenSpiel states may share a node.

OpenSpiel has no such key, and `str(state)` often hides something the rules look at. Each recipe
here follows its game's C++ rules in OpenSpiel 2.0.2, for all parameters and start positions.
No recipe gives a state the key of one of its ancestors, so merging never makes a cycle.
"""

from collections.abc import Callable, Hashable

import pyspiel

from spiel_bai.adapters.native import is_native

_TERMINAL = int(pyspiel.PlayerId.TERMINAL)
_PIG_ROLL = 0


def state_text(state: pyspiel.State) -> str | bytes:
    try:
        return str(state)
    except UnicodeDecodeError as error:
        # On very large boards the row and column labels run past ASCII.
        return error.object


def _status(state: pyspiel.State) -> Hashable:
    """The mover or, once the game is over, the returns: a final board may not show who won."""
    mover: int = state.current_player()
    return tuple(state.returns()) if mover == _TERMINAL else mover


def _position(state: pyspiel.State) -> Hashable:
    return state_text(state), _status(state)


def _position_and_ply(state: pyspiel.State) -> Hashable:
    return state_text(state), _status(state), state.move_number()


def _stones(state: pyspiel.State) -> Hashable:
    """The cells each player took, for games whose string also marks the last move."""
    history = state.history()
    return _status(state), *sorted(history[::2]), *sorted(history[1::2])


def _amazons(state: pyspiel.State) -> Hashable:
    in_hand = state.history()[-1] if state.move_number() % 3 else None
    return state_text(state), _status(state), in_hand


def _checkers(state: pyspiel.State) -> Hashable:
    for quiet_moves, action in enumerate(reversed(state.history())):
        if action % 2:  # Captures have odd ids.
            return state_text(state), _status(state), quiet_moves, None if quiet_moves else action
    return state_text(state), _status(state), state.move_number(), None


def _einstein(state: pyspiel.State) -> Hashable:
    die = state.history()[-1] if state.is_player_node() else None
    return state_text(state), _status(state), state.move_number() % 4, die


def _pig(state: pyspiel.State) -> Hashable:
    decisions = 0
    actions = iter(state.history())
    for action in actions:
        decisions += 1
        if action == _PIG_ROLL:
            next(actions, None)
    return state_text(state), decisions


def _yacht(state: pyspiel.State) -> Hashable:
    rerolled = state.history()[-1:] if state.is_chance_node() else ()
    return state_text(state), _status(state), *rerolled


_RECIPES: dict[str, Callable[[pyspiel.State], Hashable]] = {
    "amazons": _amazons,  # within a turn, the last square chosen fixes the moves
    "breakthrough": _position,  # pieces only advance; no move limit
    "checkers": _checkers,  # adds the no-capture clock and the piece that may jump again
    "clobber": _position,  # every move captures
    "connect_four": _position,  # the rules read only the board
    "dots_and_boxes": _position,  # the string shows who owns each box
    "einstein_wurfelt_nicht": _einstein,  # adds the die; a round is four plies
    "gomoku": _position,  # the rules read only the board
    "havannah": _stones,  # a swap puts one cell in both lists
    "hex": _position_and_ply,  # the swap is legal at ply 1 only
    "mancala": _position,  # the string shows the move count
    "mnk": _position,  # the rules read only the board
    "nim": _position,  # the rules read only the piles
    "nine_mens_morris": _position,  # the string shows turn count, men in hand and a due capture
    "othello": _position,  # the board ends the game, not a count of passes
    "pentago": _position,  # the rules read only the board
    "pig": _pig,  # the horizon counts decisions, not die rolls
    "quoridor": _position_and_ply,  # move limit; the string shows the walls in hand
    "tic_tac_toe": _position,  # the rules read only the board
    "ultimate_tic_tac_toe": _position,  # the string shows the forced board
    "xiangqi": _position_and_ply,  # move limit, but no repetition rule
    "y": _stones,  # turns alternate and stones stay
    "yacht": _yacht,  # the string hides only which dice are being rerolled
}


def _unmerged(state: pyspiel.State) -> Hashable:
    """The history, and whatever tells one start position from another."""
    game = state.get_game()
    history = tuple(state.history())
    if is_native(game):
        kind = game.get_type()
        serializable = (
            kind.chance_mode != pyspiel.GameType.ChanceMode.SAMPLED_STOCHASTIC
            and kind.dynamics != pyspiel.GameType.Dynamics.MEAN_FIELD
        )
        return history, _position(state), state.serialize() if serializable else None
    # A Python state serializes by pickling, which may fail or differ between clones.
    if type(state).__str__ is pyspiel.State.__str__:
        return history, state.serialize()
    return history, _position(state)


def recipe_for(game: pyspiel.Game) -> Callable[[pyspiel.State], Hashable] | None:
    """Return the function that gives this game's states a merging key, or None if it has none."""
    kind = game.get_type()
    # Python games and matrix games choose their own short names; wrappers and .efg games cannot.
    if not is_native(game) or kind.dynamics != pyspiel.GameType.Dynamics.SEQUENTIAL:
        return None
    return _RECIPES.get(kind.short_name)


def state_key(state: pyspiel.State) -> Hashable:
    """Return a picklable key such that, within one game, equal keys mean equal futures.

    Equal futures are the same mover, legal actions, chance probabilities, terminality and final
    returns under every continuation. A game with no recipe merges nothing: states share a key
    only if they share their start position and history. A game written in Python that has
    several start positions must show what sets them apart in `str(state)`.
    """
    return (recipe_for(state.get_game()) or _unmerged)(state)
