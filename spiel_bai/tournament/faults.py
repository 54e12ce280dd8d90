"""Groups forfeits that have the same reason."""

import collections
import re
from collections.abc import Sequence

from spiel_bai.tournament.results import Fault
from spiel_bai.tournament.stored_game import StoredGame

_PARTICULARS = r"0x\w+|(?<=illegal move ).*"
"""Addresses and moves, which are ignored when the causes of forfeits are compared."""


class Faults:
    def __init__(self) -> None:
        self._ids: dict[tuple[int, str], list[int]] = collections.defaultdict(list)
        self._first: dict[tuple[int, str], tuple[int, str, str | None, str | None]] = {}

    def add(self, stored: StoredGame) -> None:
        if (forfeit := stored["forfeit"]) is None:
            return
        raised, cause = stored["raised"], forfeit["cause"]
        where, text = (None, None) if raised is None else (raised["location"], raised["traceback"])
        reason = (
            f"{raised['kind']} {where}" if raised and where else re.sub(_PARTICULARS, "", cause)
        )
        key = stored["entries"][forfeit["seat"]], reason
        self._ids[key].append(stored["id"])
        if key not in self._first or stored["id"] < self._first[key][0]:
            self._first[key] = stored["id"], cause, where, text

    def grouped(self, names: Sequence[str]) -> tuple[Fault, ...]:
        return tuple(
            Fault(
                name=names[key[0]],
                cause=cause,
                games=tuple(sorted(self._ids[key])),
                location=where,
                traceback=text,
            )
            for key, (_, cause, where, text) in sorted(self._first.items())
        )
