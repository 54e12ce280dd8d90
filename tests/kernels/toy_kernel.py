"""A kernel for pig(diceoutcomes=2). Its horizon counts decisions, which the state's text hides."""

from spiel_bai.compiled.jit import inlined
from spiel_bai.compiled.machine import stack_words
from spiel_bai.compiled.rng import random_below
from spiel_bai.games.kernel import Encoding, Kernel
from spiel_bai.kernels.interface import CHANCE, TERMINAL, game_over, win_for

# After the two scores.
TURN_TOTAL, PLAYER, IS_TOSS, DECISIONS, WIDTH = range(2, 7)
GOAL, HORIZON = range(2)
ROLL, STOP = range(2)


def encoding(game):
    constants = [game.get_parameters()[name] for name in ("winscore", "horizon")]

    def enter(state):
        position = [0] * WIDTH
        for action in state.history():
            _step.py_func(constants, position, action)
        return position

    return Encoding(constants, WIDTH, enter)


@inlined
def _step(constants, position, action):
    player, is_toss = position[PLAYER], position[IS_TOSS]
    position[DECISIONS] += 1 - is_toss
    position[IS_TOSS] = 1 if not is_toss and action == ROLL else 0
    if is_toss and action:
        position[TURN_TOTAL] += 2
    elif not position[IS_TOSS]:
        position[player] += 0 if is_toss else position[TURN_TOTAL]
        position[TURN_TOTAL], position[PLAYER] = 0, 1 - player
    if position[DECISIONS] >= constants[HORIZON] or position[player] >= constants[GOAL]:
        return TERMINAL
    return CHANCE if position[IS_TOSS] else position[PLAYER]


@inlined
def _must_stop(constants, position):
    return (
        not position[IS_TOSS]
        and position[position[PLAYER]] + position[TURN_TOTAL] >= constants[GOAL]
    )


@inlined
def _value(constants, position):
    for player in range(2):
        if position[player] >= constants[GOAL]:
            return win_for(player)
    return 0.5


def legal(constants, position, actions, chances):
    actions[0], actions[1], chances[0], chances[1] = _must_stop(constants, position), 1, 0.5, 0.5
    return 2 - actions[0]


def play(constants, position, action, outcome):
    mover = _step(constants, position, action)
    return game_over(outcome, _value(constants, position)) if mover == TERMINAL else mover


def rollout(constants, position, stream, policy, wants, plies, marks):
    own = stack_words()
    for word in range(WIDTH):
        own[word] = position[word]
    while True:
        action = STOP if _must_stop(constants, own) else random_below(stream, 2)
        if _step(constants, own, action) == TERMINAL:
            return _value(constants, own)


KERNEL = Kernel(encoding, legal, play, rollout)
