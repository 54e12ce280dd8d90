"""The command that repeats one of the page's searches."""

import shlex

import pyspiel

from spiel_bai.apps.web.menu import Menu
from spiel_bai.core.shown import counted
from spiel_bai.records.game_record import GameRecord
from spiel_bai.records.turns import typed_moves

_MOST_NAMED = 400
"""A longer game is given as action ids, since naming all its moves would slow each search."""


def command_note(record: GameRecord) -> str:
    """Explains what the command has, and the board and the move list do not."""
    notes = {
        f"It sets up the stones by playing {counted(record.set_up, 'move')} first.": record.set_up,
        f"Its komi includes {record.handicap} points for the handicap.": record.handicap,
    }
    return " ".join(note for note, applies in notes.items() if applies)


def analyze_command(
    menu: Menu, rules: pyspiel.Game, record: GameRecord, spec: str, seed: int | None
) -> str:
    position, actions = record.position, record.position.actions
    is_long = len(actions) > _MOST_NAMED
    flags = [
        ("--fen", position.fen),
        (
            "--moves",
            str([*actions]) if is_long else typed_moves(position.start().state(rules), actions),
        ),
        ("--bot", spec),
        ("--seed", None if seed is None else str(seed)),
        *(("--import", module) for module in menu.imports),
    ]
    given = (word for flag, value in flags if value for word in (flag, value))
    return shlex.join(["spiel-bai", "analyze", record.game, *given])
