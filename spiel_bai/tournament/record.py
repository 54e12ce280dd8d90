"""One game as it is stored. docs/tournaments.md describes the format."""

import math
from typing import Any, Literal, TypedDict, TypeGuard

Ending = Literal["finished", "cut_short", "forfeit"]


class Forfeit(TypedDict):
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


class Record(TypedDict):
    id: int
    game: str
    players: list[str]
    entries: list[int]
    fen: str | None
    opening: int
    actions: list[int]
    returns: list[float]
    ending: Ending
    forfeit: Forfeit | None
    raised: Raised | None
    moves: MoveFigures


def no_figures() -> MoveFigures:
    return {"seat": [], "seconds": [], "samples": [], "cost": [], "certified": [], "nodes": []}


def first_seat_score(record: Record) -> float:
    """1 for a win, 1/2 for a draw, 0 for a loss."""
    if record["forfeit"] is not None:
        return float(record["forfeit"]["seat"])
    first, second = record["returns"]
    return 0.5 if first == second else float(first > second)


def _is_raised(data: Any) -> bool:
    return all(
        isinstance(x, str) for x in (data["kind"], data["location"] or "", data["traceback"])
    )


def is_record(data: Any, entries: int) -> TypeGuard[Record]:
    """Whether data from a file is a game that can be counted, among this many entries.

    A line of format version 1 passes too. It lacks `raised`.
    """
    try:
        first, second = data["entries"]
        forfeit, moves, raised = data["forfeit"], data["moves"], data.get("raised")
        numbers = (
            *data["returns"],
            *moves["seconds"],
            *filter(None, moves["samples"] + moves["cost"] + moves["nodes"]),
        )
        return (
            data.keys() >= Record.__required_keys__ - {"raised"}
            and (raised is None or _is_raised(raised))
            and {type(data["id"]), type(first), type(second), type(data["opening"])} == {int}
            and 0 <= min(first, second) < max(first, second) < entries
            and len(data["returns"]) == len(data["players"]) == 2
            and math.isfinite(sum(numbers) + sum(data["actions"]) + sum(moves["certified"]))
            and (
                forfeit is None or (forfeit["seat"] in (0, 1) and isinstance(forfeit["cause"], str))
            )
            and isinstance(data["game"], str)
            and isinstance(data["fen"], str | None)
            and set(moves["seat"]) <= {0, 1}
            and len({len(moves[name]) for name in MoveFigures.__required_keys__}) == 1
        )
    except (LookupError, TypeError, ValueError, OverflowError):
        return False
