"""Yacht's dice and score card."""

import re

import pyspiel

from spiel_bai.games.shared.grid import LETTERS, touches
from spiel_bai.games.spec.board import Board, Caption, Cell, Line, Piece, Place, Side, Touch
from spiel_bai.games.yacht.notation import BOXES, KEEP_ALL, box_of, dice_of, rerolled
from spiel_bai.games.yacht.picture import pictured

_ROWS = "Ones Twos Threes Fours Fives Sixes Chance 4Kind Full SmStr LgStr Yacht"
"""OpenSpiel's words for the boxes."""


def _is_wide(state: pyspiel.State) -> bool:
    """The card of more than two players has narrow columns, and the dice below it."""
    return bool(state.num_players() > 2)


def _column(state: pyspiel.State, player: int) -> float:
    return 4.5 + 1.5 * player if _is_wide(state) else 5 + 3 * player


def _first_die(state: pyspiel.State) -> Place:
    return (1, len(BOXES) + 2) if _is_wide(state) else (12, 1)


def _card(state: pyspiel.State, player: int) -> dict[str, int]:
    """The points in each box that is filled."""
    text = str(state).split("\nPlayer ")[1 + player]
    boxes = dict(zip(_ROWS.split(), BOXES, strict=True))
    return {boxes[row]: int(points) for row, points in re.findall(r"  (\w+): (\d+)", text)}


def _offers(state: pyspiel.State, player: int) -> dict[str, int]:
    """What the dice would score in each of the mover's open boxes."""
    if state.current_player() != player:
        return {}
    kept = state.child(KEEP_ALL) if KEEP_ALL in state.legal_actions() else state
    before = _card(state, player)
    cards = [_card(kept.child(action), player) for action in kept.legal_actions()]
    return {box: points for card in cards for box, points in card.items() if box not in before}


def _box_name(player: int, box: str) -> str:
    return f"player {player} {box}"


def _boxes(state: pyspiel.State, player: int) -> list[Cell]:
    card, offers = _card(state, player), _offers(state, player)
    return [
        Cell(
            _box_name(player, box),
            (_column(state, player), row),
            "button",
            Piece(str(card[box]), player) if box in card else None,
            blank=f"({offers[box]})" if box in offers else ".",
            owner=player,
        )
        for row, box in enumerate(BOXES)
    ]


def _dice(state: pyspiel.State) -> list[Cell]:
    x, y = _first_die(state)
    return [
        Cell(LETTERS[i], (x + i, y), "button", Piece(str(face)) if face else None)
        for i, face in enumerate(dice_of(state))
    ]


def _buttons(state: pyspiel.State) -> list[Cell]:
    if not state.is_player_node() or KEEP_ALL not in state.legal_actions():
        return []
    x, y = _first_die(state)
    return [
        Cell(name, (x + 0.5 + 3 * i, y + 2), "button", blank=name)
        for i, name in enumerate(("reroll", "keep all"))
    ]


def _touch(state: pyspiel.State, action: int) -> Touch:
    if box := box_of(state, action):
        return Touch((_box_name(state.current_player(), box),), "score")
    if action == KEEP_ALL:
        return Touch(("keep all",), "other move", lands=())
    dice = tuple(rerolled(action))
    dice_stay_put = not state.get_game().get_parameters()["sort_dice"]
    return Touch((*dice, "reroll"), "reroll", lands=dice if dice_stay_put else ())


def _status(state: pyspiel.State) -> str:
    if not state.is_player_node():
        return ""
    if KEEP_ALL not in state.legal_actions():
        return "Choose a box. What the dice would score there is in parentheses."
    made, allowed = re.findall(r"\d+", str(state).splitlines()[2])
    return f"Roll {made} of {allowed}. Roll again, or choose a box for the points in parentheses."


def board(state: pyspiel.State) -> Board:
    dice, players = _dice(state), range(state.num_players())
    sides = [Side(f"player {p}", score=sum(_card(state, p).values())) for p in players]
    headings = [f"p{p}" if _is_wide(state) else sides[p].name for p in players]
    return Board(
        sides=sides,
        help="Type dice by letter or face, as in reroll ad or keep 335, or a box, as in fives.",
        cells=[*(box for p in players for box in _boxes(state, p)), *dice, *_buttons(state)],
        moves=touches(state, lambda action: _touch(state, action)),
        lines=[Line((0, -1), (_column(state, players[-1]) + 1, -1))],
        captions=[
            *(Caption(box, (0, row), "left") for row, box in enumerate(BOXES)),
            *(Caption(headings[p], (_column(state, p), -2)) for p in players),
            *(Caption(die.name, (die.place[0], die.place[1] - 1)) for die in dice),
        ],
        status=_status(state),
        pitch=(4, 1),
        relayout=pictured,
    )
