"""Rows: WIDTH single floats that compiled code treats as one number.

A plain float stands for itself in every column. Sums are taken in a fixed order, so the results do
not depend on the vectors that the processor has.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

WIDTH = 128
Row = Any

_INDEX = ir.IntType(32)
_VECTOR = ir.VectorType(ir.FloatType(), WIDTH)
_PLAIN = (types.Float, types.Integer)


class _Row(types.Type):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__("Row")


_ROW = _Row()
register_model(_Row)(lambda manager, kind: models.PrimitiveModel(manager, kind, _VECTOR))


def _picked(builder: Any, vector: Any, columns: list[int]) -> Any:
    return builder.shuffle_vector(vector, vector, ir.VectorType(_INDEX, len(columns))(columns))


def _as_row(context: Any, builder: Any, value: Any, kind: Any) -> Any:
    if kind == _ROW:
        return value
    single = context.cast(builder, value, kind, types.float32)
    return _picked(builder, builder.insert_element(_VECTOR(None), single, _INDEX(0)), [0] * WIDTH)


def _by_column(emit: Callable[..., Any]) -> Callable[..., Any]:
    def lower(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        pairs = zip(args, signature.args, strict=True)
        return emit(builder, *(_as_row(context, builder, *pair) for pair in pairs))

    return lower


def _define(function: Any, emit: Callable[..., Any]) -> None:
    type_callable(function)(lambda typing: lambda a, b: _ROW if _ROW in (a, b) else None)
    for other in (_Row, *_PLAIN):
        for kinds in {(_Row, other), (other, _Row)}:
            lower_builtin(function, *kinds)(_by_column(emit))


for _name, _instruction in {"add": "fadd", "sub": "fsub", "mul": "fmul"}.items():
    for _function in (_name, f"i{_name}"):
        _define(getattr(operator, _function), getattr(ir.IRBuilder, _instruction))
_define(
    operator.eq, lambda builder, a, b: builder.uitofp(builder.fcmp_ordered("==", a, b), _VECTOR)
)


def _clipped(typing: Any, row: Any, least: Any, most: Any) -> Any:
    def emit(builder: Any, row: Any, least: Any, most: Any) -> Any:
        row = builder.select(builder.fcmp_ordered(">", row, least), row, least)
        return builder.select(builder.fcmp_ordered("<", row, most), row, most)

    return _ROW(row, least, most), _by_column(emit)


def _total(typing: Any, row: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        sums = args[0]
        while half := sums.type.count // 2:
            low, high = (_picked(builder, sums, [*range(at, at + half)]) for at in (0, half))
            sums = builder.fadd(low, high)
        return builder.fpext(builder.extract_element(sums, _INDEX(0)), ir.DoubleType())

    return types.float64(_ROW), emit


def _first_column(typing: Any) -> Any:
    """1 in the first column, and 0 in the others."""
    return _ROW(), lambda *_: _VECTOR([1.0] + [0.0] * (WIDTH - 1))


def _pointer(builder: Any, address: Any, index: Any) -> Any:
    return builder.gep(builder.inttoptr(address, _VECTOR.as_pointer()), [index])


def _row_at(typing: Any, address: Any, index: Any) -> Any:
    """A row of the matrix that begins at this address."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.load(_pointer(builder, *args), align=4)

    return _ROW(types.int64, types.int64), emit


def _add_to_row(typing: Any, address: Any, index: Any, row: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> None:
        pointer = _pointer(builder, *args[:2])
        builder.store(builder.fadd(builder.load(pointer, align=4), args[2]), pointer, align=4)

    return types.void(types.int64, types.int64, _ROW), emit


clipped: Callable[[Row, Row, Row], Row] = intrinsic(_clipped)
total: Callable[[Row], float] = intrinsic(_total)
first_column: Callable[[], Row] = intrinsic(_first_column)
row_at: Callable[[int, int], Row] = intrinsic(_row_at)
add_to_row: Callable[[int, int, Row], None] = intrinsic(_add_to_row)
