"""The grammar of game strings and bot specs: `name` or `name(key=value,...)`."""

import contextlib
import itertools
import re
from collections.abc import Mapping
from typing import Any, NamedTuple, TypeVar

from spiel_bai.core.errors import InputError, quoted, unknown

T = TypeVar("T")
MAX_LENGTH = 10_000
MAX_NESTING = 20
_CALL = re.compile(r"([^()=,]+)(?:\((.*)\))?", re.DOTALL)
_QUOTED = re.compile(r"""(?<![^\s=:;,\[(])(?:"[^"]*"|'[^']*')(?![^\s;,\])])""")
"""Text in quotes that stand at the ends of words. So an apostrophe opens none."""
_DRIVE = re.compile(r"[A-Za-z]:[\\/]")


class Spec(NamedTuple):
    """A parsed spec. Keys are in lower case; the name and the values are as typed."""

    name: str
    options: dict[str, str]


def parse_spec(text: str) -> Spec:
    """Split a spec into its name and options, forgiving spaces and quotes round a value."""
    if not isinstance(text, str):
        raise InputError(f"Expected text such as name(key=value), not {quoted(text)}.")
    if len(text) > MAX_LENGTH:
        raise InputError(f"{quoted(text)} is longer than {MAX_LENGTH:,} characters. Shorten it.")
    call = _CALL.fullmatch(text.strip())
    if call is None:
        raise InputError(f"Cannot read {quoted(text)}. Write name or name(key=value,...).")
    body = call[2] or ""
    try:
        items = _items(body, _masked(body), text)
    except InputError:  # Brackets may pair up across a quote.
        items = _items(body, body, text)
    options: dict[str, str] = {}
    for item in items:
        key, equals, value = (part.strip() for part in item.partition("="))
        if not (key and equals):
            raise InputError(f"Cannot read {quoted(item)} in {quoted(text)}. Write key=value.")
        if key.lower() in options:
            raise InputError(f"{quoted(key)} is given twice in {quoted(text)}. Keep one.")
        options[key.lower()] = _unquoted(value)
    return Spec(call[1].strip(), options)


def _masked(text: str) -> str:
    """The text with all that is in quotes hidden, and every other character in its place."""
    return _QUOTED.sub(lambda quote: "_" * len(quote[0]), text)


def _items(body: str, masked: str, spec: str) -> list[str]:
    """Split the body where its masked copy has commas outside brackets."""
    items, start, depth = [], 0, 0
    for position, character in enumerate(masked):
        depth += (character in "([") - (character in ")]")
        if depth > MAX_NESTING:
            raise InputError(f"{quoted(spec)} nests over {MAX_NESTING} deep. Use fewer brackets.")
        if depth < 0:
            break
        if character == "," and depth == 0:
            items.append(body[start:position])
            start = position + 1
    if depth:
        raise InputError(f"The brackets in {quoted(spec)} do not match. Close each one once.")
    return [item for item in (*items, body[start:]) if item.strip()]


def _unquoted(value: str) -> str:
    is_quoted = len(value) >= 2 and value[0] == value[-1] and value[0] in "'\""
    words = _QUOTED.findall(value)
    is_several = len(words) > 1 and value.startswith(words[0]) and value.endswith(words[-1])
    return value[1:-1] if is_quoted and not is_several else value


def split_texts(text: str) -> list[str]:
    """The items of a list such as a;b or [a,b], where an item may be any text.

    Quotes round a ; or a comma or a lone bracket protect it, and are dropped. Other quotes are
    kept. A ; before a drive's letter needs none, as in the paths C:\\a;D:\\b.
    """
    text = text.strip()
    if text[:1] + text[-1:] in ("[]", "()"):
        text = text[1:-1]
    marks = re.finditer("[;,]", _masked(text))
    cuts = [mark.start() for mark in marks if not _DRIVE.match(text, mark.end())]
    items = (text[start + 1 : end] for start, end in itertools.pairwise([-1, *cuts, len(text)]))
    return [_QUOTED.sub(_without_needed_quotes, item) for item in items]


def _without_needed_quotes(quote: re.Match[str]) -> str:
    inner = quote[0][1:-1]
    has_lone_bracket = sum(map(inner.count, "([")) != sum(map(inner.count, ")]"))
    return inner if has_lone_bracket or re.search("[;,]", inner) else quote[0]


def spec_key(name: str) -> str:
    """A name as the registries spell it."""
    return "_".join(name.lower().replace("-", " ").split())


def look_up(spec: str, registry: Mapping[str, T], what: str) -> tuple[str, T, dict[str, str]]:
    """A spec's name, what the registry holds under it, and the spec's options."""
    typed, options = parse_spec(spec)
    if (name := spec_key(typed)) not in registry:
        raise unknown(what, typed, registry)
    return name, registry[name], options


def has_cap(spec: str) -> bool:
    return bool(parse_spec(spec).options.keys() & {"samples", "seconds"})


def with_caps(spec: str, caps: Mapping[str, object]) -> str:
    """The spec with these caps added, unless it has one of its own."""
    name, options = parse_spec(spec)
    return spec if has_cap(spec) else spec_text(name, options | dict(caps))


def spec_text(name: str, options: Mapping[str, object]) -> str:
    listed = ",".join(f"{key}={_written(str(value))}" for key, value in options.items())
    return f"{name}({listed})" if listed else name


def _written(value: str) -> str:
    """In quotes, if it would not be read back without them."""
    for written in (value, f'"{value}"', f"'{value}'"):
        with contextlib.suppress(InputError):
            if parse_spec(f"name(key={written})").options == {"key": value}:
                return written
    return value


def typed(value: Any) -> Any:
    """An option for a user's code: a number or a truth value, if it is the text of one."""
    if isinstance(value, str):
        for convert in (int, float):
            with contextlib.suppress(ValueError):
                return convert(value)
        return {"true": True, "false": False}.get(value.lower(), value)
    return value
