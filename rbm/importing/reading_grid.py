"""Meter readings with a column for each machine, or a column for each day."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

from rbm.importing import lists, thresholds
from rbm.importing.account import Account
from rbm.importing.cells import Notations, Part, parse_part
from rbm.importing.formats.sheet import Sheet
from rbm.importing.layout import Clues, Header, Layout, candidate_rows, corrected, share
from rbm.importing.matching.headings import says
from rbm.importing.matching.profiles import is_dated, profile
from rbm.importing.totals import number
from rbm.importing.vocabulary import meant
from rbm.study.text import fold, tag
from rbm.topics.fleet.lookups import is_machine
from rbm.topics.fleet.tables import READINGS

NAME, DIALS = "reading_grid", "dials"
ROLES = ("side", DIALS)
_NO_MACHINE = "meter, hour, km, cycle, cost, total, day, week, month, year, number"


def _go_one_way(meters: Iterable[Sequence[Any]]) -> bool:
    """As meters do, and hours worked do not. The newest may come first, and a few digits may have slipped."""
    figures = [[figure for figure in map(number, cells) if figure is not None] for cells in meters]
    moves = [b > a for meter in figures for a, b in pairwise(meter) if a != b]
    return len(moves) > 1 and not 0.15 < share(moves, bool) < 0.85


def _at(header: Header, clues: Clues) -> Layout | None:
    sheet, told = header.sheet, bool(clues.correction.shape)
    headed = {c: sheet.cell(header.bottom, c) for c in sheet.filled(header.bottom)}
    figures = [c for c in headed if any(map(number, header.sample(c)))]
    if dials := [c for c in figures if is_dated(headed[c])]:
        sides = [c for c in headed if c < dials[0] and profile(header, c).variety == 1]
        sides.sort(key=lambda c: (-profile(header, c).among(clues.machines), c in figures))
        meters = [[sheet.cell(row, c) for c in dials] for row in header.sampled]
    else:
        sides = [c for c in headed if share(header.sample(c)[:10], is_dated) >= thresholds.BORNE_OUT][:1]
        named = (c for c in figures if not profile(header, c)["date"] and is_machine(header.heading(c)))
        dials = [
            c for c in named if tag(header.heading(c)) in clues.machines or not says(header.heading(c), _NO_MACHINE)
        ]
        meters = [header.sample(c) for c in dials]
    most = 2 * len(dials) >= len(headed) and len(dials) > 1
    if not (sides and dials) or is_dated(headed[sides[0]]) or not (told or (most and _go_one_way(meters))):
        return None
    titled = any(says(title, "meter") for title in header.titles)
    roles = corrected(header, dict.fromkeys(dials, DIALS) | {sides[0]: "side"}, clues.correction.roles, [DIALS])
    return Layout(header, NAME, roles, "dials" if titled else "rising")


def recognise(sheet: Sheet, clues: Clues) -> Layout | None:
    rows = [row for row in candidate_rows(sheet, clues.correction) if len(sheet.filled(row)) > 1][:3]
    headers = (Header(sheet, row, row, clues.correction.last_row) for row in rows)
    return next(filter(None, (_at(header, clues) for header in headers)), None)


def read(layout: Account, notations: Notations) -> list[Part]:
    """A blank is a day on which nobody read that meter."""
    sheet, top, side, dials = layout.sheet, layout.header.bottom, layout.column_of("side"), layout.columns_of(DIALS)
    if side is None or not dials:
        layout.problems.append(sheet.problem("grid_lacks"))
        return []
    cells = [(row, c) for row in layout.rows for c in dials if sheet.cell(row, c) not in (None, "-")]
    layout.mark("blank_form", set(layout.rows) - {row for row, _ in cells})
    down, across = ("machine", "date") if is_dated(sheet.cell(top, dials[0])) else ("date", "machine")
    raw = {
        down: [sheet.cell(row, side) for row, _ in cells],
        across: [sheet.cell(top, c) for _, c in cells],
        "hours": [sheet.cell(row, c) for row, c in cells],
    }
    part = parse_part(READINGS, layout, [row for row, _ in cells], raw, notations)
    views = {c: replace(layout, roles={side: down, c: "hours"}) for c in dials}  # So that a problem names its cell.
    part = replace(part, table=READINGS.complete(part.table), origins=[(views[c], row) for row, c in cells])
    part = part.without_bad_cells()
    for _, row in part.origins:  # A bad cell does not take its row's other readings with it.
        layout.marks.pop(row, None)
    return lists.with_meters(layout, part, meant("meters", fold(" ".join(layout.header.titles))))
