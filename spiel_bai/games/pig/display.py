"""Pig's board and notation. Players say hold for OpenSpiel's stop."""

import dataclasses
import functools
import re

import pyspiel

from spiel_bai.games.shared.grid import touches
from spiel_bai.games.spec.board import Board, Caption, Cell, Line, Piece, Side, Touch
from spiel_bai.games.spec.notation import Notation
from spiel_bai.games.spec.style import Figure, Style

_CHOICES = ("roll", "hold")
_OTHER_WORDS = (("r", "flip"), ("h", "bank", "stay"))
_COIN = ("tails", "heads")
_TRACK = 6
"""The length of the score track in a picture."""
_TRACK_GAP = 0.52
_STYLE = Style(
    "felt", form="number", figures={"stone": Figure()}, band_width=0.3, dice_place=(1.4, 0.3)
)


def _is_piglet(state: pyspiel.State) -> bool:
    """Piglet is played with a coin, and heads add one point."""
    return bool(state.get_game().get_parameters()["piglet"])


def _name(state: pyspiel.State, action: int) -> str:
    if state.is_player_node():
        return _CHOICES[action]
    return _COIN[action] if _is_piglet(state) else f"Roll {action + 1}"


def _last_roll(state: pyspiel.State) -> list[int]:
    if _is_piglet(state):
        return []
    return [step.action + 1 for step in state.full_history()[-1:] if step.player < 0]


def _track_rows(seats: int) -> list[float]:
    """Half of the tracks are below the buttons and the rest above, as the sides are."""
    near = (seats + 1) // 2
    below = [3.2 + _TRACK_GAP * index for index in range(near)]
    return below + [-1.3 - _TRACK_GAP * index for index in reversed(range(seats - near))]


def _pictured(target: int, plain: Board) -> Board:
    """Each side's score runs along a track, at whose end it wins. Beyond two, a stone names it."""
    total, roll, hold = plain.cells
    tracks, stones = [], []
    for player, y in enumerate(_track_rows(len(plain.sides))):
        reached = _TRACK * min((plain.sides[player].score or 0) / max(target, 1), 1)
        tracks += [Line((0, y), (_TRACK, y)), Line((0, y), (reached, y), player)]
        if len(plain.sides) > 2:
            stone = Piece("stone", player)
            stones.append(Cell(f"track {player}", (reached, y), "area", stone, size=(0.54, 0.54)))
    return dataclasses.replace(
        plain,
        cells=[
            total._replace(place=(4.6, 0.3), size=(2.4, 1.1)),
            roll._replace(place=(1.4, 1.9), size=(2.4, 0.9)),
            hold._replace(place=(4.6, 1.9), size=(2.4, 0.9)),
            *stones,
        ],
        bands=tracks,
        captions=[Caption("turn total", (4.6, -0.5))],
    )


def board(state: pyspiel.State) -> Board:
    *scores, turn_total, roller = map(int, re.findall(r"\d+", str(state)))
    total = Cell("turn total", (1, 0), "pit", Piece(str(turn_total), roller, number=turn_total))
    buttons = [Cell(name, (x, 1), "button", blank=name) for x, name in enumerate(_CHOICES)]
    target = state.get_game().get_parameters()["winscore"]
    bust = "Tails" if _is_piglet(state) else "A 1"
    return Board(
        sides=[Side(f"player {player}", score=score) for player, score in enumerate(scores)],
        help="Type roll (r) to go on, or hold (h) to add the turn total to your score.",
        cells=[total, *buttons],
        moves=touches(state, lambda action: Touch((_CHOICES[action],))),
        captions=[Caption("turn total", (0, 0))],
        dice=_last_roll(state),
        status=f"The first to {target} wins. {bust} ends the turn, and its total is lost.",
        pitch=(10, 1),
        style=_STYLE,
        relayout=functools.partial(_pictured, target),
    )


NOTATION = Notation(
    name=_name,
    spellings=lambda state, action: _OTHER_WORDS[action] if state.is_player_node() else (),
)
