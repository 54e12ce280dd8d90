"""How a user's rule is named, told from other functions, and given its own options."""

import dataclasses
import functools
import inspect
from collections.abc import Callable, Collection, Mapping
from typing import Any

from spiel_bai.core.errors import InputError, quoted
from spiel_bai.core.imports import import_named
from spiel_bai.core.options import option
from spiel_bai.core.specs import typed
from spiel_bai.search.frontier.method import Guarantee

Rule = Callable[..., Any]
"""From a Frontier, a numpy Generator and any options, to the index of a move."""

_SHARED = ("epsilon", "delta", "depth", "samples", "seconds")
"""The options that keep their meaning for us, even if the rule has a parameter of that name."""
_OF_FACTORIES = ("player", "player_id", "seat", "seed", "samples", "seconds")


def _read_rule(given: Any) -> Rule | str:
    if not callable(import_named(given) if isinstance(given, str) and ":" in given else given):
        raise ValueError("a function of a Frontier and a generator, or its name as module:name")
    rule: Rule | str = given
    return rule


def _read_keywords(given: Any) -> dict[str, Any]:
    if not isinstance(given, Mapping):
        raise ValueError("a dict, given from Python")
    return dict(given)


def _parameters(function: Callable[..., Any]) -> list[inspect.Parameter]:
    try:
        return list(inspect.signature(function).parameters.values())
    except (TypeError, ValueError):
        return []


def is_rule(given: object) -> bool:
    """Whether a user's function is a rule, and not a factory of bots, by its parameters."""
    if not (callable(given) and (parameters := _parameters(given))):
        return False
    first, *others = parameters
    by_position = (first.POSITIONAL_ONLY, first.POSITIONAL_OR_KEYWORD)
    needed = [e.name for e in others[:1] if e.default is e.empty and e.kind in by_position]
    takes_two = bool(needed) and needed[0] not in _OF_FACTORIES and first.name != "game"
    return first.name == "frontier" or takes_two


def rule_name(rule: Rule | str) -> str:
    while isinstance(rule, functools.partial):
        rule = rule.func
    return rule if isinstance(rule, str) else getattr(rule, "__name__", type(rule).__name__)


def _imported(rule: Rule | str) -> Rule:
    return import_named(rule) if isinstance(rule, str) else rule


@dataclasses.dataclass(frozen=True, kw_only=True)
class RuleOptions(Guarantee):
    function: Any = option(None, _read_rule, "your rule; in a spec, module:name")
    keywords: Mapping[str, Any] | None = option(
        None, _read_keywords, "the rule's own options, which may also be given by their names"
    )

    @classmethod
    def gathered(cls, given: Mapping[str, object], known: Collection[str]) -> dict[str, object]:
        """Options that the rule names, or that we do not know, become its `keywords`."""
        if given.get("function") is None:
            raise InputError("Name your function, as in rule(function=file.py:my_rule).")
        first = cls.read("rule", {name: given.get(name) for name in ("function", "keywords")})
        rule = _imported(first.function)
        named = {each.name.lower(): each.name for each in _parameters(rule)[2:]}
        keywords = dict(first.keywords or {})
        if "keywords" not in given:  # Otherwise they are gathered already, as in a bot's copy.
            own = (name for name in given if name in named or name not in known)
            keywords = {named.get(k, k): typed(given[k]) for k in own if given[k] is not None}
            given = {
                name: value
                for name, value in given.items()
                if name in known and (name not in named or name in _SHARED)
            }
        _require_callable_with(rule, keywords)
        return {**given, "keywords": keywords}

    def bound_rule(self) -> Rule:
        return functools.partial(_imported(self.function), **self.keywords or {})


def _require_callable_with(rule: Rule, keywords: Mapping[str, Any]) -> None:
    try:
        inspect.signature(rule).bind(None, None, **keywords)
    except ValueError:
        pass  # It has no signature to check.
    except TypeError as error:
        raise InputError(
            f"Cannot call the rule {quoted(rule_name(rule))}: {error}. A rule takes a Frontier, a "
            "generator, and then by name its spec's own options."
        ) from None
