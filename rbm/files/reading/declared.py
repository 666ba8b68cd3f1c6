"""Sheets that hold one of the declared tables, or the settings."""

import re
from dataclasses import replace
from typing import Any

from rbm.files.reading import units
from rbm.files.reading.cells import Notations, Part, parse_part, readable
from rbm.files.reading.formats.sheet import Fault, Sheet, address
from rbm.files.reading.layout import Correction, Header, Layout, candidate_rows, looks_like_code, share
from rbm.files.reading.totals import number
from rbm.files.reading.worksheet_headings import meanings
from rbm.study.declare import TableSpec
from rbm.study.edits import parse_settings, setting_key
from rbm.study.kinds import Choice, Many, Text, as_text
from rbm.study.problems import Problem
from rbm.study.schema import FORMAT_VERSION, SETTINGS
from rbm.study.tables.assets.cells import Points
from rbm.study.tables.settings import SETTINGS_SHEET, VERSION
from rbm.study.text import fold, nearest

EXTRA = "extra"  # The role of a column that the user names.
_BRACKETS = re.compile(r"[(\[{].*?[)\]}]")


def match_headings(spec: TableSpec, headings: list[list[str]], typos: bool = True) -> dict[int, str]:
    """The declared column that each heading names: as written, else without its brackets, else but for a typo.

    Beside a column under its own name, one under an alias is something else: "Amount" and "Value".
    """
    known = {spelling: column.name for column in spec.columns for spelling in column.spellings}
    found: dict[int, str] = {}
    for index, parts in enumerate(headings):
        written = (_glued(known, fold(text)) for text in (" ".join(parts), *parts[-1:]))
        if parts and (name := next(filter(None, written), None)):
            found[index] = name
    own = {i: name for i, name in found.items() if fold(headings[i][-1]) in spec.by_name[name].own_spellings}
    found = {index: name for index, name in found.items() if index in own or name not in own.values()}
    for guess in (_unbracketed, _by_letters, _shortened, _misspelt) if typos else (_unbracketed, _by_letters):
        for index, parts in enumerate(headings):
            texts = () if index in found or not parts else dict.fromkeys((" ".join(parts), parts[-1], parts[0]))
            free = {spelling: name for spelling, name in known.items() if texts and name not in found.values()}
            if name := next(filter(None, (guess(spec, free, text) for text in texts)), None):
                found[index] = name
    return dict(sorted(found.items()))


def _unbracketed(spec: TableSpec, free: dict[str, str], text: str) -> str | None:
    return _glued(free, fold(_BRACKETS.sub(" ", text)))


def _by_letters(spec: TableSpec, free: dict[str, str], text: str) -> str | None:
    """For a factor under other words than ours, with its letters: "Impacto operacional (IO)"."""
    letters = set(re.findall(r"\b[A-Z]{2,3}\b", text)) & set(spec.by_name)
    return name if len(letters) == 1 and (name := letters.pop()) in free.values() else None


def _shortened(spec: TableSpec, free: dict[str, str], text: str) -> str | None:
    """For a factor by one word of its name that no other has: "Flexibilidad"."""
    word = fold(_BRACKETS.sub(" ", text))
    factors = [column for column in spec.columns if isinstance(column.kind, Points)] if not spec.extra else []
    meant = [c.name for c in factors if len(word) > 5 and any(word in name.split() for name in c.own_spellings)]
    return meant[0] if len(meant) == 1 and meant[0] in free.values() else None


def _misspelt(spec: TableSpec, free: dict[str, str], text: str) -> str | None:
    """A typo must not turn a column that the user named into a declared one."""
    folded = fold(_BRACKETS.sub(" ", text))
    options = [s for s, name in free.items() if len(s) > 3 and (not spec.extra or spec.by_name[name].required)]
    near = nearest(folded, options, 0.8) if 3 < len(folded) < 60 else None
    return free[near] if near and abs(len(near) - len(folded)) <= 2 and _same_words(folded, near) else None


def _same_words(written: str, known: str) -> bool:
    """A typo spoils a word, and does not swap it for another: "costo mensual" is not "costo anual"."""
    words, ours = written.split(), known.split()
    return len(words) != len(ours) or all(nearest(word, [own], 0.75) for word, own in zip(words, ours, strict=True))


def _glued(known: dict[str, str], folded: str) -> str | None:
    """The column of that spelling, which may be written as EveryYears."""
    glued = folded.replace(" ", "")
    return known.get(folded) or next((name for s, name in known.items() if s.replace(" ", "") == glued), None)


def find(spec: TableSpec, sheet: Sheet, correction: Correction, typos: bool = True) -> Layout | None:
    """The sheet read as that table, from the row where most of its columns are named."""

    def matches(header: Header) -> dict[int, str]:
        return match_headings(spec, header.parts, typos)

    rows = candidate_rows(sheet, correction)
    single = [Header(sheet, row, row, correction.last_row) for row in rows]
    counts = [len(set(match_headings(spec, h.parts, typos=False).values())) for h in single]
    if not any(counts) and (correction.header_row is None or not single):
        return None
    header = single[counts.index(max(counts))]
    for top, bottom in ((-1, 0), (0, 1), (-1, 1), (-2, 0), (0, 2)):  # A header of several rows names more columns.
        if header.top == header.bottom and header.top + top >= 0 and header.top + bottom < len(sheet.rows):
            tall = Header(sheet, header.top + top, header.top + bottom, correction.last_row)
            figures = any(number(c) is not None for row in range(tall.top, tall.bottom + 1) for c in sheet.rows[row])
            if (
                not figures
                and _stacked(tall)
                and len(set(matches(tall).values())) >= len(set(matches(header).values())) + (not sheet.merges)
            ):
                header = tall
    layout = Layout(header, spec.name, matches(header))
    main = max(header.blocks, key=lambda block: len({layout.roles[c] for c in block if c in layout.roles}), default=[])
    inside = {layout.roles[column] for column in main if column in layout.roles}
    layout.roles = {c: name for c, name in layout.roles.items() if c in main or name not in inside}
    _find_codes(layout, spec, main)
    _name_the_rest(layout, spec, main)
    layout.correct(correction.roles, repeatable=[EXTRA])
    layout.names = {column: header.heading(column) for column, role in layout.roles.items() if role == EXTRA}
    return layout


def _stacked(header: Header) -> bool:
    """Whether these rows belong together: merged down, or each filling the others' gaps."""
    sheet = header.sheet
    if any(top == header.top and bottom == header.bottom for top, _, bottom, _ in sheet.merges):
        return True
    upper, lower = set(sheet.filled(header.top)), set(sheet.filled(header.bottom))
    return len(upper) > 1 and bool(upper - lower) and bool(lower - upper) and not sheet.merges


def _find_codes(layout: Layout, spec: TableSpec, block: list[int]) -> None:
    """A table that refers to the modes may have their codes under "Failure mode"."""
    wanted = next((column.name for column in spec.columns if column.refers and column.refers.table == "modes"), None)
    if wanted and layout.column_of(wanted) is None:
        column = next((c for c in block if c not in layout.roles and lists_codes(layout.header, c)), None)
        if column is not None:
            layout.roles[column] = wanted


def lists_codes(header: Header, column: int) -> bool:
    """Whether a column is headed as failure modes, and holds only their codes, one or several a cell."""
    if "failure_mode" not in meanings(header.heading(column)):
        return False
    parts = [part for cell in header.sample(column) for part in Many().parts(cell) if part.strip()]
    return share(parts, lambda part: looks_like_code(part.strip())) == 1


def _name_the_rest(layout: Layout, spec: TableSpec, block: list[int]) -> None:
    """An unnamed first column is the key where that is missing; other headings are the user's own columns."""
    header, key = layout.header, spec.columns[0]
    for column in block:
        if column in layout.roles:
            continue
        if column == block[0] and key.required and layout.column_of(key.name) is None and isinstance(key.kind, Text):
            if not header.parts[column] or header.heading(column).startswith("Unnamed"):
                layout.roles[column] = key.name
        elif spec.extra and header.parts[column]:
            values = header.sample(column)
            if (
                not values
                or share(values, lambda cell: readable(spec.extra.kind, cell)) > 0
                or max(len(as_text(v)) for v in values) < 5
            ):
                layout.roles[column] = EXTRA
    layout.roles = dict(sorted(layout.roles.items()))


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


def read_table(layout: Layout, spec: TableSpec, notations: Notations) -> Part | None:
    if refused := _sideways(layout, spec) or [*missing_columns(layout, spec), *repeated_columns(layout)]:
        layout.problems += refused
        return None
    raw = {}
    for column, role in layout.roles.items():
        declared = spec.column(layout.names.get(column, role))
        if isinstance(declared.kind, Text | Choice | Many):
            raw[declared.name] = layout.merged_down(column, layout.rows)
        else:
            raw[declared.name] = layout.sheet.column(column, layout.rows)
        if not layout.exact:
            raw[declared.name] = units.as_stated(layout, column, declared, raw[declared.name])
        raw[declared.name] = units.as_shares(layout, column, declared, raw[declared.name])
    return parse_part(spec, layout, layout.rows, raw, notations)


def _sideways(layout: Layout, spec: TableSpec) -> list[Problem]:
    """A table whose only known column lists the names of its other columns has been turned on its side."""
    if len(layout.roles) != 1 or not layout.ignored:
        return []
    (column,) = layout.roles
    listed = [[as_text(cell)] for cell in layout.header.sample(column)]
    turned = len(match_headings(spec, listed, typos=False)) >= max(2, len(listed) / 2)
    return [layout.sheet.problem("sideways", layout.header.bottom, column)] if turned else []


def find_settings(sheet: Sheet, correction: Correction) -> Layout | None:
    """Settings have a header, or else are plain pairs of a known key and a value."""
    layout = find(SETTINGS_SHEET, sheet, correction)
    if layout and layout.column_of("key") is not None:
        return layout
    for row in candidate_rows(sheet, correction):
        if len(filled := sheet.filled(row)) > 1 and setting_key(sheet.text(row, filled[0])):
            return Layout(Header(sheet, row - 1, row - 1), "settings", {filled[0]: "key", filled[0] + 1: "value"})
    return layout


def format_version(layout: Layout) -> tuple[int, Any] | None:
    """The row and the value of the version that a workbook of ours carries."""
    rows = layout.header.below
    pairs = zip(rows, layout.cells("key", rows), layout.cells("value", rows), strict=True)
    return next(((row, value) for row, key, value in pairs if fold(as_text(key)) in VERSION.spellings), None)


def read_settings(layout: Layout, notations: Notations) -> tuple[dict[str, Any], dict[str, Problem]]:
    """The values by key, and for each key a problem that holds only its place."""
    sheet, keys, column = layout.sheet, layout.column_of("key"), layout.column_of("value")
    if keys is None or column is None:
        needed = replace(SETTINGS_SHEET, columns=tuple(replace(c, required=True) for c in SETTINGS_SHEET.columns[:2]))
        layout.problems += missing_columns(layout, needed)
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
    return values, places
