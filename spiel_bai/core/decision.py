"""What a search returns."""

from dataclasses import dataclass, fields
from typing import Any, Literal, NamedTuple

from spiel_bai.core.helptext import with_fields
from spiel_bai.core.pickling import Reduced, reduced
from spiel_bai.core.shown import Shown, counted, single_values

Stop = Literal["confident", "solved", "forced", "samples", "time", "cost"]
Certificate = Literal["proved", "rollouts", "estimates"]
"""What a certified move rests on: perfect play, or leaves valued by rollouts or in another way."""


@with_fields
@dataclass(frozen=True)
class Move:
    """One legal move. Values run from 0 to 1, for the player to move."""

    action: int
    """OpenSpiel's id, or on a Problem the move's index."""
    value: float
    """The estimate of its value. With no samples, and unless it is solved, only a placeholder."""
    lower: float
    """The lower end of its interval. For `bai` and `mfuct`, the interval is only a guide."""
    upper: float
    """The upper end of its interval."""
    samples: int
    """Samples that this search took for the move. A shared leaf's sample counts for one move."""

    def __reduce__(self) -> Reduced:
        return reduced("Move", **vars(self))


@with_fields
@dataclass(frozen=True)
class Play:
    """One choice as a player sees it. Its other fields are as a Move's."""

    actions: tuple[int, ...]
    """The first of the ways to make it: one action, or two for a double in backgammon."""
    value: float
    """The estimate of its value."""
    lower: float
    """The lower end of its interval."""
    upper: float
    """The upper end of its interval."""
    samples: int
    """Samples that this search took for it. `moves` shares them out among its first actions."""

    def __reduce__(self) -> Reduced:
        return reduced("Play", **vars(self))


@with_fields
@dataclass(frozen=True, kw_only=True)
class Decision(Shown):
    """A chosen move, how sure the search is of it, and what that took. Its plot is "moves"."""

    action: int
    """The chosen move."""
    stop: Stop
    """Why the search ended: confident, solved, forced, or at the cap on samples, time or cost."""
    certified: bool
    """True only if a proved rule, an exact solution or a forced move ended the search."""
    moves: tuple[Move, ...]
    """One for each legal move, in the order of the legal actions."""
    samples: int
    """The samples that this search took."""
    seconds: float
    """The time that this search took."""
    leaves: int
    """Distinct leaves of the graph, finished games included."""
    nodes: int
    """Distinct states that this search added to its graph."""
    depth: int
    """Plies from the root to the deepest leaf."""
    cost: float
    """The samples, each weighted by the cost of its fidelity. With one fidelity, `samples`."""
    fidelity_samples: tuple[int, ...]
    """Samples at each fidelity, cheapest first."""
    line: tuple[int, ...] = ()
    """The expected line of play, from `action` on."""
    shortlist: tuple[int, ...] = ()
    """With the option `top`, that many best moves. `certified` is then about this set."""
    leaf_samples: tuple[int, ...] = ()
    """Samples of each sampled leaf of a fixed graph: in a Problem's order, or breadth first."""
    plays: tuple[Play, ...] = ()
    """The distinct plays, from the chosen one down. Empty if each action is a play of its own."""
    fidelity_costs: tuple[float | None, ...] = ()
    """For `mfuct`, the cost of a sample at each fidelity. None if neither given nor measured."""
    fidelity_biases: tuple[float | None, ...] = ()
    """For `mfuct`, each fidelity's measured bias. None where it was not compared with another."""

    def rows(self) -> list[dict[str, Any]]:
        """`moves`, as plain dicts."""
        return [single_values(move) for move in self.moves]

    def __reduce__(self) -> Reduced:
        return reduced("Decision", **{each.name: getattr(self, each.name) for each in fields(self)})

    def __repr__(self) -> str:
        return (
            f"<Decision: action {self.action} of {counted(len(self.moves), 'move')}, "
            f"{sureness(self)} (stop: {self.stop}), {counted(self.samples, 'sample')}>"
        )


def in_state(decision: Decision, state: Any) -> Decision:
    """Keep this state with it, so that its table can name moves. No pickle holds that."""
    object.__setattr__(decision, "_state", state)
    return decision


def state_of(decision: Decision) -> Any:
    """The state that `in_state` kept, or None."""
    return getattr(decision, "_state", None)


class Claims(NamedTuple):
    """What a bot's answers rest on, in words for a person."""

    basis: str
    """What values the leaves. It completes 'certified by ...'."""
    guarantee: str
    """It completes 'the move is ...', once a proved rule has ended a search."""
    caveat: str | None
    """Why the bot is not the one that a person may expect, if it is not."""
    epsilon: float = 0.0
    """The tolerance in `guarantee`, if it has one."""
    value: str | None = None
    """Which learnt value it uses, if any."""
    horizon: int | None = None
    """That of its guided rollouts, if it plays any."""
    could_be_guided: bool = False
    """Whether it plays random rollouts in a game that has a value to guide them."""
    fidelities: tuple[str, ...] = ()
    """Their names, cheapest first."""
    is_maximin: bool = True
    """Whether it takes all other players to be against it."""


def is_proved(decision: Decision) -> bool:
    """Whether its certificate is about perfect play, and not about the samples of the leaves."""
    return decision.certified and decision.stop != "confident"


def sureness(decision: Decision, basis: str = "samples") -> str:
    """Which kind of certificate it has. `basis` is what values the leaves, such as "rollouts"."""
    if not decision.certified:
        return "not certified"
    return "proved" if is_proved(decision) else f"certified by {basis}"


def known_value(move: Move | Play) -> float | None:
    """The value to show a person, if there is any."""
    return move.value if move.samples or move.lower == move.upper else None


def chosen_move(decision: Decision) -> Move:
    return next(move for move in decision.moves if move.action == decision.action)
