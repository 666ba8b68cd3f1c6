"""A sheet of work orders as rows of the table. A bad cell never refuses the file: it is named, and the rest is read."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date, datetime, timedelta
from statistics import median
from typing import Any

from rbm.importing import declared, thresholds, units
from rbm.importing.account import Account, Word
from rbm.importing.cells import Notations, Part, evidence, readable
from rbm.importing.formats.sheet import Fault, address
from rbm.importing.layout import NAMED, share
from rbm.importing.matching.headings import words_of
from rbm.importing.matching.profiles import clock, month_of
from rbm.importing.totals import number
from rbm.study.declare import Column
from rbm.study.kinds import AMOUNT, LONGEST_TEXT, YES_NO, Kind, Number, as_text
from rbm.study.moments import HOURS_IN, UNIT_WORDS, Hours, Moment, split_clock
from rbm.study.notation import Notation
from rbm.study.problems import Invalid
from rbm.study.table import Table
from rbm.study.text import Label
from rbm.topics.fleet.lookups import is_machine
from rbm.topics.fleet.tables import MACHINES
from rbm.topics.history.lookups import says_failure
from rbm.topics.history.tables import WORK_ORDERS

NAME, NAMES = WORK_ORDERS.name, MACHINES.name
BLANK_DATE = Word("date", "blank", ("above",), "above")
_NAMED = 5  # Bad cells of one kind in one column that get a message each.
_KEPT = 500  # Characters of an export's texts.
_SECONDS_FROM = 600  # With no unit, whole minutes that are typically this large are seconds.
_PLAIN = re.compile(r"[0-9]{1,12}(?:\.[0-9]{1,2})?")  # Reads only one way, and needs no parser.
_TIMED = re.compile(r"([0-9]{1,4}[-/.][0-9]{1,2}[-/.][0-9]{1,4})[ T]((?:[01][0-9]|2[0-3]):[0-5][0-9])(?::[0-5][0-9])?")
_ONES = str.maketrans("23456789", "1" * 8)  # What a number proves of its notation lies in its shape.
_UNITS = {
    "hours": Label("hours", "horas"),
    "minutes": Label("minutes", "minutos"),
    "seconds": Label("seconds", "segundos"),
    "days": Label("days", "días"),
}


class _Reader:
    """Reads one sheet, a column at a time. `origins` gets the place of each row that will be set aside."""

    def __init__(self, layout: Account, notations: Notations) -> None:
        self.layout, self.notations, self.sheet, self.rows = layout, notations, layout.sheet, layout.rows
        self.origins: dict[int, str] = {}
        self.done = 0  # Columns.

    def advance(self) -> None:
        self.done += 1
        self.notations.progress(min(self.done / (len(self.layout.roles) + 1), 1), self.sheet.key)

    def cells(self, column: int) -> list[Any]:
        return self.sheet.column(column, self.rows)

    def report(self, key: str, column: int, places: Sequence[int], aside: bool = False) -> None:
        for place in places[:_NAMED]:
            problem = self.sheet.problem(key, self.rows[place], column, warning=True)
            self.layout.problems.append(replace(problem, details={} if aside else {"left_out": True}))
        if len(places) > _NAMED:
            more = self.sheet.problem(
                "more_like_these", self.layout.header.bottom, column, True, count=len(places) - _NAMED
            )
            self.layout.problems.append(more)
        for place in places if aside else ():
            row = self.rows[place]
            self.origins[place] = f"{self.sheet.key} {address(row, column)}: {self.sheet.text(row, column)[:60]}".strip(
                ": "
            )

    def parsed(self, column: int, cells: Sequence[Any], kind: Kind, notation: Notation) -> tuple[list[Any], list[int]]:
        """The values, and the places of the cells that could not be read. One that reads two ways is asked about."""
        seen: dict[Any, Any] = {None: None}
        self.advance()
        for cell in set(cells) - {None}:
            if type(kind) is Number and type(cell) is str and _PLAIN.fullmatch(cell):
                seen[cell] = float(cell)
                continue
            try:
                seen[cell] = Invalid("error_cell") if type(cell) is Fault else kind.parse(cell, notation)
            except Invalid as invalid:
                seen[cell] = invalid.with_traceback(None)
        values = [seen[cell] for cell in cells]
        bad = [place for place, value in enumerate(values) if type(value) is Invalid]
        if (first := next((place for place in bad if values[place].key.startswith("ambiguous")), None)) is not None:
            why = values[first]
            self.layout.problems.append(self.sheet.problem(why.key, self.rows[first], column, **why.details))
        unread = [place for place in bad if not values[place].key.startswith("ambiguous")]
        for place in bad:
            values[place] = None
        return values, unread

    def settled(
        self, column: int, cells: Sequence[Any], kind: Kind, shown: Callable[[str], str]
    ) -> tuple[list[Any], list[int]]:
        """Read by the column's own evidence. Only if that leaves a doubt is the rest of a long file searched."""
        texts = {shown(cell) for cell in set(cells) if type(cell) is str}
        marks, orders = evidence(texts)
        told, options = len(self.layout.problems), self.notations.options
        decimal = min(marks) if len(marks) == 1 else options.decimal
        own = Notation(decimal, min(orders) if len(orders) == 1 else options.day_first)
        found = self.parsed(column, cells, kind, own)
        if len(self.layout.problems) == told:
            return found
        del self.layout.problems[told:]
        return self.parsed(column, cells, kind, self.notations.of(self.sheet, texts))

    def texts(self, *roles: str, between: str = " · ") -> list[str | None]:
        for _ in self.layout.columns_of(*roles):
            self.advance()
        most = LONGEST_TEXT if self.layout.reason == NAMED else _KEPT
        columns = [
            [
                c[:most] if type(c) is str else None if c is None or type(c) is Fault else as_text(c)[:most]
                for c in self.layout.merged_down(column, self.rows)
            ]
            for column in self.layout.columns_of(*roles)
        ]
        if len(columns) < 2:
            return columns[0] if columns else [None] * len(self.rows)
        return [between.join(dict.fromkeys(filter(None, cells)))[:most] or None for cells in zip(*columns, strict=True)]

    def moments(self, column: int) -> tuple[list[str | None], list[int]]:
        """A plain time of day is put back as it stands, so that each day is read only once."""
        cells = self.layout.merged_down(column, self.rows)
        if month := month_of(self.sheet):
            cells = [f"{month}-{as_text(cell):0>2}" if number(cell) in range(1, 32) else cell for cell in cells]
        timed = [_TIMED.fullmatch(cell) if type(cell) is str else None for cell in cells]
        days = [found[1] if found else cell for cell, found in zip(cells, timed, strict=True)]
        days, unread = self.settled(column, days, Moment(), lambda text: split_clock(text)[0])
        return [
            f"{d} {at[2]}" if d and at and at[2] != "00:00" else d for d, at in zip(days, timed, strict=True)
        ], unread

    def carried_down(self, column: int, days: list[str | None], spoilt: set[int]) -> list[str | None]:
        """A diary has each day's date on its first row alone: in order, never twice, and with blanks under several."""
        blank = [place for place, day in enumerate(days) if not day and place not in spoilt]
        if len(blank) < 2 or not days[0] or self.layout.columns_of("other_date"):
            return days
        given = [day for day in days if day]
        runs = sum(bool(days[place - 1]) for place in blank)
        once = len({day[:10] for day in given}) == len(given) and sorted(given) in (given, given[::-1])
        if not (once and runs > 1 and 5 * len(blank) >= len(days)):
            return days
        if (answer := self.layout.ask(BLANK_DATE)) is None:
            quiet = not self.notations.options.previewed
            self.layout.problems.append(
                self.sheet.problem("which_days", self.rows[blank[0]], column, quiet, count=len(blank))
            )
        days = list(days)
        for place in blank if answer == "above" else ():
            days[place] = (above := days[place - 1]) and above[:10]
        return days

    def with_clock(self, days: list[str | None], role: str) -> list[str | None]:
        if (column := self.layout.column_of(role)) is None:
            return days
        minutes = {cell: clock(cell) for cell in set(self.cells(column)) - {None}}
        self.report(
            "order_cell_unreadable", column, [p for p, c in enumerate(self.cells(column)) if minutes.get(c, 0) is None]
        )
        return [
            _later(day[:10], minutes[cell]) if day and minutes.get(cell) else day  # type: ignore[arg-type]
            for day, cell in zip(days, self.cells(column), strict=True)
        ]

    def times(self) -> tuple[list[str | None], list[str | None]]:
        first = self.layout.column_of("date") or 0
        starts, unread = self.moments(first)
        starts = self.carried_down(first, starts, set(unread))
        starts, spoilt, own = self.with_clock(starts, "start_time"), set(unread), [bool(start) for start in starts]
        for column in self.layout.columns_of("other_date") if None in starts else ():
            others = self.moments(column)[0]
            starts = [None if p in spoilt else a or b for p, (a, b) in enumerate(zip(starts, others, strict=True))]
        self.report("order_date_unreadable", first, unread, aside=True)
        blank = [place for place, cell in enumerate(self.cells(first)) if not starts[place] and place not in spoilt]
        if not any(problem.key in ("ambiguous_date", "which_days") for problem in self.layout.problems):
            self.report("order_date_blank", first, blank, aside=True)
        ends: list[str | None] = [None] * len(starts)
        if (last := self.layout.column_of("finished")) is not None:
            ends, unread = self.moments(last)
            self.report("order_cell_unreadable", last, unread)
            ends = self.with_clock(ends, "finish_time")
        elif (last := self.layout.column_of("finish_time")) is not None:  # On the same day, or else through the night.
            days = [
                s if cell is not None and o else None for s, o, cell in zip(starts, own, self.cells(last), strict=True)
            ]
            ends = self.with_clock([day and day[:10] for day in days], "finish_time")
            ends = [_later(e, 1440) if e and s and e < s else e for s, e in zip(starts, ends, strict=True)]
        early = [p for p, (s, e) in enumerate(zip(starts, ends, strict=True)) if s and e and e < s[: len(e)]]
        self.report("finish_before_start", last or 0, early, aside=True)
        return starts, ends

    def unit(self, column: int, cells: list[Any]) -> str:
        """The heading's; else the user's; else, with a warning, hours, or seconds for figures like 5400."""
        heading = self.layout.header.heading(column)
        said = [UNIT_WORDS[word] for word in words_of(heading).split() if word in UNIT_WORDS]
        figures = [value for cell in cells[: 10 * thresholds.SAMPLE] if (value := number(cell))]
        if said or not figures:
            return said[-1] if said else "hours"
        seconds = median(figures) >= _SECONDS_FROM and share(figures, lambda value: value % 1 == 0) == 1
        guess = "seconds" if seconds else "hours"
        if (answer := self.layout.ask(Word(self.layout.roles[column], heading, tuple(HOURS_IN), guess))) is None:
            problem = self.sheet.problem("unit_assumed", self.layout.header.bottom, column, True, unit=_UNITS[guess])
            self.layout.problems.append(problem)
        return answer or guess

    def hours(self, role: str) -> list[float | None]:
        if (column := self.layout.column_of(role)) is None:
            return [None] * len(self.rows)
        cells = self.cells(column)
        if self.layout.roles.get(column + 1) == "time_unit":
            pairs = zip(cells, self.cells(column + 1), strict=True)
            cells = [f"{_plain(cell)} {unit}" if unit and number(cell) is not None else cell for cell, unit in pairs]
        if (unit := self.unit(column, cells)) not in HOURS_IN:
            return [None] * len(self.rows)
        values, unread = self.settled(column, cells, Hours(0, 1e6, unit=unit), lambda text: text.split(" ")[0])
        self.report("order_cell_unreadable", column, unread)
        return values

    def costs(self) -> list[float | None]:
        columns = []
        for column in self.layout.columns_of("cost"):
            cells = [
                f"-{c[:-1]}" if type(c) is str and c[-1] == "-" and c[1:] else c for c in self.cells(column)
            ]  # SAP's.
            units.as_stated(self.layout, column, Column("cost", Label("", ""), AMOUNT), cells[: thresholds.SAMPLE])
            values, unread = self.settled(column, cells, Number(), lambda text: text.translate(_ONES))
            self.report("order_cell_unreadable", column, unread)
            columns.append(values)
        if len(columns) < 2:
            return columns[0] if columns else [None] * len(self.rows)
        known = ([value for value in values if value is not None] for values in zip(*columns, strict=True))
        return [round(sum(values), 6) if values else None for values in known]

    def types(self) -> list[str | None]:
        """Of several columns, the one that best says it in words comes first, and the next fills its blanks."""
        columns = [
            [as_text(cell) or None for cell in self.layout.merged_down(c, self.rows)]
            for c in self.layout.columns_of("type")
        ]
        columns.sort(key=lambda cells: -round(share(cells, lambda cell: cell and says_failure(cell) is not None), 1))
        if any(map(any, columns)):
            return [next(filter(None, cells), None) for cells in zip(*columns, strict=True)]
        for role, yes in (("is_failure", True), ("is_planned", False)):
            if (column := self.layout.column_of(role)) is not None:
                cells = self.cells(column)
                said = {cell: YES_NO.parse(cell) for cell in set(cells) if readable(YES_NO, cell)}
                said[None] = None if False in said.values() else False  # Where only ticks are given, a blank is a no.
                names = {yes: "Corrective", not yes: "Not corrective"}
                return [names.get(said.get(cell)) for cell in cells]  # type: ignore[arg-type]
        return [None] * len(self.rows)


def _plain(cell: Any) -> str:
    """A number as text that can be read only one way."""
    return cell if isinstance(cell, str) else f"{cell:.6f}"


def _later(moment: str, minutes: int) -> str:
    return (
        (datetime.fromisoformat(moment) + timedelta(minutes=minutes)).isoformat(" ", "minutes").removesuffix(" 00:00")
    )


def _stops(layout: Account, starts: Sequence[str | None], ends: Sequence[str | None]) -> list[float | None] | None:
    """The downtime, where the start and the finish are those of the malfunction and have their times of day."""
    said = {role: layout.fields.get(column) for column, role in layout.roles.items()}
    timed = said.get("start_time") == "failed" and "finish_time" in said
    if "downtime_hours" in said or not (timed or {"failed", "restored"} <= set(said.values())):
        return None
    return [
        round((datetime.fromisoformat(end) - datetime.fromisoformat(start)) / timedelta(hours=1), 6)
        if start and end and start <= end and len(start + end) > 2 * len(date.min.isoformat())
        else None
        for start, end in zip(starts, ends, strict=True)
    ]


def _name_part(layout: Account, names: dict[str, dict[str, Any]]) -> list[Part]:
    table = Table.from_rows(
        ({**cells, "machine": code} for code, cells in names.items() if is_machine(code)), MACHINES.by_name
    )
    return [Part(NAMES, table, [(layout, layout.header.bottom)] * len(table))] if table else []


def read(layout: Account, notations: Notations) -> list[Part]:
    needed = replace(WORK_ORDERS, columns=(replace(WORK_ORDERS.column("date"), required=True),))
    if refused := declared.missing_columns(layout, needed):
        layout.problems.extend(refused)
        return []
    reader = _Reader(layout, notations)
    starts, ends = reader.times()
    texts = {role: reader.texts(role) for role in ("asset", "asset_name", "location", "location_name")}
    codes = texts["asset"] if layout.columns_of("asset") else texts["asset_name"]
    places = texts["location"] if layout.columns_of("location") else texts["location_name"]
    pairs = {*zip(places, texts["location_name"], strict=True), *zip(codes, texts["asset_name"], strict=True)}
    assets = [code or place or layout.machine for code, place in zip(codes, places, strict=True)]
    columns: dict[str, Sequence[object]] = {
        **{role: reader.texts(role) for role in ("order", "description", "code", "parent")},
        "asset": assets,
        "date": starts,
        "finished": ends,
        "type": reader.types(),
        "status": reader.texts("status", between=" "),
        "downtime_hours": _stops(layout, starts, ends) or reader.hours("downtime_hours"),
        "repair_hours": reader.hours("repair_hours"),
        "cost": reader.costs(),
        "currency": [
            name.upper() if name and name.isalpha() and len(name) == 3 else None for name in reader.texts("currency")
        ],
        "origin": [own or reader.origins.get(p) for p, own in enumerate(reader.texts("origin"))],
    }
    used = set(assets)
    names = {code: {"name": name} for code, name in sorted(p for p in pairs if all(p)) if code in used and code != name}
    part = Part(NAME, WORK_ORDERS.complete(Table(columns)), [(layout, row) for row in layout.rows[:1]])
    return [part, *_name_part(layout, names)]  # type: ignore[arg-type]
