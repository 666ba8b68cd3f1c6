"""Everything that can be wrong with a study whose cells have been read."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from datetime import date

from rbm import topics
from rbm.study import held, size
from rbm.study.declare import Reference, TableSpec
from rbm.study.model import Study, step
from rbm.study.problems import Problem
from rbm.study.schema import TABLES
from rbm.study.table import Table
from rbm.study.text import fold, nearest

_SUGGESTIONS = 5  # Looking for the nearest of 50,000 codes is slow, so only the first few unknown ones get it.


def check(study: Study, unread: Iterable[Problem] = (), today: date | None = None) -> list[Problem]:
    """Every problem of the study, after those of the cells that could not be read.

    Such a cell was left blank, and is not reported again. A topic's checks may take it that required cells are
    filled: they run on a study without the rows where one is not. With `today`, the days that have not come are named.
    """
    unread = list(unread)
    problems = [problem for name in study.tables for problem in _TABLE_CHECKS[name](study)]
    problems += _too_large(study)
    if any(problem.key in ("too_many_rows", "study_too_large") for problem in problems):
        return unread + [problem for problem in problems if not problem.warning]  # At once, with nothing worked out.
    broken = {(p.table, p.row) for p in problems if p.key == "required"}
    incomplete = {name for name, _ in broken if name}
    rows = {n: [r for r in range(len(study.table(n))) if (n, r) not in broken] for n in incomplete}
    sound = study.replace({name: study.table(name).take(kept) for name, kept in rows.items()}) if rows else study
    doubtful = incomplete | {problem.table for problem in unread if not problem.warning and problem.table != "settings"}
    for topic_check in _TOPIC_CHECKS:
        for problem in topic_check(sound):
            if problem.table in doubtful and problem.row is None:
                continue  # What is said of a whole table, such as its sum, may only follow from its bad cells.
            moved = problem.table in rows and problem.row is not None
            problems.append(replace(problem, row=rows[problem.table][problem.row]) if moved else problem)  # type: ignore[index]
    problems += _not_yet(study, today) if today else ()
    reported = {(p.table, p.row, p.column) for p in unread if not p.warning}
    reported |= {(table, None, column) for table, _, column in reported}
    gaps = {(table, row) for table, row, _ in reported if row is not None}  # Their warnings would be of false blanks.
    problems = [problem for problem in problems if not (problem.warning and (problem.table, problem.row) in gaps)]
    return unread + [problem for problem in problems if (problem.table, problem.row, problem.column) not in reported]


def _declared(study: Study, spec: TableSpec) -> Iterator[Problem]:
    """What a table's declaration asks: its size, required cells, unique keys and references."""
    table = study.table(spec.name)
    if len(table) > spec.most_rows:
        yield Problem("too_many_rows", spec.name, details={"count": len(table), "most": spec.most_rows})
        return
    for column in map(spec.column, table.names):
        values = table[column.name]
        if column.required and None in values:
            yield from (Problem("required", spec.name, row, column.name) for row, v in enumerate(values) if v is None)
        if column.refers and not column.refers.loose:
            yield from _unknown(study, spec, column.name, column.refers)
    yield from _duplicates(spec, table)
    if spec.extra and spec.extra.refers and (known := study.table(spec.extra.refers.table)[spec.extra.refers.column]):
        yield from _extra_columns(spec, table, [name for name in known if name is not None], spec.extra.refers)


def _too_large(study: Study) -> Iterator[Problem]:
    sizes = {name: _SIZES[name](study) for name in study.tables}
    for measure, most in size.MOST._asdict().items():
        parts = {name: getattr(own, measure) for name, own in sizes.items()}
        if (count := sum(parts.values())) > most:
            details = {"over": count / most - 1, "table": TABLES[max(parts, key=parts.__getitem__)].label}
            yield Problem("study_too_large", details=details)
            return


def _duplicates(spec: TableSpec, table: Table) -> Iterator[Problem]:
    seen = set()
    for row, key in enumerate(zip(*(table[name] for name in spec.key), strict=True)):
        if key in seen and key.count(None) < len(key):
            yield Problem("duplicate", spec.name, row, spec.key[-1], ", ".join(str(k) for k in key if k is not None))
        seen.add(key)


def _unknown(study: Study, spec: TableSpec, name: str, target: Reference) -> Iterator[Problem]:
    known = set(study.table(target.table)[target.column]) - {None}
    if target.keep and not known:
        return
    details, count = {"table": TABLES[target.table].label}, 0
    for row, cell in enumerate(study.table(spec.name)[name]):
        for value in cell if isinstance(cell, tuple) else (cell,):
            if value is None or value in known:
                continue
            count += 1
            if target.keep:
                yield Problem("kept_reference", spec.name, row, name, value, details, warning=True)
            elif count <= _SUGGESTIONS and (near := _meant(str(value), sorted(map(str, known)))):
                yield Problem("unknown_reference_near", spec.name, row, name, value, {**details, "nearest": near})
            else:
                yield Problem("unknown_reference", spec.name, row, name, value, details)


def _meant(value: str, known: list[str]) -> str | None:
    """The one name that holds its words, as "Present pump" holds "pump"; or else the nearest."""
    holding = [name for name in known if f" {fold(value)} " in f" {fold(name)} "]
    return holding[0] if len(holding) == 1 else nearest(value, known, 0.75)


def _extra_columns(spec: TableSpec, table: Table, known: list[str], target: Reference) -> Iterator[Problem]:
    details = {"table": TABLES[target.table].label}
    absent = [name for name in known if name not in spec.extras(table)]
    for name in spec.extras(table):
        if name not in known:
            near = nearest(name, absent)
            key = "unknown_reference_near" if near else "unknown_reference"
            yield Problem(key, spec.name, None, name, name, {**details, "nearest": near})
    for name in absent:
        yield Problem("no_column_for", spec.name, value=name, details=details)


def _drafts(study: Study) -> Iterator[Problem]:
    for name in held.tables(study):
        details = {"table": TABLES[name].label, "count": len(held.of(study, name))}
        yield Problem("drafts_held", "drafts", details=details, warning=True)


def _not_yet(study: Study, today: date) -> Iterator[Problem]:
    """It depends on the day, so it is not cached."""
    for spec in TABLES.values():
        for column in (column.name for column in spec.columns if column.past):
            days = enumerate(study.table(spec.name)[column])
            later = ((row, day) for row, day in days if day and day > today.isoformat())
            yield from (Problem("done_later", spec.name, row, column, day, warning=True) for row, day in later)


def _cached(find: Callable[..., Iterable[Problem]], *arguments: object) -> Callable[[Study], tuple[Problem, ...]]:
    return step(lambda study: tuple(find(study, *arguments)))


def _sized(name: str) -> Callable[[Study], size.Size]:
    return step(lambda study: size.of(study.table(name)))


_SIZES = {name: _sized(name) for name in TABLES}
_TABLE_CHECKS = {name: _cached(_declared, spec) for name, spec in TABLES.items()}
_TOPIC_CHECKS = [*(_cached(find) for module in topics.modules("checks") for find in module.CHECKS), _cached(_drafts)]
