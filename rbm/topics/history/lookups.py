"""Which order types are failures, how far each order has come, and which lives cannot be used."""

import re
from collections import Counter
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from rbm.study.model import Study, step
from rbm.study.problems import Problem
from rbm.study.text import fold, tag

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
_FINDING = re.compile(
    r"\b(?:(?:failure|fault) finding|(?:busqueda|busca|deteccion) de fal(?:l[ao]|ha)"
    r"|proof test|function(?:al)? test|prueba)"
)
_CAUGHT = re.compile(
    r"\b(?:plan[enij]\w*|program\w*|schedul\w*|condici\w*|condition|deferred|diferid|inspec|predi[ct]t)"
)
SAME_ORDER_DAYS = 90  # Rows with one number that lie further apart are different orders: numbering has restarted.
# Codes of SAP and Maximo, and then plain words.
_GONE_CODES = {"DLFL", "DLT", "PTBO", "MREL", "NCMP", "NEJE"}
_DONE_CODES = {"TECO", "CLSD", "CNF", "CTEC", "CERR", "NOTI", "COMP", "CLOSE", "ENTE", "ENCE", "CONF"}
_OPEN_CODES = {"CRTD", "REL", "PCNF", "ABIE", "LIB", "LIBE", "ABER", "WAPPR", "APPR", "WSCH", "WMATL", "INPRG"}
_GONE = re.compile(
    r"(?<!not )(?<!no )\b(?:cancel\w*|anulad\w*|void(?:ed)?|reject\w*|rechazad\w*|rejeitad\w*|deleted|eliminad\w*"
    r"|borrad[ao]|duplica\w*|not (?:carried out|executed|performed|required)|no (?:ejecutad|realizad)[ao])\b|^canc?$"
)
_DONE = re.compile(
    r"(?<!not )(?<!no )(?<!sin )\b(?:clos|complet|done|finish|resolv|cerrad|terminad|finalizad"
    r"|ejecutad|realizad|conclu|fechad)"
)
_OPEN = re.compile(
    r"\b(?:open|new|created|released|plann?ed|scheduled|pending|waiting|approved|requested|assigned|on hold|in progress"
    r"|not (?:started|complet\w*|done)|abiert|abert|nuev|cread|liberad|plane?ad|planificad|programad|pendiente|pendente"
    r"|aprobad|asignad|en (?:curso|proceso|espera|ejecucion)|em andamento)"
)


class Stage(IntEnum):
    """How far an order has come."""

    OPEN = 0
    UNKNOWN = 1
    DONE = 2
    CANCELLED = 3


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
    if _DENIED.search(words) or (_FINDING.search(words) and not re.search(r"\b(?:correctiv|corretiv)", words)):
        return False
    if _NEGATED.search(words) or re.search(r"\b(?:correctiv|corretiv)", words):
        return None if "preventi" in words else True
    failure, planned = bool(_CORRECTIVE.search(words)), bool(_PLANNED.search(words))
    return None if failure == planned else failure


def says_caught(name: str | None) -> bool:
    """Whether a type of failure is a defect that a check found, and that was mended before it broke.

    >>> [says_caught(name) for name in ("Planned corrective", "Correctivo programado", "Correctivo no planeado")]
    [True, True, False]
    """
    words = fold(name or "")
    return bool(_CAUGHT.search(words)) and not _NEGATED.search(words)


def says_test(name: str | None) -> bool:
    return bool(_FINDING.search(fold(name or "")))


@lru_cache(maxsize=4096)
def stage(status: str | None) -> Stage:
    """A status is read as a whole. Among SAP's other codes, CANC says that the capacity was not checked.

    >>> [stage(said).name for said in ("TECO CANC NMAT", "CANC", "CERR NEJE", "Closed - can run", "CRTD NMAT")]
    ['DONE', 'CANCELLED', 'CANCELLED', 'DONE', 'OPEN']
    """
    words = fold(status or "")
    codes = set(words.upper().split())
    if codes & _GONE_CODES or _GONE.search(words):
        return Stage.CANCELLED
    if codes & _DONE_CODES or _DONE.search(words):
        return Stage.DONE
    return Stage.OPEN if codes & _OPEN_CODES or _OPEN.search(words) else Stage.UNKNOWN


@step
def exchange_rates(study: Study) -> dict[str, float | None]:
    """By each currency of the orders that is not the study's: how much of it makes one, if that has been said."""
    given = {tag(row["currency"]): row["per_unit"] for row in study.table("exchange_rates").rows if row["currency"]}
    foreign = (name for name in _currencies(study) if tag(name) != tag(study.setting("currency")))
    return {name: given.get(tag(name)) for name in foreign}


@step
def _currencies(study: Study) -> list[str]:
    orders = study.table("work_orders")
    return sorted({name for name, cost in zip(orders["currency"], orders["cost"], strict=True) if name and cost})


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
