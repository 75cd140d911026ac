"""Small tables on a kernel's stack, and the sum of their rows, as machine instructions.

numba allocates nothing on the stack, and leaves short loops of fixed length without vector
instructions, so both are written here in LLVM's own terms.
"""

from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba.core import cgutils
from numba.extending import intrinsic

from .kernel import Floats, shared

LANES = 4
SCRATCH_SIZE = 512
_OVERFLOW = f"a scratch table holds at most {SCRATCH_SIZE} numbers"
Shape = tuple[tuple[int, ...], tuple[int, ...]]  # so many rows and columns, each `fixed`


def _on_the_stack(_: Any, rows: Any, columns: Any) -> Any:
    kind = numba.types.Array(numba.float64, 2, "C")

    def allocate(context: Any, builder: Any, _: Any, shape: Any) -> Any:
        # Most sizes are constants, and the compiler then removes this test.
        too_large = builder.icmp_unsigned(">", builder.mul(*shape), cgutils.intp_t(SCRATCH_SIZE))
        with builder.if_then(too_large, likely=False):
            context.call_conv.return_user_exc(builder, ValueError, (_OVERFLOW,))
        room = cgutils.alloca_once(builder, ir.DoubleType(), size=SCRATCH_SIZE)
        table = context.make_array(kind)(context, builder)
        step = cgutils.intp_t(8)
        strides = builder.mul(step, shape[1]), step
        context.populate_array(
            table, data=room, shape=shape, strides=strides, itemsize=step, meminfo=None
        )
        return table._getvalue()

    return kind(numba.intp, numba.intp), allocate


def _in_registers(_: Any, target: Any, scales: Any, table: Any, shape: Any) -> Any:
    def add(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        vector, number = ir.VectorType(ir.DoubleType(), LANES), ir.DoubleType()
        sums, factors, terms = (
            context.make_array(signature.args[k])(context, builder, arguments[k]) for k in range(3)
        )

        def place(array: Any, row: int, column: int, kind: Any) -> Any:
            offset = builder.mul(builder.extract_value(array.strides, 0), cgutils.intp_t(row))
            offset = builder.add(offset, cgutils.intp_t(8 * column))
            start = builder.bitcast(array.data, cgutils.voidptr_t)
            return builder.bitcast(builder.gep(start, [offset]), kind.as_pointer())

        def load(array: Any, row: int, column: int, kind: Any = vector) -> Any:
            return builder.load(place(array, row, column, kind), align=8, typ=kind)

        totals = {first: load(sums, 0, first) for first in range(0, len(shape[1]), LANES)}
        for row in range(len(shape[0])):
            factor, spread = load(factors, row, 0, number), vector(None)
            for lane in range(LANES):
                spread = builder.insert_element(spread, factor, ir.IntType(32)(lane))
            for first, total in totals.items():
                product = builder.fmul(spread, load(terms, row, first), flags=["contract"])
                totals[first] = builder.fadd(total, product, flags=["contract"])
        for first, total in totals.items():
            builder.store(total, place(sums, 0, first, vector), align=8)

    return numba.void(target, scales, table, shape), add


def _table_in_python(rows: int, columns: int) -> Floats:
    if rows * columns > SCRATCH_SIZE:
        raise ValueError(_OVERFLOW)
    return np.empty((rows, columns))


def _add_in_python(target: Floats, scales: Floats, table: Floats, shape: Shape) -> None:
    rows, columns = map(len, shape)
    target[:columns] += scales[:rows] @ table[:rows, :columns]


# Adds a table's first rows, each times its scale, to a target. The target and the rows are
# contiguous, and have room for a multiple of `LANES`.
add_rows: Callable[[Floats, Floats, Floats, Shape], None] = (
    _add_in_python if numba.config.DISABLE_JIT else intrinsic(_in_registers)
)
# A table of at most SCRATCH_SIZE numbers. The compiler knows that it overlaps no array, so a loop
# that writes to it can be vectorised.
scratch: Callable[[int, int], Floats] = (
    _table_in_python if numba.config.DISABLE_JIT else intrinsic(_on_the_stack)
)


@shared
def clear(table: Floats) -> None:
    """Set every entry of a table to zero."""
    for row in range(table.shape[0]):
        for column in range(table.shape[1]):
            table[row, column] = 0.0
