"""The grammar of game strings and bot specs: `name` or `name(key=value,...)`."""

import re
from collections.abc import Mapping
from typing import NamedTuple, TypeVar

from spiel_bai.errors import InputError, quoted, unknown

T = TypeVar("T")
MAX_LENGTH = 10_000
MAX_NESTING = 20
_CALL = re.compile(r"([^()=,]+)(?:\((.*)\))?", re.DOTALL)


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
    options: dict[str, str] = {}
    for item in _items(call[2] or "", text):
        key, equals, value = (part.strip() for part in item.partition("="))
        if not (key and equals):
            raise InputError(f"Cannot read {quoted(item)} in {quoted(text)}. Write key=value.")
        if key.lower() in options:
            raise InputError(f"{quoted(key)} is given twice in {quoted(text)}. Keep one.")
        options[key.lower()] = _unquoted(value)
    return Spec(call[1].strip(), options)


def _items(body: str, spec: str) -> list[str]:
    """Split at the commas that are outside brackets."""
    items, start, depth = [], 0, 0
    for position, character in enumerate(body):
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
    return value[1:-1] if is_quoted else value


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
    listed = ",".join(f"{key}={value}" for key, value in options.items())
    return f"{name}({listed})" if listed else name
