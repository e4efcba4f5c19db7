"""How kernels reach the engine's arrays: through one pointer, and never by a negative index.

Numba would pass every array of a named tuple to every kernel, at seven machine words each, which
is slow to compile and to call. Its test for negative indices took an eighth of a run.
"""

import operator
from functools import partial
from typing import Any

from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    infer_getattr,
    intrinsic,
    lower_builtin,
    lower_getattr_generic,
    models,
    register_model,
)


class _Rows(types.Array):  # type: ignore[misc]
    """An array that is never counted from its end."""

    def __init__(self, array: Any) -> None:
        self.array = array
        super().__init__(array.dtype, array.ndim, array.layout, name=f"rows of {array.name}")

    @property
    def key(self) -> Any:
        return ("rows", self.array.key)


class _Tables(types.Type):  # type: ignore[misc]
    """A pointer to a named tuple of arrays."""

    def __init__(self, arrays: Any) -> None:
        self.arrays = arrays
        super().__init__(f"pointer to {arrays.instance_class.__name__}")

    @property
    def key(self) -> Any:
        return self.arrays


class _TableByName(AttributeTemplate):  # type: ignore[misc]
    key = _Tables

    def generic_resolve(self, tables: _Tables, name: str) -> _Rows | None:
        fields = tables.arrays.fields
        return _Rows(tables.arrays[fields.index(name)]) if name in fields else None


def _get_table(context: Any, builder: Any, tables: _Tables, pointer: Any, name: str) -> Any:
    arrays = builder.bitcast(pointer, context.get_value_type(tables.arrays).as_pointer())
    return builder.load(cgutils.gep_inbounds(builder, arrays, 0, tables.arrays.fields.index(name)))


def _index_unsigned(operation: Any, context: Any, builder: Any, signature: Any, values: Any) -> Any:
    """Get or set an item as numba does with an unsigned index, which needs no test."""
    rows, index, *item = signature.args
    signed, unsigned = types.intp, types.uintp
    if isinstance(index, types.BaseTuple):
        signed, unsigned = types.UniTuple(signed, len(index)), types.UniTuple(unsigned, len(index))
    lowered = context.get_function(operation, signature.return_type(rows.array, unsigned, *item))
    position = context.cast(builder, values[1], index, signed)
    return lowered(builder, (values[0], position, *values[2:]))


def _point_at(_: Any, arrays: Any) -> Any:
    def store(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.bitcast(cgutils.alloca_once_value(builder, values[0]), cgutils.voidptr_t)

    if isinstance(arrays, types.BaseNamedTuple):
        return _Tables(arrays)(arrays), store
    return arrays(arrays), lambda context, builder, signature, values: values[0]


register_model(_Rows)(models.ArrayModel)
register_model(_Tables)(models.OpaqueModel)
infer_getattr(_TableByName)
lower_getattr_generic(_Tables)(_get_table)
for _index in (types.Integer, types.BaseTuple):
    lower_builtin(operator.getitem, _Rows, _index)(partial(_index_unsigned, operator.getitem))
    lower_builtin(operator.setitem, _Rows, _index, types.Any)(
        partial(_index_unsigned, operator.setitem)
    )
# An entry point calls this on each named tuple of arrays that it is given, or on None.
for_kernels = intrinsic(_point_at)
