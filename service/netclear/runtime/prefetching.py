"""Lets a kernel ask for memory before it needs it.

On millions of edges nearly every look at a neighbour misses the processor's caches. Misses that
are asked for ahead overlap, and cost a fraction of those that come one after another.
"""

from collections.abc import Callable
from typing import Any, cast

import numba
from llvmlite import ir
from numba.extending import intrinsic

from netclear.runtime.arrays import Ints, as_long
from netclear.runtime.kernels import no_alloc_helper

# How many turns of a loop ahead to ask. What is needed to find an address is asked for at `FAR`.
NEAR, FAR = 12, 24


def _typed(context: Any, array: Any, index: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        view = context.make_array(array)(context, builder, arguments[0])
        row = context.cast(builder, arguments[1], index, numba.intp)
        offset = builder.mul(row, builder.extract_value(view.strides, 0))
        address = builder.gep(builder.bitcast(view.data, ir.IntType(8).as_pointer()), [offset])
        # For reading, into all levels of cache, of data.
        flags = [ir.Constant(ir.IntType(32), flag) for flag in (0, 3, 1)]
        kind = ir.FunctionType(ir.VoidType(), [each.type for each in (address, *flags)])
        function = builder.module.declare_intrinsic("llvm.prefetch", [address.type], kind)
        builder.call(function, [address, *flags])

    return numba.void(array, index), generate


# `prefetch(array, index)` changes nothing, and an index out of range does no harm.
prefetch = cast(
    Callable[[Any, Any], None], (lambda *_: None) if numba.config.DISABLE_JIT else intrinsic(_typed)
)


@no_alloc_helper
def upcoming(items: Ints, place: int) -> int:
    """The item at a place that a loop has yet to reach, or the last one if there is none."""
    return as_long(items[min(place, len(items) - 1)])
