"""Other people's lists of machines, and of the lives of parts."""

from pathlib import PurePath

from rbm.importing import declared
from rbm.importing.account import Account
from rbm.importing.cells import Notations, Part, parse_part
from rbm.importing.layout import NAMED, Header, few
from rbm.importing.matching.assigning import Found, roles_of
from rbm.importing.matching.fields import LISTED
from rbm.importing.matching.headings import says
from rbm.importing.vocabulary import meant
from rbm.study.kinds import as_text
from rbm.study.table import Table
from rbm.study.text import tag
from rbm.topics.fleet.lookups import is_machine
from rbm.topics.history.tables import LIVES
from rbm.topics.risk.tables.modes import MODES


def settle_machines(header: Header, found: Found) -> dict[int, str]:
    """Machines with no code go by their names."""
    roles = roles_of(found, LISTED["machines"])
    return {c: "machine" if role == "name" and "machine" not in roles.values() else role for c, role in roles.items()}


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
    return [parts[0].only([*first.values()])]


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
