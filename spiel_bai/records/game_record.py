"""The record of a game. The page, the terminal, saved games and exports all hold a game as this."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple, Self

import pyspiel

from spiel_bai.adapters.scale import utility_range
from spiel_bai.core.specs import spec_text
from spiel_bai.records.positions import Position

Ending = Literal["finished", "cut_short", "forfeit", "resigned"]


class Forfeit(NamedTuple):
    seat: int
    cause: str


@dataclass(frozen=True)
class Result:
    ending: Ending
    returns: Sequence[float]
    """By seat. Where a file gave the result, only their order counts."""
    forfeit: Forfeit | None = None
    reason: str = ""
    """What a file says of its result, such as "won on time"."""

    @classmethod
    def recorded(cls, winner: int | None, reason: str = "") -> Self:
        """As a file has it. The position may still be played on."""
        scores = [0.5 if winner is None else float(seat == winner) for seat in (0, 1)]
        return cls("finished", scores, reason=reason)

    @classmethod
    def cut_short(cls, game: pyspiel.Game, so_far: Sequence[float] | None = None) -> Self:
        """A draw. Where the returns have no fixed sum, each player keeps their return so far."""
        seats, total = game.num_players(), game.utility_sum()
        if total is not None:
            return cls("cut_short", seats * [total / seats])
        least, most = utility_range(game)
        return cls("cut_short", [min(max(each, least), most) for each in so_far or seats * [0.0]])

    @classmethod
    def forfeited(cls, game: pyspiel.Game, forfeit: Forfeit) -> Self:
        return cls("forfeit", _worst_for(forfeit.seat, game), forfeit)

    @classmethod
    def resigned(cls, game: pyspiel.Game, seat: int) -> Self:
        return cls("resigned", _worst_for(seat, game))

    @property
    def quitter(self) -> int | None:
        """The seat that forfeited or resigned."""
        if self.forfeit is not None:
            return self.forfeit.seat
        return self.returns.index(min(self.returns)) if self.ending == "resigned" else None

    @property
    def winners(self) -> list[int]:
        return winners_of(self.returns, self.quitter)

    @property
    def winner(self) -> int | None:
        return winner_of(self.returns, self.quitter)


def _worst_for(seat: int, game: pyspiel.Game) -> list[float]:
    """The others share the rest of a fixed sum. Without one, each gets the greatest return."""
    (least, most), total, seats = utility_range(game), game.utility_sum(), game.num_players()
    share = most if total is None else (total - least) / max(seats - 1, 1)
    return [least if each == seat else share for each in range(seats)]


def winners_of(returns: Sequence[float], quitter: int | None) -> list[int]:
    """The seats that share the highest return. There are none in a draw, or with one player."""
    if quitter is not None:
        return [seat for seat in range(len(returns)) if seat != quitter]
    best = [seat for seat, each in enumerate(returns) if each == max(returns)]
    return best if len(best) < len(returns) else []


def winner_of(returns: Sequence[float], quitter: int | None) -> int | None:
    """The seat that has won alone, if any."""
    winners = winners_of(returns, quitter)
    return winners[0] if len(winners) == 1 else None


class Player(NamedTuple):
    name: str = ""
    """As a file or a tournament gives it. It stays when another takes the seat."""
    bot: str | None = None
    """The spec of the bot that is in the seat now, or None for a person."""


class Source(NamedTuple):
    """A game as its file had it, with all its tags, variations and moves that cannot be played."""

    format: str
    """The format's usual suffix, without the dot."""
    text: str
    """A whole file of this one game."""


class RunGame(NamedTuple):
    """Which game of which tournament."""

    run: str
    id: int

    @property
    def round(self) -> str:
        """The pair, and which of its games this is."""
        pair, half = divmod(self.id, 2)
        return f"{pair + 1}.{half + 1}"


@dataclass(frozen=True)
class GameRecord:
    game: str
    """The game string, as it was typed."""
    position: Position = Position()
    opening: int = 0
    """How many of the actions were given to the players."""
    result: Result | None = None
    players: tuple[Player, ...] = (Player(), Player())
    """By seat. `with_seats` fits them to a game of another number."""
    comments: Mapping[int, str] = field(default_factory=dict)
    """By the number of actions before each."""
    set_up: int = 0
    """How many of the opening's actions only put stones on the board. They are nobody's moves."""
    handicap: int = 0
    """The points for handicap stones that `game` adds to the record's own komi."""
    source: Source | None = None
    run_game: RunGame | None = None

    @property
    def names(self) -> list[str]:
        """By seat, and empty for a person without a name."""
        return [player.name or player.bot or "" for player in self.players]

    @property
    def is_resigned(self) -> bool:
        return self.result is not None and self.result.ending == "resigned"

    def title(self, game: pyspiel.Game) -> str:
        """The game string, but with the record's own komi and handicap. It is only for showing."""
        parameters = game.get_parameters()
        if not self.handicap or "komi" not in parameters:
            return self.game
        size, komi = parameters["board_size"], f"{parameters['komi'] - self.handicap:g}"
        own = {"board_size": size, "komi": komi, "handicap": self.handicap}
        return spec_text(game.get_type().short_name, own)

    def line(self, game: pyspiel.Game, ply: int = 0) -> tuple[pyspiel.State, tuple[int, ...]]:
        """The state at a ply, or once the board is set up, and the actions that follow."""
        ply, (actions, fen) = max(ply, self.set_up), self.position
        return Position(actions[:ply], fen).state(game), actions[ply:]

    def continued(self, actions: Sequence[int]) -> Self:
        """With these actions in place of its own. Only what was said of other moves is dropped."""
        if tuple(actions) == self.position.actions:
            return self
        kept = shared_plies(self.position.actions, actions)
        return replace(
            self,
            position=self.position._replace(actions=tuple(actions)),
            opening=min(self.opening, kept),
            result=None,
            comments={ply: text for ply, text in self.comments.items() if ply <= kept},
        )

    def with_seats(self, count: int) -> Self:
        """A new seat has a person without a name."""
        return replace(self, players=(*self.players, *count * [Player()])[:count])

    def seated(self, bots: Sequence[str | None]) -> Self:
        """`bots` has an entry for each seat of the game."""
        seats = zip(self.with_seats(len(bots)).players, bots, strict=True)
        return replace(self, players=tuple(player._replace(bot=bot) for player, bot in seats))


def named(names: Sequence[str]) -> tuple[Player, ...]:
    return tuple(map(Player, names))


def shared_plies(one: Sequence[int], other: Sequence[int]) -> int:
    """How many actions two lines have in common before they part."""
    differences = (ply for ply, (a, b) in enumerate(zip(one, other, strict=False)) if a != b)
    return next(differences, min(len(one), len(other)))
