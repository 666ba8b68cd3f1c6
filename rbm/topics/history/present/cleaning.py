"""What became of the orders, counted and listed."""

from collections.abc import Sequence

from rbm.present.blocks import Field, Figure, Listing
from rbm.present.language import Language
from rbm.study.kinds import Number
from rbm.study.model import Study, step
from rbm.study.table import Table
from rbm.study.text import short
from rbm.topics.history.analysis.cleaning import FATES, SET_ASIDE, as_date, log
from rbm.topics.history.analysis.failures import fates
from rbm.topics.history.lookups import NO_TYPE, OrderType
from rbm.topics.history.tables import WORK_ORDERS

SHOWN = 1000  # Orders on screen at a time.


def type_name(kind: OrderType, t: Language) -> str:
    return t("history.no_type") if kind.name == NO_TYPE else short(kind.name, 40)


def source(study: Study, t: Language) -> str:
    return t("history.source", first=as_date(log(study).first), last=as_date(log(study).last))


def figures(study: Study, t: Language) -> tuple[Figure, ...]:
    """They add up: read, less the next three, is the failures."""
    count = {fate: len(rows) for fate, rows in fates(study).items()}
    steps = {
        "read": sum(count.values()),
        "aside": sum(count[fate] for fate in SET_ASIDE),
        "other": count["planned"] + count["unknown_type"],
        "merged": count["merged"],
        "left": count["failure"] if log(study).known else None,
    }
    return tuple(Figure(t(f"history.step.{name}"), t.number(value)) for name, value in steps.items())


@step
def counts(study: Study, t: Language) -> Listing:
    met = [fate for fate in FATES if len(fates(study)[fate])]
    names = Field(t("history.became"), [t(f"history.fate.{fate}") for fate in met])
    return Listing(
        t("history.cleaning"), (names, Field(t("history.orders"), [len(fates(study)[f]) for f in met], "integer"))
    )


def orders(table: Table, t: Language, rows: Sequence[int]) -> Listing:
    part = table.take(rows)
    columns = (WORK_ORDERS.column(name) for name in sorted(part.filled_names, key=lambda name: name != "origin"))
    fields = (Field(t.show(c.label), part[c.name], "number" if isinstance(c.kind, Number) else "text") for c in columns)
    return Listing(t.show(WORK_ORDERS.label), tuple(fields))
