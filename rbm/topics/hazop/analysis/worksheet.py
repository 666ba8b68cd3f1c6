"""The HAZOP worksheet, which follows the ranking and never loses what people wrote."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from rbm.study.model import Study, step
from rbm.study.table import Cells, overlaid
from rbm.topics.hazop.tables.worksheet import HazopRow
from rbm.topics.risk.analysis.ranking import Ranked, ranking
from rbm.topics.risk.tables.modes import TAXONOMY, ModeRow

TO_FILL = ("deviation", "causes", "consequences", "hazard", "needs_sif")


class Deviation(NamedTuple):
    """A worksheet row: the mode's `number`th, from 1. `row` is its row in the table, None until someone writes in it.

    `cells` has what was written, and for what was not, what the register says.
    """

    code: str
    number: int
    row: int | None
    mode: Ranked | None
    cells: HazopRow

    @property
    def missing(self) -> list[str]:
        return [name for name in TO_FILL if self.cells[name] is None]

    @property
    def progress(self) -> str:
        return "not_started" if self.row is None else "started" if self.missing else "complete"

    @property
    def mark(self) -> str | None:
        """Why the ranking does not call for this row."""
        if self.mode is None:
            return "unlisted"
        return None if self.mode.matters else "unrated" if self.mode.npr is None else "below"


@dataclass(frozen=True)
class Worksheet:
    """In rank order, with the modes that the register lacks last."""

    rows: tuple[Deviation, ...]

    @cached_property
    def by_code(self) -> dict[str, list[Deviation]]:
        found: dict[str, list[Deviation]] = {}
        for row in self.rows:
            found.setdefault(row.code, []).append(row)
        return found

    @cached_property
    def complete(self) -> int:
        return sum(row.progress == "complete" for row in self.rows)


def _from_register(mode: ModeRow, number: int) -> Cells:
    node = {"node": " › ".join(filter(None, (mode[level] for level in TAXONOMY[1:]))) or mode["system"]}
    if number > 1:
        return node
    deviation = mode["functional_failure"] or mode["failure_mode"]
    known = {"causes": mode["cause"], "consequences": mode["effect"], "safeguards": mode["controls"]}
    return {**node, "deviation": deviation, **known}


@step
def worksheet(study: Study) -> Worksheet:
    """A row for every critical, semi-critical or flagged mode, and every row that was written."""
    table, register, ranked = study.table("hazop"), study.table("modes"), ranking(study)
    written: dict[str, list[int | None]] = {}
    for index, code in enumerate(table["code"]):
        written.setdefault(code, []).append(index)
    codes = [mode.code for mode in ranked.modes if mode.matters or mode.code in written]
    rows = []
    for code in dict.fromkeys([*codes, *written]):
        mode = ranked.by_code.get(code)
        for number, row in enumerate(written.get(code, [None]), 1):
            own = {} if row is None else {name: cell for name, cell in table.rows[row].items() if cell is not None}
            known = _from_register(register.rows[mode.row], number) if mode else {}
            rows.append(Deviation(code, number, row, mode, overlaid(table.blank, {**known, **own})))
    return Worksheet(tuple(rows))


def without_hazop(study: Study) -> list[str]:
    """The modes that matter and that nobody has written a row for, in rank order."""
    return [row.code for row in worksheet(study).rows if row.row is None]


@step
def actions_by_code(study: Study) -> dict[str, list[int]]:
    """Each mode's rows in the table of actions."""
    found: dict[str, list[int]] = {}
    for row, codes in enumerate(study.table("actions")["codes"]):
        for code in codes or ():
            found.setdefault(code, []).append(row)
    return found


def records(study: Study) -> list[dict[str, object]]:
    return [
        {**row.cells, "code": row.code, "error_type": list(row.cells["error_type"] or ())}
        for row in worksheet(study).rows
    ]
