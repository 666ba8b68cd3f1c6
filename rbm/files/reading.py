"""Files to a study. TEMPORARY plain reader: clean tables only."""

# mypy: ignore-errors
import csv
import io
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from rbm.study.checks import check
from rbm.study.edits import parse_settings
from rbm.study.model import Study
from rbm.study.problems import Problem, errors
from rbm.study.schema import TABLES
from rbm.study.tables.settings import SETTINGS_SHEET, VERSION
from rbm.study.text import fold


@dataclass(frozen=True)
class Reading:
    study: Study | None
    problems: list[Problem]


def read_paths(paths: Iterable[str | Path], settings: dict[str, str] | None = None) -> Reading:
    from python_calamine import CalamineWorkbook

    sheets, tables, problems, values, origin = [], {}, [], {}, {}
    for path in [f for p in map(Path, paths) for f in (sorted(p.iterdir()) if p.is_dir() else [p])]:
        if path.suffix == ".csv":
            sheets.append((path.name, path.stem, list(csv.reader(io.StringIO(path.read_text("utf-8-sig"))))))
        else:
            book = CalamineWorkbook.from_path(str(path))
            sheets += [(path.name, name, book.get_sheet_by_name(name).to_python()) for name in book.sheet_names]
    for file, name, rows in sheets:
        spec = next((s for s in (*TABLES.values(), SETTINGS_SHEET) if fold(name) in s.spellings), None)
        if spec is SETTINGS_SHEET:
            values, found = parse_settings({r[0]: r[1] for r in rows[1:] if fold(r[0]) not in VERSION.spellings})
            problems += found
        elif spec:
            names = [next((c.name for c in spec.columns if fold(h) in c.spellings), h) for h in rows[0]]
            raw = {n: [r[i] for r in rows[1:]] for i, n in enumerate(names) if n in spec.by_name or spec.extra}
            tables[spec.name], found = spec.parse(raw)
            problems += found
            origin[spec.name] = (file, name, names)
    extra, found = parse_settings(settings or {})
    problems = [p for p in problems if not p.key.startswith("unknown_setting")]
    study = Study(tables, values | extra)
    placed = []
    for p in check(study, problems + found):
        if p.table in origin and p.column in origin[p.table][2]:
            file, name, names = origin[p.table]
            p = replace(
                p, file=file, sheet=name, cell=f"{chr(65 + names.index(p.column))}{1 if p.row is None else p.row + 2}"
            )
        placed.append(p)
    return Reading(None if errors(placed) else study, placed)
