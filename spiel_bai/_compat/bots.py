"""Pickled bots of versions 1 and 2, which held a class and its private attributes.

Such a pickle begins by naming `_restore`, so this module is loaded before it names anything else.
"""

from types import SimpleNamespace
from typing import Any

from spiel_bai.bots import frontier
from spiel_bai.bots.frontier_options import FrontierOptions
from spiel_bai.bots.game_options import GameOptions
from spiel_bai.bots.interface import option_class_of, rebuilt
from spiel_bai.search.frontier.registry import METHODS
from spiel_bai.values.choice import NONE

_NOT_KEPT = {"_game", "_simulator", "_judges", "_value", "_offset_scale", "_kept_tree", "_source"}

# Version 1 had a class, such as `_ugape_bot`, for each algorithm without a public one.
for _name in METHODS:
    setattr(frontier, f"_{_name}_bot", SimpleNamespace(name=_name, _Options=FrontierOptions))


def _restore(kind: Any, attributes: dict[str, Any]) -> Any:
    if isinstance(kind, SimpleNamespace):
        kind, attributes["_name"] = frontier.NamedFrontierBot, kind.name
    options = dict(vars(attributes.pop("_options")))
    if "_rule" in attributes:
        options |= vars(attributes.pop("_rule"))
    if issubclass(option_class_of(kind), GameOptions):
        options.setdefault("value", NONE)  # There were no learnt values at first.
    if "_evidence" in attributes:
        attributes["_regression"] = (*attributes.pop("_evidence"), 0.0)
    generator = attributes.pop("_generator").bit_generator.state
    kept = {name: value for name, value in attributes.items() if name not in _NOT_KEPT}
    return rebuilt(kind, options, generator, kept)
