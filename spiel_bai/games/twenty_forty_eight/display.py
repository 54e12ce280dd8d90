"""2048's board. A picture has a button along each edge, which slides the tiles towards it."""

import dataclasses

import pyspiel

from spiel_bai.games.shared.grid import touches
from spiel_bai.games.spec.board import Board, Cell, Line, Piece, Side, Touch
from spiel_bai.games.spec.style import Figure, Style
from spiel_bai.games.twenty_forty_eight.tiles import (
    DIRECTIONS,
    GRID,
    NAMES,
    SIZE,
    new_tile,
    slides,
    tiles_of,
)

_DARK, _LIGHT = "#2b2118", "#ffffff"
_PAINTS = (
    *((fill, _DARK) for fill in ("#d5dbe5", "#f0d9a8", "#f7b977", "#f5924e")),
    *((fill, _LIGHT) for fill in ("#c9421f", "#ad2340")),
    *((fill, _DARK) for fill in ("#f7dc4f", "#c3dc55", "#7fcf7a", "#55cbc0")),
    *((fill, _LIGHT) for fill in ("#1f6fd0", "#4a48c4", "#7a3fc4", "#a82f9c")),
    *((fill, _LIGHT) for fill in ("#0d6b58", "#1d3a66", "#15161a")),
)
"""The fill and ink of the tiles from 2 to 131072, which is the largest that 16 squares can make."""
_BLOCKS = {
    str(2**power): Figure("block", "tile", str(2**power), paint=paint)
    for power, paint in enumerate(_PAINTS, 1)
}
_STYLE = Style("paper", "tiles", ("orange",), figures=_BLOCKS)
_HOW_TO_SLIDE = "Slide with the arrow keys, a swipe, or the buttons at the edges."

_NEAR, _MIDDLE, _FAR = -0.5, (SIZE - 1) / 2, SIZE - 0.5
_RULES = [
    line
    for at in (_NEAR + step for step in range(SIZE + 1))
    for line in (Line((_NEAR, at), (_FAR, at)), Line((at, _NEAR), (at, _FAR)))
]
_BUTTON_DEPTH, _BUTTON_LENGTH = 0.44, SIZE - 0.09
_OUT = SIZE / 2 + 0.3
"""From the middle of the board to that of a button."""
_BUTTONS = [
    Cell(
        direction,
        (_MIDDLE + _OUT * right, _MIDDLE + _OUT * down),
        "button",
        blank="",
        size=(_BUTTON_DEPTH, _BUTTON_LENGTH) if right else (_BUTTON_LENGTH, _BUTTON_DEPTH),
        icon=direction,
    )
    for direction, (right, down) in zip(DIRECTIONS, ((0, -1), (1, 0), (0, 1), (-1, 0)), strict=True)
]


def goal_of(state: pyspiel.State) -> int:
    return int(state.get_game().get_parameters()["max_tile"])


def _fresh(state: pyspiel.State, tiles: list[int]) -> list[str]:
    """The new tile's square. The move that makes the goal ends the game, and no tile follows it."""
    if state.is_chance_node() or goal_of(state) in tiles:
        return []
    return [new_tile(state.history()[-1])[1]]


def _status(state: pyspiel.State, tiles: list[int]) -> str:
    """A key that did nothing would look broken, so OpenSpiel's fault is told."""
    if not state.is_player_node():
        return ""
    legal = state.legal_actions()
    barred = [way for a, way in enumerate(DIRECTIONS) if a not in legal and slides(tiles, a)]
    if not barred:
        return ""
    return f"OpenSpiel bars {', '.join(barred)}: it overlooks merges into a tile just merged."


def _pictured(plain: Board) -> Board:
    moves = {a: touch._replace(cells=(touch.direction,)) for a, touch in plain.moves.items()}
    return dataclasses.replace(
        plain,
        cells=[*plain.cells, *_BUTTONS],
        moves=moves,
        lines=(),
        captions=(),
        status=plain.status or (_HOW_TO_SLIDE if moves else ""),
    )


def board(state: pyspiel.State) -> Board:
    tiles, goal = tiles_of(state), goal_of(state)

    def touch(action: int) -> Touch:
        return Touch(lands=(), direction=DIRECTIONS[action], slides=slides(tiles, action))

    return Board(
        sides=[Side("player 0", goal=f"aims for a tile of {goal}", score=int(state.returns()[0]))],
        help="Type up, down, left or right, or just u, d, l or r.",
        cells=[
            Cell(name, GRID.place(*divmod(square, SIZE)), piece=Piece(str(tile)) if tile else None)
            for square, (name, tile) in enumerate(zip(NAMES, tiles, strict=True))
        ],
        moves=touches(state, touch),
        fresh=_fresh(state, tiles),
        lines=_RULES,
        captions=[
            caption._replace(place=(max(caption.place[0], -0.7), max(caption.place[1], -0.75)))
            for caption in GRID.captions()
        ],
        status=_status(state, tiles),
        pitch=(10, 4),
        style=_STYLE,
        relayout=_pictured,
    )
