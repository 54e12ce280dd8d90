"""The options that say how a bot sees its game, and the simulator that they call for."""

import dataclasses
from collections.abc import Sequence
from typing import Any

import pyspiel

from spiel_bai.adapters.evaluators import (
    Evaluator,
    NetworkSource,
    Source,
    StateSource,
    read_evaluator,
    read_network,
)
from spiel_bai.adapters.kernel_simulator import KernelSimulator, covering_kernel
from spiel_bai.adapters.keys import read_key, users_key
from spiel_bai.adapters.leaf_evaluator import LeafEvaluator
from spiel_bai.adapters.openspiel_simulator import OpenSpielSimulator
from spiel_bai.adapters.simulator import Simulator
from spiel_bai.adapters.support import is_two_player_zero_sum, require_two_player_zero_sum
from spiel_bai.bots.interface import DEFAULT_SAMPLES, DEFAULT_SECONDS
from spiel_bai.core.errors import InputError
from spiel_bai.core.options import Caps, boolean, non_negative, option, positive, whole
from spiel_bai.games.spec.game_spec import Key
from spiel_bai.games.spec.registry import spec_of
from spiel_bai.values.choice import AUTO, NONE, chosen_value, read_choice
from spiel_bai.values.value import LearntValue, reads_a_kernel, simulator_with

_LONGEST_PATH = 1024
NO_HORIZON = "Only guided rollouts have a horizon. Ask for them, or leave it out."


@dataclasses.dataclass(frozen=True, kw_only=True)
class EvaluatorOptions(Caps):
    evaluator: Evaluator | None = option(
        None,
        read_evaluator,
        "your own evaluator of leaves, in place of rollouts; in a spec, module:name",
    )
    network: Any = option(
        None,
        read_network,
        "your own network, which values batches of observations; in a spec, module:name",
    )
    chance_nodes: bool | None = option(
        None,
        boolean,
        "whether an evaluator is given chance nodes; by default true, except for AlphaZero's",
    )

    def __post_init__(self) -> None:
        has_value = isinstance(getattr(self, "value", None), LearntValue)
        if (self.evaluator is not None) + (self.network is not None) + has_value > 1:
            raise InputError("Give only one of an evaluator, a network and a value.")

    def source(self, given: Evaluator, game: pyspiel.Game, batch: int) -> Source:
        if given is self.network:
            return NetworkSource(given, game, batch)
        return StateSource(given, game, self.chance_nodes)


@dataclasses.dataclass(frozen=True, kw_only=True)
class GameOptions(EvaluatorOptions):
    samples: int | None = option(
        None, whole(), f"cap on samples a move; {DEFAULT_SAMPLES:,} if neither cap is given"
    )
    seconds: float | None = option(
        None, non_negative, f"cap on seconds a move; {DEFAULT_SECONDS:g} if neither cap is given"
    )
    depth: int | None = option(
        None, whole(1), "plies to expand, chance events included; by default from the budget"
    )
    kernel: bool = option(True, boolean, "use the game's compiled rules, if it has them")
    transpositions: bool = option(True, boolean, "merge equal positions")
    key: Key | None = option(
        None, read_key, "says which states to merge, in place of state_key; in a spec, module:name"
    )
    value: str | LearntValue = option(
        NONE,
        read_choice,
        "a learnt value in place of rollouts: auto, none or a file",
        also="PathLike[str]",
    )
    exact: bool | None = option(
        None, boolean, "read each leaf once; by default true for a network, false for an evaluator"
    )
    batch: int = option(32, whole(1, 4096), "the most positions that a network is given at once")
    independent: bool = option(
        False, boolean, "a noisy network samples its noise anew for each row, so it may get batches"
    )

    def sources(self) -> list[Evaluator]:
        """The user's code that samples leaves."""
        return [each for each in (self.evaluator, self.network) if each is not None]

    def evaluators(self, game: pyspiel.Game) -> list[LeafEvaluator]:
        is_exact = self.network is not None if self.exact is None else self.exact
        sources = (self.source(each, game, self.batch) for each in self.sources())
        return [
            LeafEvaluator(each, is_exact=is_exact, is_independent=self.independent)
            for each in sources
        ]

    def learnt_value(self, game: pyspiel.Game) -> LearntValue | None:
        return self.shipped_value(game) if self.value == AUTO else chosen_value(self.value, game)

    def shipped_value(self, game: pyspiel.Game) -> LearntValue | None:
        """It gives way to an evaluator, and is left out where it would be slow."""
        if (value := chosen_value(AUTO, game)) is None:
            return None
        is_slow = reads_a_kernel(value) and not (self.kernel and self.key is None)
        return None if is_slow or self.sources() else value

    def guided_horizon(self, game: pyspiel.Game) -> int | None:
        """The horizon of its guided rollouts, if it plays any."""
        return None

    def required_value(self, game: pyspiel.Game) -> LearntValue:
        """The value that was given, or else the shipped one."""
        require_two_player_zero_sum(game, "A learnt value")
        value = chosen_value(self.value if isinstance(self.value, LearntValue) else AUTO, game)
        if value is None:
            raise InputError(
                f"No value is shipped for {game}. Make one with spiel-bai train, and give its "
                "file as value=."
            )
        return value


@dataclasses.dataclass(frozen=True, kw_only=True)
class GuidedOptions(GameOptions):
    horizon: int | None = option(
        None,
        whole(1),
        "the moves after which a guided rollout ends at the learnt value; by default the game's",
    )

    @property
    def is_guided(self) -> bool:
        raise NotImplementedError

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.horizon is not None and not self.is_guided:
            raise InputError(NO_HORIZON)

    def guided_horizon(self, game: pyspiel.Game) -> int | None:
        return (self.horizon or spec_of(game).horizon) if self.is_guided else None


@dataclasses.dataclass(frozen=True, kw_only=True)
class GrowthOptions(GameOptions):
    depth: int | None = option(None, whole(1), "the most plies that the graph may grow to")
    memory: float = option(250.0, positive, "megabytes at which the graph stops growing")

    @property
    def longest_path(self) -> int:
        return min(self.depth or _LONGEST_PATH, _LONGEST_PATH)


def simulator_for(
    game: pyspiel.Game,
    options: GameOptions,
    evaluators: Sequence[LeafEvaluator] = (),
    value: LearntValue | None = None,
) -> Simulator:
    if options.exact and not evaluators and value is None:
        raise InputError("Rollouts are not exact. Give an evaluator, or leave exact out.")
    may_compile = options.kernel and not evaluators and options.key is None
    key = spec_of(game).key if options.key is None else users_key(options.key, game)
    key = key if options.transpositions else None
    if value is not None:
        return simulator_with(value, game, key, evaluators, kernel=may_compile)
    # A fixed graph must reach its depth, and two-player games keep the moves that their seeds give.
    seals = isinstance(options, GrowthOptions) and not is_two_player_zero_sum(game)
    if may_compile and (covering := covering_kernel(game)):
        merges = options.transpositions
        return KernelSimulator(game, *covering, merges=merges, seals_wide_chance=seals)
    return OpenSpielSimulator(game, key, evaluators, seals_wide_chance=seals and not evaluators)
