"""Named tuples that kernels hand on by their address.

numba passes a tuple as its numbers, seven or more for each array. With fifty arrays, that takes longer to
compile than a step's own work, and is copied at each call that is not inlined.
"""

from functools import cache
from typing import Any, TypeVar

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.registry import cpu_target
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    NativeValue,
    infer_getattr,
    lower_getattr_generic,
    models,
    register_model,
    typeof_impl,
    unbox,
)

from mtsp.kernels.cache import digest

_Tuple = TypeVar("_Tuple", bound=type[tuple[Any, ...]])
_WORD = ir.IntType(64)


class Reference(types.Type):
    def __init__(self, whole: Any) -> None:
        self.whole, self.types, self.instance_class = whole, whole.types, whole.instance_class
        super().__init__(f"{whole.instance_class.__name__}-{digest(str(whole))}")

    @property
    def key(self) -> Any:
        return self.whole

    def type_of(self, field: str) -> Any:
        return dict(zip(self.whole.fields, self.types, strict=True)).get(field)


def by_reference(cls: _Tuple) -> _Tuple:
    """For a named tuple that only Python makes. Kernels can then read its fields by name, and hand it on."""
    typeof_impl.register(cls)(lambda value, context: Reference(typeof_impl.dispatch(tuple)(value, context)))
    return cls


@register_model(Reference)
class _Address(models.OpaqueModel):
    def from_argument(self, builder: Any, value: Any) -> Any:
        value.attributes.dereferenceable, value.attributes.align = _size(self.fe_type.types), 8
        return value


@infer_getattr
class _Fields(AttributeTemplate):
    key = Reference

    def generic_resolve(self, kind: Reference, field: str) -> Any:
        return kind.type_of(field)


@cache
def _size(kinds: tuple[Any, ...]) -> int:
    """In bytes, at most."""
    return 8 * len(cpu_target.target_context.get_arg_packer(kinds).argument_types)


def _slot(context: Any, builder: Any, address: Any, kind: Reference, k: int) -> Any:
    start = builder.gep(address, [_WORD(_size(kind.types[:k]))], inbounds=True)
    return builder.bitcast(start, context.get_value_type(kind.types[k]).as_pointer())


@unbox(Reference)
def _lay_out(kind: Reference, value: Any, call: Any) -> NativeValue:
    """On the stack, for as long as the call from Python lasts."""
    context, builder, failed = call.context, call.builder, cgutils.false_bit
    block = builder.bitcast(cgutils.alloca_once(builder, _WORD, _size(kind.types) // 8), cgutils.voidptr_t)
    for k, field in enumerate(kind.types):
        item, slot = call.pyapi.tuple_getitem(value, k), _slot(context, builder, block, kind, k)
        if isinstance(field, types.Array):  # Its type chose this kernel, so it needs no second check.
            call.pyapi.numba_array_adaptor(item, builder.bitcast(slot, cgutils.voidptr_t))
        else:
            native = call.unbox(field, item)
            builder.store(native.value, slot)
            failed = builder.or_(failed, native.is_error)
    # An address that LLVM cannot see through, or it might read a field before that is written.
    hiding = ir.FunctionType(cgutils.voidptr_t, [block.type])
    address = builder.asm(hiding, "", "=r,0,~{memory}", [block], side_effect=True)
    return NativeValue(address, failed)


@lower_getattr_generic(Reference)
def _read(context: Any, builder: Any, kind: Reference, address: Any, field: str) -> Any:
    value = builder.load(_slot(context, builder, address, kind, kind.whole.fields.index(field)))
    value.set_metadata("invariant.load", builder.module.add_metadata([]))
    if isinstance(inner := kind.type_of(field), Reference):
        value.set_metadata("dereferenceable", builder.module.add_metadata([_WORD(_size(inner.types))]))
        value.set_metadata("align", builder.module.add_metadata([_WORD(8)]))
    return value
