"""Edits of the list of machines, and of their readings."""

from collections.abc import Iterable
from datetime import date

from rbm.study import edits, ids
from rbm.study.model import Study
from rbm.study.table import Cells
from rbm.topics.fleet.lookups import fleet


def with_readings(study: Study, readings: Iterable[tuple[str, date, float]], undated: bool = False) -> Study:
    """One that the study has already is not added again."""
    table = study.table("readings")
    known = set(zip(table["machine"], table["date"], table["hours"], strict=True))
    new = (
        one for one in dict.fromkeys((name, day.isoformat(), dial) for name, day, dial in readings) if one not in known
    )
    rows = [{"machine": name, "date": day, "hours": dial, "undated": undated or None} for name, day, dial in new]
    return study.replace({"readings": table.with_rows(rows)}) if rows else study


def with_meter_changed(study: Study, name: str, day: str, old_last: float, new_first: float) -> Study:
    """Of that day's other readings, those that are nearer the old meter's last come before the change."""
    table, known = study.table("readings"), fleet(study)
    cells = enumerate(zip(table["machine"], table["date"], table["hours"], strict=True))
    same = ((row, hours) for row, (who, when, hours) in cells if when == day and known.key(who) == known.key(name))
    new = [row for row, hours in same if abs(hours - new_first) < abs(hours - old_last)]
    table = table.with_rows([{"machine": name, "date": day, "hours": old_last, "restarts_at": new_first}])
    return study.replace({"readings": table.take([*(row for row in range(len(table)) if row not in new), *new])})


def with_machine(study: Study, name: str, cells: Cells) -> Study:
    """The study with those cells in that machine's row, which is added if it is not listed."""
    listed = fleet(study).one(name)
    return edits.with_row(study, "machines", {"machine": listed.code if listed else name}, cells)


def with_merged(study: Study, name: str, into: str) -> Study:
    """The study in which a name is only another spelling of a machine. Its orders, readings and jobs are that one's."""
    study = with_machine(study, into, {})
    gone, kept, table = fleet(study).one(name), fleet(study).one(into), study.table("machines")
    if kept is None or gone == kept:
        return study
    own, other = table.rows[kept.row], table.rows[gone.row] if gone else table.blank
    spellings = (*(own["also_called"] or ()), gone.code if gone else name, *(other["also_called"] or ()))
    filled = {column: other[column] for column in table.names if own[column] is None}
    table = table.with_cells(kept.row, filled | {"also_called": tuple(dict.fromkeys(spellings))})
    if gone is None:
        return study.replace({"machines": table})
    study = study.replace({"machines": table.take(row for row in range(len(table)) if row != gone.row)})
    return study.replace(ids.renumbered(study.tables, {gone.id: kept.id}))
