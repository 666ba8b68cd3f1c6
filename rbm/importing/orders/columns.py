"""Which sheets are work orders, what each column is, and which sheets beside them name their assets or sum them up."""

import re
from collections.abc import Mapping, Sequence
from datetime import date, time, timedelta
from functools import lru_cache
from typing import Any

from rbm.importing import thresholds
from rbm.importing.account import Account
from rbm.importing.cells import readable
from rbm.importing.formats.sheet import Fault, Sheet
from rbm.importing.layout import IGNORE, NAMED, Clues, Header, Layout, corrected, headers, share
from rbm.importing.totals import number
from rbm.importing.vocabulary import pattern, patterns
from rbm.study.kinds import YES_NO, as_text
from rbm.study.moments import UNIT_WORDS, Hours, Moment, split_clock
from rbm.study.notation import Notation
from rbm.study.text import fold
from rbm.topics.fleet.tables import MACHINES
from rbm.topics.history.tables import WORK_ORDERS

NAME, NAMES = WORK_ORDERS.name, MACHINES.name
ROLES = (
    *WORK_ORDERS.by_name,
    *("asset_name", "location", "location_name", "start_time", "finish_time", "other_date"),
    *("is_failure", "is_planned", "time_unit"),
)
REPEATABLE = ("type", "status", "description", "cost", "other_date", "time_unit")
_OF_AN_ORDER = {"order", "type", "downtime_hours", "repair_hours", "is_failure", "is_planned"}
_DESCRIPTIONS = 3
Candidates = dict[str, list[tuple[int, int]]]  # By role, (precedence, column).


def words_of(heading: str) -> str:
    return fold(re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z])", " ", heading[:120]))


@lru_cache(maxsize=4096)
def meanings(heading: str) -> tuple[str, ...]:
    """The vocabulary's entries that a heading fits, with its brackets or without."""
    forms = (words_of(heading), words_of(re.sub(r"[(\[].*?[)\]]", " ", heading)), fold(heading[:120]))
    return tuple(key for key, said in patterns("orders").items() if any(map(said.search, forms)))


def clock(cell: Any) -> int | None:
    """A time of day with no date, in minutes."""
    if isinstance(cell, time):
        return cell.hour * 60 + cell.minute
    if isinstance(cell, timedelta):
        cell = cell / timedelta(days=1)
    if isinstance(cell, float | int):
        return round(cell * 1440) if 0 <= cell <= 1 else None
    rest, minutes = split_clock(as_text(cell))
    return minutes if rest in ("", "1899-12-30", "1899-12-31", "1900-01-01") else None


def _is_dated(cell: Any) -> bool:
    return isinstance(cell, date) or any(readable(Moment(), cell, Notation(".", first)) for first in (True, False))


def _values(header: Header, column: int) -> list[Any]:
    """A sample from the whole length of the sheet: a column may be filled only in its later years."""
    rows = header.body[:: len(header.body) // thresholds.SAMPLE + 1]
    cells = [cell for cell in header.sheet.column(column, rows) if cell is not None and not isinstance(cell, Fault)]
    if not cells and len(rows) < len(header.body) and header.sheet.last_rows.get(column, 0) > header.bottom:
        cells = [cell for cell in header.sheet.column(column, header.body) if cell is not None][: thresholds.SAMPLE]
    return cells


def _borne_out(role: str, values: Sequence[Any]) -> str | None:
    """The role that a heading suggests, if the values agree. A start that is only a time of day is that."""

    def most(holds: Any) -> bool:
        return share(values, holds) >= thresholds.BORNE_OUT

    if role in ("date", "finished"):
        if most(lambda cell: clock(cell) is not None) and not set(values) <= {0, 1}:
            return "start_time" if role == "date" else "finish_time"
        return role if most(_is_dated) else None
    if role in ("due", "planned_finish"):
        return role if most(_is_dated) else None
    if role in ("downtime_hours", "repair_hours"):
        return role if most(lambda cell: readable(Hours(), cell)) else None
    if role == "cost":
        return role if most(lambda cell: number(as_text(cell).strip("-")) is not None) else None
    if role in ("is_failure", "is_planned"):
        return role if share(values, lambda cell: readable(YES_NO, cell)) >= thresholds.LABELS else None
    if role == "time_unit":
        return role if most(lambda cell: fold(as_text(cell)) in UNIT_WORDS) else None
    if role == "order":  # A count of the rows starts again in every export.
        counts = len(values) > 1 and all(number(cell) is not None for cell in values[:2]) and number(values[0]) == 1
        return "row_number" if counts else role
    return role if role != "description" or not most(lambda cell: number(cell) is not None) else None


def _candidates(header: Header) -> Candidates:
    found: Candidates = {}
    for column in range(header.sheet.width):
        heading = header.heading(column)
        if not heading or not (values := _values(header, column)):
            continue
        written = all(number(cell) is None for cell in values[:5])  # Dates, then, whatever their heading.
        keys = meanings(heading) or (("date_6",) if written and any(map(_is_dated, values[:5])) else ())
        for key in keys:
            name, rank = (key[:-2], int(key[-1])) if key[-1].isdigit() else (key, 1)
            if role := _borne_out(name, values):
                found.setdefault("order" if (role, rank) == ("row_number", 1) else role, []).append((rank, column))
                break
    return {role: sorted(columns) for role, columns in found.items()}


def _roles(header: Header) -> dict[int, str]:
    found = _candidates(header)

    def all_of(role: str, ranks: Sequence[int] = range(9)) -> list[int]:
        return [column for rank, column in found.get(role, ()) if rank in ranks]

    roles = {all_of(role)[0]: role for role in ROLES if all_of(role) and role not in REPEATABLE}
    dates = all_of("date")
    if not dates and all_of("finished"):  # The finish is then the only date that there is.
        roles[all_of("finished")[0]] = "date"
    roles |= {column: "other_date" for column in all_of("date", (1, 2, 3)) if column != dates[0]}
    for role, of in (("start_time", "date"), ("finish_time", "finished")):  # The time of that date, not of another.
        same = all_of(role, [found[of][0][0]]) if of in found else []
        roles = {c: r for c, r in roles.items() if r != role} | dict.fromkeys((same or all_of(role))[:1], role)
    if all_of("asset", [1]) and not all_of("asset_name"):
        roles |= dict.fromkeys(all_of("asset", [2])[:1], "asset_name")
    texts = [c for ranks in ([1], [3], [2]) for c in all_of("description", ranks)]
    for column in texts[:] if len(all_of("description", [1])) > 1 else ():  # SAP heads three columns "Description".
        name = f"{roles.get(column - 1)}_name"
        named = dict(
            zip(*(header.sheet.column(c, header.body[:2000]) for c in (max(column - 1, 0), column)), strict=True)
        )
        cells = zip(*(header.sheet.column(c, header.body[:2000]) for c in (max(column - 1, 0), column)), strict=True)
        if name in ROLES and name not in roles.values() and all(named[code] == text for code, text in cells):
            roles[texts.pop(texts.index(column))] = name
    roles |= dict.fromkeys(texts[:_DESCRIPTIONS], "description")
    roles |= dict.fromkeys(all_of("type", [1]) or all_of("type", [2])[:1], "type")
    roles |= dict.fromkeys(all_of("status"), "status")
    roles |= {c: "time_unit" for c in all_of("time_unit") if roles.get(c - 1, "").endswith("_hours")}
    whole = all_of("cost", [1]) or (all_of("cost", [2]) if len(all_of("cost", [3])) < 2 else [])
    return roles | dict.fromkeys(whole[:1] or all_of("cost", [3]), "cost")


def as_declared(header: Header) -> dict[int, str]:
    """Its columns, where every heading is one of our own."""
    own = {spelling: column.name for column in WORK_ORDERS.columns for spelling in column.own_spellings}
    headings = {c: fold(header.heading(c)) for c in range(header.sheet.width) if header.parts[c]}
    return {c: own[text] for c, text in headings.items()} if own.keys() >= set(headings.values()) else {}


def _reason(header: Header, roles: Mapping[int, str], titled: bool) -> str | None:
    have, said = set(roles.values()), " | ".join(words_of(header.heading(c)) for c in range(header.sheet.width))
    if "date" not in have:  # It will be refused for that, by name.
        return "name_only" if {"order", "type"} <= have and pattern("logs.own_words").search(said) else None
    if len(have) < 2:
        return None
    if titled:
        return NAMED
    evidence = len(have & _OF_AN_ORDER) + bool(pattern("logs.own_words").search(said) or {"order", "asset"} <= have)
    if pattern("logs.rated").search(said) and not {"order", "type"} <= have:
        return None
    if not evidence and not any(meanings(header.heading(c)) for c, role in roles.items() if role == "date"):
        return None
    planned = all("date_4" in meanings(header.heading(c)) for c, role in roles.items() if role == "date")
    if pattern("logs.planned").search(said) and (planned or "order" not in have):
        return "few_headings" if evidence > 1 else None
    if evidence > 1 and (not planned or {"order", "type"} <= have or "cost" in have):
        return "log"
    placed = have & {"asset", "asset_name", "location"}
    sure = (placed and (evidence or have & {"description", "cost"})) or (evidence and "description" in have)
    return "headings" if sure and not planned else "few_headings" if placed or evidence else None


def recognise(sheet: Sheet, clues: Clues) -> Layout | None:
    offers, titled = [], clues.title is WORK_ORDERS
    for header in headers(sheet, clues.correction, lambda text: bool(meanings(text)) or fold(text) == "origin"):
        own = as_declared(header)
        roles = corrected(header, own or _roles(header), clues.correction.roles, REPEATABLE)
        if reason := "told" if clues.correction.shape else _reason(header, roles, titled):
            offers.append(Layout(header, NAME, roles, reason))
    return max(offers, key=lambda layout: layout.score, default=None)


def _is_pivot(sheet: Sheet) -> bool:
    cells = (cell for row in (*sheet.used_rows[:8], *sheet.used_rows[-1:]) for cell in sheet.rows[row][:12])
    return any(isinstance(cell, str) and pattern("logs.pivot").match(fold(cell)) for cell in cells)


def _names(layout: Account, assets: set[str]) -> Layout | None:
    """The sheet as a list that gives each of the orders' assets once, with its name."""
    header = layout.header
    headings = {c: words_of(header.heading(c)) for c in range(header.sheet.width) if header.parts[c]}
    texts = {
        c: [as_text(cell) for cell in header.sheet.column(c, header.body) if cell is not None] for c in [*headings][:30]
    }
    once = [c for c, cells in texts.items() if len(set(cells)) >= thresholds.LABELS * len(cells)]
    key = max(once, key=lambda c: len(assets.intersection(texts[c])), default=None)
    if key is None or len(assets.intersection(texts[key])) < max(1, min(len(assets), len(texts[key])) / 2):
        return None
    said = {c: meanings(header.heading(c)) for c in headings if c != key}
    named = [c for c, keys in said.items() if "people" not in keys and pattern("logs.name").search(headings[c])]
    if not (named := named or [c for c, keys in said.items() if "asset_2" in keys]):
        return None
    since = [
        c for c in said if pattern("logs.in_service").search(headings[c]) and share(header.sample(c), _is_dated) == 1
    ]
    roles = {key: "machine", named[0]: "name", **dict.fromkeys(since[:1], "in_service_from")}
    return Layout(header, NAMES, roles, "names_assets")


def beside(layouts: Sequence[Account]) -> list[Account]:
    """The layouts, with the pivot sheets of a file of orders left out, and any list of its assets taken as that."""
    logs = [layout for layout in layouts if layout.shape == NAME]
    columns = ((x, c) for x in logs for c in x.columns_of("asset", "location")) if len(layouts) > len(logs) else ()
    assets = {as_text(cell) for x, c in columns for cell in set(x.sheet.column(c, x.header.body)) if cell is not None}
    found = []
    for layout in layouts:
        sheet, free = layout.sheet, logs and not (layout.correction.shape or layout.reason == NAMED)
        unread = layout.shape == IGNORE and layout.problems
        if free and layout.shape != NAME and sheet.file in {x.sheet.file for x in logs} and _is_pivot(sheet):
            layout = Account(layout.header, IGNORE, problems=[sheet.problem("not_recognised", headings="")])
        elif free and (unread or layout.shape == NAME) and layout.column_of("order") is None and assets:
            others = {as_text(c) for x in logs if x is not layout for c in x.cells("asset", x.header.body[:5000])}
            names = _names(layout, assets if unread else others) if unread or layout.reason != "log" else None
            layout = Account.of(names, correction=layout.correction) if names else layout
        found.append(layout)
    return found
