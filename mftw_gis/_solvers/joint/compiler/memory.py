"""Lets kernels reach a named tuple of tables through a single pointer.

Numba passes an array as seven words and counts references to it, which for a state of thirty arrays costs
more than most of our functions do. So a kernel gets a list of addresses. Each field also tells LLVM that it
overlaps no other, which keeps values in registers across writes.

With NUMBA_BOUNDSCHECK=1 a bad index raises IndexError. With NUMBA_DISABLE_JIT=1 the same code runs on the
arrays themselves.
"""

import functools
from collections.abc import Callable
from operator import getitem, setitem
from typing import Any, TypeVar, get_args, get_origin, get_type_hints

import numba
import numpy as np
from llvmlite import ir
from numba import types
from numba.core.imputils import lower_getattr_generic, lower_setattr_generic
from numba.core.typing.templates import AbstractTemplate, AttributeTemplate, infer_getattr, infer_global
from numba.extending import lower_builtin, models, register_model, type_callable

from mftw_gis._solvers.joint.compiler.layout import Column, Journaled, Record, saved_span, stored_as

Tables = TypeVar("Tables", bound=tuple[Any, ...])

_CONFIG: Any = numba.config
CHECKS_BOUNDS = bool(_CONFIG.BOUNDSCHECK)
_BYTE, _WORD = ir.IntType(8), ir.IntType(64)
_POINTER = _BYTE.as_pointer()
_WIDENED = {"b": types.boolean, "i": types.int64, "f": types.float64}


def addresses_of(tables: tuple[Any, ...]) -> Any:
    """What a kernel takes in place of the tables, which the caller keeps alive."""
    if _CONFIG.DISABLE_JIT:
        return tables
    found = []
    for (name, hint), table in zip(_hints(type(tables)).items(), tables, strict=True):
        array: Any = table.base if isinstance(table, np.void) else table
        if array.dtype != stored_as((*get_args(hint), hint)[0]) or not array.flags.c_contiguous:
            raise TypeError(f"{name} is not laid out as declared")
        found += [array.ctypes.data, array.size]
    return np.array(found, np.int64)


def opener(declared: type[Tables]) -> Callable[[Any], Tables]:
    """A function with which a kernel turns `addresses_of` back into the tables."""

    def opened(addresses: Any) -> Any:
        return addresses

    @type_callable(opened)
    def _type(context: Any) -> Any:
        return lambda addresses: _Tables(declared.__name__, declared)

    @lower_builtin(opened, types.Array)
    def _lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        array = context.make_array(signature.args[0])(context, builder, values[0])
        return builder.bitcast(array.data, _POINTER)

    return opened


def copy_words(target: Column[int], at: int, source: Column[int], first: int, count: int) -> None:
    target[at : at + count] = source[first : first + count]


def saved_words(record: Journaled) -> int:
    """How many words the journal saves of it. A kernel knows this when it is compiled."""
    dtype = np.asarray(record).dtype
    return next(len(saved_span(kind)) for kind in Journaled.__subclasses__() if stored_as(kind) == dtype)


@functools.cache
def _hints(declared: type) -> dict[str, Any]:
    return get_type_hints(declared, include_extras=True)


class _Address(types.Type):
    def __init__(self, label: str, declared: Any) -> None:
        self.label, self.declared = label, declared
        super().__init__(name=f"{type(self).__name__}.{label}")


class _Tables(_Address):
    """Points to the list of addresses and lengths."""


class _Sequence(_Address):
    """Points to one table's or column's entry in that list."""


class _Row(_Address):
    """Points to a record."""


@register_model(_Tables)
@register_model(_Sequence)
@register_model(_Row)
class _AddressModel(models.PrimitiveModel):
    def __init__(self, manager: Any, address: _Address) -> None:
        super().__init__(manager, address, _POINTER)


def _read_as(hint: Any) -> Any:
    is_record = isinstance(hint, type) and issubclass(hint, Record)
    return _Row(hint.__name__, hint) if is_record else _WIDENED[stored_as(hint).kind]


@infer_getattr
class _TypeTable(AttributeTemplate):
    key = _Tables

    def generic_resolve(self, tables: _Tables, name: str) -> Any:  # type: ignore[override]
        hint = _hints(tables.declared)[name]
        return _Sequence(name, get_args(hint)[0]) if get_origin(hint) else _read_as(hint)


@infer_getattr
class _TypeField(AttributeTemplate):
    key = _Row

    def generic_resolve(self, row: _Row, name: str) -> Any:  # type: ignore[override]
        return _read_as(_hints(row.declared)[name])


@infer_global(getitem)
class _TypeGetItem(AbstractTemplate):
    def generic(self, arguments: Any, keywords: Any) -> Any:
        items = arguments[0]
        return _read_as(items.declared)(items, types.int64) if isinstance(items, _Sequence) else None


@infer_global(setitem)
class _TypeSetItem(AbstractTemplate):
    def generic(self, arguments: Any, keywords: Any) -> Any:
        items = arguments[0]
        is_ours = isinstance(items, _Sequence)
        return types.none(items, types.int64, _read_as(items.declared)) if is_ours else None


@type_callable(copy_words)
def _type_copy_words(context: Any) -> Any:
    whole = types.int64
    return lambda target, at, source, first, count: types.none(target, whole, source, whole, whole)


@type_callable(saved_words)
def _type_saved_words(context: Any) -> Any:
    return lambda record: types.int64


def _offset(builder: Any, pointer: Any, offset: Any) -> Any:
    return builder.gep(pointer, [_WORD(offset) if isinstance(offset, int) else offset], inbounds=True)


def _constant(builder: Any, pointer: Any, kind: Any) -> Any:
    """Load from the list of addresses, which never changes while a kernel runs."""
    value = builder.load(builder.bitcast(pointer, kind.as_pointer()))
    value.set_metadata("invariant.load", builder.module.add_metadata([]))
    return value


def _apart(builder: Any, access: Any, name: str) -> None:
    """Promise that the access overlaps only those of the same name."""
    add = builder.module.add_metadata
    kind = add([name, add(["records"]), _WORD(0)])
    access.set_metadata("tbaa", add([kind, kind, _WORD(0)]))


def _in_memory(hint: Any) -> Any:
    dtype = stored_as(hint)
    floats = {4: ir.FloatType(), 8: ir.DoubleType()}
    return floats[dtype.itemsize] if dtype.kind == "f" else ir.IntType(8 * dtype.itemsize)


def _load(builder: Any, pointer: Any, hint: Any, name: str) -> Any:
    value = builder.load(builder.bitcast(pointer, _in_memory(hint).as_pointer()))
    _apart(builder, value, name)
    kind = stored_as(hint).kind
    if kind == "f":
        return builder.fpext(value, ir.DoubleType())
    return builder.trunc(value, ir.IntType(1)) if kind == "b" else builder.sext(value, _WORD)


def _store(builder: Any, pointer: Any, hint: Any, name: str, value: Any) -> None:
    narrow = {"b": builder.zext, "i": builder.trunc, "f": builder.fptrunc}[stored_as(hint).kind]
    stored = narrow(value, _in_memory(hint))
    _apart(builder, builder.store(stored, builder.bitcast(pointer, stored.type.as_pointer())), name)


def _field(builder: Any, row: _Row, pointer: Any, name: str) -> tuple[Any, Any, str]:
    fields: Any = stored_as(row.declared).fields
    return _offset(builder, pointer, fields[name][1]), _hints(row.declared)[name], f"{row.label}.{name}"


def _item(context: Any, builder: Any, items: _Sequence, entry: Any, number: Any, count: Any) -> Any:
    """The address of the first of `count` items."""
    if CHECKS_BOUNDS:
        length = _constant(builder, _offset(builder, entry, 8), _WORD)
        before = builder.icmp_signed("<", number, _WORD(0))
        with builder.if_then(
            builder.or_(before, builder.icmp_signed(">", builder.add(number, count), length))
        ):
            context.call_conv.return_user_exc(builder, IndexError, (f"an index is outside `{items.label}`",))
    size = _WORD(stored_as(items.declared).itemsize)
    return _offset(builder, _constant(builder, entry, _POINTER), builder.mul(number, size))


@lower_getattr_generic(_Tables)
def _get_table(context: Any, builder: Any, tables: _Tables, pointer: Any, name: str) -> Any:
    entry = _offset(builder, pointer, 16 * list(_hints(tables.declared)).index(name))
    return entry if get_origin(_hints(tables.declared)[name]) else _constant(builder, entry, _POINTER)


@lower_getattr_generic(_Row)
def _get_field(context: Any, builder: Any, row: _Row, pointer: Any, name: str) -> Any:
    return _load(builder, *_field(builder, row, pointer, name))


@lower_setattr_generic(_Row)
def _set_field(context: Any, builder: Any, signature: Any, values: Any, name: str) -> None:
    _store(builder, *_field(builder, signature.args[0], values[0], name), values[1])


@lower_builtin(getitem, _Sequence, types.Integer)
def _get_item(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    items = signature.args[0]
    pointer = _item(context, builder, items, values[0], values[1], _WORD(1))
    is_row = isinstance(signature.return_type, _Row)
    return pointer if is_row else _load(builder, pointer, items.declared, items.label)


@lower_builtin(setitem, _Sequence, types.Integer, types.Any)
def _set_item(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    items = signature.args[0]
    pointer = _item(context, builder, items, values[0], values[1], _WORD(1))
    _store(builder, pointer, items.declared, items.label, values[2])
    return context.get_dummy_value()


@lower_builtin(copy_words, _Sequence, types.Integer, _Sequence, types.Integer, types.Integer)
def _copy_words(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    ends = [
        _item(context, builder, signature.args[at], values[at], values[at + 1], values[4]) for at in (0, 2)
    ]
    copy = builder.module.declare_intrinsic("llvm.memcpy", [_POINTER, _POINTER, _WORD])
    builder.call(copy, [*ends, builder.mul(values[4], _WORD(8)), ir.IntType(1)(0)])
    return context.get_dummy_value()


@lower_builtin(saved_words, _Row)
def _saved_words(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return _WORD(len(saved_span(signature.args[0].declared)))
