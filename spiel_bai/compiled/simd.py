"""SIMD vectors: SIMD_WIDTH words that compiled code treats as one.

Python's operators, and those of machine.py, work on every lane at once, and a plain word stands for
that word in every lane. So one function serves a single game and a game in each lane, and both are
annotated `int`. A comparison gives 0 or 1 in each lane; `where` takes the place of `if`.

LLVM turns this into whatever vectors the processor has, with the same results on all.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typeconv import Conversion
from numba.extending import (
    intrinsic,
    lower_builtin,
    lower_cast,
    models,
    register_model,
    type_callable,
)

SIMD_WIDTH = 16

_WORD = ir.IntType(64)
VECTOR = ir.VectorType(_WORD, SIMD_WIDTH)
_PLAIN = (types.Integer, types.Boolean)


class _Vector(types.Type):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__("Vector")

    def unify(self, typing: Any, other: Any) -> Any:
        return self if isinstance(other, _PLAIN) else None

    def can_convert_from(self, typing: Any, other: Any) -> Any:
        return Conversion.safe if isinstance(other, _PLAIN) else None


_VECTOR_TYPE = _Vector()
register_model(_Vector)(lambda manager, kind: models.PrimitiveModel(manager, kind, VECTOR))


def widest(*kinds: Any) -> Any:
    """The numba type of a result: a vector if any operand is one, and otherwise a word."""
    return _VECTOR_TYPE if _VECTOR_TYPE in kinds else types.int64


@lower_cast(types.Integer, _Vector)  # type: ignore[untyped-decorator]
@lower_cast(types.Boolean, _Vector)  # type: ignore[untyped-decorator]
def _broadcast(context: Any, builder: Any, source: Any, target: Any, value: Any) -> Any:
    word, index = context.cast(builder, value, source, types.int64), ir.IntType(32)
    first = builder.insert_element(VECTOR(None), word, index(0))
    return builder.shuffle_vector(first, first, ir.VectorType(index, SIMD_WIDTH)(None))


def _define(function: Any, emit: Callable[..., Any]) -> None:
    def typer(first: Any, second: Any) -> Any:
        return _VECTOR_TYPE if _VECTOR_TYPE in (first, second) else None

    def lower(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        pairs = zip(args, signature.args, strict=True)
        return emit(builder, *(context.cast(builder, *pair, _VECTOR_TYPE) for pair in pairs))

    type_callable(function)(lambda typing: typer)
    for other in (_Vector, *_PLAIN):
        for kinds in {(_Vector, other), (other, _Vector)}:
            lower_builtin(function, *kinds)(lower)


def _comparison(sign: str) -> Callable[..., Any]:
    return lambda builder, a, b: builder.zext(builder.icmp_signed(sign, a, b), VECTOR)


for _name, _instruction in {
    **{name: name for name in ("add", "sub", "mul", "xor", "and_", "or_")},
    **{"lshift": "shl", "rshift": "ashr"},
}.items():
    for _function in (_name, f"i{_name.rstrip('_')}"):
        _define(getattr(operator, _function), getattr(ir.IRBuilder, _instruction))
for _name, _sign in {"eq": "==", "ne": "!=", "lt": "<", "ge": ">=", "gt": ">"}.items():
    _define(getattr(operator, _name), _comparison(_sign))

type_callable(operator.invert)(
    lambda typing: lambda kind: _VECTOR_TYPE if kind == _VECTOR_TYPE else None
)
lower_builtin(operator.invert, _Vector)(
    lambda context, builder, _, args: builder.xor(args[0], VECTOR(-1))
)


def _in_every_lane(typing: Any, word: Any) -> Any:
    return _VECTOR_TYPE(_VECTOR_TYPE), lambda context, builder, _, args: args[0]


def _where(typing: Any, condition: Any, if_so: Any, if_not: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.select(builder.icmp_signed("!=", args[0], args[0].type(0)), *args[1:])

    kind = widest(condition, if_so, if_not)
    return kind(kind, kind, kind), emit


def _in_any_lane(typing: Any, word: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        flags = builder.icmp_signed("!=", args[0], args[0].type(0))
        if word != _VECTOR_TYPE:
            return flags
        bits = builder.bitcast(flags, ir.IntType(SIMD_WIDTH))
        return builder.icmp_unsigned("!=", bits, bits.type(0))

    return types.boolean(widest(word)), emit


def _lane_numbers(typing: Any, like: Any) -> Any:
    """1, 2, 3 and so on in the lanes, or 1 if `like` is a plain word."""
    numbers = VECTOR(list(range(1, SIMD_WIDTH + 1))) if like == _VECTOR_TYPE else _WORD(1)
    return widest(like)(like), lambda *_: numbers


def _last_lane(typing: Any, word: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return (
            builder.extract_element(args[0], _WORD(SIMD_WIDTH - 1))
            if word == _VECTOR_TYPE
            else args[0]
        )

    return types.int64(word), emit


def _lane_total(typing: Any, word: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        kind, name = ir.FunctionType(_WORD, [VECTOR]), f"llvm.vector.reduce.add.v{SIMD_WIDTH}i64"
        return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), args)

    return types.int64(_VECTOR_TYPE), emit


def _store_shares(typing: Any, values: Any, start: Any, parts: Any, whole: Any) -> Any:
    """Write each lane of `parts` over `whole` to `values`, from `start` on. Returns their end."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        floats = ir.VectorType(ir.DoubleType(), SIMD_WIDTH)
        target = builder.bitcast(builder.gep(args[0], [args[1]]), floats.as_pointer())
        shares = builder.fdiv(*(builder.sitofp(each, floats) for each in args[2:]))
        builder.store(shares, target, align=8)
        return builder.add(args[1], _WORD(SIMD_WIDTH))

    return types.int64(values, types.int64, _VECTOR_TYPE, _VECTOR_TYPE), emit


in_every_lane: Callable[[int], int] = intrinsic(_in_every_lane)
where: Callable[[int, int, int], int] = intrinsic(_where)
in_any_lane: Callable[[int], bool] = intrinsic(_in_any_lane)
lane_numbers: Callable[[int], int] = intrinsic(_lane_numbers)
last_lane: Callable[[int], int] = intrinsic(_last_lane)
lane_total: Callable[[int], int] = intrinsic(_lane_total)
store_shares: Callable[[Any, int, int, int], int] = intrinsic(_store_shares)
