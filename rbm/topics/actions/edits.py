"""Which modes an action covers, a meter's reading, and what a new version of the plan's sheet must not lose."""

from collections.abc import Mapping
from datetime import date

from rbm.study import ids
from rbm.study.edits import with_cells, without_row
from rbm.study.model import Study
from rbm.study.problems import Invalid
from rbm.study.table import Table
from rbm.topics.actions.lookups.machines import usage_of
from rbm.topics.actions.tables import ACTIONS, Status
from rbm.topics.fleet.edits import with_readings


def with_last_done_kept(study: Study, tables: Mapping[str, Table]) -> dict[str, Table]:
    """Those incoming tables, where an action that does not say when it was last done takes the study's date."""
    old = study.table("actions")
    if "actions" not in tables or not old.has("last_done"):
        return dict(tables)
    new = ACTIONS.complete(tables["actions"])
    known = {row: old["last_done"][before] for row, before in ids.pairs(ACTIONS.known_by, old, new).items()}
    days = [day or known.get(row) for row, day in enumerate(new["last_done"])]
    return {**tables, "actions": new.with_columns({"last_done": days})}


def with_mode_covered(study: Study, row: int, code: str) -> Study:
    """The study with that action covering that mode too."""
    codes = study.table("actions")["codes"][row] or ()
    return with_cells(study, "actions", row, {"codes": tuple(dict.fromkeys((*codes, code)))})


def without_action_for(study: Study, row: int, code: str) -> Study:
    """The study with that action no longer covering that mode. A new action that covered no other is deleted."""
    action = study.table("actions").rows[row]
    others = tuple(other for other in action["codes"] or () if other != code)
    if others or action["status"] == Status.EXISTING:
        return with_cells(study, "actions", row, {"codes": others or None})
    return without_row(study, "actions", row)


def with_reading_today(study: Study, name: str, hours: float | None, today: date) -> Study:
    """Raises `Invalid` for a figure that this machine's meter cannot show on that day."""
    if hours is None:
        return study
    changed = with_readings(study, [(name, today, hours)])
    before, after = usage_of(study, name).dial, usage_of(changed, name).dial
    if before and after:
        fell = hours < before.shows and before.last_day < today  # One of the same day corrects it.
        ahead = hours > before.shows and today < before.last_day and not before.meter.changes
        if fell or ahead or len(after.meter.aside) > len(before.meter.aside):
            raise Invalid("reading_does_not_fit", last=before.shows, day=before.last_day)
    return changed
