"""What defines a tournament."""

import dataclasses
import itertools
import tomllib
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from spiel_bai.core.errors import InputError, unknown
from spiel_bai.core.options import (
    Caps,
    boolean,
    one_of,
    one_or_several,
    option,
    positive,
    real,
    risk,
    seed_number,
    several,
    texts,
    whole,
)
from spiel_bai.core.specs import has_cap, parse_spec
from spiel_bai.core.textfiles import read_text

MOST_PLIES = 100_000
_PAIRS = 50
_SPRT_PAIRS = 50_000
_MOST_ELO = 300

MAY_CHANGE = ("pairs", "anchor", "move_timeout", "imports", "rehashed")
"""The settings in which a resumed run may differ."""
OF_BOOKS = ("book_fingerprint", "old_notation")
_OF_ENTRANTS = ("labels", "game_fingerprints", "bot_fingerprints")
OF_OBJECTS = (*_OF_ENTRANTS, *OF_BOOKS, "shared_openings", "rehashed")
"""Settings that users cannot give. They are derived from a book, a dict, a game or a factory."""


def read_budgets(given: object) -> tuple[int, ...]:
    """In rising order, and each once. A budget of 0 is refused, since it is most often 1,000."""
    return tuple(sorted(set(one_or_several(whole(1))(given))))


def numbered(names: Sequence[str]) -> list[str]:
    """The names, with a number after each one that repeats."""
    return [
        name if names.count(name) == 1 else f"{name} #{names[: place + 1].count(name)}"
        for place, name in enumerate(names)
    ]


def bot_names(specs: Sequence[str], labels: Sequence[str]) -> list[str]:
    """What each bot is called: its label, its `name` option or its spec."""
    return numbered(labels or [parse_spec(spec).options.get("name", spec) for spec in specs])


@dataclasses.dataclass(frozen=True, kw_only=True)
class Settings(Caps):
    games: tuple[str, ...] = option((), texts, "game strings")
    bots: tuple[str, ...] = option((), texts, "bot specs")
    pairs: int | None = option(
        None,
        whole(1, 10**7),
        "pairs of games, with the seats swapped, for each pairing and game; "
        f"by default {_PAIRS}, or with sprt {_SPRT_PAIRS:,}",
    )
    budgets: tuple[int, ...] = option(
        (),
        read_budgets,
        "play each pairing at each of these caps on samples a move, as in 100,300,1000",
        also="float | str",
    )
    gauntlet: bool = option(False, boolean, "only the first bot meets the others")
    seed: int = option(0, seed_number, "fixes the openings, the dice and the bots")
    openings: tuple[str, ...] = option(
        (),
        texts,
        "a book to start from: move lists, a table, PGN, EPD, SGF or .mat; may be zipped",
        also="PathLike[str]",
    )
    opening_order: str | None = option(
        None, one_of("random", "file"), "random or file; by default a book is sampled by the seed"
    )
    opening_plies: int | None = option(
        None,
        whole(0, 1000),
        "moves in each opening; by default a book's whole lines, or up to 8 random moves",
    )
    max_plies: int | None = option(None, whole(1, MOST_PLIES), "plies before a game is cut short")
    move_timeout: float | None = option(None, positive, "seconds before a bot counts as hung")
    sprt: tuple[float, ...] | None = option(
        None,
        several(real()),
        "stop once a sequential test accepts one of two normalised Elos",
        also="str",
    )
    sprt_error: float = option(0.05, risk, "the sequential test's chance of each kind of error")
    anchor: str | None = option(
        None, str, "the bot whose Elo is 0; by default mcts or ismcts, or else the last"
    )
    imports: tuple[str, ...] = option((), texts, "modules that register games")
    labels: tuple[str, ...] = option((), texts, "the keys, if the bots were given as a dict")
    game_fingerprints: tuple[str, ...] = option((), texts, "one a game, if any was an object")
    bot_fingerprints: tuple[str, ...] = option((), texts, "one a bot, if any was a factory")
    book_fingerprint: str = option("", str, "of the book's text, if the openings are in a file")
    old_notation: bool = option(False, boolean, "the openings were stored before version 5")
    shared_openings: bool = option(False, boolean, "all pairings play the same openings and dice")
    rehashed: tuple[str, ...] = option(
        (), texts, "today's fingerprints, if those above were stored before version 6"
    )

    def __post_init__(self) -> None:
        if not self.games:
            raise InputError("No game is given. Name one, such as connect_four.")
        if len(self.bots) < 2:
            raise InputError("A tournament needs at least two bots, such as: lucb mcts")
        has_openings = self.openings or self.book_fingerprint
        if has_openings and len(self.games) > 1:
            raise InputError("Openings are for one game. Run a tournament for each.")
        if self.opening_order and not has_openings:
            raise InputError("opening_order needs openings. Give a book, or leave it out.")
        if self.sprt is not None:
            if len(self.sprt) != 2 or not -_MOST_ELO <= self.sprt[0] < self.sprt[1] <= _MOST_ELO:
                raise InputError(
                    f"sprt takes two Elo bounds within {_MOST_ELO}, the lower first, as in 0,5."
                )
            if len(self.bots) != 2 or self.sprt_error >= 0.5:
                raise InputError("sprt compares exactly two bots, with an sprt_error below 0.5.")
        if self.budgets and (self.samples is not None or self.sprt is not None):
            other = "samples" if self.sprt is None else "sprt"
            raise InputError(f"budgets and {other} do not go together. Leave one out.")
        if self.budgets and all(map(has_cap, self.bots)):
            raise InputError(
                "Every bot has a cap of its own, so the budgets would change nothing. Take samples "
                "and seconds out of a spec."
            )
        for name, each in zip(_OF_ENTRANTS, (self.bots, self.games, self.bots), strict=True):
            if len(getattr(self, name)) not in (0, len(each)):
                raise InputError(f"The {name} in run.json are damaged. Restore that file.")
        self.anchor_entry()

    def game_objects(self) -> list[str]:
        """The names of the games that were sent as objects, which a name alone does not load."""
        return list(itertools.compress(self.games, self.game_fingerprints))

    def fingerprints(self) -> tuple[str, ...]:
        """Of each game and then each bot. Empty for one that was given as text."""
        games = self.game_fingerprints or ("",) * len(self.games)
        return games + (self.bot_fingerprints or ("",) * len(self.bots))

    @property
    def pair_count(self) -> int:
        return self.pairs or (_PAIRS if self.sprt is None else _SPRT_PAIRS)

    def names(self) -> list[str]:
        return bot_names(self.bots, self.labels)

    def anchor_entry(self) -> int:
        """The entry that Elo is measured from: as named, or else MCTS, or else the last."""
        kinds = [parse_spec(spec).name.lower() for spec in self.bots]
        usual = "ismcts" if "ismcts" in kinds else "mcts"
        wanted = usual if self.anchor is None else self.anchor
        for labels in (self.names(), list(self.bots), kinds):
            if wanted in labels:
                return labels.index(wanted)
        if self.anchor is not None:
            raise unknown("anchor", self.anchor, self.names())
        return len(self.bots) - 1

    def pairings(self) -> list[tuple[int, int]]:
        entries = range(len(self.bots))
        return [(a, b) for a in entries for b in entries if a < b and not (self.gauntlet and a)]

    def sections(self) -> list[tuple[str, int | None]]:
        """Each game at each budget, in the order in which a round plays them."""
        return [(game, budget) for budget in self.budgets or [None] for game in self.games]

    @property
    def game_count(self) -> int:
        return 2 * self.pair_count * len(self.sections()) * len(self.pairings())


def with_opening_order(settings: Settings) -> Settings:
    """Fill in the default order. File order is stored as None."""
    order = settings.opening_order or ("random" if settings.book_fingerprint else "file")
    return dataclasses.replace(settings, opening_order=None if order == "file" else order)


_SYNONYMS = {"game": "games", "specs": "bots", "players": "bots", "import": "imports"}
_PATHS = ("out", "openings")


def read_settings_file(path: Path) -> Mapping[str, Any]:
    """The keywords in a TOML file. Paths in it are taken from the file's own folder."""
    try:
        table = tomllib.loads(read_text(path, most_bytes=2**20))
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path} is not valid TOML: {error}. Fix that line.") from None
    except RecursionError:
        raise InputError(f"{path} is nested too deeply. Settings are plain keys.") from None
    keywords: dict[str, Any] = {}
    for typed, value in table.items():
        key = typed.lower().replace("-", "_")
        key = _SYNONYMS.get(key, key)
        if key in keywords:
            raise InputError(f"{path} sets {key} twice. Keep one.")
        keywords[key] = path.parent / value if key in _PATHS and isinstance(value, str) else value
    return keywords
