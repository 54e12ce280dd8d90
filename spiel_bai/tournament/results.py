"""A tournament's results, as the Python function returns them and `--json` prints them."""

from dataclasses import dataclass
from typing import Literal

_INTERVAL_NOTE = (
    "Intervals are 95%. Those of scores hold however often you look. Those of Elo are approximate, "
    "and hold only at a number of games that was fixed beforehand."
)


@dataclass(frozen=True, kw_only=True)
class Standing:
    """One entry's results. Intervals are 95%, and count each opening once."""

    bot: str
    """Its spec, as typed."""
    name: str
    games: int
    wins: int
    draws: int
    losses: int
    forfeits: int
    """The losses that were its own faults."""
    cut_short: int
    """The draws that hit the move limit."""
    pairs: tuple[int, ...]
    """How many pairs gave it 0, 1/2, 1, 1 1/2 and 2 points."""
    score: float
    score_low: float
    score_high: float
    """This interval holds however often you look."""
    elo: float | None
    elo_low: float | None
    elo_high: float | None
    """From all games, with the anchor at 0. None where there is no game yet, or no bound. This
    interval is approximate, and holds only at a number of games that was fixed beforehand."""
    samples_per_move: float | None
    cost_per_move: float | None
    nodes_per_move: float | None
    """States added to its graph. Each of these three is None for a bot that does not say."""
    seconds_per_move: float
    certified_share: float


@dataclass(frozen=True, kw_only=True)
class Match:
    """One entry against one other, in one game or (with `game` None) in all."""

    name: str
    opponent: str
    game: str | None
    games: int
    pairs: tuple[int, ...]
    score: float
    score_low: float
    score_high: float


@dataclass(frozen=True, kw_only=True)
class Fault:
    """The forfeits of one bot for one reason: one kind of exception from one line, or one cause."""

    name: str
    cause: str
    games: tuple[int, ...]
    """The ids of the games. The other fields are of the first."""
    location: str | None = None
    """The file and line that raised."""
    traceback: str | None = None


@dataclass(frozen=True, kw_only=True)
class SequentialTest:
    """Of the first entry's normalised Elo against the second."""

    elo0: float
    elo1: float
    llr: float
    bound: float
    verdict: Literal["H0", "H1"] | None


@dataclass(frozen=True, kw_only=True)
class Results:
    folder: str
    game_names: tuple[str, ...]
    games_played: int
    games_planned: int
    anchor: str
    standings: tuple[Standing, ...]
    """In the order that the bots were given."""
    matches: tuple[Match, ...]
    faults: tuple[Fault, ...]
    sprt: SequentialTest | None
    warnings: tuple[str, ...]
    interval_note: str = _INTERVAL_NOTE
    """Which intervals survive peeking."""
