"""The page's words for why a search ended, and the command that repeats a search."""

import shlex

import pyspiel

from spiel_bai.apps.web.menu import Menu
from spiel_bai.core.decision import Decision
from spiel_bai.records.game_record import GameRecord
from spiel_bai.records.turns import typed_moves

WHY_IT_ENDED = {
    "confident": "its rule was met",
    "solved": "it solved the position",
    "forced": "there is one move",
    "samples": "it ran out of samples",
    "cost": "it reached its cap on cost",
    "time": "it ran out of time",
    "stopped": "it was stopped",
    "expanding": "expanding took its share of the time",
}
"""By `Decision.stop`, and for two causes that a Decision calls time."""


def cause_of(decision: Decision, depth: int, *, was_stopped: bool) -> str:
    """A key of WHY_IT_ENDED. `depth` is that of a fixed graph, or 0 if none was asked for."""
    if decision.stop == "time" and was_stopped:
        return "stopped"
    return "expanding" if not decision.certified and decision.depth < depth else decision.stop


def too_shallow(best: str, reached: int, asked: int) -> str:
    return (
        f"Not certified: {best} looked best at depth {reached}; {WHY_IT_ENDED['expanding']} "
        f"before it reached depth {asked}. Raise Seconds, or lower Depth."
    )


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
