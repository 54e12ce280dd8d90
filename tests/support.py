"""Helpers that know nothing of the package, so that expected values are independent of it."""

import random

import pyspiel

from spiel_bai.adapters.support import action_lister

SUPPORTED = """amazons antichess backgammon banqi breakthrough checkers chess chinese_checkers
clobber connect_four crazyhouse cursor_go dots_and_boxes einstein_wurfelt_nicht go gomoku havannah
hex hive lines_of_action maedn mancala mnk nim nine_mens_morris othello oware pentago pig quoridor
shogi tic_tac_toe twixt ultimate_tic_tac_toe xiangqi y yacht""".split()  # noqa: SIM905


def after(game, *actions):
    """The state of a game, or of a game string, after these actions."""
    state = (pyspiel.load_game(game) if isinstance(game, str) else game).new_initial_state()
    for action in actions:
        state.apply_action(action)
    return state


def random_state(game, plies, seed):
    """A state with a player to move, up to this many random plies in."""
    generator, state, last = random.Random(seed), game.new_initial_state(), None
    while action_lister(game)(state) and (last is None or state.move_number() <= plies):
        last = last if state.is_chance_node() else state
        state = state.child(generator.choice(state.legal_actions()))
    return last


def exact_value(state, player, known=None):
    """Expectiminimax, from 0 to 1. Give `known` only where the state's text says everything."""
    game, key = state.get_game(), (str(state), state.current_player())
    if state.is_terminal():
        low, high = game.min_utility(), game.max_utility()
        return (state.returns()[player] - low) / (high - low)
    if known is not None and key in known:
        return known[key]
    if state.is_chance_node():
        value = sum(
            p * exact_value(state.child(a), player, known) for a, p in state.chance_outcomes()
        )
    else:
        values = [exact_value(state.child(a), player, known) for a in state.legal_actions()]
        value = max(values) if state.current_player() == player else min(values)
    if known is not None:
        known[key] = value
    return value
