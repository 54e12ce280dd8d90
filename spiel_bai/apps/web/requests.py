"""Reads what the browser sends. Nothing in it is trusted."""

import dataclasses
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from starlette.exceptions import HTTPException
from starlette.requests import Request

from spiel_bai.adapters.rollouts import LONGEST_LIMIT
from spiel_bai.apps.web.bot_choices import spec_to_save
from spiel_bai.apps.web.menu import Menu
from spiel_bai.core.errors import InputError
from spiel_bai.core.options import checked, whole
from spiel_bai.core.textfiles import decode_text, parse_json
from spiel_bai.records.game_record import GameRecord
from spiel_bai.records.positions import Position
from spiel_bai.records.saved import FORMAT, record_from

MOST_BYTES = 2 * 2**20
_MOST_SAVED_BYTES = 16 * MOST_BYTES
"""A saved game holds the file that it came from, and its comments again, in JSON's escapes."""
_SAVED_HEAD = 200
MOST_ACTIONS = 2 * LONGEST_LIMIT
"""An opening, and a game that is cut short after it."""
_LONGEST_FEN = 10_000
_SOURCE = "The request"

Body = Mapping[str, Any]


async def bytes_of(request: Request) -> bytes:
    data = bytearray()
    async for chunk in request.stream():
        data += chunk
        most = _MOST_SAVED_BYTES if FORMAT.encode() in data[:_SAVED_HEAD] else MOST_BYTES
        if len(data) > most:
            raise HTTPException(413, f"That is larger than {most // 2**20} MB. Use a smaller file.")
    return bytes(data)


async def body_of(request: Request) -> Body:
    body = parse_json(decode_text(await bytes_of(request), _SOURCE), _SOURCE)
    if not isinstance(body, dict):
        raise InputError("The request must be a JSON object.")
    return body


def record_of(body: Body, menu: Menu) -> GameRecord:
    """Whether the actions are legal is for the rules to say."""
    actions, fen = body.get("actions", []), body.get("fen")
    if not isinstance(actions, list) or len(actions) > MOST_ACTIONS:
        raise InputError(f"The actions must be a list of at most {MOST_ACTIONS:,}.")
    if not all(type(action) is int and 0 <= action < 2**63 for action in actions):
        raise InputError("Each action must be a whole number, and not negative.")
    if not (fen is None or (isinstance(fen, str) and len(fen) <= _LONGEST_FEN)):
        raise InputError(f"The start must be a text of at most {_LONGEST_FEN:,} characters.")
    opening, set_up, handicap = (
        checked(f"The {name}", body.get(name, 0), whole(0, LONGEST_LIMIT))
        for name in ("opening", "set_up", "handicap")
    )
    game, position = menu.game_string(body.get("game")), Position(tuple(actions), fen)
    return GameRecord(game, position, opening, set_up=set_up, handicap=handicap)


def record_to_save(body: Body, menu: Menu) -> GameRecord:
    """The record that the tab opened, with the moves and the players that it has now."""
    record, players = record_of(body, menu), body.get("players")
    if not (isinstance(players, list) and players):
        raise InputError("A game must have a list of players, one for each seat.")
    opened = record_from(body.get("opened"), Path(_SOURCE), menu.game_string)
    played = dataclasses.replace(opened, game=record.game).continued(record.position.actions)
    return played.seated([spec_to_save(player, menu) for player in players])
