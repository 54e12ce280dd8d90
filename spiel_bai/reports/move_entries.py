"""A game's turns as JSON, for the move list in static/moves.js."""

from typing import Any

import pyspiel

from spiel_bai.records.game_record import GameRecord
from spiel_bai.records.turns import each_turn


def move_entries(game: pyspiel.Game, record: GameRecord, since: int = 0) -> list[dict[str, Any]]:
    """The turns from a ply on. An entry's `end` counts the actions up to its last."""
    start, actions = record.line(game, since)
    entries, plies = [], len(record.position.actions) - len(actions)
    for turn in each_turn(start, actions):
        own = range(plies + 1, (plies := plies + len(turn.actions)) + 1)
        player = turn.state.current_player() if turn.state.is_player_node() else None
        entry = {"name": turn.name(), "player": player, "end": plies}
        if comments := dict.fromkeys(filter(None, map(record.comments.get, own))):
            entry["comment"] = "; ".join(comments)
        entries.append(entry)
    return entries
