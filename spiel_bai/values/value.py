"""A learnt value, and the simulators that play with it."""

import functools
import hashlib
import os
import threading
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pyspiel
from numpy.typing import NDArray

from spiel_bai.adapters.kernel_simulator import (
    KernelReader,
    KernelSimulator,
    covering_kernel,
    input_words,
    position_for_value,
)
from spiel_bai.adapters.leaf_evaluator import LeafEvaluator
from spiel_bai.adapters.openspiel_simulator import OpenSpielSimulator, Reader
from spiel_bai.adapters.scale import Scale
from spiel_bai.adapters.simulator import Simulator
from spiel_bai.adapters.support import require_two_player_zero_sum
from spiel_bai.compiled.jit import Singles
from spiel_bai.core.errors import InputError, quoted
from spiel_bai.core.helptext import with_fields
from spiel_bai.core.native import is_native
from spiel_bai.core.pickling import Reduced, reduced
from spiel_bai.games.spec.game_spec import Key
from spiel_bai.values.guided_rollouts import add_guided_rollouts
from spiel_bai.values.model import ValueModel, new_weights
from spiel_bai.values.tensor_inputs import TensorReader, Thresholds


def canonical_name(game: pyspiel.Game) -> str:
    """Its game string, without the parameters that have their defaults."""
    kind = game.get_type()
    defaults = kind.parameter_specification
    given = {
        k: v for k, v in game.get_parameters().items() if k not in defaults or v != defaults[k]
    }
    listed = ",".join(f"{key}={value}" for key, value in sorted(given.items()))
    name = kind.short_name if is_native(game) else f"python:{kind.short_name}"
    return f"{name}({listed})" if listed else name


@with_fields
@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class LearntValue:
    """What `train` returns. Give it to a bot as `value=`."""

    game: str
    """The game and board that it was trained on."""
    games: int
    """How many games it played against itself."""
    seconds: float
    """How long that took."""
    seed: int
    """The seed that `train` was given."""
    _weights: Singles
    _thresholds: Thresholds | None  # None if it reads the inputs of the game's kernel.

    def __repr__(self) -> str:
        return f"<LearntValue of {self.game}, from {self.games:,} games in {self.seconds:.0f} s>"

    def __reduce__(self) -> Reduced:
        return reduced("LearntValue", facts=facts_of(self), arrays=arrays_of(self))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write it as an .npz file of plain arrays, whose path `value=` takes too."""
        from spiel_bai.values.files import write_value

        write_value(self, Path(path))

    def evaluate(self, state: pyspiel.State) -> list[float]:
        """Both players' expected utilities, as an OpenSpiel evaluator gives them."""
        game = state.get_game()
        if state.is_terminal():
            return list(state.returns())
        own: dict[str, tuple[Simulator, Scale]] = vars(self._simulators)
        if (name := canonical_name(game)) not in own:
            own[name] = simulator_with(self, game, None, (), kernel=True), Scale(game)
        simulator, scale = own[name]
        values = simulator.exact_values(position_for_value(simulator, state)[None])
        simulator.raise_failure()
        return scale.utilities(float(values[0]))

    @functools.cached_property
    def _simulators(self) -> threading.local:
        """Each thread has its own, by the game's name."""
        return threading.local()


def facts_of(value: LearntValue) -> dict[str, Any]:
    return {name: getattr(value, name) for name in ("game", "games", "seconds", "seed")}


def arrays_of(value: LearntValue) -> dict[str, NDArray[Any]]:
    thresholds = {} if value._thresholds is None else value._thresholds._asdict()
    return {"weights": value._weights, **thresholds}


def unpickled_value(facts: dict[str, Any], arrays: dict[str, NDArray[Any]]) -> LearntValue:
    weights = arrays.pop("weights")
    return LearntValue(
        **facts, _weights=weights, _thresholds=Thresholds(**arrays) if arrays else None
    )


def reads_a_kernel(value: LearntValue) -> bool:
    return value._thresholds is None


def blank_value(game: pyspiel.Game) -> LearntValue:
    """A value that finds every position even, for a game with an observation tensor."""
    thresholds = Thresholds(np.zeros(1, np.int64), *np.zeros((2, 1), np.float32))
    facts: dict[str, Any] = {"game": canonical_name(game), "games": 0, "seconds": 0, "seed": 0}
    return LearntValue(**facts, _weights=new_weights(1), _thresholds=thresholds)


def fingerprint(value: LearntValue) -> str:
    """A hash that is equal for values that play alike."""
    arrays = value._weights, *(value._thresholds or ())
    return hashlib.sha256(b"".join(map(np.ndarray.tobytes, arrays))).hexdigest()[:16]


def require_fit(value: LearntValue, game: pyspiel.Game) -> None:
    require_two_player_zero_sum(game, "A learnt value")
    if value.game != (name := canonical_name(game)):
        raise InputError(
            f"This value was learnt for {quoted(value.game)}, not {quoted(name)}. Make one for "
            "this game with spiel-bai train."
        )
    if value._thresholds is None:
        covering = covering_kernel(game)
        if covering is None or input_words(*covering) != len(value._weights) // 64:
            raise InputError(f"This value's weights do not fit {quoted(name)}. Train it anew.")


def simulator_with(
    value: LearntValue,
    game: pyspiel.Game,
    key: Key | None,
    evaluators: Sequence[LeafEvaluator],
    *,
    kernel: bool,
) -> Simulator:
    """A simulator that can read this value.

    With `kernel`, it runs on the game's kernel if the value was trained on that kernel's inputs.
    """
    require_fit(value, game)
    simulator: Simulator
    reader: Reader
    if value._thresholds is not None:
        reader = TensorReader(game, value._thresholds)
        simulator = OpenSpielSimulator(game, key, evaluators, reader)
    else:
        covering = covering_kernel(game)
        assert covering is not None
        if kernel:
            simulator = KernelSimulator(game, *covering, merges=key is not None)
        else:
            simulator = OpenSpielSimulator(game, key, evaluators, KernelReader(game, *covering))
    space = simulator.workspace
    rules = simulator.rules_with_inputs()
    by_best_play = isinstance(simulator, KernelSimulator) and simulator.has_whole_plays
    value_model = ValueModel(
        rules._replace(values_by_best_play=by_best_play),
        space.spare_positions.shape[1],
        value._weights,
        Scale(game).stretch,
    )
    simulator.workspace, simulator.value_model = (
        space._replace(rules=value_model.rules),
        value_model,
    )
    if by_best_play:
        add_guided_rollouts(simulator, game, 1)
    return simulator
