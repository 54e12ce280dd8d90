"""An .efg file as an OpenSpiel game.

OpenSpiel's own reader knows only part of the format, and takes moves with equal labels for one.
So it is given the tree again, in the plainest form: distinct labels, and payoffs only at the ends.
"""

import collections
from collections.abc import Iterator, Sequence
from pathlib import Path

import pyspiel

from spiel_bai.adapters.efg_files import (
    CHANCE_PLAYER,
    NO_PLAYER,
    Moves,
    Node,
    Number,
    Outcome,
    Tree,
    read_efg,
)
from spiel_bai.adapters.faults import vouch_for
from spiel_bai.adapters.support import hides_information, what_is_hidden

_ROUNDING = 1e-4
"""The share of the payoffs' range by which their sums may differ."""


def efg_game(path: Path) -> pyspiel.Game:
    game = game_of(tree := read_efg(path))
    for node, first in zip(tree.nodes, _firsts(tree), strict=True):
        if first is not node:
            sign = f"player {node.player} cannot tell line {first.line} from line {node.line}"
            what_is_hidden.remember(game, f" (in {path}, {sign})")
            break
    return game


def _firsts(tree: Tree) -> Iterator[Node]:
    """For each node, the first of its information set. Only a player's choice can hide anything."""
    firsts: dict[tuple[int, int], Node] = {}
    for node in tree.nodes:
        is_choice = node.player > CHANCE_PLAYER and len(node.moves.labels) > 1
        is_in_a_set = is_choice and bool(node.line or node.information_set)
        yield firsts.setdefault((node.player, node.information_set), node) if is_in_a_set else node


def _constant_sum(tree: Tree) -> Number | None:
    """What two players' payoffs add up to, if that is the same everywhere but for rounding."""
    ends = [node.outcome.payoffs for node in tree.nodes if node.player == NO_PLAYER]
    slack = _ROUNDING * float(max(max(own) - min(own) for own in zip(*ends, strict=True)))
    sums = [float(sum(payoffs)) for payoffs in ends]
    if len(tree.players) != 2 or max(sums) - min(sums) > slack:
        return None
    return sum(ends[0]) if abs(sums[0]) > slack else 0


def game_of(tree: Tree) -> pyspiel.Game:
    total = _constant_sum(tree)
    lines = [f'EFG 2 R "" {{ {" ".join(map(_text, tree.players))} }} ""']
    counts: collections.Counter[int] = collections.Counter()
    numbers: dict[int, int] = {}
    for node, first in zip(tree.nodes, _firsts(tree), strict=True):
        if first is node:
            counts[node.player] += 1
            numbers[id(node)] = counts[node.player]
        number, moves = numbers[id(first)], first.moves
        labels = map(_text, _distinct(moves.labels))
        if node.player == NO_PLAYER:
            given = node.outcome.payoffs
            # So that no rounding spoils the sum.
            payoffs = " ".join(
                map(_number, given if total is None else (given[0], total - given[0]))
            )
            lines.append(
                f"t {_text(node.name)} {number} {_text(node.outcome.name)} {{ {payoffs} }}"
            )
        elif node.player == CHANCE_PLAYER:
            listed = " ".join(map("{} {}".format, labels, map(_number, moves.chances)))
            lines.append(f"c {_text(node.name)} {number} {_text(moves.name)} {{ {listed} }} 0")
        else:
            turn, listed = f"{node.player} {number} {_text(moves.name)}", " ".join(labels)
            lines.append(f"p {_text(node.name)} {turn} {{ {listed} }} 0")
    game = pyspiel.load_efg_game("\n".join(lines) + "\n")
    vouch_for(game)
    return game


def tree_of(game: pyspiel.Game) -> Tree:
    """The tree of a game that OpenSpiel has read, from which `game_of` gives the same actions."""
    nodes, waiting, hides = [], [game.new_initial_state()], hides_information(game.get_type())
    while waiting:
        state = waiting.pop()
        if state.is_terminal():
            nodes.append(Node(NO_PLAYER, Moves(), Outcome("", tuple(state.returns()))))
            continue
        below = {action: state.child(action) for action in state.legal_actions()}
        # Actions are numbered as the file first names them. A state's text has its place there.
        actions = sorted(below, key=lambda action: int(str(below[action]).partition(":")[0]))
        labels = tuple(map(state.action_to_string, actions))
        if state.is_chance_node():
            chances = tuple(map(dict(state.chance_outcomes()).__getitem__, actions))
            nodes.append(Node(CHANCE_PLAYER, Moves("", labels, chances)))
        else:
            number = int(state.information_state_string().split("-")[2]) if hides else 0
            nodes.append(
                Node(state.current_player() + 1, Moves("", labels), information_set=number)
            )
        waiting += (below[action] for action in reversed(actions))
    names = ("first", "second", *map(str, range(3, game.num_players() + 1)))
    return Tree(names[: game.num_players()], nodes)


def _text(label: str) -> str:
    return '"' + label.replace('"', "\N{RIGHT DOUBLE QUOTATION MARK}") + '"'


def _number(value: Number) -> str:
    return repr(float(value))


def _distinct(labels: Sequence[str]) -> list[str]:
    """Labels that repeat get their place in the list, from 0."""
    uses = collections.Counter(map(_text, labels))
    taken, distinct = set(uses), []
    for place, label in enumerate(labels):
        if uses[_text(label)] > 1:
            label = f"{label}@{place}" if label else str(place)
            while _text(label) in taken:
                label += f"@{place}"
            taken.add(_text(label))
        distinct.append(label)
    return distinct
