"""A line of games.jsonl: a game's record, its players, and their figures for each move.

docs/formats.md describes the format.
"""

import math
from collections.abc import Sequence
from typing import Any, Literal, NotRequired, TypedDict, TypeGuard, get_args

from spiel_bai.core.decision import Certificate
from spiel_bai.records.game_record import Ending, Forfeit, GameRecord, Result
from spiel_bai.records.positions import Position
from spiel_bai.tournament.seating import Scoring

StoredCertificate = Certificate | Literal["unrecorded"]
"""Lines from before format version 6 say that a move was certified, but not in which way."""
_CERTIFICATES = (None, *get_args(Certificate))


class StoredForfeit(TypedDict):
    seat: int
    cause: str


class Raised(TypedDict):
    """The exception that cost a bot the game."""

    kind: str
    location: str | None
    traceback: str


class MoveFigures(TypedDict):
    """Parallel lists, with one item for each move that a bot chose."""

    seat: list[int]
    seconds: list[float]
    samples: list[int | None]
    cost: list[float | None]
    certified: list[bool]
    nodes: list[int | None]
    value: NotRequired[list[float | None]]
    """Of the chosen move, for the mover. Lines from before format version 5 lack it."""
    certificate: NotRequired[list[Certificate | None]]
    """Lines from before format version 6 lack it."""


class StoredGame(TypedDict):
    id: int
    game: str
    players: list[str]
    entries: list[int]
    fen: str | None
    opening: int
    actions: list[int]
    returns: list[float]
    ending: Ending
    forfeit: StoredForfeit | None
    raised: Raised | None
    moves: MoveFigures
    budget: NotRequired[int]
    """Only in a run with budgets."""
    pairing: NotRequired[list[int]]
    """The entry in the lone seat, and the other. Like the next three, it is left out in two-player
    zero-sum games that hide nothing, which were the only ones before format version 8."""
    lone_seat: NotRequired[int]
    scoring: NotRequired[Scoring]
    hidden: NotRequired[bool]
    game_seed: NotRequired[int | None]
    """Only in a game that rolls its own dice: the seed that it was loaded with, if it takes one."""


def lone_seat(stored: StoredGame) -> int:
    return stored.get("lone_seat", 0)


def pairing_of(stored: StoredGame) -> list[int]:
    return stored.get("pairing", stored["entries"])


def is_duel(stored: StoredGame) -> bool:
    """Whether the game is two-player and zero-sum."""
    return len(stored["returns"]) == 2 and stored.get("scoring", "game") == "game"


def no_figures() -> MoveFigures:
    return MoveFigures(
        seat=[], seconds=[], samples=[], cost=[], certified=[], nodes=[], value=[], certificate=[]
    )


def move_values(figures: MoveFigures) -> list[float | None]:
    return figures["value"] if "value" in figures else [None] * len(figures["seat"])


def move_certificates(figures: MoveFigures) -> Sequence[StoredCertificate | None]:
    if "certificate" in figures:
        return figures["certificate"]
    return ["unrecorded" if certified else None for certified in figures["certified"]]


def stored_game(
    record: GameRecord,
    *,
    game_id: int,
    players: Sequence[str],
    entries: Sequence[int],
    figures: MoveFigures,
    raised: Raised | None,
) -> StoredGame:
    assert record.result is not None
    forfeit = record.result.forfeit
    return {
        "id": game_id,
        "game": record.game,
        "players": list(players),
        "entries": list(entries),
        "fen": record.position.fen,
        "opening": record.opening,
        "actions": list(record.position.actions),
        "returns": list(record.result.returns),
        "ending": record.result.ending,
        "forfeit": None if forfeit is None else {"seat": forfeit.seat, "cause": forfeit.cause},
        "raised": raised,
        "moves": figures,
    }


def record_of(stored: StoredGame) -> GameRecord:
    given = stored["forfeit"]
    forfeit = None if given is None else Forfeit(given["seat"], given["cause"])
    position = Position(tuple(stored["actions"]), stored["fen"])
    result = Result(stored["ending"], stored["returns"], forfeit)
    return GameRecord(stored["game"], position, stored["opening"], result)


def _is_raised(data: Any) -> bool:
    return all(
        isinstance(x, str) for x in (data["kind"], data["location"] or "", data["traceback"])
    )


def _is_seated(data: Any) -> bool:
    seats, lone, pairing = range(len(data["returns"])), lone_seat(data), pairing_of(data)
    seed = data.get("game_seed")
    return (
        type(lone) is int
        and lone in seats
        and len(data["players"]) == len(seats)
        and data["entries"] == [pairing[seat != lone] for seat in seats]
        and all(type(entry) is int for entry in data["entries"])
        and data.get("scoring", "game") in (get_args(Scoring) if seats[1:] else ("pair",))
        and (len(seats) == 2 or "scoring" in data)
        and (seed is None or (type(seed) is int and 0 <= seed < 2**31))
    )


def is_stored_game(data: Any, entries: int) -> TypeGuard[StoredGame]:
    """Whether data from a file is a game that can be counted, among this many entries."""
    try:
        (first, second), seats = pairing_of(data), range(len(data["returns"]))
        forfeit, moves, raised = data["forfeit"], data["moves"], data["raised"]
        numbers = (
            *data["returns"],
            *moves["seconds"],
            *filter(None, moves["samples"] + moves["cost"] + moves["nodes"]),
        )
        return (
            data.keys() >= StoredGame.__required_keys__
            and (raised is None or _is_raised(raised))
            and {type(data["id"]), type(first), type(second), type(data["opening"])} == {int}
            and 0 <= min(first, second) < max(first, second) < entries
            and _is_seated(data)
            and math.isfinite(sum(numbers) + sum(data["actions"]) + sum(moves["certified"]))
            and (
                forfeit is None or (forfeit["seat"] in seats and isinstance(forfeit["cause"], str))
            )
            and isinstance(data["game"], str)
            and type(data.get("budget", 0)) is int
            and isinstance(data["fen"], str | None)
            and set(moves["seat"]) <= set(seats)
            and len({len(moves[name]) for name in MoveFigures.__required_keys__}) == 1
            and len(move_values(moves)) == len(moves["seat"])
            and all(value is None or 0 <= value <= 1 for value in move_values(moves))
            and all(each in _CERTIFICATES for each in moves.get("certificate", ()))
            and list(map(bool, move_certificates(moves))) == moves["certified"]
        )
    except (AttributeError, LookupError, TypeError, ValueError, OverflowError):
        return False
