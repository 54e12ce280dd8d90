"""A Decision, a Selection and an Optimum, each as a heading and a table of its best rows."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

from spiel_bai.core.decision import Decision, Play, state_of
from spiel_bai.core.errors import quoted
from spiel_bai.core.plays import plays_of
from spiel_bai.core.shown import counted
from spiel_bai.records.turns import play_namer
from spiel_bai.reports.analysis import Namer, short_verdict, units_in, value_text
from spiel_bai.reports.text import Block, duration, figure

if TYPE_CHECKING:
    from spiel_bai.studies.bandits.choice import Selection
    from spiel_bai.studies.blackbox.optimize import Optimum

MOST_ROWS = 20


def _table(headings: list[str], rows: Sequence[list[str]], count: int) -> list[Block]:
    rest = [f"These are the best {len(rows)} of {count:,}. rows() has them all."]
    return [[headings, *rows], *rest * (count > len(rows))]


def decision_heading(decision: Decision) -> str:
    what, name = naming_of(decision)
    return f"{what.capitalize()} {name(plays_of(decision)[0])}: {short_verdict(decision)}"


def naming_of(decision: Decision) -> tuple[str, Namer]:
    """Moves go by their names. On a Problem, or after pickling, there are only actions' ids."""
    if (state := state_of(decision)) is None:
        return "action", _action_ids
    return "move", play_namer(state)


def _action_ids(play: Play) -> str:
    return " ".join(map(str, play.actions))


def decision_blocks(decision: Decision) -> list[Block]:
    plays, (what, name) = plays_of(decision), naming_of(decision)
    units = units_in(decision)
    rows = [
        [
            name(p),
            value_text(p, units),
            " to ".join(map(units.value_text, (p.lower, p.upper))),
            f"{p.samples:,}",
        ]
        for p in plays[:MOST_ROWS]
    ]
    headings = [what, units.name if units.is_in_points else "value", "interval", "samples"]
    return [decision_heading(decision), *_table(headings, rows, len(plays))]


def ranked_arms(selection: "Selection") -> list[int]:
    """The chosen arms, and then the others from the best down."""
    means = [-math.inf if mean is None else mean for mean in selection.means]
    others = set(range(len(means))).difference(selection.arms)
    return [*selection.arms, *sorted(others, key=lambda arm: (-means[arm], arm))]


def selection_heading(selection: "Selection") -> str:
    return (
        f"{len(selection.arms):,} of {counted(len(selection.means), 'arm')} chosen, "
        f"{'not ' * (not selection.certified)}certified; {counted(selection.samples, 'sample')}, "
        f"{duration(selection.seconds)}"
    )


def selection_blocks(selection: "Selection") -> list[Block]:
    rows = [
        [
            str(arm),
            "yes" * (arm in selection.arms),
            figure(selection.means[arm]),
            figure(selection.arm_samples[arm]),
        ]
        for arm in ranked_arms(selection)[:MOST_ROWS]
    ]
    headings = ["arm", "chosen", "mean", "samples"]
    return [selection_heading(selection), *_table(headings, rows, len(selection.means))]


def optimum_heading(optimum: "Optimum") -> str:
    return (
        f"Best value {optimum.value:g}, for a cost of {figure(optimum.cost)} (stop: {optimum.stop})"
    )


def optimum_blocks(optimum: "Optimum") -> list[Block]:
    scored = sorted((e for e in optimum.history if not e.fidelity), key=lambda each: -each.value)
    rows = [
        [", ".join(map(quoted, each.point)), f"{each.value:g}", figure(each.cost)]
        for each in scored[:MOST_ROWS]
    ]
    table = _table(["point", "value", "cost so far"], rows, len(scored))
    error = [] if optimum.error is None else [f"The function raised {quoted(optimum.error)}."]
    return [optimum_heading(optimum), *table, *error]
