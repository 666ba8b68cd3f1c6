"""Every shape that a sheet can have. To add one, write its module and list it in SHAPES."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from rbm.importing import (
    answers,
    cost_sheets,
    cost_years,
    criticality,
    declared,
    guesses,
    matrices,
    plans,
    responses,
    worksheet_layout,
    worksheet_roles,
)
from rbm.importing.account import Account
from rbm.importing.cells import Notations, Part
from rbm.importing.formats.sheet import Sheet
from rbm.importing.layout import ANSWERS, IGNORE, RESPONSES, Clues, Layout
from rbm.importing.orders import columns, rows
from rbm.topics.risk.tables.surveys import SURVEY_NAMES

Reader = Callable[[Account, Notations], list[Part]]


@dataclass(frozen=True)
class Shape:
    """`roles` has each name that the shape goes by, in `--table` and under `shape` in the wording, with its roles.

    `recognise` changes nothing, and gives the layout that the sheet would have, or None. Once the user has named a
    shape, only its recognisers are called. `read` gives the rows of tables, and accounts for those that it leaves out.
    Worksheets and surveys have none, since they are read together with the register.
    `at_best` is its best reason for a sheet that is named after no table: it is not tried once that is beaten.
    """

    roles: Mapping[str, tuple[str, ...]]
    recognise: Callable[[Sheet, Clues], Layout | None]
    read: Reader | None = None
    at_best: str = "told"


# Of two equal scores, the first wins.
SHAPES = (
    Shape({name: declared.roles_of(name) for name in matrices.NAMES}, matrices.recognise),
    Shape({name: declared.roles_of(name) for name in declared.NAMES}, declared.recognise, declared.read),
    Shape({"modes": worksheet_roles.ROLES}, worksheet_layout.recognise),
    Shape({RESPONSES: responses.ROLES}, responses.recognise),
    Shape({ANSWERS: answers.ROLES}, answers.recognise),
    Shape({columns.NAME: columns.ROLES}, columns.recognise, rows.read),
    Shape({plans.NAME: plans.ROLES}, plans.recognise, plans.read, "headings"),
    Shape({criticality.NAME: criticality.ROLES}, criticality.recognise, criticality.read, "scored"),
    Shape({cost_sheets.ITEMS: cost_sheets.ITEM_ROLES}, cost_sheets.recognise_items, cost_sheets.read_items, "headings"),
    Shape(
        {cost_sheets.COLUMNS: cost_sheets.COLUMN_ROLES},
        cost_sheets.recognise_columns,
        cost_sheets.read_columns,
        "headings",
    ),
    Shape({cost_years.NAME: cost_years.ROLES}, cost_years.recognise, cost_years.read, "by_year"),
    Shape({}, guesses.recognise, at_best="values"),
)
_ROLES = {name: roles for shape in SHAPES for name, roles in shape.roles.items()} | {IGNORE: ()}
NAMES = tuple(sorted(_ROLES, key=lambda name: name in declared.NAMES))  # Other people's sheets, and then our tables.
REPEATABLE = (  # The roles that several columns of a sheet may have.
    *(*worksheet_roles.JOINED, *SURVEY_NAMES, answers.ANSWER, responses.BOOKKEEPING, declared.EXTRA),
    *(plans.TICK, plans.CALENDAR, plans.UNIT, "factor", "of_option", cost_years.OF_YEAR, *columns.REPEATABLE),
)


def roles_of(name: str) -> tuple[str, ...]:
    return _ROLES[name]


def reader_of(layout: Layout) -> Reader | None:
    readers = (shape.read for shape in SHAPES if layout.shape in shape.roles and shape.read)
    if layout.reason == "names_assets":
        return rows.read_names
    return matrices.read if layout.matrices else next(readers, None)
