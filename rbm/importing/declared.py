"""Sheets that hold one of the declared tables, or the settings."""

from dataclasses import replace
from typing import Any

from rbm.importing import thresholds, units
from rbm.importing.account import Account
from rbm.importing.cells import Notations, Part, parse_part, readable
from rbm.importing.formats.sheet import Fault, Sheet, address
from rbm.importing.layout import Clues, Correction, Header, Layout, candidate_rows, corrected
from rbm.importing.matching import assigning
from rbm.importing.matching import header as headers
from rbm.importing.matching.fields import DECLARED, LISTED, SPECS, Kind
from rbm.importing.matching.headings import SPELT_OUT, claims, meanings
from rbm.importing.matching.profiles import profile
from rbm.importing.totals import number
from rbm.study.declare import Column, TableSpec
from rbm.study.edits import parse_settings, setting_key
from rbm.study.kinds import Choice, Many, Text, as_text
from rbm.study.problems import Problem
from rbm.study.schema import FORMAT_VERSION, SETTINGS, TABLES
from rbm.study.settings_sheet import SETTINGS_SHEET, VERSION
from rbm.study.text import fold
from rbm.topics.risk.tables.surveys import SURVEY_NAMES

EXTRA = "extra"  # The role of a column that the user names.
NAMES = tuple(name for name in SPECS if name not in (*LISTED, *SURVEY_NAMES))
_ENOUGH_COLUMNS = 5  # So many of a table's columns tell it among any number of others.


def roles_of(name: str) -> tuple[str, ...]:
    return (*SPECS[name].by_name, *([EXTRA] if SPECS[name].extra else ()))


def find(spec: TableSpec, sheet: Sheet, correction: Correction) -> Layout | None:
    """The sheet read as that table. Settings may have no header, and then are plain pairs of a key and a value."""
    header = headers.find(sheet, correction, DECLARED[spec.name])
    found = header and layout(DECLARED[spec.name], header, Clues(correction))
    if spec is SETTINGS_SHEET and not (found and found.column_of("key") is not None):
        for row in candidate_rows(sheet, correction):
            if len(filled := sheet.filled(row)) > 1 and setting_key(sheet.text(row, filled[0])):
                return Layout(Header(sheet, row - 1, row - 1), "settings", {filled[0]: "key", filled[0] + 1: "value"})
    return found if found and (found.fields or correction.shape or correction.header_row is not None) else None


def layout(kind: Kind, header: Header, clues: Clues) -> Layout:
    """Two columns under one name are both kept, to be refused. A table of our own is known by names alone."""
    spec = SPECS[kind.name]
    offers = {column: assigning.column_claims(header, column, kind, clues) for column in range(len(header.parts))}
    found = assigning.solve(offers := assigning.without_legends(header, offers))
    main = max(header.blocks, key=lambda block: len(set(block) & set(found)), default=[])
    twins = {(claim.field, claim.score) for claim in found.values() if claim.score >= SPELT_OUT}
    found |= {c: one for c in main if c not in found for one in offers.get(c, ()) if (one.field, one.score) in twins}
    roles, key = {column: claim.field.name for column, claim in found.items()}, spec.columns[0]
    codes = next((column.name for column in spec.columns if column.refers and column.refers.table == "modes"), None)
    for column in (c for c in main if c not in roles):
        heading, values = header.heading(column), set(header.sample(column))
        coded = "failure_mode" in meanings(heading) and profile(header, column)["codes"]
        if coded and codes and codes not in roles.values():
            roles[column] = codes
        elif column == main[0] and key.required and key.name not in roles.values() and isinstance(key.kind, Text):
            roles |= {column: key.name} if not heading or heading.startswith("Unnamed") else {}
        elif spec.extra and heading:
            own = all(len(as_text(v)) < 5 for v in values) or any(readable(spec.extra.kind, cell) for cell in values)
            roles |= {column: EXTRA} if own else {}
    roles = corrected(header, roles, clues.correction.roles, [EXTRA])
    fields = {column: role for column, role in roles.items() if role != EXTRA}
    names = {column: header.heading(column) for column in roles if column not in fields}
    weight = sum(0.6 if 0.8 < one.score <= 1 else one.field.weight for c, one in found.items() if c in fields)
    made = Layout(header, spec.name, roles, names=names, fields=fields, explained=len(roles))
    return replace(made, weight=weight * (1.5 if len(fields) > 2 and not made.ignored and not names else 1))


def convinces(found: Layout) -> bool | None:
    """Whether a sheet that has the columns which a table needs is that table; None if its cells cannot be read so."""
    spec, header, named = SPECS[found.shape], found.header, len(found.fields)
    if spec is SETTINGS_SHEET:
        read = [bool(setting_key(str(key))) for key in header.sample(found.column_of("key") or 0)] or [False]
    else:
        kinds = {column: spec.by_name[role].kind for column, role in found.fields.items() if role in spec.by_name}
        typed = {column: kind for column, kind in kinds.items() if not isinstance(kind, Text)}
        read = [readable(kind, cell) for column, kind in typed.items() for cell in header.sample(column)[:30]]
    if spec.name.startswith("assets_") and any("%" in header.heading(column) for column in found.roles):
        return None  # A plant's own weights.
    if named < 2 or sum(read) < thresholds.BORNE_OUT * len(read):
        return None
    keyed = sum(column.required for column in spec.columns) > 1 or named >= len(found.roles) / 2
    return named >= _ENOUGH_COLUMNS or (named >= 1.5 * len(found.ignored) and keyed) or (False if named > 2 else None)


def missing_columns(layout: Layout, spec: TableSpec) -> list[Problem]:
    absent = [column for column in spec.columns if column.required and layout.column_of(column.name) is None]
    first = (layout.header.bottom, min(layout.sheet.filled(layout.header.bottom), default=0))
    return [
        replace(layout.sheet.problem("missing_column", *first, name=c.label, table=spec.label), value=None)
        for c in absent
    ]


def repeated_columns(layout: Layout) -> list[Problem]:
    seen, found = set(), []
    for column, role in layout.roles.items():
        if (name := (role, layout.names.get(column))) in seen:
            found.append(layout.sheet.problem("repeated_column", layout.header.bottom, column))
        seen.add(name)
    return found


def refusals(layout: Layout, spec: TableSpec) -> list[Problem]:
    return _sideways(layout, spec) or [*missing_columns(layout, spec), *repeated_columns(layout)]


def cells_of(layout: Layout, column: int, declared: Column, rows: list[int]) -> list[Any]:
    """Words that are merged down belong to each of their rows; a figure to the first only."""
    worded = isinstance(declared.kind, Text | Choice | Many)
    return layout.merged_down(column, rows) if worded else layout.sheet.column(column, rows)


def read(layout: Account, notations: Notations) -> list[Part]:
    spec = TABLES[layout.shape]
    if refused := refusals(layout, spec):
        layout.problems.extend(refused)
        return []
    raw, rows = {}, layout.rows
    if spec.name == "actions" and len(layout.roles) > 1:
        sections = layout.sections(rows, layout.column_of("action") or 0)
        layout.mark("section", sections)
        rows = [row for row in rows if row not in sections]
    for column, role in layout.roles.items():
        declared = spec.column(layout.names.get(column, role))
        cells = units.as_stated(layout, column, declared, cells_of(layout, column, declared, rows))
        raw[declared.name] = units.as_shares(layout, column, declared, cells)
    return [parse_part(spec, layout, rows, raw, notations)]


def _sideways(layout: Layout, spec: TableSpec) -> list[Problem]:
    """A table whose only known column lists the names of its other columns has been turned on its side."""
    if len(layout.roles) != 1 or not layout.ignored:
        return []
    (column,) = layout.roles
    listed = [DECLARED[spec.name] in claims(as_text(cell)) for cell in layout.header.sample(column)]
    turned = sum(listed) >= max(2, len(listed) / 2)
    return [layout.sheet.problem("sideways", layout.header.bottom, column)] if turned else []


def format_version(layout: Layout) -> tuple[int, Any] | None:
    """The row and the value of the version that a workbook of ours carries."""
    rows = layout.header.below
    pairs = zip(rows, layout.cells("key", rows), layout.cells("value", rows), strict=True)
    return next(((row, value) for row, key, value in pairs if fold(as_text(key)) in VERSION.spellings), None)


def read_settings(layout: Account, notations: Notations) -> tuple[dict[str, Any], dict[str, Problem]]:
    """The values by key, and for each key a problem that holds only its place."""
    sheet, keys, column = layout.sheet, layout.column_of("key"), layout.column_of("value")
    if keys is None or column is None:
        needed = replace(SETTINGS_SHEET, columns=tuple(replace(c, required=True) for c in SETTINGS_SHEET.columns[:2]))
        layout.problems.extend(missing_columns(layout, needed))
        return {}, {}
    version = format_version(layout)
    if version and number(version[1]) not in range(1, FORMAT_VERSION + 1):
        layout.problems.append(sheet.problem("newer_format", version[0], column))
    rows = [row for row in layout.rows if not version or row != version[0]]
    figures = [
        sheet.cell(r, column)
        for r in rows
        if (k := setting_key(sheet.text(r, keys))) and not isinstance(SETTINGS[k].kind, Text)
    ]
    notation, values, places = notations.of(sheet, figures), dict[str, Any](), dict[str, Problem]()
    for row in rows:
        name, cell = sheet.text(row, keys), sheet.cell(row, column)
        if isinstance(cell, Fault):
            layout.problems.append(sheet.problem(cell.problem, row, column))
            continue
        parsed, problems = parse_settings({name: cell}, notation)
        for problem in problems:  # An unknown key with no value changes nothing.
            at = address(row, keys if problem.column is None else column)
            layout.problems.append(replace(problem, file=sheet.file, sheet=sheet.name, cell=at, warning=cell is None))
        if any(key in values and values[key] != value for key, value in parsed.items()):
            layout.problems.append(sheet.problem("duplicate", row, keys))
        values |= parsed
        places |= {key: sheet.problem("required", row, column) for key in parsed}
    if version and number(version[1]) == 1 and values.get("prior_years") == 2:  # That format wrote its default out.
        del values["prior_years"]
    return values, places
