"""An FMEA or HAZOP worksheet, as failure modes with their actions and deviations."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, count
from typing import Any

from rbm.importing import thresholds, units
from rbm.importing.account import Account
from rbm.importing.cells import Notations, Part, parse_part
from rbm.importing.formats.sheet import Fault
from rbm.importing.grades import RATINGS, is_nothing, rating
from rbm.importing.layout import Options, few, is_short, looks_like_code, share
from rbm.importing.matching.header import is_header, named_in
from rbm.importing.matching.worksheets import ACTION_ROLES, HAZOP_ROLES, KIND, NAMING
from rbm.importing.ratings import RANKS, Columns, part_ratings, read_ratings
from rbm.importing.totals import number
from rbm.importing.vocabulary import pattern, words
from rbm.study.kinds import as_text
from rbm.study.schema import TABLES
from rbm.study.text import fold
from rbm.topics.risk.edits.revision import made_codes
from rbm.topics.risk.tables.modes import MODES, TAXONOMY

_DITTO = words("cells.ditto")
_TITLE = pattern("rows.title")
_DESCRIBING = ("failure_mode", "deviation", "guide_word", "cause", "effect")


@dataclass
class Worksheet:
    """The modes come first among the parts. `rows` are the sheet's rows that they came from.

    `made` are the codes that the sheet did not give.
    """

    layout: Account
    rows: list[int]
    parts: list[Part]
    made: set[str]
    title: str | None = None


@dataclass
class Tasks:
    """The action columns of every row of the sheet, and for each the row of the mode that it belongs to."""

    rows: list[int]
    columns: Columns
    mode_rows: list[int]


def read(layout: Account, options: Options, notations: Notations, taken: set[str]) -> Worksheet:
    """`taken` holds the codes of the worksheets read so far, and gains this one's. A bad cell is left out."""
    rows = before_legend(layout)
    raw = {role: cells_of(layout, role, rows, role not in RANKS) for role in dict.fromkeys(layout.roles.values())}
    tasks = tasks_of(rows, raw)
    part_ratings(layout, raw)
    _blank_sections(layout, rows, raw)
    carry_down(layout, rows, raw)
    rows, raw = only_modes(layout, rows, raw, tasks)
    read_ratings(layout, rows, raw, options)
    given = raw.get("code", [None] * len(rows))
    made = made_codes(taken | {as_text(code) for code in given})
    codes = [next(made) if code is None or isinstance(code, Fault) else code for code in given]
    raw["code"] = numbered(layout, rows, codes, taken, _is_one_slip(layout, given))
    sheet = of(layout, rows, raw, given, tasks, notations, ("functional_failure", "cause", *TAXONOMY[::-1], "effect"))
    modes, harmless = sheet.parts[0], ("failure_type", "function_type", *RANKS[3:])
    modes.unread = [replace(p, warning=True) if p.column in harmless else p for p in modes.unread]
    modes.leave_out_bad_cells()
    return replace(sheet, title=_title(layout))


def tasks_of(rows: list[int], raw: Columns) -> Tasks:
    return Tasks(rows, {role: raw[role] for role in ACTION_ROLES if role in raw}, list(rows))


def only_modes(
    layout: Account, rows: list[int], raw: Columns, tasks: Tasks, enough: Sequence[str] = ()
) -> tuple[list[int], Columns]:
    """The rows that are modes, as any is that has one of the roles which are `enough`. The others get their fates."""
    further = {index for index in range(1, len(rows)) if _is_further_action(layout, rows, raw, index)}
    kept = [index for index in range(len(rows)) if index not in further and _is_mode(raw, index, enough)]
    for index in set(range(len(rows))) - {*kept, *further}:
        layout.marks.setdefault(rows[index], _why_no_mode(layout, rows[index]))
    for index in sorted(further):
        layout.mark("merged" if tasks.mode_rows[index - 1] not in layout.marks else "unnamed", [rows[index]])
        tasks.mode_rows[index] = tasks.mode_rows[index - 1]
    return [rows[i] for i in kept], {role: [cells[i] for i in kept] for role, cells in raw.items()}


def of(
    layout: Account,
    rows: list[int],
    raw: Columns,
    given: list[Any],
    tasks: Tasks,
    notations: Notations,
    about: Sequence[str],
) -> Worksheet:
    """`given` are the codes that the sheet has. With no column of failure modes, a row goes by what it is `about`."""
    made = {code for code, cell in zip(raw["code"], given, strict=True) if code and cell is None}
    if "failure_mode" not in raw:
        raw["failure_mode"] = [_name(raw, index, about) for index in range(len(rows))]
    if "node" in raw:
        raw.setdefault("equipment", raw["node"])
    if "failures_per_year" in raw:
        raw["failures_per_year"] = [None if is_nothing(cell) else cell for cell in raw["failures_per_year"]]
    parts = [
        parse_part(MODES, layout, rows, {name: raw[name] for name in raw if name in MODES.by_name}, notations),
        *_actions(layout, tasks, dict(zip(rows, raw["code"], strict=True)), notations),
        *_deviations(layout, rows, raw, notations),
        *_losses(layout, rows, raw, notations),
    ]
    return Worksheet(layout, rows, parts, made)


def _name(raw: Columns, index: int, about: Sequence[str]) -> Any:
    row = {role: cells[index] for role, cells in raw.items() if cells[index] is not None}
    guided = " ".join(as_text(row[role]) for role in ("guide_word", "parameter") if role in row)
    return row.get("deviation") or guided or next((row[role] for role in about if role in row), None)


def _blank_sections(layout: Account, rows: list[int], raw: Columns) -> None:
    """A lone text in a rated worksheet heads a section if it is merged across, or alone in being in capitals."""
    role = next((role for role in _DESCRIBING if role in raw), None)
    if role is None or not any(any(raw[name]) for name in RATINGS if name in raw):
        return
    sections = layout.sections(rows, layout.column_of(role) or 0)
    others = [cells for name, cells in raw.items() if name not in (role, "code")]
    for index, row in enumerate(rows):
        if row in sections and all(cells[index] is None for cells in others):
            raw[role][index] = None
            layout.mark("section", [row])


def _without_later_headers(layout: Account, rows: list[int]) -> list[int]:
    """A header lower down is passed over if it has the same columns, and refused if it starts another table."""
    sheet, kept = layout.sheet, list[int]()
    first = named_in(sheet, layout.header.bottom, KIND) | named_in(sheet, layout.header.top, KIND)
    for row in rows:
        set_apart = len(sheet.filled(row - 1)) < 2
        if not (kept and set_apart and is_header(sheet, row, KIND, NAMING)):
            kept.append(row)
        elif any(first.get(column) != role for column, role in named_in(sheet, row, KIND).items()):
            layout.problems.append(sheet.problem("second_table", row, sheet.filled(row)[0]))
            layout.mark("unread", rows[rows.index(row) :])
            break
        else:
            layout.mark("header", [row])
    return kept


def before_legend(layout: Account) -> list[int]:
    """The rows of data, less any block at the end that stands apart and describes no failure: a legend, signatures."""
    rows = _without_later_headers(layout, layout.rows)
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
    if last is None:
        return rows
    gap = next((i for i in range(last + 1, len(rows)) if layout.gap(rows[i - 1], rows[i])), len(rows))
    if (
        gap < len(rows)
        and share(rows[gap:], lambda row: _unrated_mode(layout, row, texts, rated)) < thresholds.UNRATED_MODES
    ):
        layout.mark("legend", rows[gap:])
        return rows[:gap]
    return rows


def _unrated_mode(layout: Account, row: int, texts: list[str], rated: list[str]) -> bool:
    said = [layout.cells(role, [row])[0] for role in texts]
    return all(isinstance(cell, str) for cell in said[:2]) and not any(layout.cells(role, [row])[0] for role in rated)


def cells_of(layout: Account, role: str, rows: list[int], dittos: bool = False) -> list[Any]:
    """A role's cells. What is merged down belongs to each of its rows, but an RPN is that of one row only."""
    columns = [column for column, other in layout.roles.items() if other == role]
    if role.endswith("rpn"):
        return layout.sheet.column(columns[0], rows)
    found = [layout.merged_down(column, rows) for column in columns]
    found = list(map(_without_dittos, found)) if dittos else found
    if len(found) == 1 or role not in KIND.repeatable:
        return found[0]
    return [
        "; ".join(dict.fromkeys(as_text(c) for c in cells if not is_nothing(c))) or None
        for cells in zip(*found, strict=True)
    ]


def _without_dittos(cells: list[Any]) -> list[Any]:
    return list(accumulate(cells, lambda above, cell: above if as_text(cell).lower() in _DITTO else cell))


def carry_down(layout: Account, rows: list[int], raw: Columns, codes: Sequence[object] = ()) -> None:
    """Blank levels to the left of a row's first named one are those above. A further cause keeps its mode's name,
    unless it has one of those `codes` of its own.
    """
    levels = [role for role in (*TAXONOMY, "node") if role in raw]
    names = [role for role in ("failure_mode", "deviation", "guide_word", "parameter") if role in raw]
    details = [raw[role] for role in ("cause", "effect") if role in raw]

    def fill(roles: Sequence[str], index: int) -> None:
        for role in roles:  # A cell that is merged down names nothing anew, so the blanks after it are filled too.
            cells = raw[role]
            if cells[index] is None:
                cells[index] = cells[index - 1]
            elif cells[index] != cells[index - 1] or layout.cells(role, [rows[index]]) != [None]:
                break

    for index in range(1, len(rows)):
        fill(levels, index)
        own_code = bool(codes) and codes[index] is not None
        same_place = all(raw[role][index] == raw[role][index - 1] for role in levels)
        if same_place and not own_code and any(cells[index] is not None for cells in details):
            fill(names, index)


def _is_further_action(layout: Account, rows: list[int], raw: Columns, index: int) -> bool:
    """Whether a row only gives one more action for the mode right above it."""
    if "action" not in raw or raw["action"][index] is None or layout.gap(rows[index - 1], rows[index]):
        return False
    identity = (raw[role] for role in ("code", *TAXONOMY, "node", "functional_failure", *_DESCRIBING) if role in raw)
    rated = any(layout.sheet.cell(rows[index], c) is not None for c in layout.columns_of(*RATINGS, "ratings"))
    return not rated and all(cells[index] in (None, cells[index - 1]) for cells in identity)


def _is_mode(raw: Columns, index: int, enough: Sequence[str]) -> bool:
    def has(*roles: str) -> bool:
        return any(
            role in raw and raw[role][index] not in (None, 0, "0") and not isinstance(raw[role][index], Fault)
            for role in roles
        )

    if any(isinstance(raw[role][index], Fault) for role in _DESCRIBING if role in raw) and has(*RATINGS):
        return True
    return has(*_DESCRIBING, *enough) or (has(*RANKS) and has("code", "functional_failure", *TAXONOMY))


def _why_no_mode(layout: Account, row: int) -> str:
    """A heading of a group and a template's empty row lose nothing. Any other row that is left out is warned of."""
    cells = {role: layout.sheet.cell(row, column) for column, role in layout.roles.items()}
    said = {role for role, cell in cells.items() if cell not in (None, 0, "0") and not isinstance(cell, Fault)}
    if said - {*TAXONOMY, "node", "code", "rpn", "residual_rpn"}:
        return "unnamed"
    is_title = said & {*TAXONOMY, "node"} or ("code" in said and not is_short(cells["code"]))
    return "section" if is_title else "total" if said & {"rpn", "residual_rpn"} else "blank_form"


def _is_one_slip(layout: Account, given: list[Any]) -> bool:
    """Whether a column that is headed as codes repeats just one. More are a pattern, such as a machine's tag."""
    column, written = layout.column_of("code"), [as_text(c) for c in given if c is not None and type(c) is not Fault]
    titled = column is not None and fold(layout.header.heading(column)) in ("code", "codigo")
    return titled and len(written) - len(set(written)) == 1


def numbered(layout: Account, rows: list[int], codes: list[Any], taken: set[str], as_typed: bool) -> list[Any]:
    """The codes, with repeated ones numbered. `as_typed` leaves them to be refused, unless their cells are merged."""
    column, codes = layout.column_of("code"), list(codes)
    merged = any(left == column and bottom > top > layout.header.bottom for top, left, bottom, _ in layout.sheet.merges)
    reserved, own = taken | {as_text(code) for code in codes}, set[str]()
    renumbered, serials = [], dict[str, Iterator[int]]()
    for index, code in enumerate(codes):
        if (stem := as_text(code)) in own and (merged or not as_typed):
            renumbered.append(rows[index])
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


def _carried(name: str, layout: Account, rows: list[int], raw: Columns, notations: Notations) -> Part:
    """A cell that cannot be read here does not stop the ranking: it is left blank, with a warning."""
    part = parse_part(TABLES[name], layout, rows, raw, notations)
    part.unread = [replace(problem, warning=True) for problem in part.unread]
    return part


def _actions(layout: Account, tasks: Tasks, codes: dict[int, Any], notations: Notations) -> Iterator[Part]:
    """`codes` has each mode's code, by its row."""
    said = (i for i, cell in enumerate(tasks.columns.get("action", ())) if not isinstance(cell, Fault))
    kept = [i for i in said if not is_nothing(tasks.columns["action"][i]) and tasks.mode_rows[i] in codes]
    if kept:
        columns = {role: [cells[i] for i in kept] for role, cells in tasks.columns.items()}
        owners = (codes[tasks.mode_rows[i]] for i in kept)
        columns["codes"] = [None if code is None else (as_text(code),) for code in owners]
        yield _carried("actions", layout, [tasks.rows[i] for i in kept], columns, notations)


def _losses(layout: Account, rows: list[int], raw: Columns, notations: Notations) -> Iterator[Part]:
    """What one failure costs goes to the table of consequences."""
    kept = [i for i, cell in enumerate(raw.get("loss", ())) if not is_nothing(cell) and raw["code"][i] is not None]
    if kept:
        columns = {name: [raw[name][i] for i in kept] for name in ("code", "loss")}
        loss = TABLES["consequences"].column("loss")
        columns["loss"] = units.as_stated(layout, layout.column_of("loss") or 0, loss, columns["loss"])
        columns["loss_source"] = [layout.header.heading(layout.column_of("loss") or 0)] * len(kept)
        yield _carried("consequences", layout, [rows[i] for i in kept], columns, notations)


def _title(layout: Account) -> str | None:
    """The first text that has a row to itself above the header, unless it is a field such as "Date: …"."""
    lone = (row for row in range(layout.header.top) if len(layout.sheet.filled(row)) == 1)
    texts = (" ".join(layout.sheet.text(row, layout.sheet.filled(row)[0]).split()) for row in lone)
    return next((text for text in texts if _TITLE.fullmatch(text)), None)


def _deviations(layout: Account, rows: list[int], raw: Columns, notations: Notations) -> Iterator[Part]:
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
