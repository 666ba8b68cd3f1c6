"""Every shape that a sheet can have. A table is a kind in `matching/fields.toml`; the others need reshaping."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from rbm.importing import (
    answers,
    cost_sheets,
    cost_years,
    criticality,
    declared,
    lists,
    matrices,
    plans,
    reading_grid,
    responses,
)
from rbm.importing.account import Account
from rbm.importing.cells import Notations, Part
from rbm.importing.formats.sheet import Sheet
from rbm.importing.layout import ANSWERS, IGNORE, RESPONSES, Clues, Layout
from rbm.importing.matching import kinds, logs, worksheets
from rbm.importing.matching.fields import LISTED
from rbm.importing.orders import rows
from rbm.topics.risk.tables.surveys import SURVEY_NAMES

Reader = Callable[[Account, Notations], list[Part]]


@dataclass(frozen=True)
class Shape:
    """`roles` has each name that the shape goes by, in `--table` and under `shape` in the wording, with its roles.

    `recognise` changes nothing, and gives the layout that the sheet would have, or None. Once the user has named a
    shape, only its recognisers are called. `read` gives the rows of tables, and accounts for those that it leaves out.
    Worksheets and surveys have none, since they are read together with the register.
    """

    roles: Mapping[str, tuple[str, ...]]
    recognise: Callable[[Sheet, Clues], Layout | None]
    read: Reader | None = None


MATRICES = Shape({name: declared.roles_of(name) for name in matrices.NAMES}, matrices.recognise)
SURVEYS = (Shape({RESPONSES: responses.ROLES}, responses.recognise), Shape({ANSWERS: answers.ROLES}, answers.recognise))
COSTS = (
    Shape({cost_years.NAME: cost_years.ROLES}, cost_years.recognise, cost_years.read),
    Shape({cost_sheets.COLUMNS: cost_sheets.COLUMN_ROLES}, cost_sheets.recognise_columns, cost_sheets.read_columns),
)
READING_GRID = Shape({reading_grid.NAME: reading_grid.ROLES}, reading_grid.recognise, reading_grid.read)
SHAPES = (
    MATRICES,
    Shape({"modes": worksheets.ROLES}, kinds.told),
    Shape({rows.NAME: logs.ROLES}, kinds.told, rows.read),
    Shape({plans.NAME: plans.ROLES}, kinds.told, plans.read),
    Shape({"machines": declared.roles_of("machines")}, kinds.told, lists.read_machines),
    Shape({"readings": declared.roles_of("readings")}, kinds.told, lists.read_readings),
    READING_GRID,
    Shape({"lives": declared.roles_of("lives")}, kinds.told, lists.read_lives),
    Shape({criticality.NAME: criticality.ROLES}, kinds.told, criticality.read),
    Shape({cost_sheets.ITEMS: cost_sheets.ITEM_ROLES}, kinds.told, cost_sheets.read_items),
    *SURVEYS,
    *COSTS,
    Shape({name: declared.roles_of(name) for name in declared.NAMES}, kinds.told, declared.read),
)
_ROLES = {name: roles for shape in SHAPES for name, roles in shape.roles.items()} | {IGNORE: ()}
NAMES = tuple(sorted(_ROLES, key=lambda name: name in declared.NAMES))  # Other people's sheets, and then our tables.
_REPEATABLE = (
    *SURVEY_NAMES,
    answers.ANSWER,
    responses.BOOKKEEPING,
    declared.EXTRA,
    "of_option",
    cost_years.OF_YEAR,
    reading_grid.DIALS,
)


def repeatable(name: str) -> tuple[str, ...]:
    """The roles that several columns of such a sheet may have."""
    return LISTED[name].repeatable if name in LISTED else (*_REPEATABLE, IGNORE)


def roles_of(name: str) -> tuple[str, ...]:
    return _ROLES[name]


def reader_of(layout: Layout) -> Reader | None:
    readers = (shape.read for shape in SHAPES if layout.shape in shape.roles and shape.read)
    return matrices.read if layout.matrices else next(readers, None)
