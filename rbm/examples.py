"""The example studies.

Each is a folder of English CSV tables in `sample_data/`. `sample_data/spanish/*.csv` gives the Spanish for their
text. `python -m rbm.examples` writes each as a workbook in both languages.
"""

import csv
from datetime import date, timedelta
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from rbm.exporting.workbook import study_workbook
from rbm.locations import SAMPLE_DATA
from rbm.present.language import Language
from rbm.study.declare import Column
from rbm.study.edits import parse_settings, settled
from rbm.study.kinds import Choice, Day
from rbm.study.model import Study
from rbm.study.moments import Moment
from rbm.study.notation import TYPED
from rbm.study.schema import SETTINGS, TABLES
from rbm.study.table import Table
from rbm.study.text import LANGUAGES

EXAMPLES = ("hoist", "refinery", "airport", "plant", "station", "fleet")
_WRITTEN_FOR = {"fleet": date(2026, 12, 21)}  # Its dates move on with the weeks, or all its jobs would be overdue.


def example(name: str, language: str = "en", as_written: bool = False) -> Study:
    """That example, with a cache of results of its own."""
    weeks = (Study().today - _WRITTEN_FOR[name]).days // 7 if name in _WRITTEN_FOR and not as_written else 0
    study = _later(name, language, weeks) if weeks else _example(name, language)
    return Study(study.tables, study.settings)


@lru_cache(maxsize=4)
def _later(name: str, language: str, weeks: int) -> Study:
    def moved(column: Column, cell: Any) -> Any:
        if cell and isinstance(column.kind, Day | Moment):
            return f"{date.fromisoformat(cell[:10]) + timedelta(weeks=weeks)}{cell[10:]}"
        return cell

    study = _example(name, language)
    tables = {
        own: Table({c: [moved(TABLES[own].column(c), cell) for cell in table[c]] for c in table.names})
        for own, table in study.tables.items()
    }
    return Study(tables, {key: moved(SETTINGS[key], value) for key, value in study.settings.items()})


@cache
def _example(name: str, language: str) -> Study:
    if language == "es":
        return _in_spanish(_example(name, "en"))
    # These files are known to be clean, and the first page should not wait for the reader that any file needs.
    files = {path.stem: _rows(path) for path in sorted((SAMPLE_DATA / name).glob("*.csv"))}
    settings = parse_settings({row["key"]: row["value"] for row in files.pop("settings")}, TYPED["en"])[0]
    raw = {table: Table.from_rows(rows) for table, rows in files.items()}
    parsed = {
        n: TABLES[n].parse({c: table[c] for c in table.names}, TYPED["en"])[0]
        for n, table in raw.items()
        if n in TABLES
    }
    return settled(Study(parsed, settings))


def _rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def _in_spanish(study: Study) -> Study:
    spanish = {row["en"]: row["es"] for path in sorted((SAMPLE_DATA / "spanish").glob("*.csv")) for row in _rows(path)}

    def translate(column: Column, value: Any) -> Any:
        """A choice's key is no text: it has its own labels."""
        kind = getattr(column.kind, "item", column.kind)
        if isinstance(value, tuple):
            return tuple(translate(column, part) for part in value)
        return value if isinstance(kind, Choice) and value in kind.labels else spanish.get(value, value)

    def translated(name: str, table: Table) -> Table:
        spec = TABLES[name]
        headings = {c: spanish.get(c, c) if c in spec.extras(table) else c for c in table.names}
        return Table(
            {new: [translate(spec.column(old), value) for value in table[old]] for old, new in headings.items()}
        )

    tables = {name: translated(name, table) for name, table in study.tables.items()}
    return Study(tables, {key: translate(SETTINGS[key], value) for key, value in study.settings.items()})


def write_workbooks() -> None:
    for name in EXAMPLES:
        for language in LANGUAGES:
            workbook = study_workbook(example(name, language, as_written=True), Language(language))
            (SAMPLE_DATA / f"{name}_{language}.xlsx").write_bytes(workbook)


if __name__ == "__main__":
    write_workbooks()
