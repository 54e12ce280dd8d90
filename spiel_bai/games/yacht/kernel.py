"""Yacht for three or more. Two players keep to OpenSpiel's rules, which their learnt value reads.

Dice count from 0, and take four bits each. So do the counts of each face, in a tally.
A player's card is one word: a bit for each box that is filled, and above them the score.
"""

import pyspiel

from spiel_bai.compiled.interface import CHANCE, SEALED, game_over
from spiel_bai.compiled.jit import Floats, Words, inlined
from spiel_bai.compiled.machine import count_bits, lowest_index, stack_words
from spiel_bai.compiled.rng import random_below, random_bit
from spiel_bai.games.shared.bitboards import list_bits
from spiel_bai.games.spec.kernel import WIDE_CHANCE, Encoding, Kernel

PLAYER, SEARCHER, ROLLS_LEFT, ROLLING, DICE, CARDS = range(6)
"""ROLLING has a bit for each die that chance is about to roll."""
PLAYERS, DICE_COUNT, FACES, ROLLS = range(4)
ANY, FOUR_OF_A_KIND, FULL_HOUSE, SMALL_STRAIGHT, LARGE_STRAIGHT, YACHT, _BOXES = range(6, 13)
"""The boxes after those of the six faces."""
_FULL_CARD, _MOST_PLAYERS, _MOST_FACES, _MOST_DICE = 2**_BOXES - 1, 10, 15, 15


def encoding(game: pyspiel.Game) -> Encoding | None:
    parameters, players = game.get_parameters(), game.num_players()
    dice, faces, rolls = (parameters[name] for name in ("num_dice", "dice_sides", "rolls_per_turn"))
    fits = 1 <= dice <= _MOST_DICE and 3 <= faces <= _MOST_FACES and rolls >= 1
    if not (fits and 2 < players <= _MOST_PLAYERS) or parameters["sort_dice"]:
        return None

    def start(state: pyspiel.State) -> list[int]:
        return [0, max(state.current_player(), 0), rolls, 2**dice - 1, 0, *[0] * players]

    return Encoding([players, dice, faces, rolls], CARDS + players, start, replays=True)


@inlined
def _nibble(word: int, index: int) -> int:
    return word >> 4 * index & 15


@inlined
def _points(constants: Words, dice: int, box: int) -> int:
    tally = total = present = most = pairs = 0
    for die in range(constants[DICE_COUNT]):
        face = _nibble(dice, die)
        tally, total, present = tally + (1 << 4 * face), total + face + 1, present | 1 << face
        most, pairs = max(most, _nibble(tally, face)), pairs + (_nibble(tally, face) == 2)
    if box < ANY:
        return _nibble(tally, box) * (box + 1)
    if box == FOUR_OF_A_KIND:
        return total * (most >= 4)
    if box == FULL_HOUSE:
        return total * (most >= 5 or (most >= 3 and pairs >= 2))
    if box == YACHT:
        return 50 * (most >= 5)
    return total if box == ANY else 30 * (present >> (box - SMALL_STRAIGHT) & 0b11111 == 0b11111)


@inlined
def _filled(constants: Words, card: int, dice: int, box: int) -> int:
    return card + (1 << box) + (_points(constants, dice, box) << _BOXES)


@inlined
def _value(constants: Words, cards: Words, first: int, searcher: int) -> float:
    """The winners share a gain of 1, and the others a loss of 1."""
    best = winners = 0
    for player in range(constants[PLAYERS]):
        best = max(best, cards[first + player])
    for player in range(constants[PLAYERS]):
        winners += cards[first + player] == best
    if winners == constants[PLAYERS]:
        return 0.5
    share = winners if cards[first + searcher] == best else winners - constants[PLAYERS]
    return float(0.5 + 0.5 / share)


@inlined
def _outcomes(constants: Words, rolling: int) -> int:
    return int(constants[FACES] ** count_bits(rolling))


@inlined
def _rolled(constants: Words, dice: int, rolling: int, outcome: int) -> int:
    for die in range(constants[DICE_COUNT]):
        if rolling >> die & 1:
            dice ^= (_nibble(dice, die) ^ outcome % constants[FACES]) << 4 * die
            outcome //= constants[FACES]
    return dice


@inlined
def _rolled_at_random(constants: Words, dice: int, rolling: int, stream: Words) -> int:
    return _rolled(constants, dice, rolling, random_below(stream, _outcomes(constants, rolling)))


@inlined
def _list(constants: Words, position: Words, actions: Words, chances: Floats) -> int:
    rerolls = 1 << constants[DICE_COUNT]
    if not position[ROLLS_LEFT]:
        return list_bits(~position[CARDS + position[PLAYER]] & _FULL_CARD, rerolls, actions, 0)
    count = _outcomes(constants, position[ROLLING]) if position[ROLLING] else int(rerolls)
    for action in range(count):
        actions[action], chances[action] = action, 1 / count
    return count


def legal(constants: Words, position: Words, actions: Words, chances: Floats) -> int:
    return _list(constants, position, actions, chances)


def sealing_legal(constants: Words, position: Words, actions: Words, chances: Floats) -> int:
    is_wide = _outcomes(constants, position[ROLLING]) > WIDE_CHANCE
    return SEALED if is_wide else _list(constants, position, actions, chances)


def play(constants: Words, position: Words, action: int, outcome: Floats) -> int:
    player, rerolls = position[PLAYER], 1 << constants[DICE_COUNT]
    if position[ROLLING]:
        position[DICE] = _rolled(constants, position[DICE], position[ROLLING], action)
        position[ROLLING], position[ROLLS_LEFT] = 0, position[ROLLS_LEFT] - 1
    elif position[ROLLS_LEFT]:
        position[ROLLING], position[ROLLS_LEFT] = action, position[ROLLS_LEFT] if action else 0
    else:
        card = _filled(constants, position[CARDS + player], position[DICE], action - rerolls)
        position[CARDS + player], position[PLAYER] = card, (player + 1) % constants[PLAYERS]
        position[ROLLS_LEFT], position[ROLLING], position[DICE] = constants[ROLLS], rerolls - 1, 0
        if not position[PLAYER] and card & _FULL_CARD == _FULL_CARD:
            return game_over(outcome, _value(constants, position, CARDS, position[SEARCHER]))
    return CHANCE if position[ROLLING] else int(player != position[SEARCHER])


def rollout(
    constants: Words,
    position: Words,
    stream: Words,
    policy: int,
    wants: int,
    plies: Words,
    marks: Words,
) -> float:
    """Random rerolls leave fair dice fair. So after this turn, each open box gets a single roll."""
    cards, every_die = stack_words(_MOST_PLAYERS), (1 << constants[DICE_COUNT]) - 1
    rolling = position[ROLLING]
    for _ in range(position[ROLLS_LEFT] - (rolling != 0)):
        reroll = random_below(stream, every_die + 1)
        if not reroll:
            break
        rolling |= reroll
    for player in range(constants[PLAYERS]):
        card = position[CARDS + player]
        if player == position[PLAYER]:
            dice = _rolled_at_random(constants, position[DICE], rolling, stream)
            box = lowest_index(random_bit(stream, ~card & _FULL_CARD))
            card = _filled(constants, card, dice, box)
        while ~card & _FULL_CARD:
            dice = _rolled_at_random(constants, 0, every_die, stream)
            card = _filled(constants, card, dice, lowest_index(~card))
        plies[0] += count_bits(~position[CARDS + player] & _FULL_CARD)
        cards[player] = card
    return _value(constants, cards, 0, position[SEARCHER])


KERNEL = Kernel(encoding, legal, play, rollout, sealing_legal=sealing_legal, has_sudden_wins=False)
