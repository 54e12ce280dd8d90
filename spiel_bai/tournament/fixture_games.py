"""A fixture's rules, and the line that its game is stored as."""

import dataclasses
import functools
from collections.abc import Sequence

import pyspiel

from spiel_bai.adapters.faults import vouch_for
from spiel_bai.adapters.game_strings import sequential_game
from spiel_bai.adapters.own_dice import reseeded, samples_chance, takes_seed
from spiel_bai.adapters.resampling import hidden_fault
from spiel_bai.adapters.support import is_two_player_zero_sum
from spiel_bai.core.errors import InputError
from spiel_bai.records.game_record import Forfeit, GameRecord, Result
from spiel_bai.tournament.blame import FaultError
from spiel_bai.tournament.schedule import Fixture
from spiel_bai.tournament.seating import hides_anything, scoring_of
from spiel_bai.tournament.stored_game import (
    MoveFigures,
    StoredGame,
    no_figures,
    stored_game,
)

_loaded = functools.lru_cache(maxsize=64)(sequential_game)


def game_of(fixture: Fixture) -> pyspiel.Game:
    if fixture.pickled_game is None:
        return _loaded(fixture.game, fixture.conditions.imports)
    return fixture.pickled_game.shared()


def _is_classic(game: pyspiel.Game) -> bool:
    return is_two_player_zero_sum(game) and not hides_anything(game)


def _game_seed(fixture: Fixture) -> int | None:
    game = game_of(fixture)
    return fixture.dice % 2**31 if samples_chance(game) and takes_seed(game) else None


def dealt_game(fixture: Fixture) -> pyspiel.Game:
    """A game that rolls its own dice is loaded anew, with the same seed throughout a pair."""
    if (seed := _game_seed(fixture)) is None:
        return game_of(fixture)
    vouch_for(dealt := reseeded(game_of(fixture), seed))  # Its rules have been checked.
    return dealt


def record_of(fixture: Fixture, played: Sequence[int] = ()) -> GameRecord:
    opening = fixture.opening
    position = opening._replace(actions=(*opening.actions, *played))
    return GameRecord(fixture.game, position, len(opening.actions))


def stored_fixture(
    fixture: Fixture, record: GameRecord, figures: MoveFigures, fault: FaultError | None
) -> StoredGame:
    game = game_of(fixture)
    if fault is not None:
        record = dataclasses.replace(record, result=_forfeited(fixture, fault.forfeit))
    sides = [fixture.side_of(seat) for seat in range(game.num_players())]
    stored = stored_game(
        record,
        game_id=fixture.id,
        players=[fixture.players[side] for side in sides],
        entries=[fixture.entries[side] for side in sides],
        figures=figures,
        raised=None if fault is None else fault.raised,
    )
    if fixture.budget is not None:
        stored["budget"] = fixture.budget
    if not _is_classic(game):
        stored["pairing"], stored["lone_seat"] = list(fixture.entries), fixture.lone_seat
        stored["scoring"], stored["hidden"] = scoring_of(game), hides_anything(game)
    if samples_chance(game):
        stored["game_seed"] = _game_seed(fixture)
    return stored


def _forfeited(fixture: Fixture, forfeit: Forfeit) -> Result:
    """Where returns have no fixed sum, the other bot gains none: a forfeit must not flatter it."""
    game = game_of(fixture)
    result = Result.forfeited(game, forfeit)
    if scoring_of(game) == "game":
        return result
    worst, at_fault = result.returns[forfeit.seat], fixture.side_of(forfeit.seat)
    unplayed = enumerate(Result.cut_short(game).returns)
    returns = [worst if fixture.side_of(seat) == at_fault else each for seat, each in unplayed]
    return dataclasses.replace(result, returns=returns)


def forfeited_game(fixture: Fixture, played: Sequence[int], fault: FaultError) -> StoredGame:
    """A game whose worker was lost after these actions."""
    return stored_fixture(fixture, record_of(fixture, played), no_figures(), fault)


def rule_out_the_game(fixture: Fixture, played: Sequence[int]) -> None:
    """Stop the run if the game may be what crashed a worker after these actions."""
    game = dealt_game(fixture)
    if _is_classic(game) or (samples_chance(game) and _game_seed(fixture) is None):
        return
    try:
        state = record_of(fixture, played).position.state(game)
    except InputError:  # A bot's search has used up the game's own dice.
        return
    if error := hidden_fault(state, has_crashed=True):
        raise error
