"""A stored game, move by move."""

import itertools
from collections.abc import Sequence

import pyspiel
from rich.console import Group
from rich.text import Text

from spiel_bai.adapters.faults import game_faults
from spiel_bai.adapters.own_dice import reseeded
from spiel_bai.core.errors import InputError
from spiel_bai.records.positions import Position
from spiel_bai.records.turns import turns_of
from spiel_bai.reports.boards import board_view, last_move, side_names
from spiel_bai.reports.endings import reason_of
from spiel_bai.reports.game_summaries import own_dice_text, result_text
from spiel_bai.reports.played_games import CERTIFICATE_WORDS
from spiel_bai.reports.text import duration, figure, plain
from spiel_bai.tournament.stored_game import (
    StoredCertificate,
    StoredGame,
    move_certificates,
    record_of,
)


def replay_view(
    game: pyspiel.Game, stored: StoredGame, names: Sequence[str], *, ascii_only: bool
) -> Group:
    seats = [f"{name} ({side})" for name, side in zip(names, _sides(game, stored), strict=False)]
    title = plain(
        f"Game {stored['id']}: {(', ' if seats[2:] else ' against ').join(seats)}", "bold"
    )
    replayed = _from_its_seed if "game_seed" in stored else _turn_by_turn
    with game_faults(game):
        parts = [title, *replayed(game, stored, names, ascii_only)]
    parts.append(plain(f"\n{result_text(stored, names)}", "bold"))
    if stored["raised"] is not None:
        parts.append(plain(stored["raised"]["traceback"].rstrip()))
    return Group(*parts)


def _sides(game: pyspiel.Game, stored: StoredGame) -> list[str]:
    position = Position() if "game_seed" in stored else record_of(stored).position
    return side_names(position.state(game))


def _from_its_seed(
    game: pyspiel.Game, stored: StoredGame, names: Sequence[str], ascii_only: bool
) -> list[Text]:
    """Each action is applied once, to one state: a clone's move would use up the game's dice."""
    if (seed := stored.get("game_seed")) is None:
        raise InputError(f"{own_dice_text(stored)} Add --json to see the actions.")
    state, parts = reseeded(game, seed).new_initial_state(), list[Text]()
    for number, action in enumerate(stored["actions"], 1):
        if action not in state.legal_actions():
            break
        who = "chance" if state.is_chance_node() else names[state.current_player()]
        parts.append(plain(f"\n{number}. {who}: {state.action_to_string(action)}"))
        state.apply_action(action)
        parts.append(board_view(state, ascii_only=ascii_only))
    else:
        is_finished = stored["ending"] == "finished"
        if not is_finished or (state.is_terminal() and state.returns() == stored["returns"]):
            return parts
    raise InputError(
        f"Game {stored['id']} goes otherwise from its seed, as it does if a bot's search used up "
        "the game's own dice. Add --json to see the actions."
    )


def _turn_by_turn(
    game: pyspiel.Game, stored: StoredGame, names: Sequence[str], ascii_only: bool
) -> list[Text]:
    record, figures = record_of(stored), stored["moves"]
    end, (actions, fen) = record.position.state(game), record.position
    opening = Position(actions[: record.opening], fen)
    efforts = zip(figures["samples"], figures["seconds"], move_certificates(figures), strict=True)
    parts: list[Text] = []
    given = turns_of(opening.start().state(game), opening.actions)
    played = turns_of(opening.state(game), actions[record.opening :])
    for number, turn in enumerate(given + played, 1):
        who, note = "opening" if number <= len(given) else "chance", ""
        if number > len(given) and turn.state.is_player_node():
            who = names[turn.state.current_player()]
            note = _effort(list(itertools.islice(efforts, len(turn.actions))))
        parts.append(plain(f"\n{number}. {who}: {turn.name()}{note}"))
        parts.append(board_view(turn.after(), last_move(*turn), ascii_only=ascii_only))
    assert record.result is not None
    if reason := reason_of(record.result, end, side_names(end)):
        parts.append(plain(f"\n{reason}"))
    return parts


def _effort(efforts: list[tuple[int | None, float, StoredCertificate | None]]) -> str:
    """The total effort of a turn's actions, with the weakest of their certificates.

    A game that crashed has no efforts stored.
    """
    if not efforts:
        return ""
    samples, seconds, certificates = zip(*efforts, strict=True)
    parts = [f"{figure(None if None in samples else sum(samples))} samples", duration(sum(seconds))]
    if all(certificates):
        weakest: StoredCertificate = next(
            (each for each in certificates if each != "proved"), "proved"
        )
        parts.append(CERTIFICATE_WORDS[weakest])
    return f"  ({', '.join(parts)})"
