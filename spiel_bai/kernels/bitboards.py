"""Helpers for games that keep one bit a cell."""

from collections.abc import Iterable, Sequence

from spiel_bai.compiled.jit import Words, inlined
from spiel_bai.compiled.machine import lowest_index, without_lowest

MOVER = 2
"""In a position of three words, the mover comes after the two players' pieces."""


def word_of(cells: Iterable[int]) -> int:
    """The int64 that has these bits set."""
    bits = sum(1 << cell for cell in cells)
    return bits - 2**64 if bits >= 2**63 else bits


def words_of(cells: Sequence[int], words: int) -> list[int]:
    return [word_of(cell % 64 for cell in cells if cell // 64 == word) for word in range(words)]


@inlined
def list_bits(word: int, base: int, actions: Words, count: int) -> int:
    """Append `base` plus the index of each set bit to the `count` actions; give the new count."""
    while word:
        actions[count] = base + lowest_index(word)
        count += 1
        word = without_lowest(word)
    return count
