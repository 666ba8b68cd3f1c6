"""Finding the header of a register, or of an FMEA or HAZOP worksheet."""

import re

from rbm.files.reading import worksheet_roles
from rbm.files.reading.formats.sheet import Sheet
from rbm.files.reading.layout import Correction, Header, Layout, candidate_rows
from rbm.files.reading.totals import number
from rbm.files.reading.worksheet_columns import rating
from rbm.files.reading.worksheet_headings import RATINGS, RESIDUAL, meanings
from rbm.study.text import fold


def _roles_in(sheet: Sheet, row: int) -> dict[int, str]:
    """Each cell that reads as a heading, with its likeliest role."""
    cells = ((column, sheet.cell(row, column)) for column in sheet.filled(row)[:200])
    found = {column: meanings(cell) for column, cell in cells if isinstance(cell, str)}
    return {column: roles[0] for column, roles in found.items() if roles}


def _weight(sheet: Sheet, row: int) -> float:
    """How much a row looks like the header. Data is longer, and has figures."""
    roles = _roles_in(sheet, row)
    plain = {
        role
        for column, role in roles.items()
        if len(sheet.text(row, column)) < 60 and not sheet.text(row, column).endswith(":")
    }
    figures = sum(number(cell) is not None for cell in sheet.rows[row])
    names_modes = bool(plain & {"failure_mode", "deviation"}) and len(sheet.filled(row)) > 1  # Alone, it is a title.
    return len(plain) + 2 * names_modes + len(plain & set(RATINGS)) / 2 - figures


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
    worksheet_roles.assign(layout, correction.roles)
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


def without_later_headers(layout: Layout, rows: list[int]) -> list[int]:
    """A header lower down is passed over if it has the same columns, and refused if it starts another table."""
    sheet, kept = layout.sheet, list[int]()
    first = _roles_in(sheet, layout.header.bottom) | _roles_in(sheet, layout.header.top)
    for row in rows:
        set_apart = len(sheet.filled(row - 1)) < 2
        if not (kept and set_apart and _is_header(sheet, row)):
            kept.append(row)
        elif any(first.get(column) != role for column, role in _roles_in(sheet, row).items()):
            layout.problems.append(sheet.problem("second_table", row, sheet.filled(row)[0]))
            break
    return kept


def _is_header(sheet: Sheet, row: int) -> bool:
    if any(number(cell) is not None for cell in sheet.rows[row]):
        return False
    roles = _roles_in(sheet, row)
    short = {role for column, role in roles.items() if len(sheet.text(row, column).split()) <= 3}
    return len(short) >= 3 and bool(short & worksheet_roles.NAMING) and len(roles) >= 0.8 * len(sheet.filled(row))
