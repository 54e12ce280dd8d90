"""A saved game, which is a record as JSON. docs/formats.md describes the format."""

import dataclasses
import json
from collections.abc import Callable
from pathlib import Path
from typing import Any, get_args

import pyspiel

from spiel_bai.core.errors import InputError, quoted
from spiel_bai.core.options import checked, one_of, real, several, whole
from spiel_bai.core.shown import counted
from spiel_bai.core.textfiles import format_version, parse_json, read_text
from spiel_bai.records.game_record import (
    Ending,
    Forfeit,
    GameRecord,
    Player,
    Result,
    RunGame,
    Source,
)
from spiel_bai.records.migration import upgraded_actions, upgraded_players
from spiel_bai.records.positions import Position

FORMAT = "spiel_bai saved game"
_FORMAT_VERSION = 4
_MOST_POINTS = 10_000

Document = dict[str, Any]


def saved_document(record: GameRecord) -> Document:
    bots, result = [player.bot for player in record.players], record.result
    seat = bots.index(None) if (len(bots), bots.count(None)) == (2, 1) else None
    forfeit = result and result.forfeit and result.forfeit._asdict()
    return {
        "format": FORMAT,
        "format_version": _FORMAT_VERSION,
        "game": record.game,
        "fen": record.position.fen,
        "actions": record.position.actions,
        # These two repeat `players`, for programs that were written for the earlier versions.
        "seat": seat,
        "bot": None if seat is None else bots[1 - seat],
        "players": [player._asdict() for player in record.players],
        "result": result and dataclasses.asdict(result) | {"forfeit": forfeit},
        "opening": record.opening,
        "set_up": record.set_up,
        "handicap": record.handicap,
        "comments": {str(ply): text for ply, text in record.comments.items()},
        "run_game": record.run_game and record.run_game._asdict(),
        "source": record.source and record.source._asdict(),
    }


def saved_text(record: GameRecord) -> str:
    return json.dumps(saved_document(record)) + "\n"


def is_saved_game(path: Path) -> bool:
    """A file that cannot be read as text is not, and is left to another reader to refuse.

    JSON with a saved game's keys is one, so that a damaged `format` is named as the fault.
    """
    try:
        if holds_saved_game(text := read_text(path)):
            return True
        data = parse_json(text, path) if path.suffix.lower() == ".json" else None
    except InputError:
        return False
    return isinstance(data, dict) and data.keys() >= {"format_version", "game", "actions"}


def holds_saved_game(text: str) -> bool:
    return f'"{FORMAT}"' in text


def read_saved_game(path: Path) -> GameRecord:
    return record_from(parse_json(read_text(path), path), path)


def record_from(data: Any, path: Path, admit: Callable[[str], object] = str) -> GameRecord:
    """`admit` is shown the game string before anything is loaded, and may refuse it."""
    if not isinstance(data, dict) or data.get("format") != FORMAT:
        raise InputError(
            f'{path} is not a saved game: its format must be "{FORMAT}". Give a file that `save` '
            "wrote in `play`."
        )
    version = format_version(data.get("format_version"), _FORMAT_VERSION, path)
    fields = _Fields(data, path)
    game, fen = fields.of("game", str), fields.of("fen", str | None)
    actions = checked(f"The actions of {path}", fields.of("actions", list), several(whole()))
    admit(game)
    record = GameRecord(game, Position(tuple(upgraded_actions(version, game, list(actions))), fen))
    if version < 4:
        seat, loser = (fields.number(name, 1, None) for name in ("seat", "resigned"))
        return upgraded_players(record, seat, fields.of("bot", str | None), loser)
    return _with_details(record, fields)


def require_seats(game: pyspiel.Game, saved: GameRecord, path: Path) -> None:
    """A file is read before its game is loaded, so this is checked afterwards."""
    if len(saved.players) != game.num_players():
        raise InputError(
            f"{path} lists {counted(len(saved.players), 'player')}, but {quoted(saved.game)} has "
            f"{game.num_players()}. Fix its `players` or its `game`."
        )


class _Fields:
    """One object of the JSON, whose fields are checked as they are taken."""

    def __init__(self, data: Document, path: Path) -> None:
        self.data, self.path = data, path

    def bad(self, name: str) -> InputError:
        return InputError(f"{self.path} has a bad {name}, {quoted(self.data.get(name))}. Fix it.")

    def of(self, name: str, kind: Any) -> Any:
        if not isinstance(self.data.get(name), kind):
            raise self.bad(name)
        return self.data.get(name)

    def read(self, name: str, reader: Callable[[Any], Any]) -> Any:
        return checked(f"The {name} of {self.path}", self.data.get(name), reader)

    def number(self, name: str, most: int, default: int | None = 0) -> Any:
        return default if self.data.get(name) is None else self.read(name, whole(0, most))

    def part(self, name: str) -> "_Fields | None":
        data = self.of(name, dict | None)
        return None if data is None else _Fields(data, self.path)


def _with_details(record: GameRecord, fields: _Fields) -> GameRecord:
    plies, source, run = (
        len(record.position.actions),
        fields.part("source"),
        fields.part("run_game"),
    )
    players = _players(fields)
    return dataclasses.replace(
        record,
        players=players,
        result=_result(fields.part("result"), len(players)),
        opening=fields.number("opening", plies),
        set_up=fields.number("set_up", plies),
        handicap=fields.number("handicap", _MOST_POINTS),
        comments=_comments(fields),
        run_game=RunGame(run.of("run", str), run.read("id", whole())) if run else None,
        source=Source(source.of("format", str), source.of("text", str)) if source else None,
    )


def _players(fields: _Fields) -> tuple[Player, ...]:
    listed = fields.of("players", list)
    if {type(each) for each in listed} != {dict}:
        raise fields.bad("players")
    return tuple(
        Player(each.of("name", str | None) or "", each.of("bot", str | None))
        for each in (_Fields(data, fields.path) for data in listed)
    )


def _result(fields: _Fields | None, seats: int) -> Result | None:
    if fields is None:
        return None
    returns = fields.read("returns", several(real()))
    if len(returns) != seats:
        raise fields.bad("returns")
    fault, seat = fields.part("forfeit"), whole(0, seats - 1)
    return Result(
        fields.read("ending", one_of(*get_args(Ending))),
        list(returns),
        Forfeit(fault.read("seat", seat), fault.of("cause", str)) if fault else None,
        fields.of("reason", str | None) or "",
    )


def _comments(fields: _Fields) -> dict[int, str]:
    comments = fields.part("comments") or _Fields({}, fields.path)
    where = f"A comment's place in {fields.path}"
    return {checked(where, ply, whole()): comments.of(ply, str) for ply in comments.data}
