"""Where the tiles are. OpenSpiel does not tell, so the moves are replayed."""

import functools

import pyspiel

Hex = tuple[int, int]
"""Axial coordinates from the first tile: steps to the right, and steps down to the right."""

BUGS = ("Q", "A1", "A2", "A3", "G1", "G2", "G3", "S1", "S2", "B1", "B2", "M", "L", "P")
EXPANSIONS = {"M": "uses_mosquito", "L": "uses_ladybug", "P": "uses_pillbug"}
_TILES = [colour + bug for colour in "wb" for bug in BUGS]
ORIGIN = (0, 0)
DIRECTIONS = {
    "{}/": (1, -1),
    "{}-": (1, 0),
    "{}\\": (0, 1),
    "/{}": (-1, 1),
    "-{}": (-1, 0),
    "\\{}": (0, -1),
    "{}": (0, 0),
}
"""By how the Universal Hive Protocol writes them round a tile. The last is on top of it."""
_OFFSETS = list(DIRECTIONS.values())
PASS = len(_TILES) ** 2 * len(DIRECTIONS)


class Layout:
    def __init__(self, actions: tuple[int, ...]) -> None:
        self.hexes: dict[str, Hex] = {}
        """Of the tiles in play, in the order in which they last moved."""
        for action in actions:
            if action != PASS:
                tile, destination = self.move(action)
                self.hexes.pop(tile, None)
                self.hexes[tile] = destination
        self.stacks: dict[Hex, list[str]] = {}
        """Each from the bottom up."""
        for tile, where in self.hexes.items():
            self.stacks.setdefault(where, []).append(tile)

    def move(self, action: int) -> tuple[str, Hex]:
        """The tile that an action moves or places, and where to."""
        tiles, direction = divmod(action, len(DIRECTIONS))
        tile, reference = divmod(tiles, len(_TILES))
        (q, r), (right, down) = self.hexes.get(_TILES[reference], ORIGIN), _OFFSETS[direction]
        return _TILES[tile], (q + right, r + down)

    def is_surrounded(self, tile: str) -> bool:
        if tile not in self.hexes:
            return False
        q, r = self.hexes[tile]
        return all((q + right, r + down) in self.stacks for right, down in _OFFSETS)

    def surroundings(self) -> list[Hex]:
        """The hive, and the ring of empty hexes round it."""
        near = {(q + right, r + down) for q, r in self.stacks for right, down in _OFFSETS}
        return sorted(near or {ORIGIN})


_replayed = functools.lru_cache(maxsize=8)(Layout)


def layout_of(state: pyspiel.State) -> Layout:
    return _replayed(tuple(state.history()))
