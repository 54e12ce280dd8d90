"""The options of `mfuct`, and the fidelities that they stand for in a game."""

from dataclasses import dataclass
from typing import Any

import pyspiel

from spiel_bai.adapters.evaluators import Evaluator, read_evaluator
from spiel_bai.adapters.support import has_dice
from spiel_bai.bots.game_options import NO_HORIZON, GrowthOptions, GuidedOptions
from spiel_bai.compiled.interface import LEARNT, ROLLOUTS
from spiel_bai.core.errors import InputError
from spiel_bai.core.options import one_of, option, several
from spiel_bai.games.spec.registry import spec_of
from spiel_bai.search.tree.mfuct.search import FidelityOptions
from spiel_bai.values.choice import NONE, read_choice
from spiel_bai.values.value import LearntValue, reads_a_kernel

POLICIES = {**ROLLOUTS, "value": LEARNT}


def _read_fidelity(given: Any) -> str | Evaluator:
    is_ours = isinstance(given, str) and ":" not in given
    return one_of(*POLICIES)(given.strip()) if is_ours else read_evaluator(given)


def is_ours(level: str | Evaluator) -> bool:
    return isinstance(level, str) and level in POLICIES


@dataclass(frozen=True, kw_only=True)
class MFUCTOptions(FidelityOptions, GrowthOptions, GuidedOptions):
    fidelities: tuple[str | Evaluator, ...] | None = option(
        None,
        several(_read_fidelity),
        "any of value, uniform, careful and guided, cheapest first; by default what the game has",
    )
    value: str | LearntValue | None = option(  # type: ignore[assignment]
        None,
        read_choice,
        "a learnt value: auto, none or a file; by default the shipped one, if the game has one",
        also="PathLike[str]",
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        levels = len(self._named())
        if self.fidelities is not None and (not levels or super().sources()):
            raise InputError("Give one or more fidelities, or an evaluator, but not both.")
        if self.value not in (None, NONE) and not super().sources() and not self._needs_a_value():
            raise InputError("Name the value among the fidelities, as fidelities=value;uniform.")
        if self.costs is not None and (
            len(self.costs) != levels or sorted(self.costs) != [*self.costs]
        ):
            raise InputError(f"Give {levels} costs, one for each fidelity, cheapest first.")
        if self.biases is not None and self.biases[levels - 1 :] not in ((), (0.0,)):
            raise InputError(
                "The highest fidelity has no bias. End biases with 0, or leave it out."
            )
        if self.biases is not None and len(self.biases) < levels - 1:
            raise InputError(f"Give {levels - 1} biases, one for each fidelity but the highest.")
        if self.cost is not None and self.costs is None and levels > 1:
            raise InputError("A cap on cost needs a unit. Give costs too, such as costs=1;4.")

    @property
    def is_default(self) -> bool:
        """Whether the choice of fidelities is left to the bot."""
        given = (self.fidelities, self.costs, self.biases, *super().sources())
        return self.value in (None, NONE) and all(each is None for each in given)

    def _named(self) -> tuple[str | Evaluator, ...]:
        if self.fidelities is not None:
            return self.fidelities
        if super().sources():
            return tuple(super().sources())
        return ("uniform", "careful") if self.value in (None, NONE) else ("value", "uniform")

    def levels(self, game: pyspiel.Game) -> tuple[str | Evaluator, ...]:
        """The fidelities, cheapest first."""
        levels = self._named()
        if self.is_default and (value := self.learnt_value(game)) is not None:
            levels = "value", "guided" if has_dice(game) and reads_a_kernel(value) else "uniform"
        if self.horizon is not None and "guided" not in levels:
            raise InputError(NO_HORIZON)
        return levels

    def sources(self) -> list[Evaluator]:
        return [level for level in self._named() if not is_ours(level)]

    def learnt_value(self, game: pyspiel.Game) -> LearntValue | None:
        if self._needs_a_value():
            return self.required_value(game)
        is_offered = self.is_default and self.value is None and self.mixing != "thesis"
        return self.shipped_value(game) if is_offered else None

    @property
    def is_guided(self) -> bool:
        """Whether it may be. By default that depends on the game."""
        return self.is_default or "guided" in self._named()

    def guided_horizon(self, game: pyspiel.Game) -> int | None:
        return (self.horizon or spec_of(game).horizon) if "guided" in self.levels(game) else None

    def _needs_a_value(self) -> bool:
        return any(each in ("value", "guided") for each in self._named())
