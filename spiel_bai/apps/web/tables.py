"""Applies a game's rules to what the browser holds. This runs in a process of its own.

The server keeps no game. Each tab has its own record, and sends it with every request. A table is
such a record, with its move list and its players: see static/table.js.
"""

import functools
import random

import pyspiel

from spiel_bai.adapters.faults import game_faults
from spiel_bai.adapters.game_strings import untried_game
from spiel_bai.adapters.rollouts import chance_action
from spiel_bai.apps.web.bot_choices import choice_of
from spiel_bai.apps.web.menu import Menu
from spiel_bai.records.game_in_progress import GameInProgress
from spiel_bai.records.game_record import GameRecord, Result
from spiel_bai.records.saved import saved_document
from spiel_bai.records.turns import last_turn
from spiel_bai.reports.endings import ending_text, is_contest, reason_of, score_so_far
from spiel_bai.reports.frames import Json, frame_after, frame_of
from spiel_bai.reports.move_entries import move_entries
from spiel_bai.reports.played_games import PlayedGame
from spiel_bai.reports.text import one_line

_MOST_LOADED_GAMES = 16
_LONGEST_TURN = 200
"""The last move is sought among this many of the latest actions."""


@functools.lru_cache(_MOST_LOADED_GAMES)
def rules_of(menu: Menu, game_string: str) -> pyspiel.Game:
    """The game string must have been checked by the menu."""
    return untried_game(game_string, menu.imports)


def view(menu: Menu, record: GameRecord, since: int | None, dice: int, resigns: bool) -> Json:
    """The position at the record's end.

    If `since` is given, the game goes on: any dice are rolled, and the turns from that ply on
    are listed. With `resigns`, the player to move then gives up.
    """
    rules = rules_of(menu, record.game)
    with game_faults(rules):
        game = GameInProgress(rules, record)
        while since is not None and not game.is_over and game.state.is_chance_node():
            game.play(_roll(game.state, dice if menu.seed is None else menu.seed))
        if resigns:
            game.resign()
        record, result = game.record(), game.result()
        last = last_turn(*record.line(rules, len(game.actions) - _LONGEST_TURN))
        frame = frame_after(game.state, last, handicap=record.handicap, with_moves=result is None)
        if score := score_so_far(game.state):
            frame["text"] += f"\n\n{score}"
        return {
            "actions": game.actions,
            "turns": [] if since is None else move_entries(rules, record, since),
            "frame": frame if result is None else frame | {"mover": None},
            "result": result and _outcome(result, game.state, frame["sides"], frame["sides"]),
        }


def _roll(state: pyspiel.State, seed: int) -> int:
    """A game's nth roll is the same whatever has been played, so Undo does not change the dice."""
    rolls = sum(step.player == pyspiel.PlayerId.CHANCE for step in state.full_history())
    return chance_action(state, random.Random(f"{seed} {rolls}"))


def _outcome(result: Result, end: pyspiel.State, sides: list[str], names: list[str]) -> Json:
    game = end.get_game()
    return {
        "ending": result.ending,
        "winner": result.winner if is_contest(game) else None,
        "quitter": result.quitter,
        "text": ending_text(result, names, game),
        "reason": reason_of(result, end, sides),
    }


def table_of(menu: Menu, record: GameRecord) -> Json:
    """A bot's `choice` is None if the page does not offer it."""
    rules = rules_of(menu, record.game)
    record = record.with_seats(rules.num_players())
    names = [one_line(each.name) for each in record.players]
    with game_faults(rules):
        end = record.position.state(rules)  # Checks the actions.
        start, turns = record.line(rules)[0], move_entries(rules, record)
        sides = frame_of(start, with_moves=False)["sides"]
        called = [name or side for name, side in zip(names, sides, strict=True)]
        result = record.result and _outcome(record.result, end, sides, called)
    return {
        "opened": saved_document(record),
        "actions": record.position.actions,
        "turns": turns,
        "first": max(start.current_player(), 0),
        "title": record.title(rules),
        "sides": sides,
        "names": names,
        "bots": [
            bot and {"spec": bot, "choice": choice_of(bot, menu)} for _, bot in record.players
        ],
        "result": result,
    }


def table_of_played(menu: Menu, played: PlayedGame) -> Json:
    """A game of a tournament. Its `rules` need not be loaded yet."""
    rules = rules_of(menu, menu.game_string(played.record.game))
    with game_faults(rules):
        record = played._replace(rules=rules).commented()
    return table_of(menu, record)
