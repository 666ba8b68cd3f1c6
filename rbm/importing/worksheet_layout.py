"""Recognising a register, or an FMEA or HAZOP worksheet, and finding its header."""

import re
from collections import Counter
from dataclasses import replace

from rbm.importing import thresholds, worksheet_roles
from rbm.importing.account import Account
from rbm.importing.formats.sheet import Sheet
from rbm.importing.layout import (
    NAMED,
    Clues,
    Correction,
    Header,
    Layout,
    candidate_rows,
    is_short,
    looks_like_code,
    plain_header,
    share,
)
from rbm.importing.totals import number
from rbm.importing.worksheet_columns import candidate, rating
from rbm.importing.worksheet_headings import RATINGS, RESIDUAL, gist, meanings
from rbm.study.text import fold
from rbm.topics.risk.tables.modes import MODES, TAXONOMY


def _roles_in(sheet: Sheet, row: int) -> dict[int, str]:
    """Each cell that reads as a heading, with its likeliest role."""
    cells = sheet.rows[row][:400] if 0 <= row < len(sheet.rows) else []
    found = {cell: roles[0] for cell in set(cells) if isinstance(cell, str) and (roles := meanings(cell))}
    return {column: found[cell] for column, cell in enumerate(cells) if cell in found} if found else {}


def _weight(sheet: Sheet, row: int) -> float:
    """How much a row looks like the header. Data is longer, and has figures."""
    roles = _roles_in(sheet, row)
    plain = {
        role
        for column, role in roles.items()
        if len(sheet.text(row, column)) < 60 and not sheet.text(row, column).endswith(":")
    }
    figures = sum(count for cell, count in Counter(sheet.rows[row]).items() if number(cell) is not None)
    names_modes = bool(plain & {"failure_mode", "deviation"}) and len(sheet.filled(row)) > 1  # Alone, it is a title.
    return len(plain) + 2 * names_modes + len(plain & set(RATINGS)) / 2 - figures


def recognise(sheet: Sheet, clues: Clues) -> Layout | None:
    titled = clues.title is MODES
    if not (layout := find(sheet, clues.correction)):
        return None
    roles, header = set(layout.roles.values()), layout.header
    if clues.correction.shape:
        return replace(layout, reason=NAMED) if titled else layout
    if titled and roles & {"code", "failure_mode", "deviation"}:
        return replace(layout, reason=NAMED if "code" in roles and not roles & {"rpn", "action"} else "named_worksheet")
    if is_worksheet(layout):
        says_rpn = any(fold(header.heading(column)) in ("rpn", "npr", "ipr") for column in layout.columns_of("rpn"))
        return replace(layout, reason="failure_modes" if says_rpn or names_its_modes(layout) else "headings")
    if titled and clues.own_title and (sheet.name is None or len(roles) > 1):
        return replace(layout, reason="name_only")
    if names_its_modes(layout):  # The heading says "failure mode" and no more, and text stands right under it.
        (column,) = layout.columns_of("failure_mode")
        if len(gist(header.heading(column)).split()) == 2 and isinstance(sheet.cell(header.bottom + 1, column), str):
            return replace(layout, reason="bare_list")
    return replace(layout, reason="few_headings") if len(roles) > 1 else None


def names_its_modes(worksheet: Layout) -> bool:
    """Whether a column is headed as failure modes, and does not only stand in for them."""
    claims = (candidate(worksheet.header, column) for column in worksheet.columns_of("failure_mode"))
    return any(claim and claim.role == "failure_mode" for claim in claims)


def is_worksheet(layout: Layout) -> bool:
    """A heading such as "Description" names failure modes only beside codes or ratings: alone, it heads a legend."""
    roles = set(layout.roles.values())
    if names_its_modes(layout) or roles & {"deviation", "guide_word"}:
        return len(roles) >= 2
    if len(roles & set(RATINGS)) >= 2 or "ratings" in roles:
        about = roles & {"code", "failure_mode", "cause", "effect", "functional_failure"}
        return bool(about or (roles & set(TAXONOMY) and roles & {"rpn", "detection"}))
    codes = (share(layout.header.sample(column), looks_like_code) for column in layout.columns_of("code"))
    return "failure_mode" in roles and max(codes, default=0) > thresholds.MOSTLY


def find(sheet: Sheet, correction: Correction) -> Layout | None:
    rows = candidate_rows(sheet, correction)
    anchor = max(rows, key=lambda row: _weight(sheet, row) - row / 50, default=None)
    plain = plain_header(sheet, correction)
    if anchor is None or (len(_roles_in(sheet, anchor)) < 2 and correction.shape and plain):
        anchor = plain.bottom if plain else None
    if anchor is None or not (_roles_in(sheet, anchor) or correction.shape or correction.header_row is not None):
        return None
    top = bottom = anchor
    while bottom - top < 3 and _continues_below(sheet, top, bottom):
        bottom += 1
    while bottom - top < 3 and top > 0 and _continues_above(sheet, top, bottom):
        top -= 1
    return worksheet_roles.assign(Header(sheet, top, bottom, correction.last_row), correction.roles)


def _continues_below(sheet: Sheet, top: int, bottom: int) -> bool:
    """Whether the next row holds subheadings, or the questions that templates print under their headings."""
    row, filled = bottom + 1, sheet.filled(bottom + 1)
    if any(top <= first <= bottom < last for first, _, last, _ in sheet.merges):
        return True
    if not filled or any(number(rating(sheet.cell(row, column))) is not None for column in filled):
        return False
    texts, roles = [sheet.text(row, column) for column in filled], _roles_in(sheet, row)
    rated = [column for column, role in _roles_in(sheet, bottom).items() if role in RATINGS]
    if any(looks_like_code(sheet.cell(row, column)) for column in rated):
        return False  # F2 under "F" is a rating, not a second heading.
    short = {role for column, role in roles.items() if is_short(sheet.cell(row, column))}
    gaps = [column for column in roles if sheet.cell(bottom, column) is None]
    asks = sum(text.endswith("?") or bool(re.fullmatch(r"\(?1 ?(-|–|a|to) ?(5|10)\)?", text)) for text in texts)
    grouped = len(gaps) > 1 and len(short) > 2 and len(roles) >= thresholds.MOSTLY * len(filled)
    return grouped or asks >= 2 or len(short & {*RATINGS, "rpn"}) >= 2 or (bool(gaps) and len(roles) == len(filled) > 1)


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


def without_later_headers(layout: Account, rows: list[int]) -> list[int]:
    """A header lower down is passed over if it has the same columns, and refused if it starts another table."""
    sheet, kept = layout.sheet, list[int]()
    first = _roles_in(sheet, layout.header.bottom) | _roles_in(sheet, layout.header.top)
    for row in rows:
        set_apart = len(sheet.filled(row - 1)) < 2
        if not (kept and set_apart and _is_header(sheet, row)):
            kept.append(row)
        elif any(first.get(column) != role for column, role in _roles_in(sheet, row).items()):
            layout.problems.append(sheet.problem("second_table", row, sheet.filled(row)[0]))
            layout.mark("unread", rows[rows.index(row) :])
            break
        else:
            layout.mark("header", [row])
    return kept


def _is_header(sheet: Sheet, row: int) -> bool:
    if any(number(cell) is not None for cell in sheet.rows[row]):
        return False
    roles = _roles_in(sheet, row)
    short = {role for column, role in roles.items() if is_short(sheet.cell(row, column))}
    return (
        len(short) >= 3
        and bool(short & worksheet_roles.NAMING)
        and len(roles) >= thresholds.MOSTLY * len(sheet.filled(row))
    )
