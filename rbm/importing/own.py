"""A workbook that RBM wrote, or a template of it that was filled in: each sheet is the table that it is named after.

Nothing is guessed. Every row is data, hidden or not; no blank is filled in; and a cell that cannot be read refuses the
file. A sheet that the user added, or pasted an FMEA or a log of their own into, is left to be recognised as any other.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from rbm.importing import declared, units
from rbm.importing.account import Account
from rbm.importing.answers import ANSWER
from rbm.importing.cells import Notations, Part, parse_part
from rbm.importing.formats.sheet import Fault, Sheet
from rbm.importing.layout import ANSWERS, IGNORE, NAMED, Correction, Header, Layout, Options, sheet_names
from rbm.importing.matching.fields import SPECS
from rbm.importing.orders import rows as log_rows
from rbm.study import version_1
from rbm.study.declare import ID, TableSpec
from rbm.study.schema import TABLES
from rbm.study.settings_sheet import SETTINGS_SHEET
from rbm.study.table import Table
from rbm.study.text import fold
from rbm.topics.history.tables import WORK_ORDERS
from rbm.topics.risk.tables.modes import MODES
from rbm.topics.risk.tables.surveys import SURVEY_NAMES


class OwnSheet(Account):
    @cached_property
    def rows(self) -> list[int]:
        found = []
        for row in self.header.below:
            cells = [self.sheet.cell(row, column) for column in self.roles]
            broken = any(isinstance(cell, Fault) and cell.problem == "error_cell" for cell in cells[:1])
            if broken or any(cell is not None and not isinstance(cell, Fault) for cell in cells):
                found.append(row)
            else:
                self.marks[row] = "blank_form" if any(cells) else "beside"
        return found


def claimed(sheets: Sequence[Sheet], options: Options) -> dict[Sheet, OwnSheet | None]:
    """Those of one file's sheets that are ours. None for one that has nothing to be read, such as an unused table."""
    if not is_ours(sheets):
        return {}
    found: dict[Sheet, OwnSheet | None] = {}
    for sheet, spec in _named(sheets, *SPECS.values()):
        correction = options.correction(sheet)
        if correction.shape not in (None, spec.name) or correction.survey not in (None, spec.name):
            continue
        layout = _layout(spec, sheet, correction)
        if spec in (MODES, WORK_ORDERS) and sheet.used_rows and not (layout and _is_as_declared(layout, spec)):
            continue
        if layout is None:
            unread = OwnSheet(Header(sheet, 0, 0), IGNORE, problems=[sheet.problem("no_header")])
            found[sheet] = unread if sheet.used_rows else None
        else:
            found[sheet] = OwnSheet.of(layout, correction=correction) if layout.header.below else None
    return found | dict.fromkeys(sheet for sheet, _ in _named(sheets, *version_1.KEYS.values()))


def _named(sheets: Sequence[Sheet], *specs: TableSpec) -> Iterator[tuple[Sheet, TableSpec]]:
    known = {spelling: spec for spec in reversed(specs) for spelling in spec.spellings}
    return ((sheet, known[name]) for sheet in sheets if sheet.name and (name := sheet_names(sheet)[0]) in known)


def is_ours(sheets: Sequence[Sheet]) -> bool:
    """Whether these are the sheets of a workbook that we wrote: its settings carry a format version."""
    named = (sheet for sheet in sheets if sheet.name and fold(sheet.name) in SETTINGS_SHEET.spellings)
    layouts = (declared.find(SETTINGS_SHEET, sheet, Correction()) for sheet in named)
    return any(layout and declared.format_version(layout) for layout in layouts)


def _layout(spec: TableSpec, sheet: Sheet, correction: Correction) -> Layout | None:
    if (layout := declared.find(spec, sheet, replace(correction, shape=None))) is None:
        return None
    header = layout.header
    if spec.name in SURVEY_NAMES:
        headed = (c for c in range(sheet.width) if header.parts[c] and correction.roles.get(c) != IGNORE)
        names = {column: header.heading(column) for column in headed if column != layout.column_of("code")}
        roles = dict.fromkeys(layout.columns_of("code"), "code") | dict.fromkeys(names, ANSWER)
        return Layout(header, ANSWERS, roles, NAMED, names, spec.name)
    dropped = {spelling for column in version_1.DROPPED.get(spec.name, ()) for spelling in column.spellings}
    if gone := [column for column in range(sheet.width) if fold(header.heading(column)) in dropped]:
        return _layout(spec, sheet.without_columns(gone), correction)
    return replace(layout, reason=NAMED)


def _is_as_declared(layout: Layout, spec: TableSpec) -> bool:
    if spec is WORK_ORDERS:
        own = {spelling for column in spec.columns for spelling in column.own_spellings}
        return all(fold(parts[-1]) in own for parts in layout.header.parts if parts)
    return not declared.missing_columns(layout, spec)


def read(layout: OwnSheet, notations: Notations, sheets: Sequence[Sheet]) -> list[Part]:
    """`sheets` are all that were opened."""
    spec = TABLES[layout.shape]
    if refused := declared.refusals(layout, spec):
        layout.problems.extend(refused)
        return []
    raw = {}
    for column, role in layout.roles.items():
        own = spec.column(layout.names.get(column, role))
        raw[own.name] = units.as_shares(layout, column, own, declared.cells_of(layout, column, own, layout.rows))
    part = parse_part(spec, layout, layout.rows, raw, notations)
    if spec is WORK_ORDERS and (part.unread or _undated(part.table)):  # A log's bad rows are set aside, not refused.
        return log_rows.read(layout, notations)
    if spec.name in version_1.KEYS and not part.table.has(ID):
        beside = [sheet for sheet in sheets if sheet.file == layout.sheet.file]
        for sheet, keys in _named(beside, version_1.KEYS[spec.name]):
            part.table = version_1.with_ids(spec.name, part.table, _plain(keys, sheet))
    return [part]


def _undated(orders: Table) -> bool:
    return any(not (day or origin) for day, origin in zip(orders["date"], orders["origin"], strict=True))


def _plain(spec: TableSpec, sheet: Sheet) -> Table:
    """A sheet of texts, with its columns in their order."""
    return spec.parse({name: sheet.column(c, sheet.used_rows[1:]) for c, name in enumerate(spec.by_name)})[0]
