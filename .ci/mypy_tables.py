"""A mypy plugin that reads the declarations of the tables and settings.

`study.table("modes")` is a `Table[Literal["modes"]]`, its rows are `Row`s of the same, and a cell or a setting has its
kind's type, with None unless it is required or has a default. A literal name that is not declared is an error. A name
that is only known at run time gives `Any`, and raises then if it is wrong.
"""

from collections.abc import Callable, Collection
from enum import EnumType
from functools import cache, partial
from types import UnionType
from typing import get_args, get_origin
from zlib import crc32

from mypy import nodes, types
from mypy.build import PRI_HIGH
from mypy.plugin import FunctionContext, MethodContext, Plugin
from mypy.server.subexpr import get_subexpressions
from mypy.typeops import make_simplified_union, try_getting_str_literals

from rbm.study.declare import ID, Column
from rbm.study.schema import SETTINGS, TABLES

Context = FunctionContext | MethodContext
_COLUMNS = {name: spec.by_name | spec.unseen for name, spec in TABLES.items()} | {"settings": SETTINGS}
_ANY_COLUMN = {column for columns in _COLUMNS.values() for column in columns}
# The argument that names a table, and then those that name its columns.
_TAKES_A_TABLE = {
    "pages.parts.editor.table": ("name", "columns", "first", "without", "locked", "where", "kinds"),
    "pages.parts.inputs.cell": ("table", "match", "name"),
    "pages.parts.hazop.actions.row_cell": ("table", "name"),
    "rbm.present.columns.label": ("table", "name"),
    "rbm.study.declare.Reference": ("table", "column"),
    "rbm.study.problems.Problem": ("table", "column"),
    **{
        f"rbm.study.edits.{function}": ("name", "match", "cells")
        for function in ("with_table", "with_row", "with_cells", "without_row", "without_rows", "row_per_mode")
    },
}


@cache
def _looped_over(module: nodes.MypyFile) -> dict[object, nodes.Expression]:
    """What each comprehension's variable runs over, where that is written out."""
    loops = (
        e for e in get_subexpressions(module) if isinstance(e, nodes.GeneratorExpr | nodes.DictionaryComprehension)
    )
    pairs = (pair for loop in loops for pair in zip(loop.indices, loop.sequences, strict=True))
    return {i.node: over for i, over in pairs if isinstance(i, nodes.NameExpr) and isinstance(over, nodes.TupleExpr)}


def _literals(ctx: Context, argument: str | int) -> list[str]:
    """The names that an argument is known to hold: itself, its items or its keys."""
    names = ctx.callee_arg_names
    place = argument if isinstance(argument, int) else names.index(argument) if argument in names else len(ctx.args)
    if place >= len(ctx.args) or not ctx.args[place]:
        return []
    given = ctx.args[place][0]
    if isinstance(given, nodes.NameExpr):
        given = _looped_over(ctx.api.tree).get(given.node, given)
    if isinstance(given, nodes.DictExpr):
        return [key.value for key, _ in given.items if isinstance(key, nodes.StrExpr)]
    if isinstance(given, nodes.ListExpr | nodes.TupleExpr):
        return [item.value for item in given.items if isinstance(item, nodes.StrExpr)]
    return try_getting_str_literals(given, ctx.arg_types[place][0]) or []


def _declared(ctx: Context, argument: str | int, known: Collection[str], what: str) -> list[str]:
    names = _literals(ctx, argument)
    for name in (name for name in names if name not in known):
        ctx.api.fail(f'No {what} is called "{name}"', ctx.context)
    return names if all(name in known for name in names) else []


def _table_of(ctx: MethodContext) -> str | None:
    own = types.get_proper_type(ctx.type.args[0]) if isinstance(ctx.type, types.Instance) and ctx.type.args else None
    return str(own.value) if isinstance(own, types.LiteralType) else None


def _type(ctx: Context, stored: object) -> types.Type:
    if isinstance(stored, UnionType):
        return make_simplified_union([_type(ctx, one) for one in get_args(stored)])
    if get_origin(stored) is tuple:
        return ctx.api.named_generic_type("builtins.tuple", [_type(ctx, get_args(stored)[0])])
    assert isinstance(stored, type)
    return types.Instance(ctx.api.modules[stored.__module__].names[stored.__name__].node, [])


def _value(ctx: Context, column: Column) -> types.Type:
    filled = column.required or column.default is not None or column.name == ID
    return make_simplified_union([_type(ctx, column.kind.stored), *([] if filled else [types.NoneType()])])


def _table(ctx: MethodContext) -> types.Type:
    names, table = _declared(ctx, 0, TABLES, "table"), types.get_proper_type(ctx.default_return_type)
    if len(names) != 1 or not isinstance(table, types.Instance):
        return table
    return table.copy_modified(args=[types.LiteralType(names[0], ctx.api.named_generic_type("builtins.str", []))])


def _setting(ctx: MethodContext) -> types.Type:
    names = _declared(ctx, 0, SETTINGS, "setting")
    return _value(ctx, SETTINGS[names[0]]) if len(names) == 1 else ctx.default_return_type


def _cell(ctx: MethodContext, gives: str | None) -> types.Type:
    """Where the table is not known, the name must at least be some table's."""
    table = _table_of(ctx)
    names = _declared(ctx, 0, _COLUMNS[table] if table else _ANY_COLUMN, f"column of {table or 'any table'}")
    if not (table and len(names) == 1 and gives):
        return ctx.default_return_type
    value = _value(ctx, _COLUMNS[table][names[0]])
    return value if gives == "cell" else ctx.api.named_generic_type("builtins.tuple", [value])


def _checked(ctx: Context, *arguments: tuple[str | int, Collection[str], str]) -> types.Type:
    for argument in arguments:
        _declared(ctx, *argument)
    return ctx.default_return_type


def _takes_a_table(ctx: FunctionContext, table: str, columns: Collection[str]) -> types.Type:
    known = {column for name in _declared(ctx, table, _COLUMNS, "table") for column in _COLUMNS[name]}
    return _checked(ctx, *((argument, known, "column of that table") for argument in columns if known))


def _in_schema(ctx: MethodContext) -> types.Type:
    base = ctx.context.base if isinstance(ctx.context, nodes.IndexExpr) else None
    known = {"rbm.study.schema.TABLES": TABLES, "rbm.study.schema.SETTINGS": SETTINGS}.get(
        getattr(base, "fullname", "")
    )
    return _checked(ctx, (0, known, "table or setting")) if known else ctx.default_return_type


_METHODS: dict[str, Callable[[MethodContext], types.Type]] = {
    "builtins.dict.__getitem__": _in_schema,
    "rbm.study.declare.TableSpec.column": lambda ctx: _checked(ctx, (0, _ANY_COLUMN, "column of any table")),
    "rbm.study.model.Study.has": lambda ctx: _checked(ctx, (0, TABLES, "table")),
    "rbm.study.model.Study.replace": lambda ctx: _checked(ctx, (0, TABLES, "table"), (1, SETTINGS, "setting")),
    "rbm.study.model.Study.setting": _setting,
    "rbm.study.model.Study.table": _table,
    "rbm.study.table.Row.__getitem__": partial(_cell, gives="cell"),
    "rbm.study.table.Row.get": partial(_cell, gives=None),
    "rbm.study.table.Table.__getitem__": partial(_cell, gives="column"),
    "rbm.study.table.Table.has": partial(_cell, gives=None),
    "rbm.study.table.Table.with_columns": partial(_cell, gives=None),
}


class Tables(Plugin):
    def get_method_hook(self, fullname: str) -> Callable[[MethodContext], types.Type] | None:
        return _METHODS.get(fullname)

    def get_function_hook(self, fullname: str) -> Callable[[FunctionContext], types.Type] | None:
        if fullname == "pages.parts.inputs.setting":
            return lambda ctx: _checked(ctx, (0, SETTINGS, "setting"))
        table, *columns = _TAKES_A_TABLE.get(fullname, ("",))
        return partial(_takes_a_table, table=table, columns=columns) if table else None

    def get_additional_deps(self, file: nodes.MypyFile) -> list[tuple[int, str, int]]:
        """The modules of the enums that cells hold, which the schema only finds at run time."""
        stored = (column.kind.stored for columns in _COLUMNS.values() for column in columns.values())
        modules = {one.__module__ for one in stored if isinstance(one, EnumType)}
        return [(PRI_HIGH, module, -1) for module in sorted(modules) if file.fullname == "rbm.study.schema"]

    def report_config_data(self, ctx: object) -> int:
        """So that a changed declaration makes mypy check everything again."""
        return _FINGERPRINT


_FINGERPRINT = crc32(
    repr(
        [(t, n, c.kind.stored, c.required, c.default is None) for t in _COLUMNS for n, c in _COLUMNS[t].items()]
    ).encode()
)


def plugin(version: str) -> type[Plugin]:
    return Tables
