"""Options that arrive as Python values or as the text of a spec, and are checked alike."""

import dataclasses
import itertools
import math
import numbers
from collections.abc import Callable, Collection, Mapping
from typing import TYPE_CHECKING, Any, Self, TypeVar

from spiel_bai.core.errors import InputError, quoted, unknown

if TYPE_CHECKING:
    import numpy as np

T = TypeVar("T")
Reader = Callable[[Any], T]
"""Converts a value, or raises ValueError with the words that complete 'x must be ...'."""


def _as_float(value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, str | numbers.Real):
        return math.nan
    try:
        return float(value)
    except (ValueError, OverflowError):
        return math.nan


def whole(least: int = 0, most: int = 2**62) -> Reader[int]:
    """Reads a whole number, also when it is written as 1e4 or 7.0."""

    def read(value: Any) -> int:
        number = _as_float(value)
        if not (least <= number <= most and number.is_integer()):
            limit = (
                f"from {least:,} to {most:,}" if most < 2**62 else f"from {least:,} to {most:.0e}"
            )
            raise ValueError(f"a whole number {limit}")
        try:
            return int(value)
        except ValueError:
            return int(number)

    return read


def real(accept: Callable[[float], bool] = math.isfinite, words: str = "") -> Reader[float]:
    """Reads a finite number that `accept` agrees to, and that `words` describe."""

    def read(value: Any) -> float:
        number = _as_float(value)
        if not (math.isfinite(number) and accept(number)):
            raise ValueError(f"a number {words}".strip())
        return number

    return read


non_negative = real(lambda x: x >= 0, "of at least 0")
positive = real(lambda x: x > 0, "above 0")
fraction = real(lambda x: 0 <= x <= 1, "from 0 to 1")
risk = real(lambda x: 0 < x < 1, "between 0 and 1, such as 0.05")


def boolean(value: Any) -> bool:
    word = str(value).lower()
    if word not in ("true", "yes", "on", "1", "false", "no", "off", "0"):
        raise ValueError("true or false")
    return word in ("true", "yes", "on", "1")


def one_of(*words: str) -> Reader[str]:
    def read(value: Any) -> str:
        if str(value).lower() not in words:
            raise ValueError(" or ".join(words))
        return str(value).lower()

    return read


def function(value: Any) -> Any:
    if not callable(value):
        raise ValueError("a function, given from Python")
    return value


def texts(value: Any) -> tuple[str, ...]:
    items = [value] if isinstance(value, str) else value
    if not isinstance(items, list | tuple) or not all(isinstance(item, str) for item in items):
        raise ValueError("text, or a list of texts")
    return tuple(items)


def several(read_one: Reader[T]) -> Reader[tuple[T, ...]]:
    """Reads a sequence, which a spec writes as 1;10 or [1,10]."""

    def read(value: Any) -> tuple[T, ...]:
        if isinstance(value, str):
            value = value.strip().strip("[]()").replace(",", ";").split(";")
        try:
            return tuple(read_one(item) for item in value)
        except TypeError:
            raise ValueError("a list") from None
        except ValueError as wanted:
            raise ValueError(f"a list, each item {wanted}") from None

    return read


def one_or_several(read_one: Reader[T]) -> Reader[tuple[T, ...]]:
    return lambda value: several(read_one)([value] if isinstance(value, numbers.Real) else value)


def checked(name: str, value: object, read: Reader[T]) -> T:
    """The value as `read` converts it, or an error that names it."""
    try:
        return read(value)
    except InputError:
        raise
    except ValueError as wanted:
        raise InputError(f"{name} must be {wanted}, not {quoted(value)}.") from None


seed_number = whole(0, 2**128)


def new_generator(seed: object) -> "np.random.Generator":
    import numpy as np

    return np.random.default_rng(None if seed is None else checked("seed", seed, seed_number))


def option(default: T, read: Reader[Any], meaning: str, *, also: str = "") -> T:
    """A field of an `Options` class. `also` is a type that `read` takes besides the field's own."""
    metadata = {"read": read, "meaning": meaning, "also": also}
    return dataclasses.field(default=default, metadata=metadata)


@dataclasses.dataclass(frozen=True, kw_only=True)
class Options:
    """The base of every set of options. Subclasses list theirs as `option` fields."""

    @classmethod
    def gathered(cls, given: Mapping[str, object], known: Collection[str]) -> dict[str, object]:
        """The given options, by the `known` names. A class may collect others in one of its own."""
        return dict(given)

    @classmethod
    def read(cls, owner: str, given: Mapping[str, object]) -> Self:
        """Check and convert the options given to `owner`. None stands for the default."""
        fields, values = fields_of(cls), {}
        for name, value in given.items():
            if name not in fields:
                raise unknown(f"{owner} option", name, fields)
            if value is not None:
                values[name] = checked(name, value, fields[name].metadata["read"])
        return cls(**values)


def fields_of(*kinds: type[Options]) -> dict[str, "dataclasses.Field[Any]"]:
    """The fields of these classes, by name. Where two have the same name, the first counts."""
    fields: dict[str, dataclasses.Field[Any]] = {}
    for field in itertools.chain(*map(dataclasses.fields, kinds)):
        fields.setdefault(field.name, field)
    return fields


def read_options(owner: str, given: Mapping[str, object], *kinds: type[Options]) -> list[Options]:
    """Read the given options into several classes. One that two classes have goes to both."""
    known = fields_of(*kinds)
    for kind in kinds:
        given = kind.gathered(given, known)
    for name in given:
        if name not in known:
            raise unknown(f"{owner} option", name, known)
    return [
        kind.read(owner, {name: given[name] for name in fields_of(kind) if name in given})
        for kind in kinds
    ]


@dataclasses.dataclass(frozen=True, kw_only=True)
class Caps(Options):
    samples: int | None = option(None, whole(), "cap on samples")
    seconds: float | None = option(None, non_negative, "cap on time")
