"""Fingerprints as format versions 4 and 5 stored them.

Those hashed the modules of our classes and functions, and the pickled form of our instances. This
describes each as release e3ffef1 had it, so the names here must not follow any later renaming.
"""

import copyreg
import dataclasses
from types import FunctionType
from typing import Any

import numpy as np

from spiel_bai.adapters.scale import Scale
from spiel_bai.bots.interface import BaseBot
from spiel_bai.bots.mfuct_options import MFUCTOptions
from spiel_bai.core.options import Options
from spiel_bai.tournament.fingerprints import Description, Hasher, is_ours, parts_of
from spiel_bai.values.choice import NONE

_NAMES_BY_MODULE = {
    "adapters.keys": "state_key",
    "adapters.problem_games": "problem_game",
    "adapters.scale": "Scale",
    "adapters.tensor_inputs": "Thresholds",
    "bandits.choice": "Selection",
    "bandits.regret": "play_bandit",
    "bandits.select": "estimate_mean select",
    "blackbox.optimize": "Optimum optimize",
    "bots.bai": "BAIBot BAIOptions",
    "bots.frontier": "FrontierOptions LUCBMinMaxBot MaximinRacingBot NamedFrontierBot",
    "bots.mfuct": "MFUCTBot MFUCTOptions",
    "bots.opponents": "MCTSBot MCTSOptions RandomBot",
    "bots.registry": "make_bot",
    "complexity.results": "Study",
    "complexity.study": "study",
    "decision": "Decision Move",
    "errors": "InputError ResignedError",
    "graph.minimax": "Graph",
    "identification.lucb_method": "LUCBOptions",
    "identification.m_lucb": "ChernoffOptions DrawOptions HoeffdingOptions",
    "identification.method": "Guarantee Published",
    "identification.racing": "PublishedRacingOptions RacingOptions",
    "learning.training": "train",
    "learning.value": "LearntValue",
    "options": "Caps",
    "problems.building": "Built",
    "problems.identify": "identify",
    "problems.lower_bound": "lower_bound",
    "problems.problem": "Problem",
    "problems.proof_sets": "proof_sets",
    "problems.theory": "theory",
    "tournament.results": "Results",
    "tournament.runner": "read_tournament run_tournament",
}
_MODULES = {name: module for module, names in _NAMES_BY_MODULE.items() for name in names.split()}
_LATER_FIELDS = (
    "fidelity_biases",
    "fidelity_costs",
    "horizon",
    "independent",
    "least_samples",
    "mixing",
    "plays",
    "stretch",
)
"""The options, and the attributes of a Decision and a Scale, that were added after that release."""
_SAME_FIELDS = ("Built", "Decision", "Graph", "LearntValue", "Move", "Problem", "Thresholds")
"""The classes whose instances still hold what they held then."""
_RESTORE = FunctionType((lambda: None).__code__, {})
"""A placeholder for `spiel_bai.bots.base._restore`, which a bot's pickle named."""


class OldHasher(Hasher):
    def __init__(self) -> None:
        self.is_exact = True
        """False once it has met an object whose old form it can only guess."""

    def described(self, item: Any) -> Description:
        return Description(type(item).__name__, self._parts(item))

    def _parts(self, item: Any) -> list[Any]:
        if item is _RESTORE:
            return ["spiel_bai.bots.base", "_restore"]
        if isinstance(item, type | FunctionType) and is_ours(item):
            module = _MODULES.get(item.__qualname__.partition(".")[0])
            self.is_exact &= module is not None
            return [f"spiel_bai.{module}", item.__qualname__]
        if isinstance(item, BaseBot):
            return [_RESTORE, (type(item), self._bot_attributes(item))]
        if is_ours(type(item)):
            return self._instance_parts(item)
        return parts_of(item, self)

    def _instance_parts(self, item: Any) -> list[Any]:
        if isinstance(item, Scale):
            self.is_exact &= item.stretch == 1  # Or its range has been corrected since.
            names = list(vars(item))
        else:
            self.is_exact &= isinstance(item, Options) or type(item).__name__ in _SAME_FIELDS
            if not dataclasses.is_dataclass(item):
                return parts_of(item, self)
            names = [field.name for field in dataclasses.fields(item)]
        state = {name: getattr(item, name) for name in names if name not in _LATER_FIELDS}
        if isinstance(item, MFUCTOptions) and item.value is None:
            state["value"] = NONE  # That was the default.
        return [copyreg.__newobj__, (type(item),), state, None, None]  # type: ignore[attr-defined]

    def _bot_attributes(self, bot: BaseBot) -> dict[str, Any]:
        """Those of a new bot. One that has played, or was copied or subclassed, had others."""
        own = vars(bot)
        bits = own["_generator"].bit_generator
        # Only a clone or an unpickled bot gets its generator before its options.
        is_copy = list(own).index("_generator") < list(own).index("_options")
        self.is_exact &= (
            is_ours(type(bot))
            and not is_copy
            and bits.state == np.random.default_rng(bits.seed_seq).bit_generator.state
            and own.get("last_decision") is None
        )
        shared = ("_name", "_rule", "_options", "_generator", "_game_identity")
        old = {name: own[name] for name in shared if name in own} | {"_game": None}
        if "_is_native" in own:
            old |= {"_source": None, "_is_native": own["_is_native"]}
        if "_offset_scale" in own:
            old["_offset_scale"] = own["_offset_scale"]
            old |= dict.fromkeys(("_judges", "_value", "_simulator"))
        if "_kept_tree" in own:
            old["_kept_tree"] = None
        return old
