"""Which order types are failures, which statuses cancel an order, and which lives cannot be used."""

import re
from collections import Counter
from typing import NamedTuple

from rbm.study.model import Study, step
from rbm.study.problems import Problem
from rbm.study.text import fold

NO_TYPE = "(blank)"  # Stands for a blank type in the settings.
_NEGATED = re.compile(r"\b(?:no|non|not|nao|sin|sem) ?(?:plan|program|schedul)")
_DENIED = re.compile(r"\b(?:no|non|not|nao|sin|sem) (?:an? )?(?:correc|corret|break|aver|avar|fail|fall|falh|emerg)")
_CORRECTIVE = re.compile(
    r"\b(?:correctiv|corretiv|break ?down|averia|avaria|emergenc|unplanned|unscheduled|reactiv|reativ|failure|fault"
    r"|fall[ao]s?\b|falhas?\b|quebra|pane\b|malfunction|repair|reparacion|reparo|imprevist)"
)
_PLANNED = re.compile(
    r"\b(?:preventi|prevent[ae]t|predicti|prediti|inspec|lubri|calibra|routine|rutina|rotina|planned|scheduled|"
    r"planead|planificad|planejad|programad|project|proyecto|projeto|improve|mejora|melhoria|modifica|install|instala|"
    r"clean|limpie|limpez|overhaul|condition|upgrade)"
)
_CANCELLED = re.compile(
    r"\b(?:cancel\w*|can|canc|anulad\w*|void(?:ed)?|reject\w*|rechazad\w*|rejeitad\w*|deleted|eliminad\w*|borrad[ao]|"
    r"duplica\w*|dlfl|dlt|ptbo|mrel|ncmp)\b"
)


class OrderType(NamedTuple):
    """`failure` is None where nobody has said, and its words do not. `spellings` are its cells, None for a blank."""

    name: str
    orders: int
    failure: bool | None
    spellings: tuple[str | None, ...]


def type_key(name: str | None) -> str:
    return fold(name or NO_TYPE) or name or ""


def says_failure(name: str) -> bool | None:
    """What a type's own words say. A site's codes are never guessed, nor is a type that says both.

    >>> [says_failure(name) for name in ("Manutenção corretiva", "No planificado", "Preventive", "PM01", "CM")]
    [True, True, False, None, None]
    """
    words = fold(name)
    if _DENIED.search(words):
        return False
    if _NEGATED.search(words) or re.search(r"\b(?:correctiv|corretiv)", words):
        return None if "preventi" in words else True
    failure, planned = bool(_CORRECTIVE.search(words)), bool(_PLANNED.search(words))
    return None if failure == planned else failure


def is_cancelled(status: str | None) -> bool:
    """Any of a cell's statuses may say so: SAP writes "REL DLFL NMAT"."""
    return bool(status and _CANCELLED.search(fold(status)))


@step
def order_types(study: Study) -> tuple[OrderType, ...]:
    """The commonest first. A log with no types at all is taken for a log of failures, until the user says otherwise."""
    orders, spelt = study.table("work_orders"), dict[str, list[str | None]]()
    counts = Counter(orders["type"])
    if None in counts and len(counts) > 1 and orders.has("parent"):  # A sub-order with no type has its parent's.
        known = set(orders["order"]) - {None}
        counts -= {None: sum(t is None and p in known for t, p in zip(orders["type"], orders["parent"], strict=True))}
    for cell, _ in counts.most_common():
        spelt.setdefault(type_key(cell), []).append(cell)
    yes, no = ({type_key(name) for name in study.setting(key) or ()} for key in ("corrective_types", "other_types"))

    def failure(key: str, cell: str | None) -> bool | None:
        if key in yes or key in no or (yes and not no):
            return key in yes
        return says_failure(cell) if cell else True if len(spelt) == 1 else None

    return tuple(
        OrderType(cells[0] or NO_TYPE, sum(counts[cell] for cell in cells), failure(key, cells[0]), tuple(cells))
        for key, cells in spelt.items()
    )


@step
def blank_failed(study: Study) -> bool | None:
    """What a blank under `failed` means: the answer that no row gives, and yes where no row gives any."""
    given = set(study.table("lives")["failed"]) - {None}
    return None if len(given) == 2 else True not in given


@step
def life_faults(study: Study) -> tuple[Problem, ...]:
    """The rows of `lives` that are set aside."""
    lives, found = study.table("lives"), []
    unsaid = blank_failed(study) is None
    for row, (age, entry, failed) in enumerate(zip(lives["age"], lives["entry_age"], lives["failed"], strict=True)):
        if age is not None and age <= 0:
            found.append(Problem("life_not_positive", "lives", row, "age", age, warning=True))
        elif age is not None and entry is not None and not 0 <= entry < age:
            found.append(Problem("entry_not_before_age", "lives", row, "entry_age", entry, warning=True))
        elif failed is None and unsaid:
            found.append(Problem("life_outcome_blank", "lives", row, "failed", warning=True))
    return tuple(found)
