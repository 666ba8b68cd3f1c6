"""Edits of the HAZOP's deviations, whose rows have no key."""

from rbm.study.model import Study
from rbm.study.table import Cells


def with_deviation_cells(study: Study, code: str, number: int, cells: Cells) -> Study:
    """The study with these cells in a mode's deviation, counted from 1. Rows are added up to that one."""
    table = study.table("hazop")
    table = table.with_rows([{"code": code}] * (number - table["code"].count(code)))
    rows = [row for row, own in enumerate(table["code"]) if own == code]
    return study.replace({"hazop": table.with_cells(rows[number - 1], cells)})
