"""Lets kernels hand the search state to one another cheaply.

Numba passes an array as seven words and counts references to it, which for a state of twenty arrays
costs more than most of our functions do. Inside a kernel each array is therefore a bare pointer, which
can only be indexed. With NUMBA_DISABLE_JIT=1 the same code runs on the arrays, with bounds checks.
"""

from operator import getitem, setitem
from typing import Any, TypeVar

from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import lower_builtin, models, register_model, type_callable

Arrays = TypeVar("Arrays")


def as_pointers(arrays: Arrays) -> Arrays:
    """The same named tuple of flat, contiguous arrays. The caller keeps the arrays alive."""
    return arrays


class _Pointer(types.Type):
    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        super().__init__(name=f"pointer({dtype})")

    @property
    def mangling_args(self) -> Any:
        # The default would spell out every field of the record in each function's name.
        return "pointer", (self._code,)  # type: ignore[attr-defined]


@register_model(_Pointer)
class _PointerModel(models.PrimitiveModel):
    def __init__(self, manager: Any, pointer: _Pointer) -> None:
        super().__init__(manager, pointer, manager.lookup(pointer.dtype).get_data_type().as_pointer())


@type_callable(as_pointers)
def _type_as_pointers(context: Any) -> Any:
    return lambda arrays: types.NamedTuple([_Pointer(array.dtype) for array in arrays], arrays.instance_class)


@lower_builtin(as_pointers, types.BaseNamedTuple)
def _lower_as_pointers(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    members = zip(signature.args[0], cgutils.unpack_tuple(builder, values[0]), strict=True)
    pointers = [context.make_array(array)(context, builder, value).data for array, value in members]
    return context.make_tuple(builder, signature.return_type, pointers)


@infer_global(getitem)
class _TypeGetItem(AbstractTemplate):
    def generic(self, arguments: Any, keywords: Any) -> Any:
        pointer = arguments[0]
        return pointer.dtype(pointer, types.intp) if isinstance(pointer, _Pointer) else None


@lower_builtin(getitem, _Pointer, types.Integer)
def _lower_getitem(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return context.unpack_value(builder, signature.return_type, builder.gep(values[0], [values[1]]))


@infer_global(setitem)
class _TypeSetItem(AbstractTemplate):
    def generic(self, arguments: Any, keywords: Any) -> Any:
        pointer = arguments[0]
        return types.none(pointer, types.intp, pointer.dtype) if isinstance(pointer, _Pointer) else None


@lower_builtin(setitem, _Pointer, types.Integer, types.Any)
def _lower_setitem(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    context.pack_value(builder, signature.args[2], values[2], builder.gep(values[0], [values[1]]))
    return context.get_dummy_value()
