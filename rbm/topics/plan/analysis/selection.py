"""A part of the plan: one machine's, one owner's or one week's tasks, and their groups."""

from datetime import date
from typing import NamedTuple

from rbm.study.text import natural
from rbm.topics.plan.analysis.due import Entry
from rbm.topics.plan.analysis.schedule import WEEK, Schedule, monday

ALL, OVERDUE = "ALL", "OVERDUE"  # No name is in capitals once it is a key.
GROUPS = ("priority", "equipment", "owner", "week")


class Selection(NamedTuple):
    """`equipment` and `owner` are keys of `named`. `week` is a Monday, `OVERDUE` or `ALL`."""

    equipment: str = ALL
    owner: str = ALL
    week: date | str = ALL


def _names(entry: Entry, column: str) -> dict[str, str]:
    names = entry.machines if column == "equipment" else (entry.task.owner or "",)
    return {name.casefold(): name for name in names or ("",)}


def named(plan: Schedule, column: str) -> dict[str, str]:
    """The machines or the owners by key, in order, and a blank one last. Capitals make no difference."""
    found = {key: name for entry in reversed(plan.entries) for key, name in _names(entry, column).items()}
    return {key: found[key] for key in sorted(found, key=lambda key: (not key, natural(key)))}


def _in_week(plan: Schedule, entry: Entry, week: date | str) -> bool:
    """What is overdue belongs to the plan's first week, even if it is not on the calendar."""
    if not isinstance(week, date):
        return week == ALL or entry.days_overdue > 0
    return entry.times(week, week + WEEK) > 0 or (entry.days_overdue > 0 and week == monday(plan.start))


def grouped(plan: Schedule, selection: Selection, group: str) -> dict[str | date | int | None, list[Entry]]:
    """By priority, name or Monday, in order. A task on several machines is under each, and by week under its next."""
    found: dict[str | date | int | None, list[Entry]] = {}
    names = named(plan, group) if group in ("equipment", "owner") else {}
    for entry in plan.entries:
        wanted = all(getattr(selection, c) in (ALL, *_names(entry, c)) for c in ("equipment", "owner"))
        if not wanted or not _in_week(plan, entry, selection.week):
            continue
        keys: list[str | date | int | None] = [entry.task.priority]
        if names:
            keys = [names[key] or None for key in _names(entry, group) if getattr(selection, group) in (ALL, key)]
        elif group == "week":
            keys = [selection.week if isinstance(selection.week, date) else entry.next and monday(entry.next)]
        for key in keys:
            found.setdefault(key, []).append(entry)
    return dict(sorted(found.items(), key=lambda item: (item[0] is None, natural(str(item[0])))))


def selected(plan: Schedule, selection: Selection, group: str = GROUPS[0]) -> list[Entry]:
    """Each task once, in the order of its groups."""
    return list({e.number: e for entries in grouped(plan, selection, group).values() for e in entries}.values())
