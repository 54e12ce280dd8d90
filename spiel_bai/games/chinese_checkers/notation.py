"""Chinese checkers' notation: the holes that a marble visits, as in c5-e5-e7.

OpenSpiel takes a chain one hop at a time, and then an action to stop if another hop is open.
A chain that is typed whole stops at its last hole, unless it ends in a dash.
"""

import collections
import itertools
import re

import pyspiel

from spiel_bai.games.chinese_checkers.star import PASS, ends, hopper, is_hop, owners
from spiel_bai.games.spec.notation import Notation

_HOLE = r"[a-q]\d{1,2}"
_PATH = re.compile(rf"({_HOLE}(?:(?: *- *)?{_HOLE})+|{_HOLE}(?: +{_HOLE})+)(-|[- ]+stop)?")


def _name(state: pyspiel.State, action: int) -> str:
    if action == PASS:
        return "stop" if hopper(state) else "pass"
    return "-".join(ends(state, action))


def _spellings(state: pyspiel.State, action: int) -> list[str]:
    """In a chain, the next hole is enough."""
    return [ends(state, action)[1]] if action != PASS and hopper(state) else []


def _moves_from(state: pyspiel.State, hole: str) -> dict[str, int]:
    """The moves from one hole, by the holes that they reach."""
    moves = {ends(state, action): action for action in state.legal_actions() if action != PASS}
    return {end: action for (start, end), action in moves.items() if start == hole}


def _shortest_path(state: pyspiel.State, start: str, end: str) -> list[str] | None:
    queue, seen = collections.deque([(state, [start])]), {start}
    while queue:
        before, path = queue.popleft()
        for hole, action in _moves_from(before, path[-1]).items():
            if hole == end:
                return [*path, hole]
            if hole not in seen and is_hop(before, action):
                seen.add(hole)
                if hopper(after := before.child(action)):
                    queue.append((after, [*path, hole]))
    return None


def _could_go_on(state: pyspiel.State, path: list[str]) -> bool:
    for start, end in itertools.pairwise(path):
        if (action := _moves_from(state, start).get(end)) is None:
            return False
        state = state.child(action)
    return hopper(state) is not None


def _split_turn(state: pyspiel.State, text: str) -> list[str] | None:
    written = _PATH.fullmatch(text.strip().lower())
    if written is None:
        return None
    path = re.findall(_HOLE, written[1])
    following = (state.current_player() + 1) % state.num_players()
    if hopper(state) and owners(state).get(path[0]) == following:
        # A record goes on to the reply, with no word that the last marble stopped.
        reply = _split_turn(state.child(PASS), text) or []
        return ["stop", *reply]
    if len(path) == 2:
        path = _shortest_path(state, *path) or path
    hops = [f"{start}-{end}" for start, end in itertools.pairwise(path)]
    return [*hops, "stop"] if written[2] != "-" and _could_go_on(state, path) else hops


def _join_turn(state: pyspiel.State, names: list[str]) -> str:
    hops = [name.split("-") for name in names if name != "stop"]
    if len(hops) == 1:
        return " ".join(names)
    path = [hops[0][0], *(end for _, end in hops)]
    is_open = names[-1] != "stop" and _could_go_on(state, path)
    return "-".join(path) + ("-" if is_open else "")


NOTATION = Notation(name=_name, spellings=_spellings, split_turn=_split_turn, join_turn=_join_turn)
