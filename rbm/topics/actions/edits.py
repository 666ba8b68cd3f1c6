"""Which modes an action covers, and what a new version of the plan's sheet must not lose."""

from collections import Counter
from collections.abc import Mapping

from rbm.study.edits import with_cells, without_row
from rbm.study.model import Study
from rbm.study.table import Row, Table
from rbm.study.text import fold
from rbm.topics.actions.tables import ACTIONS


def _identity(row: Row) -> tuple[object, ...]:
    return fold(row["action"] or ""), frozenset(row["codes"] or ()), fold(row["equipment"] or "")


def with_last_done_kept(study: Study, tables: Mapping[str, Table]) -> dict[str, Table]:
    """Those incoming tables, where an action that does not say when it was last done takes the study's date.

    Actions that read the same are told apart by their interval and owner.
    """
    if "actions" not in tables or not study.table("actions").has("last_done"):
        return dict(tables)
    known: dict[tuple[object, ...], list[Row]] = {}
    for row in study.table("actions").rows:
        known.setdefault(_identity(row), []).append(row)
    new = ACTIONS.complete(tables["actions"])
    counts = Counter(map(_identity, new.rows))

    def last_done(row: Row) -> str | None:
        same = known.get(_identity(row), [])
        if len(same) > 1 or counts[_identity(row)] > 1:
            same = [old for old in same if (old["every"], old["owner"]) == (row["every"], row["owner"])]
        return row["last_done"] or (same[0]["last_done"] if len(same) == 1 else None)

    return {**tables, "actions": new.with_columns({"last_done": list(map(last_done, new.rows))})}


def with_mode_covered(study: Study, row: int, code: str) -> Study:
    """The study with that action covering that mode too."""
    codes = study.table("actions")["codes"][row] or ()
    return with_cells(study, "actions", row, {"codes": tuple(dict.fromkeys((*codes, code)))})


def without_action_for(study: Study, row: int, code: str) -> Study:
    """The study with that action no longer covering that mode. A new action that covered no other is deleted."""
    action = study.table("actions").rows[row]
    others = tuple(other for other in action["codes"] or () if other != code)
    if others or action["status"] == "existing":
        return with_cells(study, "actions", row, {"codes": others or None})
    return without_row(study, "actions", row)
