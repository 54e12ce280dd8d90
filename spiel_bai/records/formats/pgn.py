"""Portable Game Notation, for chess and its variants. docs/formats.md says what is read."""

import collections
import contextlib
import re
from collections.abc import Iterable, Sequence

import pyspiel

from spiel_bai.core.errors import InputError, quoted
from spiel_bai.core.textfiles import content_lines
from spiel_bai.games.shared.lan import is_chess960
from spiel_bai.games.spec.registry import spec_of
from spiel_bai.records.formats.epd import CHESS_FAMILY, game_of_fen, game_to_play, is_chess_fen
from spiel_bai.records.formats.format import (
    Format,
    LineError,
    Reading,
    WrittenMove,
    heading_of,
    other_game,
)
from spiel_bai.records.formats.movetext import (
    COMMENT,
    MainLine,
    looks_like_a_move,
    main_line,
    require_no_list,
    words_outside_variations,
)
from spiel_bai.records.formats.pgn_games import games_in, is_pgn, preface_of, tags_and_movetext
from spiel_bai.records.formats.pgn_moves import played
from spiel_bai.records.game_record import Result
from spiel_bai.records.notation import apply_moves
from spiel_bai.records.positions import Position, parse_position

_GAMES = {
    **dict.fromkeys(("standard", "chess", "normal", "classical", "fromposition"), "chess"),
    **dict.fromkeys(("chess960", "fischerandom", "fischerrandom", "frc"), "chess(chess960=true)"),
    **dict.fromkeys(("crazyhouse", "zh"), "crazyhouse"),
    **dict.fromkeys(("antichess", "giveaway", "losingchess"), "antichess"),
}
"""By the Variant tag."""
_CHESS_SEATS, _XIANGQI_SEATS = ("black", "white"), ("red", "black")
_XIANGQI = re.compile(r"chinese\s*chess|xiangqi", re.IGNORECASE)
_USUAL_START = "rnbqkbnr/pppppppp/8/8/8/8/PPPPPPPP/RNBQKBNR w KQkq - 0 1"


def _variant(tags: dict[str, str]) -> str:
    return re.sub(r"[\W_]", "", tags.get("variant", "")).lower()


def _recorded_game(tags: dict[str, str]) -> str:
    variant = _variant(tags) or "chess"
    if variant not in _GAMES:
        raise InputError(
            f"This is a record of the variant {quoted(tags['variant'])}, which OpenSpiel lacks. "
            "Give one of chess, chess960, crazyhouse or antichess."
        )
    name = _GAMES[variant]
    return game_of_fen(tags.get("fen", ""), name) if name in ("chess", "crazyhouse") else name


def _game_string(text: str) -> str:
    tags = tags_and_movetext(text)[0]
    if _XIANGQI.search(tags.get("game", "") + tags.get("variant", "")) or "red" in tags:
        return "xiangqi"
    return game_to_play(_recorded_game(tags), tags.get("fen", ""))


def _start(game: pyspiel.Game, tags: dict[str, str]) -> Position:
    """The record's start position, after a check that the record is of this game.

    A record of chess is accepted for chess960 too, and moves without any tags for any game.
    """
    recorded = _recorded_game(tags)
    name, _, shuffled = recorded.partition("(")
    if tags and (name != game.get_type().short_name or (shuffled and not is_chess960(game))):
        raise other_game(recorded, game)
    if fen := tags.get("fen"):
        return parse_position(game, "", fen=fen)
    if tags.get("setup") == "1":
        raise InputError("The SetUp tag promises a FEN tag, and there is none. Add it.")
    return Position(fen=_USUAL_START if is_chess960(game) else None)


def _read(game: pyspiel.Game, text: str) -> Reading:
    reading = _read_game(game, *tags_and_movetext(text))
    above = (each[1:-1] for each in re.findall(COMMENT, preface_of(text)) if each[0] == "{")
    return reading._replace(first_comment=" ".join([*above, reading.first_comment]))


def _read_game(game: pyspiel.Game, tags: dict[str, str], movetext: str) -> Reading:
    if not tags:
        require_no_list(movetext)
    says_chess = _variant(tags) in _GAMES or is_chess_fen(tags.get("fen", ""))
    if not says_chess and game.get_type().short_name not in CHESS_FAMILY:
        return _read_other_game(game, tags, movetext)
    start, line = _start(game, tags), main_line(movetext)
    position, plies, drawn, fault = played(game, start, [move.name for move in line.moves])
    if fault and not any(plies) and not looks_like_a_move(line.moves[0].name):
        raise fault  # This is no game of chess at all.
    reading = _with_players(Reading(position, fault=fault), tags, line, _CHESS_SEATS, opener=1)
    left_out = (
        f"The record{_players(tags)} plays on where OpenSpiel calls a draw. "
        f"Left out: {sum(drawn.values())} of its {len(plies)} moves, {' and '.join(drawn)}."
    )
    return _with_moves(reading, line, plies)._replace(left_out=left_out if drawn else "")


def _with_moves(reading: Reading, line: MainLine, plies: Iterable[int | None]) -> Reading:
    moves = [
        WrittenMove(move.name, " ".join(move.comments), ply)
        for move, ply in zip(line.moves, plies, strict=True)
    ]
    return reading._replace(first_comment=" ".join(line.first_comments), moves=moves)


def _with_players(
    reading: Reading, tags: dict[str, str], line: MainLine, seats: Sequence[str], opener: int
) -> Reading:
    """`seats` are the tags that name the players. 1-0 is a win for the `opener`."""
    first, second = (name if (name := tags.get(seat, "")).strip("?") else "" for seat in seats)
    winners = {"1-0": opener, "0-1": 1 - opener, "1/2-1/2": None, "½-½": None}
    written = tags.get("result", line.result[0] if line.result else "").replace("\u2013", "-")
    reason = tags.get("termination", "")
    reason = "" if reason.lower() == "normal" else reason
    result = Result.recorded(winners[written], reason) if written in winners else None
    return reading._replace(names=(first, second), result=result)


def _read_other_game(game: pyspiel.Game, tags: dict[str, str], movetext: str) -> Reading:
    reading = _moves_in_other_game(game, tags, movetext)
    with contextlib.suppress(InputError):  # Its moves need not look like those of chess.
        line, plies = main_line(movetext), len(reading.position.actions)
        if game.get_type().short_name == "xiangqi":
            reading = _with_players(reading, tags, line, _XIANGQI_SEATS, opener=0)
        unplayed = len(line.moves) - plies
        if unplayed == 0 or (unplayed > 0 and reading.fault):
            reading = _with_moves(reading, line, [*range(1, plies + 1), *[None] * unplayed])
    return reading


def _moves_in_other_game(game: pyspiel.Game, tags: dict[str, str], movetext: str) -> Reading:
    """Read PGN of a game outside the chess family.

    A bare number may be a move in such a game. If there are no tags, a parenthesis may be part of a
    move too.
    """
    if tags:
        words = list(words_outside_variations(movetext))
        if words[-1:] == [tags.get("result")]:  # It may be a score, such as othello's 33-31.
            words.pop()
    else:
        words = [line for _, line in content_lines(movetext)]
    fen = _unusual(game, tags.get("fen", ""))
    try:
        return Reading(parse_position(game, " ".join(words), fen=fen))
    except InputError as error:
        if _is_chess(movetext):
            raise other_game("chess", game) from None
        if tags and (position := _legal_start(game, fen, movetext)).actions:
            return Reading(position, fault=LineError(str(error)))
        raise


def _legal_start(game: pyspiel.Game, fen: str | None, movetext: str) -> Position:
    """The position before the first move that cannot be played."""
    position = Position()
    with contextlib.suppress(InputError):
        position = parse_position(game, "", fen=fen)
        state = position.state(game)
        for move in main_line(movetext).moves:
            position = position._replace(
                actions=(*position.actions, *apply_moves(state, move.name))
            )
    return position


def _unusual(game: pyspiel.Game, fen: str) -> str | None:
    """Some programs give a FEN even for the usual start, which is all that some games have."""
    if fen and (uci := spec_of(game).uci) is not None:
        with contextlib.suppress(InputError):
            if uci.position(uci.start(game, fen)) == uci.position(game.new_initial_state()):
                return None
    return fen or None


def _is_chess(movetext: str) -> bool:
    try:
        names = [move.name for move in main_line(movetext).moves]
        return bool(names) and not played(pyspiel.load_game("chess"), Position(), names).fault
    except InputError:
        return False


def _players(tags: dict[str, str]) -> str:
    if "white" not in tags or "black" not in tags:
        return ""
    return f" of {quoted(tags['white'])} against {quoted(tags['black'])}"


def _heading(text: str) -> str:
    tags = collections.defaultdict(str, tags_and_movetext(text)[0])
    date = tags["date"] if tags["date"].strip("?.") else tags["utcdate"]
    return heading_of(tags["white"] or tags["red"], tags["black"], date, tags["result"])


PGN = Format(is_pgn, games_in, _read, _game_string, suffix="pgn", heading=_heading)
