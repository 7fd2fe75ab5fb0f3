"""Finds a node's pairs in one step, many slots at a time."""

from collections.abc import Callable
from typing import Any, cast

import numba
from llvmlite import ir
from numba.extending import intrinsic

# The slots that one comparison covers. An array of steps has as many spare ones at its end.
SCANNED = 32


def _typed(context: Any, steps: Any, start: Any, step: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        vector = ir.VectorType(ir.IntType(8), SCANNED)
        data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
        place = builder.bitcast(builder.gep(data, [arguments[1]]), vector.as_pointer())
        first = ir.Constant(ir.IntType(32), 0)
        one = builder.insert_element(
            vector(None), builder.trunc(arguments[2], vector.element), first
        )
        wanted = builder.shuffle_vector(one, one, ir.VectorType(first.type, SCANNED)(None))
        equal = builder.icmp_signed("==", builder.load(place, align=1), wanted)
        return builder.zext(builder.bitcast(equal, ir.IntType(SCANNED)), ir.IntType(64))

    return numba.int64(steps, numba.int64, numba.int64), generate


# Bit i of `slots_in_step(steps, start, step)` tells whether `steps[start + i]` is `step`.
slots_in_step = cast(Callable[[Any, int, int], int], intrinsic(_typed))
