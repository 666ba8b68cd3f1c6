"""The list of machines, when it is edited or uploaded."""

from rbm.study.edits import Edit
from rbm.study.model import Study
from rbm.study.text import tag
from rbm.topics.fleet.edits import with_readings


def follow(study: Study, edit: Edit) -> Study:
    """A machine that is renamed keeps the spelling that its orders came with, for the next export of them."""
    if edit.table != "machines":
        return study
    table = study.table("machines")
    used = {tag(name) for name in set(edit.before.table("work_orders")["asset"]) if name} if edit.names else set()
    for old, new in edit.names.items():
        if tag(old) in used - {tag(code) for code in table["machine"] if code}:
            row = table["machine"].index(new)
            table = table.with_cells(row, {"also_called": (*(table["also_called"][row] or ()), old)})
    return settle(study.replace({"machines": table}), undated=False)


def settle(study: Study, undated: bool = True) -> Study:
    """A dial that comes in a list of machines or in a plan is a reading of today's."""
    for name, machine, dial in (("machines", "machine", "hours"), ("actions", "equipment", "meter_now")):
        table = study.table(name)
        if table.has(dial):
            pairs = list(zip(table[machine], table[dial], strict=True))
            read = ((who, study.today, hours) for who, hours in pairs if who and hours is not None)
            study = with_readings(study, read, undated)
            study = study.replace({name: table.with_columns({dial: [None if who else hours for who, hours in pairs]})})
    return study
