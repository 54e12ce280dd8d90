"""A saved game. docs/playing.md describes the format."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from spiel_bai.adapters.positions import Position
from spiel_bai.errors import InputError, quoted
from spiel_bai.textfiles import parse_json, read_text

_FORMAT = "spiel_bai saved game"
_FORMAT_VERSION = 1


@dataclass(frozen=True)
class SavedGame:
    game: str
    position: Position
    seat: int | None = None
    bot: str | None = None

    def text(self) -> str:
        document = {
            "format": _FORMAT,
            "format_version": _FORMAT_VERSION,
            "game": self.game,
            "fen": self.position.fen,
            "actions": self.position.actions,
            "seat": self.seat,
            "bot": self.bot,
        }
        return json.dumps(document) + "\n"


def is_saved_game(path: Path) -> bool:
    return _FORMAT in read_text(path)


def read_saved_game(path: Path) -> SavedGame:
    data = parse_json(read_text(path, most_bytes=2**22), path)
    if not isinstance(data, dict) or data.get("format") != _FORMAT:
        raise InputError(f"{path} is not a saved game. Give a file that `save` wrote in `play`.")
    if data.get("format_version") != _FORMAT_VERSION:
        version = quoted(data.get("format_version"))
        raise InputError(f"{path} has format version {version}. Upgrade spiel_bai to read it.")
    kinds: dict[str, Any] = {
        "game": str,
        "actions": list,
        "fen": str | None,
        "bot": str | None,
        "seat": int | None,
    }
    for name, kind in kinds.items():
        if not isinstance(data.get(name), kind) or (
            name == "seat" and data.get(name) not in (0, 1, None)
        ):
            raise InputError(f"{path} has a bad {name}, {quoted(data.get(name))}. Mend it.")
    position = Position(tuple(data["actions"]), data.get("fen"))
    return SavedGame(data["game"], position, data.get("seat"), data.get("bot"))
