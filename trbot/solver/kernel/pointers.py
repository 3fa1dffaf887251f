"""Lean views of the kernel's arguments.

Numba passes a tuple of arrays by value, seven or more words an array, and checks every index for a negative value.
That makes calls slow and compiling slower. `by_reference` turns such a tuple into one pointer, through which an array
reads as a `row[i]` or a `table[i][j]`. Nothing is checked: to find a bad index, call `advance.py_func`.

Each access tells LLVM which field it is to, as a C compiler would, so that writing one field does not make it read all
the others again.
"""

import operator
from typing import Any, TypeVar

from llvmlite import ir
from numba.core import cgutils, types
from numba.core.imputils import lower_setattr_generic
from numba.core.typing.templates import AbstractTemplate, AttributeTemplate, infer_getattr, infer_global, signature
from numba.extending import lower_builtin, lower_getattr_generic, models, register_model, type_callable

T = TypeVar("T")


def by_reference(bundle: T) -> T:
    """A view of a NamedTuple of numbers, records and C-ordered arrays, valid until the caller returns."""
    return bundle


class _View(types.Type):
    def __init__(self, target: Any) -> None:
        self.target = target
        super().__init__(f"{type(self).__name__}{abs(hash(str(target)))}")


class _Reference(_View):
    pass


class _Row(_View):
    pass


class _Table(_View):
    pass


class _RecordView(_View):
    pass


def _item_type(stored: Any) -> Any:
    return _RecordView(stored) if isinstance(stored, types.Record) else stored


def _tagged(builder: Any, access: Any, name: str) -> Any:
    """Mark a load or store as overlapping only those of the same name (LLVM's type-based alias analysis)."""
    module, offset = builder.module, ir.IntType(64)(0)
    kind = module.add_metadata([name, module.add_metadata(["trbot"]), offset])
    access.set_metadata("tbaa", module.add_metadata([kind, kind, offset]))
    return access


@register_model(_RecordView)
class _RecordModel(models.PrimitiveModel):
    def __init__(self, manager: Any, view: _RecordView) -> None:
        super().__init__(manager, view, manager.lookup(view.target).get_value_type())


@register_model(_Reference)
@register_model(_Row)
class _PointerModel(models.PrimitiveModel):
    def __init__(self, manager: Any, view: _View) -> None:
        model = manager.lookup(view.target)
        stored = model.get_data_type() if isinstance(view, _Row) else model.get_value_type()
        super().__init__(manager, view, stored.as_pointer())


@register_model(_Table)
class _TableModel(models.PrimitiveModel):
    """The first item, and the width of a row."""

    def __init__(self, manager: Any, view: _Table) -> None:
        first = manager.lookup(view.target).get_data_type().as_pointer()
        super().__init__(manager, view, ir.LiteralStructType([first, cgutils.intp_t]))


@type_callable(by_reference)
def _type_by_reference(context: Any) -> Any:
    def typer(bundle: Any) -> _Reference:
        return _Reference(bundle)

    return typer


@lower_builtin(by_reference, types.BaseNamedTuple)
def _lower_by_reference(context: Any, builder: Any, sig: Any, args: Any) -> Any:
    return cgutils.alloca_once_value(builder, args[0])


@infer_getattr
class _Fields(AttributeTemplate):
    key = _Reference

    def generic_resolve(self, view: _Reference, name: str) -> Any:
        field = view.target[view.target.fields.index(name)]
        if isinstance(field, types.Array):
            return (_Row if field.ndim == 1 else _Table)(field.dtype)
        return _item_type(field)


@infer_getattr
class _RecordFields(AttributeTemplate):
    key = _RecordView

    def generic_resolve(self, view: _RecordView, name: str) -> Any:
        return view.target.typeof(name)


def _field_address(context: Any, builder: Any, view: _RecordView, pointer: Any, name: str) -> Any:
    stored = context.get_data_type(view.target.typeof(name))
    return cgutils.get_record_member(builder, pointer, view.target.offset(name), stored)


@lower_getattr_generic(_RecordView)
def _lower_record_field(context: Any, builder: Any, view: _RecordView, pointer: Any, name: str) -> Any:
    return _tagged(builder, builder.load(_field_address(context, builder, view, pointer, name)), f"{view}.{name}")


@lower_setattr_generic(_RecordView)
def _lower_record_store(context: Any, builder: Any, sig: Any, args: Any, name: str) -> None:
    view = sig.args[0]
    value = context.cast(builder, args[1], sig.args[1], view.target.typeof(name))
    _tagged(builder, builder.store(value, _field_address(context, builder, view, args[0], name)), f"{view}.{name}")


@lower_getattr_generic(_Reference)
def _lower_field(context: Any, builder: Any, view: _Reference, pointer: Any, name: str) -> Any:
    index = view.target.fields.index(name)
    field, address = view.target[index], cgutils.gep_inbounds(builder, pointer, 0, index)
    if not isinstance(field, types.Array):
        return _tagged(builder, builder.load(address), "argument")
    array = context.make_array(field)(context, builder, ref=address)
    data = _tagged(builder, builder.load(array._get_ptr_by_name("data")), "argument")
    if field.ndim == 1:
        return data
    width = builder.load(cgutils.gep_inbounds(builder, array._get_ptr_by_name("shape"), 0, 1))
    return cgutils.make_anonymous_struct(builder, [data, _tagged(builder, width, "argument")])


@infer_global(operator.getitem)
class _GetItem(AbstractTemplate):
    def generic(self, args: Any, keywords: Any) -> Any:
        view = args[0]
        if isinstance(view, _Row | _Table):
            return signature(_item_type(view.target) if isinstance(view, _Row) else _Row(view.target), view, types.intp)
        return None


@infer_global(operator.setitem)
class _SetItem(AbstractTemplate):
    def generic(self, args: Any, keywords: Any) -> Any:
        view = args[0]
        return signature(types.none, view, types.intp, _item_type(view.target)) if isinstance(view, _Row) else None


@lower_builtin(operator.getitem, _Table, types.intp)
def _lower_row(context: Any, builder: Any, sig: Any, args: Any) -> Any:
    first, width = (builder.extract_value(args[0], part) for part in range(2))
    return builder.gep(first, [builder.mul(args[1], width)], inbounds=True)


@lower_builtin(operator.getitem, _Row, types.intp)
def _lower_item(context: Any, builder: Any, sig: Any, args: Any) -> Any:
    address = builder.gep(args[0], [args[1]], inbounds=True)
    return address if isinstance(sig.return_type, _RecordView) else _tagged(builder, builder.load(address), "item")


@lower_builtin(operator.setitem, _Row, types.intp, types.Any)
def _lower_store(context: Any, builder: Any, sig: Any, args: Any) -> None:
    address, item = builder.gep(args[0], [args[1]], inbounds=True), sig.args[2]
    if isinstance(item, _RecordView):
        cgutils.raw_memmove(builder, address, args[2], cgutils.intp_t(1), item.target.size)
    else:
        _tagged(builder, builder.store(args[2], address), "item")
