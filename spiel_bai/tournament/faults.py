"""Groups forfeits that have the same reason."""

import collections
import re
from collections.abc import Sequence

from spiel_bai.tournament.record import Record
from spiel_bai.tournament.results import Fault


class Faults:
    def __init__(self) -> None:
        self._ids: dict[tuple[int, str], list[int]] = collections.defaultdict(list)
        self._first: dict[tuple[int, str], tuple[int, str, str | None, str | None]] = {}

    def add(self, record: Record) -> None:
        if (forfeit := record["forfeit"]) is None:
            return
        raised, cause = record["raised"], forfeit["cause"]
        where, text = (None, None) if raised is None else (raised["location"], raised["traceback"])
        # Messages differ by the values in them, and objects by their addresses.
        reason = f"{raised['kind']} {where}" if raised and where else re.sub(r"0x\w+", "", cause)
        key = record["entries"][forfeit["seat"]], reason
        self._ids[key].append(record["id"])
        if key not in self._first or record["id"] < self._first[key][0]:
            self._first[key] = record["id"], cause, where, text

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
