"""Games in SGF."""

import pyspiel
from sgfmill import sgf_grammar
from sgfmill.sgf_grammar import Coarse_game_tree as Tree

from spiel_bai import __version__
from spiel_bai.games.spec.sgf import BLACK, COLOURS, WHITE, Properties, SGFDialect
from spiel_bai.records.formats.format import Reading, single_line
from spiel_bai.records.formats.sgf_nodes import dialect_of, edit_in, main_line
from spiel_bai.records.formats.sgf_trees import main_nodes, parsed_tree
from spiel_bai.records.game_record import GameRecord
from spiel_bai.records.writing.moves import last_word, moves_from, names_of

Node = dict[str, list[bytes]]
_REASONS = {"resigned": "R", "forfeit": "F"}


def new_sgf(game: pyspiel.Game, record: GameRecord) -> str | None:
    if (dialect := dialect_of(game)) is None:
        return None
    root = _escaped(_root(game, record, dialect))
    return _text(_tree([root, *_nodes(0, game, record, dialect, COLOURS)]))


def branched_sgf(game: pyspiel.Game, record: GameRecord, text: str, reading: Reading) -> str:
    dialect, line = main_line(main_nodes(text))
    tree, (kept, ply) = parsed_tree(text), reading.fork(record.position)
    for node in sgf_grammar.main_sequence_iter(tree):
        node.pop("RE", None)
    if record.result is not None:
        tree.sequence[0] |= _escaped({"RE": [_result(game, record, dialect)]})
    nodes, fork = _nodes(ply, game, record, dialect, dialect.colours(line)), _cut(tree, kept)
    if not fork.children:
        fork.sequence += nodes
    else:  # An empty node ends a main line that was only taken back.
        fork.children.insert(0, _tree(nodes or [{}]))
    return _text(tree)


def _cut(tree: Tree, kept: int) -> Tree:
    """The tree that ends with so many moves of the main line. Any later ones are its children.

    Stones that are set up after a move are never played, so they go to the children too.
    """
    parent, has_moved = None, False
    while True:
        for index, node in enumerate(tree.sequence):
            moves = [(name, value) for name in node if name in ("B", "W") for value in node[name]]
            if len(moves) <= kept and not (has_moved and edit_in(node)):
                kept, has_moved = kept - len(moves), has_moved or bool(moves)
                continue
            if kept or (parent is None and index == 0):  # The node itself must stay.
                others = {name: values for name, values in node.items() if name not in ("B", "W")}
                tree.sequence[index : index + 1] = [others, *({n: [v]} for n, v in moves)]
                index += kept + 1
            if index == 0:
                return parent
            later = _tree(tree.sequence[index:])
            tree.sequence, tree.children, later.children = (
                tree.sequence[:index],
                [later],
                tree.children,
            )
            return tree
        if not tree.children:
            return tree
        parent, tree = tree, tree.children[0]


def _tree(nodes: list[Node]) -> Tree:
    tree = Tree()
    tree.sequence = nodes
    return tree


def _text(tree: Tree) -> str:
    return str(sgf_grammar.serialise_game_tree(tree).decode())


def _nodes(
    ply: int, game: pyspiel.Game, record: GameRecord, dialect: SGFDialect, colours: str
) -> list[Node]:
    size = dialect.size_of(game)
    return [
        _escaped({colours[state.current_player()]: [dialect.value(action, size)]} | _comment(text))
        for state, action, text in moves_from(ply, game, record)
    ]


def _root(game: pyspiel.Game, record: GameRecord, dialect: SGFDialect) -> Properties:
    (columns, rows), names, run_game = dialect.size_of(game), names_of(record), record.run_game
    root = {
        "FF": "4",
        "GM": str(dialect.number),
        "CA": "UTF-8",
        "AP": f"spiel_bai:{__version__}",
        "SZ": str(rows) if columns == rows else f"{columns}:{rows}",
        "EV": single_line(run_game.run) if run_game else "?",
        "RO": run_game.round if run_game else "?",
        "GN": f"Game {run_game.id}" if run_game else "?",
        "PB": names[BLACK],
        "PW": names[WHITE],
        "RE": _result(game, record, dialect),
    }
    comment = _comment(last_word(record.result, ("Black", "White")))
    rules = dialect.rules(record.position.start().state(game))
    return {name: [value] for name, value in root.items()} | rules | comment


def _result(game: pyspiel.Game, record: GameRecord, dialect: SGFDialect) -> str:
    if (result := record.result) is None:
        return "?"
    if result.winner is None:
        return "0"
    end = record.position.state(game)
    by = _REASONS.get(result.ending) or (dialect.margin(end) if end.is_terminal() else "")
    return f"{COLOURS[result.winner]}+{by}"


def _comment(text: str) -> Properties:
    return {"C": [text]} if text else {}


def _escaped(node: Properties) -> Node:
    return {
        name: [sgf_grammar.escape_text(value.encode()) for value in values]
        for name, values in node.items()
    }
