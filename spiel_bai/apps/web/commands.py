"""The command that repeats one of the page's searches."""

import shlex

import pyspiel

from spiel_bai.apps.web.menu import Menu
from spiel_bai.core.shown import counted
from spiel_bai.records.game_record import GameRecord
from spiel_bai.records.turns import typed_moves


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
    position = record.position
    flags = [
        ("--fen", position.fen),
        ("--moves", typed_moves(position.start().state(rules), position.actions)),
        ("--bot", spec),
        ("--seed", None if seed is None else str(seed)),
        *(("--import", module) for module in menu.imports),
    ]
    given = (word for flag, value in flags if value for word in (flag, value))
    return shlex.join(["spiel-bai", "analyze", record.game, *given])
