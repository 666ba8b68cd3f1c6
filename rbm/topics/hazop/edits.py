"""Edits of tables whose rows have no key: the HAZOP's deviations, the actions and the measures."""

from rbm.study.model import Study
from rbm.study.table import Row


def with_cells(study: Study, name: str, row: int | None, cells: Row) -> Study:
    """The study with these cells in that row; in a new one if `row` is None."""
    table = study.table(name)
    return study.replace({name: table.with_rows([cells]) if row is None else table.with_cells(row, cells)})


def without_row(study: Study, name: str, row: int) -> Study:
    table = study.table(name)
    return study.replace({name: table.take(other for other in range(len(table)) if other != row)})


def with_deviation_cells(study: Study, code: str, number: int, cells: Row) -> Study:
    """The study with these cells in a mode's deviation, counted from 1. Rows are added up to that one."""
    table = study.table("hazop")
    table = table.with_rows([{"code": code}] * (number - table["code"].count(code)))
    rows = [row for row, own in enumerate(table["code"]) if own == code]
    return study.replace({"hazop": table.with_cells(rows[number - 1], cells)})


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
