"""From the browser's choice of a bot to its spec, and back. Nothing that it sends is trusted."""

import contextlib
import itertools
import re
from typing import Any

from spiel_bai.apps.web.menu import BOTS, SEARCHING_BOTS, Menu
from spiel_bai.bots import registry
from spiel_bai.core.errors import InputError
from spiel_bai.core.options import Reader, checked, fields_of, fraction, one_of, real, risk, whole
from spiel_bai.core.specs import parse_spec, spec_text

MOST_SECONDS, MOST_SAMPLES, MOST_DEPTH = 60, 100_000_000, 12
_CAPS = {"samples": 1_000_000, "seconds": 3}
_SETTINGS: dict[str, Reader[Any]] = {
    "samples": whole(1, MOST_SAMPLES),
    "seconds": real(lambda x: 0 < x <= MOST_SECONDS, f"above 0 and at most {MOST_SECONDS}"),
    "epsilon": fraction,
    "delta": risk,
    "depth": whole(1, MOST_DEPTH),
}
_IN_THOUSANDS = re.compile(r"[1-9]\d{0,2}([,.'\u2019\s])\d{3}(?:\1\d{3})*")
_DECIMAL_COMMA = re.compile(r"\d*,\d+")


def player_spec(player: object, menu: Menu) -> str | None:
    """None for a person."""
    if player is None:
        return None
    if not isinstance(player, dict):
        raise InputError("A player must be null, or have a bot and a level.")
    if "settings" in player:
        return analysis_spec(player["settings"], menu)
    return menu.bot_spec(player.get("bot"), player.get("level"))


def spec_to_save(player: object, menu: Menu) -> str | None:
    """A bot that came with a saved game keeps its spec, which is written and never built."""
    spec = player.get("spec") if isinstance(player, dict) else None
    return spec if isinstance(spec, str) else player_spec(player, menu)


def analysis_spec(settings: object, menu: Menu) -> str:
    """A spec with both caps. A setting that the bot lacks, as mfuct does epsilon, is left out."""
    if not isinstance(settings, dict):
        raise InputError("The request must have a player, or the settings of a search.")
    if settings.get("bot") in menu.own_bots:
        return menu.bot_spec(settings["bot"], None)
    name = checked("The bot", settings.get("bot"), one_of(*SEARCHING_BOTS))
    given = {
        key: checked(key.capitalize(), value, read)
        for key, read in _SETTINGS.items()
        if (value := _as_meant(key, settings.get(key))) is not None
    }
    known = fields_of(*registry.BOTS[name].option_sets)
    return spec_text(name, {key: value for key, value in (_CAPS | given).items() if key in known})


def _as_meant(key: str, typed: object) -> object:
    """People write numbers as their country does. None leaves the setting to the bot."""
    if not isinstance(typed, str):
        return typed
    if (text := typed.strip()).lower() in ("", "auto"):
        return None
    if key == "samples":
        return re.sub(r"\D", "", text) if _IN_THOUSANDS.fullmatch(text) else text
    return text.replace(",", ".") if _DECIMAL_COMMA.fullmatch(text) else text


def choice_of(spec: str, menu: Menu) -> dict[str, Any] | None:
    """What the browser would choose to get the bot that a saved game names, if it can."""
    if spec in (*menu.own_bots, "random"):
        return {"bot": spec}
    for bot, level in itertools.product(BOTS, registry.LEVEL_SAMPLES):
        # The first release saved its levels with only their caps.
        offered = menu.bot_spec(bot, level)
        if spec in (offered, offered.replace("value=none,", "")):
            return {"bot": bot, "level": level}
    with contextlib.suppress(InputError):
        name, options = parse_spec(spec)
        if options.keys() <= _SETTINGS.keys() and options.keys() & _CAPS.keys():
            analysis_spec(settings := {"bot": name, **options}, menu)
            return {"bot": name, "settings": settings}
    return None
