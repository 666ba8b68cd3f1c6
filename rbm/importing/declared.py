"""Sheets that hold one of the declared tables, or the settings."""

import re
from collections import Counter
from dataclasses import replace
from functools import cache, lru_cache
from typing import Any

from rbm.importing import thresholds, units, worksheet_layout
from rbm.importing.account import Account
from rbm.importing.cells import Notations, Part, parse_part, readable
from rbm.importing.formats.sheet import Fault, Sheet, address
from rbm.importing.layout import (
    NAMED,
    Clues,
    Correction,
    Header,
    Layout,
    candidate_rows,
    corrected,
    is_stacked,
    looks_like_code,
    plain_header,
    share,
)
from rbm.importing.totals import number
from rbm.importing.worksheet_headings import RATINGS, meanings
from rbm.study.declare import Column, TableSpec
from rbm.study.edits import parse_settings, setting_key
from rbm.study.kinds import Choice, Many, Text, as_text
from rbm.study.problems import Problem
from rbm.study.schema import FORMAT_VERSION, SETTINGS, TABLES
from rbm.study.settings_sheet import SETTINGS_SHEET, VERSION
from rbm.study.text import fold, nearest
from rbm.topics.assets.tables.cells import Points
from rbm.topics.risk.tables.surveys import SURVEY_NAMES

EXTRA = "extra"  # The role of a column that the user names.
SPECS = {"settings": SETTINGS_SHEET, **TABLES}
NAMES = tuple(name for name in SPECS if name not in ("modes", "work_orders", *SURVEY_NAMES))
_LETTERS = re.compile(r"\b[A-Z]{2,3}\b")
_BRACKETS = re.compile(r"[(\[{].*?[)\]}]")


@cache
def _spellings(spec: TableSpec) -> dict[str, str]:
    return {spelling: column.name for column in spec.columns for spelling in column.spellings}


@cache
def _glued(spec: TableSpec) -> dict[str, str]:
    """A heading may be written as EveryYears."""
    return {spelling.replace(" ", ""): name for spelling, name in _spellings(spec).items()}


@cache
def _tables_by_heading() -> dict[str, list[tuple[str, str]]]:
    found: dict[str, list[tuple[str, str]]] = {}
    for spec in SPECS.values():
        for spelling, name in _glued(spec).items():
            found.setdefault(spelling, []).append((spec.name, name))
    return found


@lru_cache(maxsize=4096)
def _named_by(text: str) -> frozenset[tuple[str, str]]:
    """Each (table, column) that a cell could head, typos aside."""
    forms = (text, _BRACKETS.sub(" ", text), *_LETTERS.findall(text))
    return frozenset(one for form in forms for one in _tables_by_heading().get(fold(form).replace(" ", ""), ()))


def header_rows(sheet: Sheet, correction: Correction) -> dict[str, tuple[int, int]]:
    """For each table, how many of its columns the best row names, and that row. One pass serves every table."""
    best: dict[str, tuple[int, int]] = {}
    for row in candidate_rows(sheet, correction):
        named = {one for cell in set(sheet.rows[row]) if isinstance(cell, str) for one in _named_by(cell[:200])}
        for table, count in Counter(table for table, _ in named).items():
            best[table] = max(best.get(table, (0, row)), (count, row), key=lambda found: found[0])
    return best


def match_headings(spec: TableSpec, headings: list[list[str]], typos: bool = True) -> dict[int, str]:
    """The declared column that each heading names: as written, else without its brackets, else but for a typo.

    Beside a column under its own name, one under an alias is something else: "Amount" and "Value".
    """
    found: dict[int, str] = {}
    tried = [(i, parts) for i, parts in enumerate(headings) if typos or len(parts) > 1 or any(map(_named_by, parts))]
    for index, parts in tried:
        written = (_written(spec, text) for text in (" ".join(parts), *parts[-1:]))
        if parts and (name := next(filter(None, written), None)):
            found[index] = name
    own = {i: name for i, name in found.items() if fold(headings[i][-1]) in spec.by_name[name].own_spellings}
    found = {index: name for index, name in found.items() if index in own or name not in own.values()}
    for guess in (_unbracketed, _by_letters, _shortened, _misspelt) if typos else (_unbracketed, _by_letters):
        for index, parts in tried:
            texts = () if index in found or not parts else dict.fromkeys((" ".join(parts), parts[-1], parts[0]))
            if name := next((n for text in texts if (n := guess(spec, text)) and n not in found.values()), None):
                found[index] = name
    return dict(sorted(found.items()))


def _written(spec: TableSpec, text: str) -> str | None:
    return _spellings(spec).get(fold(text)) or _glued(spec).get(fold(text).replace(" ", ""))


def _unbracketed(spec: TableSpec, text: str) -> str | None:
    return _written(spec, _BRACKETS.sub(" ", text))


def _by_letters(spec: TableSpec, text: str) -> str | None:
    """For a factor under other words than ours, with its letters: "Impacto operacional (IO)"."""
    letters = set(_LETTERS.findall(text)) & set(spec.by_name)
    return letters.pop() if len(letters) == 1 else None


def _shortened(spec: TableSpec, text: str) -> str | None:
    """For a factor by one word of its name that no other has: "Flexibilidad"."""
    word = fold(_BRACKETS.sub(" ", text))
    factors = [column for column in spec.columns if isinstance(column.kind, Points)] if not spec.extra else []
    meant = [c.name for c in factors if len(word) > 5 and any(word in name.split() for name in c.own_spellings)]
    return meant[0] if len(meant) == 1 else None


def _misspelt(spec: TableSpec, text: str) -> str | None:
    """A typo must not turn a column that the user named into a declared one."""
    folded = fold(_BRACKETS.sub(" ", text))
    options = [
        s for s, name in _spellings(spec).items() if len(s) > 3 and (not spec.extra or spec.by_name[name].required)
    ]
    near = nearest(folded, options, thresholds.TYPO) if 3 < len(folded) < 60 else None
    return _spellings(spec)[near] if near and abs(len(near) - len(folded)) <= 2 and _same_words(folded, near) else None


def _same_words(written: str, known: str) -> bool:
    """A typo spoils a word, and does not swap it for another: "costo mensual" is not "costo anual"."""
    words, ours = written.split(), known.split()
    return len(words) != len(ours) or all(nearest(word, [own], 0.75) for word, own in zip(words, ours, strict=True))


def recognise(sheet: Sheet, clues: Clues) -> Layout | None:
    """The table that the user says, else the one that it is named after, else the one whose columns it has."""
    correction, title = clues.correction, clues.title
    if correction.shape:
        told = find(SPECS[correction.shape], sheet, correction)
        return replace(told, reason=NAMED) if told and title is SPECS[told.shape] else told
    named = find(title, sheet, correction) if title and title.name in NAMES else None
    if named and _is_convincing(named):
        return replace(named, reason=NAMED)
    rows = header_rows(sheet, correction)
    heads = {row: Header(sheet, row, row, correction.last_row) for _, row in rows.values()}
    found = (_plausible(SPECS[n], heads[rows[n][1]], correction, rows[n][0]) for n in NAMES if n in rows)
    offered = [layout for layout in found if layout]
    offered.sort(key=lambda layout: layout.score)
    if offered and (likeliest := find(SPECS[offered[-1].shape], sheet, correction)):
        tied = len(offered) > 1 and offered[-1].score == offered[-2].score
        reason = "few_headings" if tied else "refers" if _only_refers_to_modes(likeliest) else offered[-1].reason
        if reason != "few_headings" or not named:
            return replace(likeliest, reason=reason)
    if named and clues.own_title and (sheet.name is None or len(named.roles) > 1):
        return replace(named, reason="name_only")
    return None


def roles_of(name: str) -> tuple[str, ...]:
    return (*SPECS[name].by_name, *([EXTRA] if SPECS[name].extra else ()))


def _is_convincing(layout: Layout) -> bool:
    """Whether a sheet is the table that it is named after."""
    if layout.shape == "hazop":  # Ours has the register's codes; anyone else's is a worksheet with its own modes.
        worksheet, code = worksheet_layout.find(layout.sheet, Correction()), layout.column_of("code")
        rated = worksheet is not None and bool(worksheet.columns_of(*RATINGS, "action"))
        return code is not None and fold(layout.header.heading(code)) in ("code", "codigo") and not rated
    complete = not missing_columns(layout, SPECS[layout.shape])
    return complete and 2 * len(set(layout.roles.values())) > len(layout.ignored)


def _only_refers_to_modes(table: Layout) -> bool:
    """Whether the "failure modes" of a sheet that rates nothing are just codes, as in a maintenance plan."""
    if not any(lists_codes(table.header, column) for column in table.roles):
        return False
    worksheet = worksheet_layout.find(table.sheet, Correction())
    return worksheet is None or set(worksheet.columns_of(*RATINGS, "ratings", "rpn")) <= set(table.roles)


def _plausible(spec: TableSpec, header: Header, correction: Correction, count: int) -> Layout | None:
    """The sheet as that table, if it has the columns that the table needs and they can be read."""
    required = sum(column.required for column in spec.columns)
    layout = _at(spec, header, correction, typos=False) if count >= required - 1 else None
    if layout is None or missing_columns(layout, spec):
        return None
    named = sum(role != EXTRA for role in layout.roles.values())
    if spec is SETTINGS_SHEET:
        read = [bool(setting_key(str(key))) for key in layout.header.sample(layout.column_of("key") or 0)] or [False]
    else:
        kinds = {column: spec.by_name[role].kind for column, role in layout.roles.items() if role in spec.by_name}
        typed = {column: kind for column, kind in kinds.items() if not isinstance(kind, Text)}
        read = [readable(kind, cell) for column, kind in typed.items() for cell in layout.header.sample(column)[:30]]
    if named < 2 or sum(read) < thresholds.BORNE_OUT * len(read):
        return None
    most_of_it = named >= 1.5 * len(layout.ignored) and (required > 1 or named >= len(layout.roles) / 2)
    return replace(layout, reason="headings" if named >= thresholds.ENOUGH_COLUMNS or most_of_it else "few_headings")


def find(spec: TableSpec, sheet: Sheet, correction: Correction) -> Layout | None:
    """The sheet read as that table, from the row where most of its columns are named.

    Settings may have no header, and then are plain pairs of a known key and a value.
    """
    best = header_rows(sheet, correction).get(spec.name)
    plain = plain_header(sheet, correction) if correction.shape or correction.header_row is not None else None
    row = best[1] if best else plain.bottom if plain else None
    layout = None if row is None else _at(spec, Header(sheet, row, row, correction.last_row), correction)
    if spec is SETTINGS_SHEET and not (layout and layout.column_of("key") is not None):
        for row in candidate_rows(sheet, correction):
            if len(filled := sheet.filled(row)) > 1 and setting_key(sheet.text(row, filled[0])):
                return Layout(Header(sheet, row - 1, row - 1), "settings", {filled[0]: "key", filled[0] + 1: "value"})
    return layout


def _at(spec: TableSpec, header: Header, correction: Correction, typos: bool = True) -> Layout:
    def matches(header: Header) -> dict[int, str]:
        return match_headings(spec, header.parts, typos)

    sheet = header.sheet
    for top, bottom in ((-1, 0), (0, 1), (-1, 1), (-2, 0), (0, 2)):  # A header of several rows names more columns.
        if header.top == header.bottom and header.top + top >= 0 and header.top + bottom < len(sheet.rows):
            tall = Header(sheet, header.top + top, header.top + bottom, correction.last_row)
            if (
                is_stacked(tall)
                and not any(number(c) is not None for r in range(tall.top, tall.bottom + 1) for c in sheet.rows[r])
                and len(set(matches(tall).values())) >= len(set(matches(header).values())) + (not sheet.merges)
            ):
                header = tall
    roles = matches(header)
    main = max(header.blocks, key=lambda block: len({roles[c] for c in block if c in roles}), default=[])
    inside = {roles[column] for column in main if column in roles}
    roles = {c: name for c, name in roles.items() if c in main or name not in inside}
    roles |= _codes(header, roles, spec, main)
    roles = corrected(header, roles | _the_rest(header, roles, spec, main), correction.roles, [EXTRA])
    return Layout(header, spec.name, roles, names={c: header.heading(c) for c, role in roles.items() if role == EXTRA})


def _codes(header: Header, roles: dict[int, str], spec: TableSpec, block: list[int]) -> dict[int, str]:
    """A table that refers to the modes may have their codes under "Failure mode"."""
    wanted = next((column.name for column in spec.columns if column.refers and column.refers.table == "modes"), None)
    if wanted is None or wanted in roles.values():
        return {}
    return dict.fromkeys([c for c in block if c not in roles and lists_codes(header, c)][:1], wanted)


def lists_codes(header: Header, column: int) -> bool:
    """Whether a column is headed as failure modes, and holds only their codes, one or several a cell."""
    if "failure_mode" not in meanings(header.heading(column)):
        return False
    parts = [part for cell in header.sample(column) for part in Many().parts(cell) if part.strip()]
    return share(parts, lambda part: looks_like_code(part.strip())) == 1


def _the_rest(header: Header, roles: dict[int, str], spec: TableSpec, block: list[int]) -> dict[int, str]:
    """An unnamed first column is the key where that is missing; other headings are the user's own columns."""
    key, found = spec.columns[0], {}
    for column in (c for c in block if c not in roles):
        if column == block[0] and key.required and key.name not in roles.values() and isinstance(key.kind, Text):
            if not header.parts[column] or header.heading(column).startswith("Unnamed"):
                found[column] = key.name
        elif spec.extra and header.parts[column]:
            values = set(header.sample(column))
            if all(len(as_text(v)) < 5 for v in values) or any(readable(spec.extra.kind, cell) for cell in values):
                found[column] = EXTRA
    return found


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
    listed = [[as_text(cell)] for cell in layout.header.sample(column)]
    turned = len(match_headings(spec, listed, typos=False)) >= max(2, len(listed) / 2)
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
