"""Small sets as the bits of a number."""

from typing import Any

from numba import types
from numba.extending import intrinsic

from railplanner.jit import inlined


def _counting(instruction: str) -> Any:
    @intrinsic  # type: ignore[untyped-decorator]
    def count(context: Any, number: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            return getattr(builder, instruction)(arguments[0], context.get_constant(types.bool_, 0))

        return types.int64(types.int64), generate

    return count


_trailing_zeros, _leading_zeros = _counting("cttz"), _counting("ctlz")


@inlined
def lowest(bits: int) -> int:
    return int(_trailing_zeros(bits))


@inlined
def highest(bits: int) -> int:
    return 63 - int(_leading_zeros(bits))
