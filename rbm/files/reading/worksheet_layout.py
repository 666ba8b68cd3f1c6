"""Finding the header and the columns of a register, or of an FMEA or HAZOP worksheet."""

import re
from typing import Any

from rbm.files.formats.sheet import Sheet
from rbm.files.reading.cells import readable
from rbm.files.reading.layout import Correction, Header, Layout, candidate_rows, looks_like_code, number, share
from rbm.files.reading.worksheet_headings import RATINGS, RESIDUAL, meanings
from rbm.study.kinds import as_text
from rbm.study.schema import TABLES
from rbm.study.tables.register import MODES, TAXONOMY
from rbm.study.tables.surveys import TERM
from rbm.study.text import fold

HAZOP_ROLES = ("node", "parameter", "guide_word", "deviation")
ACTION_ROLES = ("action", "owner", "due", "every", "status")
ROLES = (*MODES.by_name, "rpn", "residual_rpn", *ACTION_ROLES, *HAZOP_ROLES)
JOINED = ("cause", "effect", "controls", "action")  # Several columns may have these roles.
_RANK_WORDS = re.compile(
    r"catastro|critic|major|mayor|minor|menor|marginal|neglig|remot|frequen|frecuen|rar[eoa]|likely|probable|occasion|ocasion|grave|leve|sever"
)


def rating(cell: Any) -> Any:
    """A rating without the words beside it: "7 - High" and "High (7)" are 7."""
    found = (
        re.fullmatch(r"(\d+)\s*[-–:.=)( ]\s*[^\W\d][^\d]*|[^\W\d][^\d]*[-–:=( ]\s*(\d+)\)?", cell)
        if isinstance(cell, str)
        else None
    )
    return (found[1] or found[2]) if found and not readable(TABLES["actions"].column("every").kind, cell) else cell


def _roles_in(sheet: Sheet, row: int) -> dict[int, str]:
    """Each cell that reads as a heading, with its likeliest role."""
    cells = ((column, sheet.cell(row, column)) for column in sheet.filled(row)[:200])
    return {column: found[0] for column, cell in cells if isinstance(cell, str) and (found := meanings(cell))}


def _weight(sheet: Sheet, row: int) -> float:
    """How much a row looks like the header. Data is longer, and has figures."""
    roles = _roles_in(sheet, row)
    plain = {
        role
        for column, role in roles.items()
        if len(sheet.text(row, column)) < 60 and not sheet.text(row, column).endswith(":")
    }
    figures = sum(number(cell) is not None for cell in sheet.rows[row])
    return len(plain) + 2 * bool(plain & {"failure_mode", "deviation"}) + len(plain & set(RATINGS)) / 2 - figures


def find(sheet: Sheet, correction: Correction) -> Layout | None:
    rows = candidate_rows(sheet, correction)
    anchor = max(rows, key=lambda row: _weight(sheet, row) - row / 50, default=None)
    if anchor is None or (not _roles_in(sheet, anchor) and correction.header_row is None):
        return None
    top = bottom = anchor
    while bottom - top < 3 and _continues_below(sheet, top, bottom):
        bottom += 1
    while bottom - top < 3 and top > 0 and _continues_above(sheet, top, bottom):
        top -= 1
    layout = Layout(Header(sheet, top, bottom, correction.last_row), "modes")
    _assign(layout)
    layout.correct(correction.roles, repeatable=JOINED)
    return layout


def _continues_below(sheet: Sheet, top: int, bottom: int) -> bool:
    """Whether the next row holds subheadings, or the questions that templates print under their headings."""
    row, filled = bottom + 1, sheet.filled(bottom + 1)
    if any(top <= first <= bottom < last for first, _, last, _ in sheet.merges):
        return True
    if not filled or any(number(rating(sheet.cell(row, column))) is not None for column in filled):
        return False
    texts, roles = [sheet.text(row, column) for column in filled], _roles_in(sheet, row)
    short = {role for column, role in roles.items() if len(sheet.text(row, column).split()) <= 3}
    gaps = [column for column in roles if sheet.cell(bottom, column) is None]
    asks = sum(text.endswith("?") or bool(re.fullmatch(r"\(?1 ?(-|–|a|to) ?(5|10)\)?", text)) for text in texts)
    return asks >= 2 or len(short & {*RATINGS, "rpn"}) >= 2 or (bool(gaps) and len(roles) == len(filled) > 1)


def _continues_above(sheet: Sheet, top: int, bottom: int) -> bool:
    """Whether the row above holds headings of its own columns, or of groups of them."""
    if any(first < top <= last for first, _, last, _ in sheet.merges):
        return True
    known = {role for row in range(top, bottom + 1) for role in _roles_in(sheet, row).values()}
    own = [
        c
        for c, role in _roles_in(sheet, top - 1).items()
        if role not in known and not any(sheet.cell(r, c) for r in range(top, bottom + 1))
    ]
    grouped = any(
        RESIDUAL.search(fold(sheet.text(top - 1, c))) and c in _roles_in(sheet, top) for c in sheet.filled(top - 1)[1:]
    )
    return len(sheet.filled(top - 1)) > 1 and (bool(own) or grouped)


def _fit(role: str, values: list[Any], heading: str) -> int:
    """How well the values bear the role out: 2 well, 1 possibly, 0 not."""
    figures = share(values, lambda cell: number(rating(cell)) is not None)
    declared = role in MODES.by_name and fold(heading) in (fold(role), *map(fold, MODES.column(role).label))
    if role.removeprefix("residual_") in RATINGS:
        if not values or figures >= 0.3:
            return 2
        graded = share(
            values,
            lambda c: (
                len(as_text(c)) <= 3
                or TERM.meant(as_text(c))
                or (len(as_text(c)) < 25 and _RANK_WORDS.search(fold(as_text(c))))
            ),
        )
        return int(graded >= 0.5 or (declared and role != "detection" and len(values) < 3))
    if role in ("rpn", "weak_rpn", "weak_severity"):
        largest = max((number(cell) or 0 for cell in values), default=0)
        return (
            2 * (figures >= 0.5 or not values)
            if role == "rpn"
            else int(figures >= 0.5 and (largest > 5 or role != "weak_rpn"))
        )
    if role in ("failure_type", "function_type", "every", "due", "status"):
        kind = (MODES if role in MODES.by_name else TABLES["actions"]).column(role).kind
        return 2 * (
            not values or share(values, lambda cell: readable(kind, cell)) >= 0.4 or fold(heading) == fold(role)
        )
    return 2 if role in ("code", *TAXONOMY, "node") or declared or figures < 0.8 else 0


def _meaning(header: Header, column: int) -> tuple[str, int] | None:
    """The first role that the column's headings allow and its values bear out, with how well."""
    parts, values = (
        [part for part in header.parts[column] if not part.endswith("?")] or header.parts[column],
        header.sample(column),
    )
    group = len(parts) > 1 and any(
        0 <= c < len(header.parts) and header.parts[c][:1] == parts[:1] for c in (column - 1, column + 1)
    )
    for heading in (*parts[: 0 if group else None : -1], *([" ".join(parts)] if group else [])):
        options = meanings(heading)
        for role in (*options, *(["every"] if "frequency" in options else [])):
            if fit := _fit(role, values, heading):
                return role, fit
    return None


def _assign(layout: Layout) -> None:
    header = layout.header
    found = {column: meaning for block in header.blocks for column in block if (meaning := _meaning(header, column))}
    main = max(header.blocks, key=lambda block: len({found[c][0] for c in block if c in found}), default=[])
    for block in header.blocks:
        if block is not main and _is_legend(
            {found[c][0] for c in block if c in found}, {found[c][0] for c in main if c in found}
        ):
            found = {column: meaning for column, meaning in found.items() if column not in block}
    strong = {role for role, fit in found.values() if fit == 2}
    for column, (role, fit) in found.items():
        role = role.removeprefix("weak_")
        if (fit == 1 and role in strong) or role == "done":
            continue
        if role in (*RATINGS, "rpn"):  # The first set is today's, and the second the residual.
            later = layout.column_of(role) is not None or (
                RESIDUAL.search(fold(header.heading(column))) and _twice(found, role)
            )
            role = f"residual_{role}" if later else role
        if role == "item" and _counts(header.sample(column)):
            role = "code"
        if role == "item" and layout.column_of("item") is not None:
            role = "part"
        if role in JOINED or layout.column_of(role) is None:
            layout.roles[column] = role
        elif (
            role in MODES.by_name
            and any(header.parts[column] == header.parts[c] for c in layout.roles)
            and "residual" not in role
        ):
            layout.problems.append(layout.sheet.problem("repeated_column", header.bottom, column, warning=True))
    if (described := layout.column_of("description")) is not None:
        layout.correct({described: "failure_mode" if layout.column_of("failure_mode") is None else "ignore"})
    _find_codes(layout, main)


def _twice(found: dict[int, tuple[str, int]], role: str) -> bool:
    return [other for other, _ in found.values()].count(role) > 1


def _is_legend(roles: set[str], main: set[str]) -> bool:
    """Whether columns that stand apart only explain the scales, instead of going on with the table."""
    new = roles - main - {"description", "weak_rpn", "weak_severity", "code"}
    return not (new - set(RATINGS) or len(new) >= 2 or "rpn" in roles)


def _counts(values: list[Any]) -> bool:
    return (
        len(values) > 1
        and len(set(values)) == len(values)
        and share(values, lambda cell: number(cell) is not None) == 1
    )


def _find_codes(layout: Layout, block: list[int]) -> None:
    """Codes may stand in a column with no heading, or under "Failure mode" with the description beside them."""
    header = layout.header
    if layout.column_of("code") is not None:
        return
    end = min(
        (c for c, role in layout.roles.items() if role in (*RATINGS, "cause", "effect")), default=header.sheet.width
    )
    for column in (c for c in block if c < end and c not in layout.roles):
        values, unnamed = (
            header.sample(column),
            not header.parts[column] or header.heading(column).startswith("Unnamed"),
        )
        if unnamed and len(set(values)) >= 0.9 * len(values) and share(values, looks_like_code) >= 0.9:
            layout.correct({column: "code"})
            return
