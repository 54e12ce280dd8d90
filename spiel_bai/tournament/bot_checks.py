"""Builds every bot before the first game, which finds faulty ones and compiles the rest."""

import collections
from collections.abc import Iterable

from spiel_bai.core.specs import parse_spec, spec_key
from spiel_bai.core.workers.pool import Pool
from spiel_bai.tournament.schedule import Fixture
from spiel_bai.tournament.supervisor import check_bot


def check_each_bot(pool: Pool, fixtures: Iterable[Fixture]) -> None:
    """Each bot is built once for each game, on one worker. The others find it in the cache."""
    bots: dict[tuple[str, int], tuple[Fixture, int]] = {}
    for fixture in fixtures:
        for side in (0, 1):
            bots.setdefault((fixture.game, fixture.entries[side]), (fixture, side))
    collections.deque(pool.run(check_bot, _new_kinds_first(bots.values())), maxlen=0)


def _new_kinds_first(bots: Iterable[tuple[Fixture, int]]) -> list[tuple[Fixture, int]]:
    """Bots of one kind share their code, which two workers should not compile side by side."""
    firsts: dict[str, tuple[Fixture, int]] = {}
    repeats = []
    for fixture, side in bots:
        kind = spec_key(parse_spec(fixture.players[side]).name)
        if kind in firsts:
            repeats.append((fixture, side))
        else:
            firsts[kind] = fixture, side
    return [*firsts.values(), *repeats]
