"""The study workbook, and blank templates: a sheet per table, which reads back as the same study.

English workbooks use the tables' and columns' own names, as CSV files do; Spanish ones use the Spanish labels.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

from rbm.exporting.excel import HEADING, RESERVED_SHEETS, TITLE, WRAPPED, Book, column_width
from rbm.exporting.long_sheets import LONG
from rbm.present.language import Language
from rbm.study import stamps
from rbm.study.declare import ID, Column, TableSpec
from rbm.study.kinds import Choice, Day, Number, Rate
from rbm.study.model import Study
from rbm.study.schema import FORMAT_VERSION, SETTINGS, TABLES
from rbm.study.settings_sheet import SETTINGS_SHEET, VERSION
from rbm.study.table import Table
from rbm.topics.history.tables import WORK_ORDERS
from rbm.topics.risk.tables.surveys import SURVEY_NAMES

if TYPE_CHECKING:
    from xlsxwriter.format import Format
    from xlsxwriter.worksheet import Worksheet


_SPARE_ROWS = 2000  # Rows below the data that get drop-downs too.
_TO_FILL_IN = tuple(name for name, spec in TABLES.items() if not spec.working)


def study_workbook(study: Study, t: Language) -> bytes:
    return _workbook(study, study.tables, t)


def template(
    t: Language,
    tables: Iterable[str] = _TO_FILL_IN,
    study: Study | None = None,
    extras: Mapping[str, Sequence[str]] | None = None,
) -> bytes:
    """A blank workbook of those tables. One that has defaults shows them.

    `study` gives rows and settings to start from, and `extras` the user-named columns of blank tables.
    """
    return _workbook(study or Study(), tables, t, extras)


def table_workbook(study: Study, name: str, t: Language) -> bytes:
    """One table, ready to be changed and uploaded again."""
    book = Book()
    _add_table(book, TABLES[name], study.table(name), t)
    return book.close()


def written_name(declared: Column | TableSpec, t: Language) -> str:
    reserved = isinstance(declared, TableSpec) and declared.name in RESERVED_SHEETS
    return declared.name if t.code == "en" and not reserved else t.show(declared.label)


def _workbook(
    study: Study, names: Iterable[str], t: Language, extras: Mapping[str, Sequence[str]] | None = None
) -> bytes:
    book, specs = Book(), [TABLES[name] for name in names]
    _add_instructions(book, [SETTINGS_SHEET, *specs], t)
    _add_settings(book, study, t)
    for spec in specs:
        _add_table(book, spec, study.table(spec.name) or Table(dict.fromkeys((extras or {}).get(spec.name, ()), ())), t)
    return book.close()


def _add_instructions(book: Book, specs: list[TableSpec], t: Language) -> None:
    sheet, wrapped = book.sheet(t("workbook.instructions")), book.style(**WRAPPED)
    sheet.set_column(0, 0, 32)
    sheet.set_column(1, 1, 110)
    book.put(sheet, 0, 0, t("workbook.title"), book.style(**TITLE))
    for number in range(1, 5):
        book.put_row(sheet, 1 + number, (number, t(f"workbook.step_{number}")), wrapped)
    book.put_row(sheet, 7, (t("workbook.sheet"), t("workbook.holds")), book.style(**HEADING))
    for row, spec in enumerate(specs, 8):
        book.put_row(sheet, row, (written_name(spec, t), t.show(spec.help)), wrapped)


def _add_settings(book: Book, study: Study, t: Language) -> None:
    sheet = book.sheet(written_name(SETTINGS_SHEET, t))
    book.put_row(sheet, 0, (written_name(column, t) for column in SETTINGS_SHEET.columns), book.style(**HEADING))
    for column, width in enumerate((38, 30, 100)):
        sheet.set_column(column, column, width)
    sheet.freeze_panes(1, 0)
    for row, setting in enumerate(SETTINGS.values(), 1):
        value = study.setting(setting.name)
        book.put_row(sheet, row, (written_name(setting, t), None, _about(setting, t)))
        book.put(
            sheet,
            row,
            1,
            None if value is None else setting.kind.cell(value, t.code),
            _style(book, setting, align="left"),
        )
        add_drop_down(sheet, setting, t, row, row, 1)
    book.put_row(sheet, len(SETTINGS) + 1, (written_name(VERSION, t), str(FORMAT_VERSION), t("workbook.version_help")))


def _add_table(book: Book, spec: TableSpec, table: Table, t: Language) -> None:
    sheet, extras = book.sheet(written_name(spec, t)), spec.extras(table)
    if not table and spec.name in SURVEY_NAMES:
        extras = tuple(t("workbook.expert", number=number) for number in range(1, 5))
    sheet.freeze_panes(1, 1)
    if spec is WORK_ORDERS and len(table) > LONG:  # Its cells are text and numbers, and are stored as they are written.
        book.long_sheets[len(book.workbook.worksheets())] = [table[name] for name in spec.by_name]
        table = Table()
    for index, column in enumerate(map(spec.column, (*spec.by_name, *extras))):
        heading, style = written_name(column, t), _style(book, column)
        cells = [
            None if value is None else column.kind.cell(value, t.code) for value in table.column_or_blank(column.name)
        ]
        sheet.set_column(index, index, column_width(heading, cells), style)
        book.put(sheet, 0, index, heading, book.style(**HEADING))
        sheet.data_validation(0, index, 0, index, {"validate": "any", "input_message": _about(column, t)[:255]})
        add_drop_down(sheet, column, t, 1, len(table) + _SPARE_ROWS, index)
        for row, cell in enumerate(cells, 1):
            if cell is not None:
                book.put(sheet, row, index, cell, style)
    for index, column in enumerate(spec.unseen.values() if table else (), len(spec.by_name) + len(extras)):
        sheet.set_column(index, index, None, _style(book, column), {"hidden": True})
        for row, cell in enumerate(
            (column.name, *(stamps.written(spec, table) if column.name == ID else stamps.pointers(table)))
        ):
            book.put(sheet, row, index, cell)


def _about(column: Column, t: Language) -> str:
    parts = (f"{t.show(column.label)}.", column.required and t("workbook.needed"), column.help and t.show(column.help))
    return " ".join(part for part in parts if part)


def _style(book: Book, column: Column, **more: str) -> Format:
    """Text columns are formatted as text, so that a spreadsheet leaves 1/3 and 007 alone."""
    formats = ((Rate, "0.0##%"), (Number, "General"), (Day, "yyyy-mm-dd"))
    return book.style(num_format=next((f for kind, f in formats if isinstance(column.kind, kind)), "@"), **more)


def add_drop_down(sheet: Worksheet, column: Column, t: Language, first: int, last: int, index: int) -> None:
    """A list of the column's choices in those rows, where it has any and they fit Excel's 255 characters."""
    kind, options = column.kind, column.kind.options(t.code)
    if isinstance(kind, Number) and kind.whole and kind.least is not None and kind.most is not None and kind.most <= 12:
        options = [str(number) for number in range(int(kind.least), int(kind.most) + 1)]
    if options and len(",".join(options)) <= 255 and not any("," in option for option in options):
        strict = isinstance(kind, Number | Choice) and not getattr(kind, "open", False)
        rule = {"validate": "list", "source": options, "show_error": strict, "error_message": t("workbook.not_listed")}
        sheet.data_validation(first, index, last, index, rule)
