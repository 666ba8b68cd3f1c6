"""A sheet that is named as the register of modes. Unlike a worksheet's, its codes and its ratings count as typed."""

from rbm.importing import worksheet
from rbm.importing.account import Account
from rbm.importing.cells import Notations
from rbm.importing.layout import Options
from rbm.importing.ratings import RANKS, part_ratings, read_ranks
from rbm.importing.worksheet import Worksheet
from rbm.topics.risk.edits.revision import made_codes


def read(layout: Account, options: Options, notations: Notations, taken: set[str]) -> Worksheet:
    """`taken` holds the codes of the sheets read so far, and gains this one's."""
    rows = worksheet.before_legend(layout)
    raw = {role: worksheet.cells_of(layout, role, rows) for role in dict.fromkeys(layout.roles.values())}
    tasks = worksheet.tasks_of(rows, raw)
    part_ratings(layout, raw)
    worksheet.carry_down(layout, rows, raw, raw.get("code", ()))
    rows, raw = worksheet.only_modes(layout, rows, raw, tasks, enough=("code", *RANKS))
    read_ranks(layout, rows, raw, options)
    given, made = raw.get("code", [None] * len(rows)), made_codes(taken)
    raw["code"] = worksheet.numbered(layout, rows, given if "code" in raw else [next(made) for _ in rows], taken, True)
    return worksheet.of(layout, rows, raw, given, tasks, notations, ())
