"""Hex on a bit set a player, in as many words as the board needs.

A finished game stays won when the board is filled up, and a full board has exactly one winner. So a
rollout is one random fill and one connection test. Player 0 joins the first row to the last.
"""

import pyspiel

from spiel_bai.compiled.jit import Floats, Words, inlined
from spiel_bai.compiled.machine import count_bits, nth_bit, shift_down, stack_words
from spiel_bai.compiled.rng import random_below, random_word
from spiel_bai.games.kernel import Encoding, Kernel
from spiel_bai.kernels.bitboards import list_bits, word_of
from spiel_bai.kernels.interface import game_over, mark_word, win_for

# From CELLS on, the constants are the set of all cells.
ROWS, COLUMNS, WORDS, CELLS = range(4)
_LARGEST = 32


def encoding(game: pyspiel.Game) -> Encoding | None:
    parameters = game.get_parameters()
    rows, columns = parameters["num_rows"], parameters["num_cols"]
    if parameters["swap"] or not 2 <= min(rows, columns) <= max(rows, columns) <= _LARGEST:
        return None
    words = -(-rows * columns // 64)

    def split(cells: list[int]) -> list[int]:
        return [word_of(c % 64 for c in cells if c // 64 == word) for word in range(words)]

    def enter(state: pyspiel.State) -> list[int]:
        text, mover = str(state), state.current_player()
        shown = list(enumerate(text.split()))
        first, second = ([cell for cell, mark in shown if mark in own] for own in ("xyzX", "opqO"))
        return [*split(first), *split(second), mover]

    return Encoding(
        [rows, columns, words, *split(list(range(rows * columns)))], 2 * words + 1, enter
    )


@inlined
def _empty(constants: Words, position: Words, word: int) -> int:
    return int(constants[CELLS + word] & ~(position[word] | position[constants[WORDS] + word]))


@inlined
def _unpack(constants: Words, stones: Words, first_word: int, rows: Words) -> None:
    columns = constants[COLUMNS]
    for row in range(constants[ROWS]):
        word, bit = first_word + (row * columns >> 6), row * columns & 63
        bits = shift_down(stones[word], bit)
        if bit + columns > 64:
            bits |= stones[word + 1] << (64 - bit)
        rows[row] = bits & ((1 << columns) - 1)


@inlined
def _along_row(seeds: int, stones: int) -> int:
    """The runs of stones that hold a seed."""
    reached = seeds & stones
    reached |= stones & ~(stones + reached)
    for step in (1, 2, 4, 8, 16):
        reached |= stones & (reached >> step)
        stones &= stones >> step
    return reached


@inlined
def _connects(constants: Words, stones: Words, first_word: int, player: int) -> bool:
    """Floods from one of the player's sides, going back a row whenever that row may gain."""
    rows, reached, last = stack_words(), stack_words(), constants[ROWS] - 1
    _unpack(constants, stones, first_word, rows)
    for row in range(last + 2):
        reached[row] = 0
    row = 0
    while row <= last:
        above = reached[row - 1] if row else player - 1
        seeds = above | above >> 1 | reached[row + 1] | reached[row + 1] << 1 | player
        before, reached[row] = reached[row], _along_row(seeds, rows[row])
        if reached[row] >> (constants[COLUMNS] - 1) if player else row == last and reached[row]:
            return True
        if not (player or reached[row]):
            return False
        upwards = (reached[row] | reached[row] << 1) & rows[row - 1] & ~above if row else 0
        row += -1 if upwards and reached[row] != before else 1
    return False


def legal(constants: Words, position: Words, actions: Words, chances: Floats) -> int:
    count = 0
    for word in range(constants[WORDS]):
        count = list_bits(_empty(constants, position, word), 64 * word, actions, count)
    return count


def play(constants: Words, position: Words, action: int, outcome: Floats) -> int:
    words = constants[WORDS]
    mover = int(position[2 * words])
    position[mover * words + (action >> 6)] |= 1 << (action & 63)
    position[2 * words] = 1 - mover
    if _connects(constants, position, mover * words, mover):
        return game_over(outcome, win_for(mover))
    return 1 - mover


def rollout(
    constants: Words,
    position: Words,
    stream: Words,
    policy: int,
    wants: int,
    plies: Words,
    marks: Words,
) -> float:
    words, filled = constants[WORDS], stack_words()
    empty = taken = 0
    for word in range(words):
        filled[word] = _empty(constants, position, word) & random_word(stream)
        empty += count_bits(_empty(constants, position, word))
        taken += count_bits(filled[word])
    # Tossed cells that are then mended one random cell at a time are a uniform choice, by symmetry.
    share = (empty + 1 - position[2 * words]) // 2
    while taken != share:
        flip = -1 if taken < share else 0
        rank = random_below(stream, empty - taken if flip else taken)
        for word in range(words):
            candidates = (filled[word] ^ flip) & _empty(constants, position, word)
            if 0 <= rank < count_bits(candidates):
                filled[word] ^= nth_bit(candidates, rank)
            rank -= count_bits(candidates)
        taken += 1 if flip else -1
    plies[0] += empty
    for word in range(words):
        mark_word(marks, 0, word, filled[word])
        mark_word(marks, 1, word, _empty(constants, position, word) & ~filled[word])
        filled[word] |= position[word]
    return 1.0 if _connects(constants, filled, 0, 0) else 0.0


KERNEL = Kernel(encoding, legal, play, rollout)
