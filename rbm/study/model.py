"""The Study, an immutable value, and `step`, which caches what is computed from it."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from datetime import date
from functools import wraps
from types import MappingProxyType
from typing import Any, Concatenate, ParamSpec, TypeVar

from rbm.study import ids
from rbm.study.schema import SETTINGS, TABLES
from rbm.study.table import Table

_Part = tuple[str, str]  # ("table" or "setting", its name)
_DAY: _Part = ("day", "")
_KEPT = 6  # Results kept of each step: enough for undo, a what-if and both languages.


@dataclass(slots=True)
class _Result:
    """`holds_for` is the identity of the last study found to have these inputs, which need not be compared again."""

    arguments: object
    inputs: dict[_Part, object]
    value: Any
    holds_for: object = None


def _require(kind: str, name: str, declared: Collection[str]) -> None:
    if name not in declared:
        raise KeyError(f"no {kind} is called {name!r}")


def _with_tables(own: Mapping[str, Table], new: Mapping[str, Table]) -> dict[str, Table]:
    """Each with all its columns and its rows' ids. One that is empty, or the default, is not the study's own."""
    complete = {name: TABLES[name].complete(table) for name, table in new.items() if table}
    tables = {name: table for name, table in own.items() if name not in new}
    tables |= {name: table for name, table in complete.items() if table != TABLES[name].default_table}
    for spec in (TABLES[name] for name in complete if TABLES[name].known_by):
        table = ids.adopted(spec, own.get(spec.name, spec.default_table), tables[spec.name])
        tables[spec.name] = ids.given(spec, table, tables)
    return tables


class Study:
    """Tables and settings, all optional. An edit gives a new study and leaves this one as it was.

    The name of a table or setting that is not declared raises `KeyError`.
    """

    def __init__(self, tables: Mapping[str, Table] | None = None, settings: Mapping[str, object] | None = None) -> None:
        self._tables = _with_tables({}, tables or {})
        self._settings = {k: v for k, v in (settings or {}).items() if v is not None and v != SETTINGS[k].default}
        self._results: dict[object, tuple[_Result, ...]] = {}
        self._read: set[_Part] | None = None
        self._identity = object()

    def table(self, name: str) -> Table:
        """The study's own table, or else the default one, which for most tables is empty."""
        _require("table", name, TABLES)
        self._note(("table", name))
        return self._tables.get(name, TABLES[name].default_table)

    def setting(self, key: str) -> Any:
        """The study's own value, or else the default."""
        _require("setting", key, SETTINGS)
        self._note(("setting", key))
        return self._settings.get(key, SETTINGS[key].default)

    def has(self, name: str) -> bool:
        """Whether the study has rows of its own in that table."""
        _require("table", name, TABLES)
        self._note(("table", name))
        return name in self._tables

    @property
    def today(self) -> date:
        """For what has come and what has not. A result that reads it is worked out again the next day."""
        self._note(_DAY)
        return date.today()

    @property
    def tables(self) -> Mapping[str, Table]:
        """The tables that are the study's own, in the schema's order."""
        return MappingProxyType({name: self._tables[name] for name in TABLES if self.has(name)})

    @property
    def settings(self) -> Mapping[str, Any]:
        """The settings that differ from their defaults."""
        return MappingProxyType({k: v for k, spec in SETTINGS.items() if (v := self.setting(k)) != spec.default})

    def replace(
        self, tables: Mapping[str, Table] | None = None, settings: Mapping[str, object] | None = None
    ) -> "Study":
        """A study with these parsed tables and settings, unchecked. An empty table or None restores the default."""
        for name in tables or ():
            _require("table", name, TABLES)
        for key in settings or ():
            _require("setting", key, SETTINGS)
        changed = Study(None, {**self._settings, **(settings or {})})
        changed._tables = _with_tables(self._tables, tables or {})
        changed._results, changed._read = self._results, self._read
        return changed

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Study) and (self._tables, self._settings) == (other._tables, other._settings)

    def __repr__(self) -> str:
        return f"Study({', '.join(f'{name}: {len(table)}' for name, table in self._tables.items())})"

    def _note(self, *parts: _Part) -> None:
        if self._read is not None:
            self._read.update(parts)

    def _peek(self, part: _Part) -> object:
        if part == _DAY:
            return date.today()
        return (self._tables if part[0] == "table" else self._settings).get(part[1])

    def _holds(self, result: _Result) -> bool:
        parts = result.inputs.keys() & {_DAY} if result.holds_for is self._identity else result.inputs
        return all(self._peek(part) == result.inputs[part] for part in parts)

    def _watched(self, read: set[_Part]) -> "Study":
        view = object.__new__(Study)
        vars(view).update(vars(self), _read=read)
        return view


P = ParamSpec("P")
T = TypeVar("T")


def step(compute: Callable[Concatenate[Study, P], T]) -> Callable[Concatenate[Study, P], T]:
    """Cache a pure function of a study by the tables and settings that it reads, and by its other arguments.

    What it reads is recorded as it runs, through the steps that it calls too, so no list of dependencies can go
    stale. The cache passes from a study to its edits, and so lives where the open study does. Results are shared:
    never change one, and return nothing lazy, such as a generator or the study itself.
    """

    @wraps(compute)
    def cached(study: Study, /, *args: P.args, **kwargs: P.kwargs) -> T:
        kept = study._results.get(compute, ())
        for result in kept:
            if result.arguments == (args, kwargs) and study._holds(result):
                break
        else:
            read: set[_Part] = set()
            value = compute(study._watched(read), *args, **kwargs)
            result = _Result((args, kwargs), {part: study._peek(part) for part in read}, value)
        result.holds_for = study._identity
        study._results[compute] = (result, *(other for other in kept if other is not result))[:_KEPT]
        study._note(*result.inputs)
        return result.value

    return cached
