"""Who takes each seat in `play`: from its flags, and from the saved game that it resumes."""

from collections.abc import Sequence
from typing import NamedTuple

from spiel_bai.apps.cli.common import DEFAULT_BOT
from spiel_bai.bots.registry import names_outside_code
from spiel_bai.core.errors import InputError
from spiel_bai.core.shown import counted

Seating = dict[int, str | None]
"""By seat, a bot's spec or None for a person. The bots draw their seeds in this order."""
_PERSON = ("human", "person")


class SeatFlags(NamedTuple):
    players: Sequence[str]
    seat: int | None
    bot: str | None
    watch: str | None


def seating(flags: SeatFlags, saved: Sequence[str | None], usual: Sequence[int]) -> Seating:
    """`saved` has a saved game's bot for each seat. `usual` are yours, if no flag names any."""
    if flags.players:
        return _listed(flags, saved)
    if flags.seat is not None and flags.seat >= len(saved):
        raise InputError(
            f"This game has {counted(len(saved), 'player')}, so there is no seat {flags.seat}. "
            "Seats count from 0."
        )
    yours = usual if flags.seat is None else [flags.seat]
    watched = flags.watch
    if len(saved) == 1 and flags.bot:
        if watched or flags.seat is not None:
            raise InputError("This game has one seat. Give only one of --seat, --bot and --watch.")
        watched = flags.bot
    elif flags.seat is None:
        watched = watched or _vetted(saved[yours[0]], "--watch")
    displaced = saved[yours[0]]
    others = (seat for seat in range(len(saved)) if seat not in yours)
    bots: Seating = {seat: _bot(flags, saved[seat] or displaced) for seat in others}
    return bots | dict.fromkeys(yours, watched)


def _listed(flags: SeatFlags, saved: Sequence[str | None]) -> Seating:
    if flags.seat is not None or flags.watch:
        raise InputError("--player says who has each seat. Leave out --seat and --watch.")
    if len(flags.players) > len(saved):
        raise InputError(
            f"This game has {counted(len(saved), 'player')}, and --player is given "
            f"{len(flags.players)} times. Give fewer, or choose a game with more seats, such as "
            f'"pig(players={len(flags.players)})".'
        )
    named = [None if each.strip().lower() in _PERSON else each for each in flags.players]
    return dict(enumerate([*named, *(_bot(flags, spec) for spec in saved[len(named) :])]))


def _bot(flags: SeatFlags, saved_spec: str | None) -> str:
    return flags.bot or _vetted(saved_spec, "--bot") or DEFAULT_BOT


def _vetted(saved_spec: str | None, flag: str) -> str | None:
    if saved_spec is not None and names_outside_code(saved_spec):
        raise InputError(
            f"This game was saved against an outside program. Name it again with {flag}, "
            "or each seat's player with --player."
        )
    return saved_spec
