"""Games in PGN's export format."""

import dataclasses
import functools
import re
import textwrap
from collections.abc import Iterable, Iterator

import pyspiel

from spiel_bai.core.native import is_native
from spiel_bai.games.shared.fen import PLAYER_NAMES, needs_chess960
from spiel_bai.games.spec.registry import spec_of
from spiel_bai.records.formats.format import Reading, single_line
from spiel_bai.records.formats.movetext import COMMENT, main_line
from spiel_bai.records.formats.pgn_games import preface_of, tag_matches, tags_and_movetext
from spiel_bai.records.game_record import GameRecord
from spiel_bai.records.writing.moves import last_word, moves_from, names_of

_VARIANTS = {"chess": "Standard", "crazyhouse": "Crazyhouse", "antichess": "Antichess"}
_BLACK, _WHITE = 0, 1
_RESULTS = {_WHITE: "1-0", _BLACK: "0-1", None: "1/2-1/2"}
_TERMINATIONS = {"cut_short": "adjudication", "forfeit": "rules infraction"}
_OF_THE_END = ("termination", "plycount", "currentposition")
"""Tags that no longer hold, once a game has gone another way."""
_COLUMNS = 79
_HARMLESS = str.maketrans("{}[]%", "()()\N{FULLWIDTH PERCENT SIGN}")
"""In a comment, these would end it, or be taken for a tag, a command or an escaped line."""


def new_pgn(game: pyspiel.Game, record: GameRecord) -> str | None:
    if (variant := _variant(game)) is None:
        return None
    tags = [_tag(name, value) for name, value in _tags(game, record, variant).items()]
    return _game_text(tags, _filled([*_moves(0, game, record), *_ending(record)]))


def branched_pgn(game: pyspiel.Game, record: GameRecord, text: str, reading: Reading) -> str | None:
    """The file's own words are kept, and only cut apart where the record leaves its main line."""
    if _variant(game) is None:
        return None
    (tags, movetext), preface = tags_and_movetext(text), preface_of(text).strip()
    # Other programs take a comment above the tags for a game, so none is put there anew.
    above, below = (preface, "") if tags else ("", preface)
    line, (kept, ply) = main_line(movetext), reading.fork(record.position)
    if line.result is not None:
        afterword = re.findall(COMMENT, movetext[line.result.end() :])
        movetext = "\n".join([movetext[: line.result.start()], *afterword])
    cut = line.moves[kept].start if line.moves[kept:] else len(movetext)
    head, tail = movetext[:cut].strip(), movetext[cut:].strip()
    bare, left_out = dataclasses.replace(record, comments={}), (kept - ply) // 2
    moves = functools.partial(_moves, game=game, record=bare, skipped=left_out)
    first = next(moves(ply), "")
    if tail and not first:
        if not kept:
            return text
        # A variation needs a move to stand beside, so it begins by repeating the last one.
        tail = f"{next(moves(ply - 1))} {tail}"
    elif tail and not tail[0].isdigit():
        tail = f"{first.split()[0]} {tail}"
    further = _filled([*moves(ply + 1), *_ending(record)])
    parts = [below, head, first, tail and f"(\n{tail}\n)", further]
    return _game_text(
        filter(None, [above, *_tags_kept(text, record)]), "\n".join(filter(None, parts))
    )


def _game_text(tags: Iterable[str], movetext: str) -> str:
    return "\n".join([*tags, "", movetext, "", ""])


def _filled(words: Iterable[str]) -> str:
    return textwrap.fill(" ".join(words), _COLUMNS, break_on_hyphens=False)


def _variant(game: pyspiel.Game) -> str | None:
    name = game.get_type().short_name
    if name not in _VARIANTS or not is_native(game):
        return None
    usual = pyspiel.load_game(name).get_parameters()
    changed = {key for key, value in game.get_parameters().items() if value != usual.get(key)}
    if changed - {"chess960"}:
        return None
    return "Chess960" if changed and name == "chess" else _VARIANTS[name]


def _tag(name: str, value: str) -> str:
    escaped = value.replace("\\", "\\\\").replace('"', '\\"')
    return f'[{name} "{escaped}"]'


def _tags_kept(text: str, record: GameRecord) -> list[str]:
    result = _tag("Result", _result(record))
    tags = [
        result if tag["name"].lower() == "result" else tag[0].strip()
        for tag in tag_matches(text)
        if tag["name"].lower() not in _OF_THE_END
    ]
    return tags if result in tags else [*tags, result]


def _tags(game: pyspiel.Game, record: GameRecord, variant: str) -> dict[str, str]:
    """The seven that every game has, and then the others in ASCII order."""
    names, run_game, others = names_of(record), record.run_game, {}
    roster = {
        "Event": single_line(run_game.run) if run_game else "?",
        "Site": "?",
        "Date": "????.??.??",
        "Round": run_game.round if run_game else "?",
        "White": names[_WHITE],
        "Black": names[_BLACK],
        "Result": _result(record),
    }
    if run_game is not None:
        others["GameId"] = str(run_game.id)
    if record.result is not None:
        others["Termination"] = _TERMINATIONS.get(record.result.ending, "normal")
    fen = _fen(game, record)
    if variant != _VARIANTS["chess"]:
        others["Variant"] = variant
    elif fen is not None and needs_chess960(fen):
        others["Variant"] = "Chess960"
    if fen is not None:
        others |= {"SetUp": "1", "FEN": fen}
    return roster | dict(sorted(others.items()))


def _result(record: GameRecord) -> str:
    return "*" if record.result is None else _RESULTS[record.result.winner]


def _fen(game: pyspiel.Game, record: GameRecord) -> str | None:
    """The start as other programs write it, or None if usual. In chess960, chance picks it."""
    state, (actions, fen) = record.position.start().state(game), record.position
    if state.is_chance_node() and actions:
        state.apply_action(actions[0])
    elif fen is None:
        return None
    uci = spec_of(game).uci
    assert uci is not None
    return uci.position(state).fen


def _moves(ply: int, game: pyspiel.Game, record: GameRecord, skipped: int = 0) -> Iterator[str]:
    """Each move from a ply on, with its comment, and its number as if `skipped` more came first."""
    name, follows_a_move = spec_of(game).notation.name, False
    for state, action, comment in moves_from(ply, game, record):
        number = str(int(str(state).split()[-1]) + skipped)
        dots = ". " if state.current_player() == _WHITE else "" if follows_a_move else "... "
        move = name(state, action) or state.action_to_string(action)
        yield f"{number * bool(dots)}{dots}{move} {_comment(comment)}".rstrip()
        follows_a_move = not comment


def _comment(text: str) -> str:
    return text and f"{{{text.translate(_HARMLESS)}}}"


def _ending(record: GameRecord) -> Iterator[str]:
    return filter(None, [_comment(last_word(record.result, PLAYER_NAMES)), _result(record)])
