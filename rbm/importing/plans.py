"""Maintenance plans as their owners keep them: exports of SAP and the like, tick-box checklists and year planners."""

import re
from collections.abc import Mapping
from itertools import pairwise
from pathlib import PurePath
from typing import Any

from rbm.importing import declared, thresholds, units
from rbm.importing.account import Account, Word
from rbm.importing.cells import Notations, Part, parse_part, readable
from rbm.importing.layout import IGNORE, Header, Layout, few, share
from rbm.importing.matching.assigning import Found, roles_of
from rbm.importing.matching.fields import LISTED
from rbm.importing.matching.headings import says
from rbm.importing.matching.profiles import unit_in
from rbm.importing.totals import number
from rbm.importing.vocabulary import meant, pattern, patterns
from rbm.study.kinds import Number, as_text
from rbm.study.text import fold
from rbm.topics.actions.tables import ACTIONS, Status

NAME = "plan"
TICK, CALENDAR, UNIT = "tick", "calendar", "unit"
ROLES = (*ACTIONS.by_name, TICK, CALENDAR, UNIT)
_EVERY = ACTIONS.column("every")
_IN_HOURS = {"minutes": 1 / 60, "hours": 1}
INTERVALS = tuple(patterns("interval_letters"))
_A_YEAR = {"months": 12, "weeks": 52}


def interval_in(heading: str) -> str | None:
    """The interval that heads a column of ticks or a section: "Weekly", "500 h", "Daily checks"."""
    bare = " ".join(pattern("intervals.around").sub(" ", heading[:60]).split())
    timed = pattern("intervals.timed").search(fold(bare))
    return bare if timed and readable(_EVERY.kind, bare) else None


def _is_tick(cell: Any) -> bool:
    return bool(pattern("cells.tick").fullmatch(as_text(cell).strip("\ufe0f")))


def settle(header: Header, found: Found) -> dict[int, str]:
    """Columns of ticks go by the interval or the month that heads them. A checklist may call its tasks "Item"."""
    marks: dict[int, str] = {}
    for column, parts in ((column, parts) for column, parts in enumerate(header.parts) if parts):
        values = header.sample(column)
        if not values or share(values, lambda cell: len(as_text(cell)) <= 2 or _is_tick(cell)) >= thresholds.MOSTLY:
            timed = meant("calendar", parts[-1]) or (
                len(parts) > 1 and parts[-1].isdecimal() and meant("calendar", parts[-2])
            )
            marks |= {column: CALENDAR} if timed else {column: TICK} if interval_in(parts[-1]) else {}
    for column in marks:
        found.pop(column, None)
    roles = roles_of(found, LISTED[NAME]) | marks
    places = sorted(column for column, role in roles.items() if role == "equipment")
    if "action" not in roles.values() and TICK not in marks.values() and "every" in roles.values():
        return {column: "action" if role == "kind" else role for column, role in roles.items()}  # "Service type".
    return roles | dict.fromkeys(
        places[-1:] if TICK in marks.values() and "action" not in roles.values() else (), "action"
    )


def titled(layout: Layout) -> str | None:
    """The interval in a title or in the sheet's name. An "annual plan" says nothing of its tasks."""
    sheet = layout.sheet
    titles = [sheet.text(row, c) for row in reversed(range(layout.header.top)) for c in sheet.filled(row)[:2]]
    for title in (title for title in (*titles, sheet.name or PurePath(sheet.file).stem) if len(title) < 120):
        words = [] if says(title, "planned, schedule, programa, cronograma, plano") else re.findall(r"[^\W_]+", title)
        runs = (" ".join(words[at : at + size]) for size in (3, 2, 1) for at in range(len(words) - size + 1))
        if found := next(filter(None, map(interval_in, runs)), None):
            return found
    return None


def read(layout: Account, notations: Notations) -> list[Part]:
    if refused := declared.missing_columns(layout, ACTIONS):
        layout.problems.extend(refused)
        return []
    rows, at = layout.rows, layout.column_of("action") or 0
    raw = {
        role: layout.merged_down(c, rows) for c, role in reversed([*layout.roles.items()]) if role in ACTIONS.by_name
    }
    if places := [_carried(layout, column, rows) for column in layout.columns_of("equipment")[:2]]:
        raw["equipment"] = [
            " · ".join(filter(None, map(as_text, cells))) or None for cells in zip(*places, strict=True)
        ]
    if layout.machine and not places:
        raw["equipment"] = [layout.machine] * len(rows)
    for role in set(raw) & {"every", "hours"}:
        raw[role] = _with_units(layout, role, raw[role], notations)
    sections, tasks = layout.sections(rows, at), list[tuple[int, Any]]()
    timed = layout.columns_of("every", TICK, CALENDAR) or any(interval_in(layout.sheet.text(r, at)) for r in sections)
    if usual := (heading := None if timed else titled(layout)):
        layout.problems.append(layout.sheet.problem("interval_from_title", warning=True, every=usual))
    for index, row in enumerate(rows):
        filled = [layout.sheet.cell(row, c) for c in layout.roles if layout.sheet.cell(row, c) is not None]
        if row in sections or (len(filled) == 1 and (raw["action"][index] is None or interval_in(as_text(filled[0])))):
            heading = interval_in(as_text(filled[0])) or usual
            layout.mark("section" if number(filled[0]) is None else "total", [row])
        elif raw["action"][index] is None:
            sums = all(number(cell) is not None or unit_in(as_text(cell)) for cell in filled)
            layout.mark("total" if sums else "unnamed", [row])
        else:
            given = raw["every"][index] if "every" in raw else None
            intervals: list[Any] = [given] if given else _ticked(layout, row)
            tasks += [(index, every) for every in intervals or [heading]]
    columns = {role: [cells[index] for index, _ in tasks] for role, cells in raw.items()}
    columns["every"] = [every for _, every in tasks]
    ours = fold(layout.header.heading(at)) in ACTIONS.column("action").spellings  # Such a list may be of proposals.
    if "status" not in raw and (
        layout.columns_of(TICK, CALENDAR, UNIT) or usual or not ours
    ):  # What it repeats is today's plan.
        columns["status"] = [Status.EXISTING if every else None for _, every in tasks]
    if layout.columns_of(TICK, CALENDAR) and (untimed := [rows[index] + 1 for index, every in tasks if not every]):
        layout.problems.append(layout.sheet.problem("no_interval", warning=True, rows=few(untimed)))
    unknown = [word.text for word in layout.words.values() if not layout.answer(word)]
    if sum(every in unknown for _, every in tasks) >= max(2, thresholds.OTHER_SCALE * len(tasks)):
        layout.problems.append(layout.sheet.problem("which_intervals", words=few(unknown)))
        columns["every"] = [None] * len(tasks)
    return [parse_part(ACTIONS, layout, [rows[index] for index, _ in tasks], columns, notations)]


def _carried(layout: Account, column: int, rows: list[int]) -> list[Any]:
    """A blank takes the equipment above, where the sheet never repeats one but names it once for several tasks."""
    cells = layout.merged_down(column, rows)
    if any(above is not None and above == below for above, below in pairwise(layout.sheet.column(column, rows))):
        return cells
    for index in range(1, len(cells)):
        if (
            cells[index] is None
            and column == layout.column_of("equipment")
            and not layout.gap(*rows[index - 1 : index + 1])
        ):
            cells[index] = cells[index - 1]
    return cells


def _with_units(layout: Account, role: str, cells: list[Any], notations: Notations) -> list[Any]:
    """Intervals and work in the unit of the column after theirs, else of their heading, else of their own cell."""
    column = layout.column_of(role) or 0
    beside = (
        layout.sheet.column(column + 1, layout.rows) if layout.roles.get(column + 1) == UNIT else [None] * len(cells)
    )
    headed, notation = units.times_in(layout.header.heading(column)), notations.of(layout.sheet, cells)
    if role == "every" and not headed and (metered := meant("meters", layout.header.heading(column))):
        headed = {metered}
    found = []
    for cell, stated in zip(cells, beside, strict=True):
        parted = re.fullmatch(r"([\d.,]+) ?([^\W\d]+)\.?", as_text(cell)) if role == "hours" else None
        figure, stated = parted.groups() if parted else (cell, stated)
        unit = unit_in(as_text(stated)) if stated else min(headed) if len(headed) == 1 else None
        if number(figure) is None or not (unit or stated):
            found.append(cell if role == "hours" or cell is None else _lettered(layout, cell))
        elif role == "hours" and unit in _IN_HOURS and readable(Number(), figure, notation):
            found.append(figure if unit == "hours" else Number().parse(figure, notation) * _IN_HOURS[unit])
        else:  # Days of work stay as text, to be named: how long a day is, only the plant knows.
            found.append(figure if (role, unit) == ("hours", "hours") else f"{as_text(figure)} {unit or stated}")
    return found


def _lettered(layout: Account, cell: Any) -> Any:
    """An interval such as "M" or "S" is the user's to explain: "S" may be weekly or half-yearly."""
    if readable(_EVERY.kind, either := as_text(cell).replace(" / ", " or ")) and not readable(_EVERY.kind, cell):
        return either
    if readable(_EVERY.kind, cell) or len(text := as_text(cell)) > 3 or number(cell) is not None:
        return cell
    meaning = layout.ask(Word("every", text, INTERVALS, meant("interval_letters", text)))
    return None if meaning == IGNORE else meaning or cell


def _ticked(layout: Account, row: int) -> list[str]:
    """Each interval that is ticked; else that of evenly spaced marks in a calendar."""
    marked = {c for c in layout.columns_of(TICK, CALENDAR) if _is_mark(layout.sheet.cell(row, c))}
    headings: Mapping[int, str] = {c: (layout.header.parts[c] or [""])[-1] for c in layout.columns_of(TICK, CALENDAR)}
    if ticks := [interval_in(headings[c]) or headings[c] for c in layout.columns_of(TICK) if c in marked]:
        return ticks
    slots = layout.columns_of(CALENDAR)
    places = [place for place, column in enumerate(slots) if column in marked]
    unit = (meant("calendar", headings[slots[0]]) or "weeks" * (len(slots) in (48, 52, 53))) if places else None
    gaps = {after - before for before, after in pairwise(places)}
    if unit and not gaps and len(slots) >= _A_YEAR[unit]:
        return ["1 year"]
    # Marks in two months running are not monthly, unless they go on to both ends of the calendar.
    whole = len(gaps) == 1 and places[0] < min(gaps) and len(slots) - places[-1] <= min(gaps)
    return [f"{min(gaps)} {unit}"] if unit and whole else []


def _is_mark(cell: Any) -> bool:
    return cell is not None and not pattern("cells.no_tick").fullmatch(as_text(cell))
