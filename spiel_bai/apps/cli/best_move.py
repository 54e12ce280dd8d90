"""spiel-bai analyze, on one position."""

import dataclasses
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pyspiel
from rich.console import Group
from rich.live import Live

from spiel_bai.adapters.faults import game_faults
from spiel_bai.adapters.support import require_decision
from spiel_bai.apps.cli import common
from spiel_bai.apps.cli.interrupts import stoppable
from spiel_bai.bots.searching import SearchingBot, claims_of
from spiel_bai.core.budget import CloseWatcher, Throttle
from spiel_bai.core.decision import Claims, Decision, Play, known_value
from spiel_bai.core.errors import InputError, quoted
from spiel_bai.core.plays import plays_of
from spiel_bai.games.spec.registry import spec_of
from spiel_bai.records.game_record import GameRecord
from spiel_bai.records.notation import labels_of, line_labels, names_of
from spiel_bai.records.turns import play_namer, play_names
from spiel_bai.reports.analysis import (
    Namer,
    cause_of,
    fidelities_view,
    loss_against,
    losses_view,
    meaning,
    moves_view,
)
from spiel_bai.reports.boards import player_name, record_view
from spiel_bai.reports.text import plain
from spiel_bai.reports.units import Units, units_of

_LIVE_ROWS, _FINAL_ROWS = 12, 20


def require_choice(state: pyspiel.State) -> None:
    if state.is_chance_node():
        outcomes = ", ".join(map(quoted, list(names_of(state).values())[:3]))
        raise InputError(f"Chance moves next. Add its outcome to --moves, such as {outcomes}.")
    if state.is_terminal() and state.history():
        raise InputError("The game is over, so there is no move to choose. Add --review.")
    require_decision(state)


def analyze_position(
    game: pyspiel.Game,
    record: GameRecord,
    bot: SearchingBot,
    title: str,
    plot: Path | None,
    as_json: bool,
) -> Claims:
    """Returns what its figures rest on."""
    with common.working():
        with game_faults(game):
            state = record.position.state(game)
            name = play_namer(state)
        claims, units = claims_of(bot), units_of(game)

        def table(decision: Decision, rows: int) -> Group:
            if claims.horizon or spec_of(game).is_rolled_out or units.is_in_points:
                return losses_view(decision, name, units, rows, is_guide=not claims.guarantee)
            return moves_view(decision, name, common.console().width, rows)

        history, was_stopped = _watched_search(bot, state, table, closely=plot is not None)
        decision = history[-1]
        cause = cause_of(bot, decision, was_stopped=was_stopped)
        with game_faults(game):
            document, view = None, Group()
            if as_json:
                document = _document(state, decision, name, claims)
            else:
                view = Group(
                    _heading(game, record, units),
                    table(decision, max(_FINAL_ROWS, len(decision.shortlist))),
                    fidelities_view(decision, claims),
                    plain(f"\nExpected line: {', '.join(play_names(state, decision.line))}"),
                    plain(meaning(decision, name, claims, units, cause)),
                )
    common.show(document, lambda: view, as_json)
    if plot is not None:
        from spiel_bai.reports import plots, search_plots

        plots.save(search_plots.over_time(history, name, title, claims.basis), plot)
    return claims


def _watched_search(
    bot: SearchingBot,
    state: pyspiel.State,
    table: Callable[[Decision, int], Group],
    *,
    closely: bool,
) -> tuple[list[Decision], bool]:
    """The answers along the way, and then the last; and whether Ctrl-C ended the search."""
    screen, throttle, history = common.console(stderr=True), Throttle(), []
    throttle.wait(0)
    with stoppable() as interrupted, Live(console=screen, transient=True) as live:

        def watch(so_far: Decision) -> bool:
            history.append(so_far)
            if throttle.is_due():
                live.update(table(so_far, _LIVE_ROWS))
            return interrupted.is_set()

        history.append(bot.search(state, CloseWatcher(watch) if closely else watch))
    if not history:
        raise KeyboardInterrupt
    return history, interrupted.is_set()


def _document(
    state: pyspiel.State, decision: Decision, name: Namer, claims: Claims
) -> dict[str, Any]:
    labels, names, plays = labels_of(state), names_of(state), plays_of(decision)
    document, units = dataclasses.asdict(decision), units_of(state.get_game())
    for choice in (document, *document["moves"]):
        choice |= {"label": labels[choice["action"]], "name": names[choice["action"]]}

    def entry(play: Play) -> dict[str, Any]:
        value, loss = known_value(play), loss_against(plays[0], play)
        more = {"name": name(play), "loss": loss and loss[0], "loss_interval": loss and loss[1:]}
        points = {units.name: None if value is None else units.value(value)}
        return dataclasses.asdict(play) | more | (points if units.is_in_points else {})

    return document | {
        "plays": list(map(entry, plays)),
        "line_labels": line_labels(state, decision.line),
        "basis": claims.basis,
        "maximin": bool(units.rivals) and claims.is_maximin,
        "learnt_value": claims.value,
        "horizon": claims.horizon,
        "fidelities": claims.fidelities,
    }


def _heading(game: pyspiel.Game, record: GameRecord, units: Units) -> Group:
    state, screen = record.position.state(game), common.console()
    mover = player_name(state, state.current_player())
    return Group(
        record_view(game, record, ascii_only=screen.options.ascii_only),
        plain("\n").append(mover).append(f" to move. {units.explanation()}\n"),
    )
