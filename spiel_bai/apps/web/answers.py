"""A Decision as the page's JSON."""

import dataclasses
from collections.abc import Sequence

import pyspiel

from spiel_bai.adapters.rollouts import spread_of
from spiel_bai.core.decision import Decision, Play, is_proved, known_value
from spiel_bai.core.plays import plays_of
from spiel_bai.records.turns import play_names
from spiel_bai.reports.analysis import Namer
from spiel_bai.reports.frames import Json
from spiel_bai.reports.units import units_without_equity

_MOST_MOVES = 400
_MARGIN, _NARROWEST = 1.5, 0.02


def _window(plays: Sequence[Play], game: pyspiel.Game) -> tuple[float, float]:
    """The part of the scale that the bars span. On a score's whole range, none could be seen."""
    if (spread := spread_of(game)) == 1:
        return 0.0, 1.0
    best, valued = plays[0], [play.value for play in plays if known_value(play) is not None]
    needed = max(best.upper - best.lower, best.value - min(valued, default=best.value))
    reach = min(max(_MARGIN * needed, _NARROWEST * spread), spread)
    return max(best.value - reach, 0.0), min(best.value + reach, 1.0)


def answer_of(decision: Decision, state: pyspiel.State, name: Namer, *, fewer_digits: bool) -> Json:
    """A move's `value`, `lower` and `upper` are places on the bars, from 0 to 1."""
    plays, units = plays_of(decision), units_without_equity(state.get_game())
    low, high = _window(plays, state.get_game())

    def move(play: Play) -> Json:
        figures = {"value": play.value, "lower": play.lower, "upper": play.upper}
        value, *ends = (units.value_text(each, fewer_digits) for each in figures.values())
        shown = {
            "action": play.actions[0],
            "name": name(play),
            "text": value,
            "points": value if units.is_in_points else None,
            "interval": (" to " if units.least < 0 else "\N{EN DASH}").join(ends),
        }
        places = {key: (each - low) / (high - low) for key, each in figures.items()}
        unknown = {"value": None, "text": "\N{EN DASH}"} if known_value(play) is None else {}
        return dataclasses.asdict(play) | shown | places | unknown

    ends = [*map(units.value_text, (low, high))] if units.is_in_points else ["0 loss", "win 1"]
    return {
        "action": decision.action,
        "moves": [move(play) for play in plays[:_MOST_MOVES]],
        "move_count": len(plays),
        "scale": ends,
        "line": play_names(state, decision.line),
        "certified": decision.certified,
        "proved": is_proved(decision),
        "samples": decision.samples,
        "seconds": decision.seconds,
        "leaves": decision.leaves,
        "depth": decision.depth,
    }
