"""A register, or an FMEA or HAZOP worksheet, as failure modes with their actions and deviations."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import accumulate, count
from typing import Any

from rbm.files.reading.cells import Notations, Part, parse_part, readable
from rbm.files.reading.formats.sheet import Fault, address
from rbm.files.reading.layout import Layout, Options, few, looks_like_code, share
from rbm.files.reading.totals import number
from rbm.files.reading.worksheet_columns import rating, split_ratings
from rbm.files.reading.worksheet_headings import RATINGS, ratings_listed
from rbm.files.reading.worksheet_layout import without_later_headers
from rbm.files.reading.worksheet_roles import ACTION_ROLES, HAZOP_ROLES, JOINED
from rbm.study.kinds import RANK, as_text
from rbm.study.revision import made_codes
from rbm.study.schema import TABLES
from rbm.study.tables.modes import MODES, TAXONOMY
from rbm.study.text import fold

_NOTHING = re.compile(
    r"|n ?[ad]|tb[dc]|none( required)?|no action( required)?|ningun[ao]|no aplica|nenhuma?|aucune?|neant"
)
_DITTO = ('"', "''", "”", "〃", "idem", "ídem", "ditto", "same as above")
_DESCRIBING = ("failure_mode", "deviation", "guide_word", "cause", "effect")
_RANKS = (*RATINGS, *(f"residual_{name}" for name in RATINGS))
Columns = dict[str, list[Any]]


@dataclass
class Worksheet:
    """The modes come first among the parts. `rows` are the sheet's rows that they came from.

    `made` are the codes that the sheet did not give.
    """

    layout: Layout
    rows: list[int]
    parts: list[Part]
    made: set[str]


@dataclass
class _Tasks:
    """The action columns of every row of the sheet, and for each the row of the mode that it belongs to."""

    rows: list[int]
    columns: Columns
    mode_rows: list[int]


def read(layout: Layout, options: Options, notations: Notations, taken: set[str]) -> Worksheet:
    """`taken` holds the codes of the worksheets read so far, and gains this one's."""
    rows = _before_legend(layout)
    raw = {role: _cells(layout, role, rows) for role in dict.fromkeys(layout.roles.values())}
    tasks = _Tasks(rows, {role: raw[role] for role in ACTION_ROLES if role in raw}, list(rows))
    if not layout.exact:
        _part_ratings(layout, raw)
        _blank_sections(layout, rows, raw)
        _carry_down(layout, rows, raw)
        further = {index for index in range(1, len(rows)) if _is_further_action(rows, raw, index)}
        kept = [index for index in range(len(rows)) if index not in further and _is_mode(layout, raw, index)]
        layout.skip([rows[i] for i in sorted(set(range(len(rows))) - {*kept, *further}) if _says_something(raw, i)])
        for index in sorted(further):
            tasks.mode_rows[index] = tasks.mode_rows[index - 1]
        rows, raw = [rows[i] for i in kept], {role: [cells[i] for i in kept] for role, cells in raw.items()}
        _read_ratings(layout, rows, raw, options)
    given = raw.get("code", [None] * len(rows))
    raw["code"] = _codes(layout, rows, given, taken)
    made = {code for code, cell in zip(raw["code"], given, strict=True) if code and cell is None}
    if "failure_mode" not in raw:
        raw["failure_mode"] = [_name(layout, raw, index) for index in range(len(rows))]
    if "node" in raw:
        raw.setdefault("equipment", raw["node"])
    modes = parse_part(
        MODES, layout, rows, {name: cells for name, cells in raw.items() if name in MODES.by_name}, notations
    )
    if not layout.named:
        modes.unread = [
            replace(p, warning=True) if p.column in ("failure_type", "function_type", *_RANKS[3:]) else p
            for p in modes.unread
        ]
    return Worksheet(
        layout,
        rows,
        [
            modes,
            *_actions(layout, tasks, dict(zip(rows, raw["code"], strict=True)), notations),
            *_deviations(layout, rows, raw, notations),
        ],
        made,
    )


def _is_nothing(cell: Any) -> bool:
    return bool(_NOTHING.fullmatch(fold(as_text(cell)))) and not isinstance(cell, Fault)


def _name(layout: Layout, raw: Columns, index: int) -> Any:
    """What a row goes by where no column holds failure modes: its deviation, or else what it is about."""
    row = {role: cells[index] for role, cells in raw.items() if cells[index] is not None}
    guided = " ".join(as_text(row[role]) for role in ("guide_word", "parameter") if role in row)
    about = () if layout.named else ("functional_failure", "cause", *reversed(TAXONOMY), "effect")
    return row.get("deviation") or guided or next((row[role] for role in about if role in row), None)


def _part_ratings(layout: Layout, raw: Columns) -> None:
    """A column of cells such as 9/5/3 becomes three. A cell that is not of that form is refused as a rating."""
    for stage in ("", "residual_"):
        if (column := layout.column_of(f"{stage}ratings")) is not None:
            order = ratings_listed(layout.header.heading(column)) or ["severity", "frequency", "detection"]
            parted = list(map(_three_ratings, raw.pop(f"{stage}ratings")))
            for place, role in enumerate(order):
                raw.setdefault(stage + role, [three[place] for three in parted])


def _three_ratings(cell: Any) -> list[Any]:
    if cell is None or _is_nothing(cell):
        return [None] * 3
    return [*split_ratings(cell)] or [Fault(as_text(cell), "not_three_ratings"), None, None]


def _blank_sections(layout: Layout, rows: list[int], raw: Columns) -> None:
    """A lone text in a rated worksheet heads a section if it is merged across, or alone in being in capitals."""
    role = next((role for role in _DESCRIBING if role in raw), None)
    if role is None or layout.named or not any(any(raw[name]) for name in RATINGS if name in raw):
        return
    column, texts = layout.column_of(role), raw[role]
    across = {top for top, left, _, right in layout.sheet.merges if left == column and right > left + 1}
    capitals_stand_out = share(texts, lambda cell: as_text(cell).isupper()) < 0.5
    sections = []
    for index, row in enumerate(rows):
        marked = row in across or (capitals_stand_out and as_text(texts[index]).isupper())
        if marked and all(cells[index] is None for name, cells in raw.items() if name not in (role, "code")):
            texts[index] = None
            sections.append(row)
    layout.skip(sections)


def _before_legend(layout: Layout) -> list[int]:
    """The rows of data, less any block at the end that stands apart and describes no failure: a legend, signatures."""
    rows = list(layout.rows) if layout.exact else without_later_headers(layout, layout.rows)
    rated = [role for role in RATINGS if layout.column_of(role) is not None]
    texts = [role for role in _DESCRIBING if layout.column_of(role) is not None]
    texts = texts or [role for role in TAXONOMY if layout.column_of(role) is not None][-1:]

    def full(row: int) -> bool:
        said = [
            cell for role in texts if isinstance(cell := layout.cells(role, [row])[0], str) and number(cell) is None
        ]
        ranks = [number(rating(layout.cells(role, [row])[0])) for role in rated]
        return (
            looks_like_code(layout.cells("code", [row])[0])
            or (bool(said) and all(ranks) and bool(ranks))
            or len(said) >= min(2, len(texts)) > len(rated)
        )

    last = next((index for index in range(len(rows) - 1, -1, -1) if full(rows[index])), None)
    if layout.exact or last is None:
        return rows
    gap = next((i for i in range(last + 1, len(rows)) if rows[i] - rows[i - 1] > 1), len(rows))
    if gap < len(rows) and share(rows[gap:], lambda row: _unrated_mode(layout, row, texts, rated)) < 0.7:
        layout.skip(rows[gap:])
        return rows[:gap]
    return rows


def _unrated_mode(layout: Layout, row: int, texts: list[str], rated: list[str]) -> bool:
    said = [layout.cells(role, [row])[0] for role in texts]
    return all(isinstance(cell, str) for cell in said[:2]) and not any(layout.cells(role, [row])[0] for role in rated)


def _cells(layout: Layout, role: str, rows: list[int]) -> list[Any]:
    """A role's cells. Text that is merged down belongs to each of its rows, a rating to its first row only."""
    columns = [column for column, other in layout.roles.items() if other == role]
    if role.removeprefix("residual_") in (*RATINGS, "ratings", "rpn"):
        return layout.sheet.column(columns[0], rows)
    found = [layout.merged_down(column, rows) for column in columns]
    found = found if layout.exact or layout.named else list(map(_without_dittos, found))
    if len(found) == 1 or role not in JOINED:
        return found[0]
    return [
        "; ".join(dict.fromkeys(as_text(c) for c in cells if not _is_nothing(c))) or None
        for cells in zip(*found, strict=True)
    ]


def _without_dittos(cells: list[Any]) -> list[Any]:
    return list(accumulate(cells, lambda above, cell: above if as_text(cell).lower() in _DITTO else cell))


def _carry_down(layout: Layout, rows: list[int], raw: Columns) -> None:
    """Blank levels to the left of a row's first named one are those above. A further cause keeps its mode's name."""
    levels = [raw[role] for role in (*TAXONOMY, "node") if role in raw]
    names = [raw[role] for role in ("failure_mode", "deviation", "guide_word", "parameter") if role in raw]
    details = [raw[role] for role in ("cause", "effect") if role in raw]
    for index in range(1, len(rows)):
        _fill_leading_blanks(levels, index)
        own_code = layout.named and "code" in raw and raw["code"][index] is not None
        same_place = all(cells[index] == cells[index - 1] for cells in levels)
        if same_place and not own_code and any(cells[index] is not None for cells in details):
            _fill_leading_blanks(names, index)


def _fill_leading_blanks(columns: list[list[Any]], index: int) -> None:
    for cells in columns:
        if cells[index] is not None:
            break
        cells[index] = cells[index - 1]


def _is_further_action(rows: list[int], raw: Columns, index: int) -> bool:
    """Whether a row only gives one more action for the mode right above it."""
    if "action" not in raw or raw["action"][index] is None or rows[index] != rows[index - 1] + 1:
        return False
    identity = (raw[role] for role in ("code", *TAXONOMY, "node", "functional_failure", *_DESCRIBING) if role in raw)
    rated = any(raw[role][index] is not None for role in RATINGS if role in raw)
    return not rated and all(cells[index] in (None, cells[index - 1]) for cells in identity)


def _is_mode(layout: Layout, raw: Columns, index: int) -> bool:
    def has(*roles: str) -> bool:
        return any(
            role in raw and raw[role][index] not in (None, 0, "0") and not isinstance(raw[role][index], Fault)
            for role in roles
        )

    if any(isinstance(raw[role][index], Fault) for role in _DESCRIBING if role in raw) and has(*RATINGS):
        return True
    return (
        has(*_DESCRIBING)
        or (has("code") and layout.named)
        or (has(*RATINGS) and (layout.named or has("code", "functional_failure", *TAXONOMY)))
    )


def _says_something(raw: Columns, index: int) -> bool:
    """Whether leaving the row out is worth a word: a heading of a group, or a template's empty row, is not."""
    roles = [role for role in raw if role not in (*TAXONOMY, "node", "code", "rpn", "residual_rpn")]
    return any(raw[role][index] not in (None, 0, "0") and not isinstance(raw[role][index], Fault) for role in roles)


def _read_ratings(layout: Layout, rows: list[int], raw: Columns, options: Options) -> None:
    """Stop at a column that is on another scale. Say which modes lack a rating that the others have."""
    sheet, missing = layout.sheet, []
    for role in (role for role in _RANKS if role in raw):
        column = layout.source_of(role)
        cells = [None if not layout.named and _is_nothing(c) else rating(c) for c in raw[role]]
        given = {
            row: cell for row, cell in zip(rows, cells, strict=True) if cell is not None and not isinstance(cell, Fault)
        }
        unreadable = {cell for cell in set(given.values()) if not readable(RANK, cell)}
        if options.rating_scale == 100 and any((number(cell) or 0) > 10 for cell in given.values()):
            cells = [
                max(1, math.ceil(value / 10)) if (value := number(c)) is not None and 0 <= value <= 100 else c
                for c in cells
            ]
        elif len(off := [row for row, cell in given.items() if cell in unreadable]) >= max(2, len(given) / 2):
            heading = layout.header.heading(column or 0)
            layout.problems.append(
                sheet.problem(
                    "other_scale", off[0], column, warning=role not in RATINGS and not layout.named, heading=heading
                )
            )
            cells = [None] * len(rows)
        elif given and role in RATINGS and not layout.named:
            missing += [(row, column or 0) for row, cell in zip(rows, cells, strict=True) if cell is None]
        raw[role] = cells
    if missing:
        places = few(address(*place) for place in sorted(missing))
        layout.problems.append(sheet.problem("ratings_blank", *min(missing), warning=True, cells=places))


def _codes(layout: Layout, rows: list[int], given: list[Any], taken: set[str]) -> list[Any]:
    """In a worksheet, missing codes are made and repeated ones numbered; in a register they are faults."""
    column = layout.column_of("code")
    titled = column is not None and fold(layout.header.heading(column)) in ("code", "codigo")
    merged = any(left == column and bottom > top > layout.header.bottom for top, left, bottom, _ in layout.sheet.merges)
    codes: list[Any] = [None if isinstance(cell, Fault) and not layout.named else cell for cell in given]
    reserved = taken | {as_text(code) for code in codes}
    made, own = made_codes(reserved), set[str]()
    renumbered, serials = [], dict[str, Iterator[int]]()
    for index, code in enumerate(codes):
        if code is None and not (layout.named and column is not None):
            codes[index] = next(made)
        elif as_text(code) in own and (merged or not (titled or layout.named)):
            renumbered.append(rows[index])
            stem = as_text(code)
            codes[index] = next(
                new for n in serials.setdefault(stem, count(2)) if (new := f"{stem}-{n}") not in reserved
            )
        own.add(as_text(codes[index]))
    taken |= own
    if renumbered:
        layout.problems.append(
            layout.sheet.problem(
                "codes_numbered", renumbered[0], column, warning=True, rows=few(r + 1 for r in renumbered)
            )
        )
    return codes


def _carried(name: str, layout: Layout, rows: list[int], raw: Columns, notations: Notations) -> Part:
    """A cell that cannot be read here does not stop the ranking: it is left blank, with a warning."""
    part = parse_part(TABLES[name], layout, rows, raw, notations)
    part.unread = [replace(problem, warning=True) for problem in part.unread]
    return part


def _actions(layout: Layout, tasks: _Tasks, codes: dict[int, Any], notations: Notations) -> Iterator[Part]:
    """`codes` has each mode's code, by its row."""
    said = (i for i, cell in enumerate(tasks.columns.get("action", ())) if not isinstance(cell, Fault))
    kept = [i for i in said if not _is_nothing(tasks.columns["action"][i]) and tasks.mode_rows[i] in codes]
    if kept:
        columns = {role: [cells[i] for i in kept] for role, cells in tasks.columns.items()}
        owners = (codes[tasks.mode_rows[i]] for i in kept)
        columns["codes"] = [None if code is None else (as_text(code),) for code in owners]
        yield _carried("actions", layout, [tasks.rows[i] for i in kept], columns, notations)


def _deviations(layout: Layout, rows: list[int], raw: Columns, notations: Notations) -> Iterator[Part]:
    """A HAZOP worksheet's rows are HAZOP rows too."""
    kept = [index for index, code in enumerate(raw["code"]) if code is not None]
    if kept and ("deviation" in raw or "guide_word" in raw):
        names = {role: role for role in ("code", *HAZOP_ROLES)} | {
            "cause": "causes",
            "effect": "consequences",
            "controls": "safeguards",
        }
        columns = {name: [raw[role][i] for i in kept] for role, name in names.items() if role in raw}
        yield _carried("hazop", layout, [rows[i] for i in kept], columns, notations)
