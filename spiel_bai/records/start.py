"""From what a user typed to the game and the position that they name."""

import contextlib
from collections.abc import Iterable
from pathlib import Path

import pyspiel

from spiel_bai.adapters.faults import game_faults
from spiel_bai.adapters.game_strings import supported_game
from spiel_bai.core.errors import InputError, quoted
from spiel_bai.core.shown import counted
from spiel_bai.games.shared.fen import require_usual_castling
from spiel_bai.games.shared.lan import is_chess960
from spiel_bai.records.formats.books import Book, read_book, reading_of
from spiel_bai.records.formats.format import Reading, notice
from spiel_bai.records.game_record import GameRecord, named
from spiel_bai.records.notation import apply_moves
from spiel_bai.records.positions import Position, parse_position
from spiel_bai.records.saved import is_saved_game, read_saved_game, require_seats

_RECORD_SUFFIXES = (".pgn", ".epd", ".sgf", ".mat", ".gam", ".zip", ".gz")
_LISTED_GAMES = 20


def names_a_file(argument: str, *suffixes: str) -> bool:
    """Whether an argument is a file's path, and not a game string or an .efg game."""
    name = argument.strip().lower()
    if name.endswith((".efg", ")")):
        return False
    return name.endswith(suffixes) or (
        name not in pyspiel.registered_names() and len(name) < 250 and Path(argument).is_file()
    )


def names_a_record(argument: str) -> bool:
    """Whether its suffix says so. `starting_point` takes a record of any other name too."""
    return argument.strip().lower().endswith(_RECORD_SUFFIXES)


def starting_point(
    argument: str,
    moves: str,
    fen: str | None,
    imports: Iterable[str] | None,
    *,
    record: Path | None = None,
    number: int | None = None,
    up_to_fault: bool = False,
) -> tuple[pyspiel.Game, GameRecord]:
    """A game string, a saved game or a record, with any further moves played.

    `record` is a record or a book for the game string. `number` picks one of its games, from 1.
    With `up_to_fault`, a record is not refused for a move that cannot be played, and stops there.
    """
    names_the_game = names_a_game(argument)
    if record is not None and not names_the_game:
        raise InputError(f"{quoted(argument)} is a file too. With --record, name the game.")
    if names_the_game and record is None:
        _require_no_number(number)
        game = _game_or_problem(argument, imports)
        with game_faults(game):
            position = parse_position(game, moves, fen=fen)
        _require_own_castling(game, position)
        return game, GameRecord(argument, position).with_seats(game.num_players())
    if fen is not None:
        raise InputError("A saved game or a record has its own start. Leave out --fen.")
    path = record or Path(argument)
    is_saved = is_saved_game(path)
    if is_saved and record is not None:
        raise InputError(f"{path} is a saved game. Give it in place of the game, without --record.")
    if record is None and (is_saved or path.suffix.lower() == ".json"):
        _require_no_number(number)
        start = read_saved_game(path)
        game = supported_game(start.game, imports)
        require_seats(game, start, path)
        tell_of_source(game, start)
    else:
        book, index = _chosen(path, number)
        name = argument if names_the_game else _game_string(book, index, path)
        game = supported_game(name, imports)
        start = record_in(book, index, game, name, up_to_fault=up_to_fault)
    with game_faults(game):
        further = apply_moves(start.position.state(game), moves)
    if further and start.is_resigned:
        raise InputError(f"The game in {path} ended by resignation. Leave out --moves.")
    return game, start.continued([*start.position.actions, *further])


def names_a_game(argument: str) -> bool:
    """A problem file is a game too."""
    if argument.lower().endswith((".csv", ".tsv", ".json")):
        return not is_saved_game(Path(argument))
    return not names_a_file(argument, *_RECORD_SUFFIXES)


def _game_or_problem(argument: str, imports: Iterable[str] | None) -> pyspiel.Game:
    """A table of openings has the suffix of a problem file."""
    try:
        return supported_game(argument, imports)
    except InputError as error:
        if not (argument.lower().endswith((".csv", ".tsv")) and names_a_file(argument)):
            raise
        raise InputError(
            f"{error} If it is a book of openings, name the game and give the file to --record."
        ) from None


def _require_no_number(number: int | None) -> None:
    if number is not None:
        raise InputError("--number picks among the games of a record. Give one, or leave it out.")


def _chosen(path: Path, number: int | None) -> tuple[Book, int]:
    book, index = read_book(path), (number or 1) - 1
    if index not in range(len(book)):
        raise InputError(f"{path} has no number {number}. Give --number from 1 to {len(book)}.")
    if number is None and len(book) > 1:
        notice(_contents(book, path))
    return book, index


def _game_string(book: Book, index: int, path: Path) -> str:
    if (name := book.game_string(index)) is None:
        raise InputError(
            f"{path} is not a saved game, nor a record that tells its game. Name the game, and "
            "give the file to --record."
        )
    return name


def _contents(book: Book, path: Path) -> str:
    first = f"This is the first of {len(book):,} in {quoted(str(path))}. --number picks another."
    headings = enumerate(book.headings(_LISTED_GAMES), 1)
    return "\n".join([first, *(f"{number:4}  {text}" for number, text in headings if text)])


def record_in(
    book: Book, index: int, game: pyspiel.Game, game_string: str, *, up_to_fault: bool = True
) -> GameRecord:
    """What OpenSpiel cannot follow stays in the record's source, and a notice tells of it."""
    with game_faults(game):
        reading = book.read(game, index, up_to_fault=up_to_fault)
    _require_own_castling(game, reading.position)
    place = book.place(index, reading.fault.offset if reading.fault else 0)
    for caveat in filter(None, (_unplayed(reading, place), reading.caveat)):
        notice(caveat)
    return GameRecord(
        game_string,
        reading.position,
        opening=reading.set_up,
        result=reading.result,
        players=named(reading.names),
        comments=reading.comments(),
        set_up=reading.set_up,
        handicap=reading.handicap,
        source=book.source(index),
    ).with_seats(game.num_players())


def stopped_reading(game: pyspiel.Game, record: GameRecord) -> Reading | None:
    """That of the record's source, if the record stands before a move that cannot be played."""
    with contextlib.suppress(InputError):  # The record's moves do not depend on its source.
        reading = record.source and reading_of(game, record.source)
        if reading and reading.fault and reading.position == record.position:
            return reading
    return None


def tell_of_source(game: pyspiel.Game, saved: GameRecord) -> None:
    if reading := stopped_reading(game, saved):
        notice(_unplayed(reading, "In the record that was saved"))


def _unplayed(reading: Reading, place: str) -> str:
    stop = f"The game is opened only up to a move that cannot be played. {place}: {reading.fault}"
    told = f"{reading.left_out} {stop}".strip() if reading.fault else reading.left_out
    return told and f"{told} Saving the game keeps all of its moves."


def _require_own_castling(game: pyspiel.Game, position: Position) -> None:
    """A stored game is not checked, so that one which castled in this way still opens."""
    if position.fen and "chess960" in game.get_parameters() and not is_chess960(game):
        require_usual_castling(position.fen, f"Use {game.get_type().short_name}(chess960=true)")


def position_title(state: pyspiel.State, game_name: str, set_up: int = 0) -> str:
    """`set_up` is as in a GameRecord."""
    if plies := len(state.history()) - set_up:
        return f"{game_name} after {counted(plies, 'move')}"
    with game_faults(state.get_game()):
        is_set_up = str(state) != str(state.get_game().new_initial_state())
    return f"{game_name} from a given position" if is_set_up else game_name
