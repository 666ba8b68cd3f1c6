"""Other people's lists of machines, of meter readings and of the lives of parts."""

from dataclasses import replace
from pathlib import PurePath
from statistics import median

from rbm.importing import declared
from rbm.importing.account import Account
from rbm.importing.cells import Notations, Part, parse_part
from rbm.importing.layout import NAMED, Header, Layout, few
from rbm.importing.matching.assigning import Found, roles_of
from rbm.importing.matching.fields import LISTED
from rbm.importing.matching.headings import says
from rbm.importing.totals import number
from rbm.importing.vocabulary import meant
from rbm.study.kinds import as_text
from rbm.study.table import Table
from rbm.study.text import fold, tag
from rbm.topics.fleet.lookups import is_machine
from rbm.topics.fleet.tables import MACHINES
from rbm.topics.history.tables import LIVES
from rbm.topics.risk.tables.modes import MODES


def settle_machines(header: Header, found: Found) -> dict[int, str]:
    """Machines with no code go by their names."""
    roles = roles_of(found, LISTED["machines"])
    return {c: "machine" if role == "name" and "machine" not in roles.values() else role for c, role in roles.items()}


def settle_readings(header: Header, found: Found) -> dict[int, str]:
    """Plain "Hours" are a meter's only if they are many, and go one way for each machine."""
    layout = Layout(header, "readings", roles_of(found, LISTED["readings"]))
    if (column := layout.column_of("hours")) is None or says(header.heading(column), "meter"):
        return dict(layout.roles)
    last, rises = dict[object, float](), list[bool]()
    for machine, cell in zip(*(layout.cells(role, header.sampled) for role in ("machine", "hours")), strict=True):
        rises += [(number(cell) or 0) > last[machine]] if machine in last else []
        last[machine] = number(cell) or 0
    steady = not 0.1 * len(rises) < sum(rises) < 0.9 * len(rises) and median(last.values() or [0]) > 100
    return {c: role for c, role in layout.roles.items() if steady or c != column}


def _meter(layout: Account) -> str | None:
    """The unit that the heading of a meter's column names, if it is not hours."""
    words = fold(" ".join(map(layout.header.heading, layout.columns_of("hours"))))
    return meant("meters", words)


def read_readings(layout: Account, notations: Notations) -> list[Part]:
    """A day on which nobody read the meter is no reading."""
    blank = [row for row, cell in zip(layout.rows, layout.cells("hours", layout.rows), strict=True) if cell is None]
    layout.mark("blank_form", blank)
    parts = [
        part.only([at for at, (_, row) in enumerate(part.origins) if row not in layout.marks])
        for part in declared.read(layout, notations)
    ]
    return with_meters(layout, parts[0], _meter(layout)) if parts else []


def with_meters(layout: Account, readings: Part, unit: str | None) -> list[Part]:
    """The readings and, if they are not of hours, their machines with that unit."""
    if unit is None:
        return [readings]
    names = filter(None, dict.fromkeys(readings.table["machine"]))
    listed = Table.from_rows({"machine": name, "meter": unit} for name in names)
    return [readings, Part("machines", MACHINES.complete(listed), [(layout, layout.header.bottom)] * len(listed))]


def read_machines(layout: Account, notations: Notations) -> list[Part]:
    """A row that names no machine is left out, and so is one that names a machine again."""
    if not (parts := declared.read(layout, notations)):
        return []
    first, again = dict[str, int](), list[int]()
    for index, (name, (_, row)) in enumerate(zip(parts[0].table["machine"], parts[0].origins, strict=True)):
        if not is_machine(name) or (
            len(layout.sheet.filled(row)) == 1 and len(layout.roles) > 3 and layout.reason != NAMED
        ):
            layout.mark("unnamed" if layout.sheet.filled(row)[1:] else "section", [row])
        elif first.setdefault(tag(name), index) != index:
            again.append(row)
    if again:
        layout.mark("again", again)
        layout.problems.append(layout.sheet.problem("machines_again", warning=True, rows=few(row + 1 for row in again)))
    part, unit = parts[0].only([*first.values()]), _meter(layout)
    return [replace(part, table=part.table.with_columns({"meter": [own or unit for own in part.table["meter"]]}))]


def read_lives(layout: Account, notations: Notations) -> list[Part]:
    """F and S are failed and suspended. With no column of modes, they are lives of one, which the user may name."""
    if layout.column_of("age") is None:
        return declared.read(layout, notations)
    raw, made = {role: layout.cells(role, layout.rows) for role in layout.roles.values()}, []
    if (column := layout.column_of("failed")) is not None:
        said = {cell: meant("lives", as_text(cell)) for cell in raw["failed"]}
        if "failed" in said.values():
            raw["failed"] = [said[cell] == "failed" if said[cell] else cell for cell in raw["failed"]]
        elif says(layout.header.heading(column), "censored/censurado/censura/suspended/suspension"):
            read = LIVES.parse({"failed": raw["failed"]})[0]["failed"]
            raw["failed"] = [cell if yes is None else not yes for yes, cell in zip(read, raw["failed"], strict=True)]
    if "code" not in raw:
        age, name = layout.columns_of("age")[0], layout.sheet.name or PurePath(layout.sheet.file).stem
        code = layout.correction.names.get(age, name.replace(";", ",")[:40])
        raw["code"] = [code] * len(layout.rows)
        if code not in notations.modes:
            made = [
                Part(
                    "modes",
                    MODES.complete(Table.from_rows([{"code": code, "failure_mode": code}])),
                    [(layout, layout.header.bottom)],
                )
            ]
        if age not in layout.correction.names:
            layout.problems.append(layout.sheet.problem("lives_of_what", warning=True, code=code))
    return [parse_part(LIVES, layout, layout.rows, raw, notations), *made]
