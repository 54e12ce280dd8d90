"""Machine operations that numba has no words for. They work in compiled code only.

A word is an int64 whose bits are read without a sign.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from spiel_bai.compiled.jit import Words, inlined

_WORD = ir.IntType(64)
_WIDE = ir.IntType(128)
STACK_WORDS = 64


def _unary(emit: Callable[..., Any]) -> Any:
    def typer(typing: Any, word: Any) -> Any:
        return types.int64(types.int64), lambda context, builder, _, args: emit(builder, *args)

    return intrinsic(typer)


def _binary(emit: Callable[..., Any]) -> Any:
    def typer(typing: Any, first: Any, second: Any) -> Any:
        signature = types.int64(types.int64, types.int64)
        return signature, lambda context, builder, _, args: emit(builder, *args)

    return intrinsic(typer)


def _emit_high_product(builder: Any, first: Any, second: Any) -> Any:
    product = builder.mul(builder.zext(first, _WIDE), builder.zext(second, _WIDE))
    return builder.trunc(builder.lshr(product, _WIDE(64)), _WORD)


def _emit_without_lowest(builder: Any, word: Any) -> Any:
    return builder.and_(word, builder.sub(word, _WORD(1)))


count_bits: Callable[[int], int] = _unary(lambda builder, word: builder.ctpop(word))
lowest_index: Callable[[int], int] = _unary(lambda builder, w: builder.cttz(w, cgutils.false_bit))
without_lowest: Callable[[int], int] = _unary(_emit_without_lowest)
shift_down: Callable[[int, int], int] = _binary(lambda builder, word, by: builder.lshr(word, by))
wrapping_add: Callable[[int, int], int] = _binary(lambda builder, a, b: builder.add(a, b))
wrapping_product: Callable[[int, int], int] = _binary(lambda builder, a, b: builder.mul(a, b))
high_product: Callable[[int, int], int] = _binary(_emit_high_product)


@inlined
def float_of_bits(word: int) -> float:
    return float(np.int64(word).view(np.float64))


def _skip_bits(word: int, rank: int) -> int:
    for _ in range(rank):
        word = without_lowest(word)
    return word ^ without_lowest(word)


def _nth_bit(typing: Any, word: Any, rank: Any) -> Any:
    """The set bit of `word` that has `rank` set bits below it."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        if "+bmi2" not in context.codegen().magic_tuple()[2]:
            return context.compile_internal(builder, _skip_bits, signature, args)
        kind = ir.FunctionType(_WORD, [_WORD, _WORD])
        deposit = cgutils.get_or_insert_function(builder.module, kind, "llvm.x86.bmi.pdep.64")
        return builder.call(deposit, [builder.shl(_WORD(1), args[1]), args[0]])

    return types.int64(types.int64, types.int64), emit


def _stack_words(typing: Any) -> Any:
    """Room for STACK_WORDS words on the caller's stack, so that threads do not share it."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return cgutils.alloca_once(builder, _WORD, size=STACK_WORDS)

    return types.CPointer(types.int64)(), emit


def _caller(returned: Any) -> Any:
    """Calls the C function at an address with a tuple of integers and arrays (as pointers)."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        values = []
        for kind, value in zip(
            signature.args[1], cgutils.unpack_tuple(builder, args[1]), strict=True
        ):
            if isinstance(kind, types.Array):
                values.append(context.make_array(kind)(context, builder, value).data)
            elif isinstance(kind, types.CPointer):
                values.append(value)
            else:
                values.append(context.cast(builder, value, kind, types.int64))
        function = ir.FunctionType(context.get_value_type(returned), [v.type for v in values])
        return builder.call(builder.inttoptr(args[0], function.as_pointer()), values)

    def typer(typing: Any, address: Any, arguments: Any) -> Any:
        return returned(types.int64, arguments), emit

    return intrinsic(typer)


nth_bit: Callable[[int, int], int] = intrinsic(_nth_bit)
stack_words: Callable[[], Words] = intrinsic(_stack_words)
call_for_int: Callable[[int, tuple[Any, ...]], int] = _caller(types.int64)
call_for_float: Callable[[int, tuple[Any, ...]], float] = _caller(types.float64)
