"""A stored game, move by move."""

import itertools
from collections.abc import Sequence

import pyspiel
from rich.console import Group
from rich.text import Text

from spiel_bai.records.positions import Position
from spiel_bai.records.turns import turns_of
from spiel_bai.reports.boards import board_view, last_move, player_name, side_names
from spiel_bai.reports.endings import ending_text, reason_of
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
    record, figures = record_of(stored), stored["moves"]
    end, (actions, fen) = record.position.state(game), record.position
    opening = Position(actions[: record.opening], fen)
    efforts = zip(figures["samples"], figures["seconds"], move_certificates(figures), strict=True)
    first, second = (f"{names[seat]} ({player_name(end, seat).plain})" for seat in (0, 1))
    parts: list[Text] = [plain(f"Game {stored['id']}: {first} against {second}", "bold")]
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
    parts.append(plain(f"\n{ending_text(record.result, names)}", "bold"))
    if stored["raised"] is not None:
        parts.append(plain(stored["raised"]["traceback"].rstrip()))
    return Group(*parts)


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
