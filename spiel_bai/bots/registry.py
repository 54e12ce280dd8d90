"""Builds a bot from its spec."""

import contextlib
import functools
import secrets
from collections.abc import Callable
from typing import Any, Literal, NamedTuple, overload

import pyspiel

from spiel_bai.adapters.resampling import ismcts_refusal
from spiel_bai.adapters.support import has_rewards_along_the_way, refusal_of_type
from spiel_bai.bots.bai import BAIBot
from spiel_bai.bots.engines.gtp_bot import GTPBot
from spiel_bai.bots.engines.uci_bot import UCIBot
from spiel_bai.bots.factories import from_factory
from spiel_bai.bots.frontier import LUCBMinMaxBot, MaximinRacingBot, NamedFrontierBot
from spiel_bai.bots.frontier_options import option_sets
from spiel_bai.bots.game_options import GameOptions
from spiel_bai.bots.interface import BaseBot, name_of, option_class_of, rebuilt
from spiel_bai.bots.ismcts import ISMCTSBot
from spiel_bai.bots.mfuct import MFUCTBot
from spiel_bai.bots.opponents import MCTSBot, RandomBot
from spiel_bai.bots.searching import SearchingBot
from spiel_bai.core.errors import InputError, quoted
from spiel_bai.core.imports import import_named
from spiel_bai.core.options import Options, read_options
from spiel_bai.core.silence import silenced
from spiel_bai.core.specs import has_cap, look_up, parse_spec, spec_key, spec_text, with_caps
from spiel_bai.search.frontier.registry import METHODS
from spiel_bai.search.frontier.rule_options import is_rule
from spiel_bai.values.choice import NONE
from spiel_bai.values.value import LearntValue


class BotKind(NamedTuple):
    build: Callable[..., BaseBot]
    summary: str
    option_sets: tuple[type[Options], ...]
    searches: bool


def _summary(kind: type) -> str:
    return (kind.__doc__ or "").partition("\n")[0]


def _of_class(kind: type[BaseBot]) -> BotKind:
    name = name_of(kind)
    sets = option_sets(name) if name in METHODS else (option_class_of(kind),)
    return BotKind(kind, _summary(kind), sets, issubclass(kind, SearchingBot))


def _of_method(name: str) -> BotKind:
    build = functools.partial(NamedFrontierBot, name)
    return BotKind(build, _summary(METHODS[name]), option_sets(name), searches=True)


BOTS = {
    name_of(kind): _of_class(kind) for kind in (BAIBot, MFUCTBot, LUCBMinMaxBot, MaximinRacingBot)
}
BOTS |= {name: _of_method(name) for name in METHODS if name not in BOTS}
BOTS |= {name_of(kind): _of_class(kind) for kind in (MCTSBot, ISMCTSBot, RandomBot, UCIBot, GTPBot)}


@overload
def make_bot(
    spec: Literal["bai", "lucb", "racing", "mfuct", "mcts"],
    game: pyspiel.Game,
    seed: int | None = None,
    **options: Any,
) -> SearchingBot: ...
@overload
def make_bot(
    spec: str, game: pyspiel.Game, seed: int | None = None, **options: Any
) -> SearchingBot | Any: ...
def make_bot(
    spec: str,
    game: pyspiel.Game,
    seed: int | None = None,
    *,
    player: int | None = None,
    samples: float | None = None,
    seconds: float | None = None,
    **options: Any,
) -> pyspiel.Bot:
    """The bot that a spec such as "lucb(depth=2)" names.

    `samples` and `seconds` apply if the spec has no cap of its own. `player` is for factories whose
    bots play one seat. Other keywords are options that a spec cannot spell, such as `evaluator`.
    `spiel-bai list bots` shows every bot's. All but `ismcts`, `random`, `uci`, `gtp` and factories
    have `search`, which gives a Decision.
    """
    if is_rule(spec):
        raise InputError('Give a rule as make_bot("rule", game, function=my_rule).')
    name, given = parse_spec(spec)
    given.pop("name", None)
    caps = {} if has_cap(spec) else {"samples": samples, "seconds": seconds}
    if ":" in name:
        seed = secrets.randbits(31) if seed is None else seed
        return from_factory(name, game, given | options, {"player": player, "seed": seed, **caps})
    if "seed" in given:
        raise InputError("A seed is not an option of a spec. Give it beside the spec.")
    return look_up(spec, BOTS, "bot")[1].build(game, seed=seed, **(caps | given | options))


def unpickled_bot(
    kind: str | type[BaseBot], options: Any, generator: Any, attributes: dict[str, Any]
) -> BaseBot:
    """`kind` is the name of one of our bots, or a user's subclass."""
    if isinstance(kind, str):
        build = BOTS[kind].build
        kind = build if isinstance(build, type) else NamedFrontierBot
    return rebuilt(kind, options, generator, attributes)


def make_searching_bot(spec: str, game: pyspiel.Game, seed: Any, **options: Any) -> SearchingBot:
    """As `make_bot`, where a Decision is needed."""
    bot = make_bot(spec, game, seed, **options)
    if not isinstance(bot, SearchingBot):
        raise InputError(
            f"{quoted(spec)} gives no values for moves. Use a bot such as bai or lucb."
        )
    return bot


def usual_opponent(game: pyspiel.Game) -> str:
    """OpenSpiel's search for this kind of game, or `random` where none can play."""
    if refusal_of_type(game.get_type()):
        return "random" if ismcts_refusal(game) else "ismcts"
    return "random" if has_rewards_along_the_way(game) else "mcts"


def require_known(spec: str) -> None:
    """Refuse a misspelt bot or option, without building the bot."""
    name, options = parse_spec(spec)
    options.pop("name", None)
    if ":" in name:
        import_named(name)
        return
    name, kind, _ = look_up(spec, BOTS, "bot")
    read_options(name, options, *kind.option_sets)


def names_outside_code(spec: str) -> bool:
    """Whether building this bot runs a user's module or another program."""
    name, options = parse_spec(spec)
    keys = "evaluator", "network", "fidelities", "key", "function"
    named = (name, *(options.get(key, "") for key in keys))
    return ":" in "".join(named) or spec_key(name) in ("uci", "gtp")


def value_of(spec: str, game: pyspiel.Game) -> LearntValue | None:
    """The learnt value that this bot would play with, found without building it."""
    name, given = parse_spec(spec)
    kind = BOTS.get(spec_key(name))
    if kind is None or not issubclass(kind.option_sets[0], GameOptions):
        return None
    given.pop("name", None)
    own = read_options(name, given, *kind.option_sets)[0]
    assert isinstance(own, GameOptions)
    return own.learnt_value(game)


def replaces_rollouts(spec: str) -> bool:
    """Whether one of our bots is asked to value its leaves in another way."""
    name, options = parse_spec(spec)
    fidelities = options.get("fidelities", "").lower()
    return ":" not in name and (
        not options.keys().isdisjoint({"evaluator", "network"})
        or options.get("value", NONE).lower() != NONE
        or options.get("rollout", "").lower() == "guided"
        or any(sign in fidelities for sign in (":", "value", "guided"))
    )


def without_shipped_value(spec: str) -> str:
    """The spec with value=none, if it would otherwise take a shipped value unasked."""
    name, options = parse_spec(spec)
    takes_one = spec_key(name) in ("bai", "mfuct") and "value" not in options
    return spec_text(name, options | {"value": NONE}) if takes_one else spec


def restart_bot(bot: pyspiel.Bot, state: pyspiel.State) -> None:
    """Tell a new bot where the game starts. One without `restart_at` hears the moves instead."""
    # OpenSpiel's own method writes to standard error before it raises.
    is_inherited = getattr(type(bot), "restart_at", None) is pyspiel.Bot.restart_at
    try:
        with silenced() if is_inherited else contextlib.nullcontext():
            bot.restart_at(state)
    except (AttributeError, RuntimeError) as error:
        if hasattr(bot, "restart_at") and "RestartAt" not in str(error):
            raise
        replay = state.get_game().new_initial_state()
        for action in state.history() if hasattr(bot, "inform_action") else ():
            if action not in replay.legal_actions():
                break
            bot.inform_action(replay.clone(), replay.current_player(), action)
            replay.apply_action(action)


LEVEL_SAMPLES = {1: 10, 2: 100, 3: 1_000, 4: 20_000, 5: 5_000_000}
_LEVEL_SECONDS = 3.0
_LAST_EASY_LEVEL = 3
"""With a learnt value, even ten samples would beat a beginner."""


def at_level(spec: str, level: int) -> str:
    """A spec that has a cap of its own stays as it is."""
    if level <= _LAST_EASY_LEVEL and not has_cap(spec):
        spec = without_shipped_value(spec)
    return with_caps(spec, {"samples": LEVEL_SAMPLES[level], "seconds": _LEVEL_SECONDS})
