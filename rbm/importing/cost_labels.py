"""What the words of a cost comparison say: of a line, and of the option that is owned."""

from collections.abc import Iterable

from rbm.importing import units
from rbm.importing.layout import IGNORE
from rbm.importing.matching.headings import spelt_out
from rbm.importing.vocabulary import meant, pattern
from rbm.study.text import fold
from rbm.topics.costs.tables.specs import OPTIONS

RECURRING = ("yearly", "monthly", "spread")  # To spread is over the horizon.
RISES = ("increase", "growth")  # By an amount, and by a rate.
MEANINGS = ("once", *RECURRING, "salvage", "life", "horizon", "received")


def says(label: str, *keys: str) -> bool:
    return any(pattern(f"costs.{key}").search(f"{fold(label)} {label}") for key in keys)


def line_meaning(label: str) -> str | None:
    """What a label says that its line is: one of MEANINGS, another column of the options, or IGNORE."""
    own = spelt_out(label, OPTIONS.name)
    if own and own not in ("investment", "purchase_cost"):
        return own if own != "option" else IGNORE
    said = "once" if own else meant("cost_lines", label)
    if said in (IGNORE, "life", "horizon"):
        return None if said != IGNORE and units.times_in(label) - {"years"} else said
    no_cost = says(label, "traded_in") or (said in RECURRING and says(label, "income", "rise"))
    return None if no_cost or says(label, "uneven", "no_money") else said


def owned(options: Iterable[str]) -> str | None:
    """The one option whose name says that it is today's machine."""
    found = [name for name in options if pattern("costs.owned").search(fold(name))]
    return found[0] if len(found) == 1 else None


def rises_with(rise: str, label: str) -> bool:
    """Whether both name the same kind of cost, as "Maintenance increase" and "Yearly maintenance" do."""
    first, second = ({found[0] for found in pattern("costs.running").finditer(fold(text))} for text in (rise, label))
    return bool(first & second)
