"""The orders, machines and readings of several sheets, joined to each other and to the study's."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from rbm.importing.cells import Part
from rbm.importing.orders.rows import NAME, NAMES
from rbm.study import ids
from rbm.study.declare import ID
from rbm.study.model import Study
from rbm.study.table import Table
from rbm.study.text import tag
from rbm.topics.fleet.lookups import fleet
from rbm.topics.fleet.tables import MACHINES
from rbm.topics.history.edits import joined, last_day

JOINED = (NAME, NAMES, "readings")  # An upload adds to these, and replaces none.


def gathered(parts: Sequence[Part], base: Study) -> dict[str, Part]:
    """The study's orders, machines and readings with these added. Sheets that end later are taken to be newer."""
    found, logs = {}, [part for part in parts if part.name == NAME and part.table]
    table, modes = base.table(NAME), set(base.table("modes")["code"])
    for part in sorted(logs, key=lambda part: last_day(part.table)) if len(logs) > 1 else logs:
        table, known, stale = joined(table, part.table, modes) if table else (part.table, 0, 0)
        if known:
            layout, counts = part.origins[0][0], {"known": known, "new": len(part.table) - known, "stale": stale}
            layout.problems.append(
                layout.sheet.problem("orders_older" if stale else "orders_known", warning=True, **counts)
            )
        # The first money that a study has is in the currency of most of its orders.
        usual = (
            Counter(filter(None, table["currency"])).most_common(1)
            if not base.tables and "currency" not in base.settings
            else []
        )
        found[NAME] = replace(part, table=table, settings={"currency": usual[0][0]} if usual else {})
    for name, join in ((NAMES, _machines), ("readings", _readings)):
        own = [part for part in parts if part.name == name and part.table]
        if len(own) == 1 and not base.has(name):
            found[name] = own[0]
        elif own:
            for part in own:
                part.origins[0][0].problems.extend(map(part.placed, part.unread))
            found[name] = join(own, base)
    return found


def _machines(parts: Sequence[Part], base: Study) -> Part:
    """A list brings the study's up to date, and removes no machine."""
    first, known = parts[0].origins[0][0], fleet(base)
    rows = [dict(row) for row in base.table(NAMES).rows]
    origins = [(first, first.header.bottom)] * len(rows)
    places = {tag(row["machine"]): place for place, row in enumerate(rows)}
    for part in parts:
        same = ids.same(base.table(NAMES), table := MACHINES.complete(part.table))
        for index, (row, origin) in enumerate(zip(table.rows, part.origins, strict=True)):
            place = same.get(index, places.get(known.key(row["machine"] or ""))) if row["machine"] else None
            if place is None:
                places[tag(row["machine"] or "")] = len(rows)
                rows.append(dict(row))
                origins.append(origin)
            else:
                kept = (ID,) if index in same else (ID, "machine")
                rows[place].update({name: cell for name, cell in row.items() if cell is not None and name not in kept})
                origins[place] = origin
    return Part(NAMES, MACHINES.complete(Table.from_rows(rows)), origins)


def _readings(parts: Sequence[Part], base: Study) -> Part:
    """The study's and the new ones, each once."""
    first, table = parts[0].origins[0][0], base.table("readings")
    rows = {tuple(row.values()): (first, first.header.bottom) for row in table.rows}
    for part in parts:
        rows |= {tuple(row.values()): origin for row, origin in zip(part.table.rows, part.origins, strict=True)}
    return Part("readings", Table(dict(zip(table.names, zip(*rows, strict=True), strict=True))), list(rows.values()))
