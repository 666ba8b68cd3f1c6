"""Every table, setting and column that the source names by a literal is declared.

The source is walked in order, following names through assignments and loops. What cannot be known without running
it is passed over; a wrong name there raises when it is used.
"""

import ast
from typing import NamedTuple

import pytest

from rbm.study.schema import SETTINGS, TABLES
from tests.support import ROOT

SOURCES = [
    ROOT / "app.py",
    *(path for top in ("pages", "rbm", "benchmarks") for path in sorted((ROOT / top).rglob("*.py"))),
]

# {function: (the place of the table's name, the places or keywords of its columns)}
TAKES_A_TABLE = {
    "editor.table": (0, ("columns", "locked", "where", "choices", "kinds")),
    "inputs.cell": (0, (1, 2)),
    "Reference": (0, (1,)),
    "Problem": (1, (3,)),
    "with_table": (1, ()),
    "with_row": (1, (2, 3)),
    "without_row": (1, ()),
    "without_rows": (1, (2,)),
    "with_cells": (1, (3,)),
    "row_per_mode": (1, ()),
    "row_cell": (1, (3,)),
}

NO_STUDY = ("st", "show", "editor", "sheet")  # Their `table` draws one.


class Known(NamedTuple):
    """What an expression is: one of these `texts`, a `list` of them, or their `table`, `rows`, `row` or `spec`."""

    kind: str
    names: tuple[str, ...] = ()


UNKNOWN = Known("")
ITEM_OF = {"list": "texts", "rows": "row"}


class Names(ast.NodeVisitor):
    """`found` holds (line, what is named, the name, whether it is declared)."""

    def __init__(self, source):
        self.found, self.variables = [], {}
        self.visit(ast.parse(source))

    def known(self, node):
        match node:
            case ast.Constant(str(text)):
                return Known("texts", (text,))
            case ast.Name(name):
                return self.variables.get(name, UNKNOWN)
            case ast.NamedExpr(value=value) | ast.Starred(value):
                return self.known(value)
            case ast.Tuple(items) | ast.List(items) | ast.Set(items) | ast.Dict(items):
                parts = (self.known(item) for item in items if item)
                return Known("list", tuple(n for part in parts if part.kind in ("texts", "list") for n in part.names))
            case ast.IfExp(_, one, other) if self.known(one).kind == self.known(other).kind:
                return Known(self.known(one).kind, self.known(one).names + self.known(other).names)
            case ast.Call(ast.Attribute(owner, "table"), [name]) if ast.unparse(owner) not in NO_STUDY:
                return Known("table", self.texts(name))
            case ast.Subscript(ast.Name("TABLES"), name):
                return Known("spec", self.texts(name))
            case ast.Attribute(owner, "rows") if self.known(owner).kind == "table":
                return Known("rows", self.known(owner).names)
            case ast.Subscript(owner) if self.known(owner).kind == "rows":
                return Known("row", self.known(owner).names)
        return UNKNOWN

    def texts(self, node):
        known = self.known(node)
        return known.names if known.kind in ("texts", "list") else ()

    def check(self, what, node, declared):
        self.found += [(node.lineno, what, name, name in declared) for name in self.texts(node)]

    def check_columns(self, tables, node):
        """Where it may be one of several tables, a column of any of them will do."""
        if specs := [TABLES[name] for name in tables if name in TABLES]:
            self.check(f"column of {'/'.join(tables)}", node, {name for spec in specs for name in spec.by_name})

    def bind(self, target, value):
        if isinstance(target, ast.Name):
            self.variables[target.id] = value
        else:
            names = (n.id for n in ast.walk(target) if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store))
            self.variables |= dict.fromkeys(names, UNKNOWN)

    def assign(self, target, value):
        if isinstance(target, ast.Tuple) and isinstance(value, ast.Tuple) and len(target.elts) == len(value.elts):
            for one, known in zip(target.elts, list(map(self.known, value.elts)), strict=True):
                self.bind(one, known)
        else:
            self.bind(target, self.known(value))

    def loop(self, target, over):
        self.visit(over)
        self.bind(target, UNKNOWN)
        match target, over:
            case ast.Tuple([_, item]), ast.Call(ast.Name("enumerate"), [inner, *_]):
                target, over = item, inner
        self.bind(target, Known(ITEM_OF.get(self.known(over).kind, ""), self.known(over).names))

    def visit_Assign(self, node):
        self.generic_visit(node)
        for target in node.targets:
            self.assign(target, node.value)

    def visit_NamedExpr(self, node):
        self.generic_visit(node)
        self.assign(node.target, node.value)

    visit_AnnAssign = visit_NamedExpr

    def visit_For(self, node):
        self.loop(node.target, node.iter)
        for statement in (*node.body, *node.orelse):
            self.visit(statement)

    def visit_If(self, node):
        """A name that is tested is narrowed, to what cannot be told here."""
        self.visit(node.test)
        if isinstance(node.test, ast.Compare) and self.known(node.test.left).kind == "texts":
            self.bind(node.test.left, UNKNOWN)
        for statement in (*node.body, *node.orelse):
            self.visit(statement)

    def visit_GeneratorExp(self, node):
        outer = dict(self.variables)
        for clause in node.generators:
            self.loop(clause.target, clause.iter)
            for condition in clause.ifs:
                self.visit(condition)
        for part in (node.key, node.value) if isinstance(node, ast.DictComp) else (node.elt,):
            self.visit(part)
        self.variables = outer

    visit_ListComp = visit_SetComp = visit_DictComp = visit_GeneratorExp

    def visit_FunctionDef(self, node):
        outer = self.variables
        self.variables = outer | {arg.arg: UNKNOWN for arg in ast.walk(node.args) if isinstance(arg, ast.arg)}
        self.generic_visit(node)
        self.variables = outer

    visit_Lambda = visit_FunctionDef

    def visit_Subscript(self, node):
        self.generic_visit(node)
        owner, called = self.known(node.value), ast.unparse(node.value)
        if called in ("TABLES", "SETTINGS"):
            self.check(called.lower()[:-1], node.slice, TABLES if called == "TABLES" else SETTINGS)
        elif owner.kind in ("table", "row"):
            self.check_columns(owner.names, node.slice)

    def visit_Call(self, node):
        self.generic_visit(node)
        called = ast.unparse(node.func)
        given = dict(enumerate(node.args)) | {keyword.arg: keyword.value for keyword in node.keywords}
        place, columns = TAKES_A_TABLE.get(called) or TAKES_A_TABLE.get(called.removeprefix("edits."), (None, ()))
        if place is not None and place in given:
            self.check("table", given[place], {*TABLES, *(["settings"] if called == "Problem" else [])})
            for column in filter(None, map(given.get, columns)):
                self.check_columns(self.texts(given[place]), column)
                if self.texts(given[place]) == ("settings",):
                    self.check("setting", column, SETTINGS)
        elif isinstance(node.func, ast.Attribute):
            self.method(node, self.known(node.func.value), node.func.attr, given)

    def method(self, node, owner, name, given):
        first = given.get(0)
        if name == "replace":
            for keys, what, declared in (((0, "tables"), "table", TABLES), ((1, "settings"), "setting", SETTINGS)):
                for argument in map(given.get, keys):
                    if isinstance(argument, ast.Dict):
                        self.check(what, argument, declared)
        elif first is None:
            return
        elif owner.kind in ("table", "row", "spec") and name in ("has", "get", "column", "with_columns"):
            self.check_columns(owner.names, first)
        elif name == "setting":
            self.check("setting", first, SETTINGS)
        elif self.known(node).kind == "table" or (name == "has" and "study" in ast.unparse(node.func).lower()):
            self.check("table", first, TABLES)
        elif name == "has" and ast.unparse(node.func.value).split(".")[-1] in ("base", "modes", "register", "table"):
            self.check("table or column", first, {*TABLES, *(c for spec in TABLES.values() for c in spec.by_name)})


def test_every_literal_name_is_declared():
    found = [(path.relative_to(ROOT), *name) for path in SOURCES for name in Names(path.read_text("utf-8")).found]
    assert [f"{path}:{line}: no {what} {name!r}" for path, line, what, name, declared in found if not declared] == []
    assert len(found) > 500


@pytest.mark.parametrize(
    "source",
    [
        'study.has("wrong")',
        'state.study().table("wrong")',
        'study.setting("wrong")',
        'study.table("modes")["wrong"]',
        'study.table("modes").has("wrong")',
        'modes, n = study.table("modes"), 1\nmodes["code"], modes["wrong"]',
        'for index, row in enumerate(study.table("modes").rows): row.get("wrong")',
        'NAMES = ("costs", "wrong")\ndef f(study): return [name for name in NAMES if study.has(name)]',
        'TABLES["wrong"]',
        'TABLES["modes"].column("wrong")',
        'SETTINGS["wrong"]',
        'editor.table("wrong", t)',
        'editor.table("modes", t, columns=["code", "wrong"])',
        'inputs.setting("wrong", t)',
        'inputs.cell("modes", {"code": code}, "wrong", t)',
        'edits.with_row(study, "modes", {"code": code}, {"wrong": 1})',
        'study.replace({"modes": table}, {"wrong": 1})',
        'Problem("required", "settings", None, "wrong")',
    ],
)
def test_a_wrong_name_is_found(source):
    assert [name for _, _, name, declared in Names(source).found if not declared] == ["wrong"]
