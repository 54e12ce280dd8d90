"""Moves as people see them and type them."""

import collections
import difflib
import re
from collections.abc import Callable, Hashable

import pyspiel

from spiel_bai.errors import InputError, quoted
from spiel_bai.games.labels import MOVER_MARK
from spiel_bai.games.registry import home_of

_LONGEST_MOVE = 12
"""In words. OpenSpiel's own labels can hold spaces and commas."""
_WORD = re.compile(r"(?:\([^()]*\)|[^\s,;])+")
_DIE = re.compile(r"\broll:? (\d+)\)?$", re.IGNORECASE)
_MOVE_NUMBER = re.compile(r"^\d+\.+(?!\d)")


def labels_of(state: pyspiel.State) -> dict[int, str]:
    """For each legal action, the text that is shown, which is also text that can be typed."""
    shorten, labels = home_of(state.get_game()).label, {}
    for action in state.legal_actions():
        label = " ".join(state.action_to_string(action).split())
        labels[action] = shorten(action, label) or str(action)
    uses = collections.Counter(labels.values())
    return {a: label if uses[label] == 1 else f"{label}@{a}" for a, label in labels.items()}


def _spellings(state: pyspiel.State) -> dict[int, list[str]]:
    """For each legal action, its label and the other ways to write it."""
    home, spellings = home_of(state.get_game()), {}
    for action, label in labels_of(state).items():
        own = state.action_to_string(action)
        spellings[action] = [label, own, MOVER_MARK.sub("", own)]
        if own.startswith(("x", "o")) and MOVER_MARK.match(own):
            spellings[action] += [f"x{own[1:]}", f"o{own[1:]}"]
        spellings[action] += home.spellings(state, action)
        if numbered := re.match(r"(\d+) - (.*)", own):
            spellings[action] += [*numbered.groups(), " ".join(reversed(numbered[2].split()))]
        if die := _DIE.search(own):
            spellings[action] += [die[1], f"roll {die[1]}"]
    # An action's id may stand for it, unless a number could then mean two things.
    if not any(
        _as_number(each) not in (None, a) for a, texts in spellings.items() for each in texts
    ):
        for action, texts in spellings.items():
            texts.append(str(action))
    return spellings


def _as_number(text: str) -> int | None:
    number = re.fullmatch(r"\W*(\d{1,18})\W*", text)
    return int(number[1]) if number else None


def _pieces(text: str) -> tuple[str, ...]:
    return tuple(re.findall(r"-?\d+" if text.lstrip().startswith("-") else r"\d+|[^\W\d_]", text))


# From the strictest reading to the most forgiving. The first that fits any move decides.
_READINGS: tuple[Callable[[str], Hashable], ...] = (
    lambda text: tuple(text.split()),
    _pieces,
    lambda text: _pieces(text.casefold()),
)


def _matches(spellings: dict[int, list[str]], typed: str) -> list[int]:
    for reading in _READINGS:
        if wanted := reading(typed):
            for kept in (slice(1), slice(None)):
                found = [a for a, texts in spellings.items() if wanted in map(reading, texts[kept])]
                if found:
                    return found
    return []


def parse_move(state: pyspiel.State, typed: str) -> int:
    """The legal action that `typed` names."""
    if state.is_terminal():
        raise InputError(
            f"The game is over before {quoted(typed)}. Leave out the moves from there."
        )
    spellings = _spellings(state)
    found = _matches(spellings, typed)
    if len(found) == 1 or (found and home_of(state.get_game()).are_one_move(state, found)):
        return found[0]
    if found:
        choices = " or ".join(spellings[action][0] for action in found[:6])
        raise InputError(f"{quoted(typed)} could be {choices}. Type one of those.")
    likeness = {
        texts[0]: max(
            difflib.SequenceMatcher(None, typed[:80].casefold(), each.casefold()).ratio()
            for each in texts
        )
        for texts in spellings.values()
    }
    nearest = sorted(likeness, key=lambda label: -likeness[label])[:7]
    what = "chance outcome" if state.is_chance_node() else "move"
    raise InputError(f"{quoted(typed)} is not a legal {what} here. Nearest: {', '.join(nearest)}.")


def apply_moves(state: pyspiel.State, text: str) -> list[int]:
    """Play a list of moves, parted by spaces, commas or semicolons. Returns their actions."""
    words = _WORD.findall(text.strip().removeprefix("[").removesuffix("]"))
    words = [bare for word in words if (bare := _MOVE_NUMBER.sub("", word))]
    actions: list[int] = []
    start = 0
    while start < len(words):
        spellings = _spellings(state)
        most = max(
            (
                len(re.findall(r"\w+|(?<=\s)[^\w\s]+\s", each))
                for texts in spellings.values()
                for each in texts
            ),
            default=1,
        )
        lengths = range(min(most, _LONGEST_MOVE, len(words) - start), 1, -1)
        length = next(
            (n for n in lengths if _matches(spellings, " ".join(words[start : start + n]))), 1
        )
        try:
            actions.append(parse_move(state, " ".join(words[start : start + length])))
        except InputError as error:
            raise InputError(f"Move {len(actions) + 1}: {error}") from None
        state.apply_action(actions[-1])
        start += length
    return actions


def line_labels(state: pyspiel.State, actions: tuple[int, ...]) -> list[str]:
    state, labels = state.clone(), []
    for action in actions:
        labels.append(labels_of(state)[action])
        state.apply_action(action)
    return labels
