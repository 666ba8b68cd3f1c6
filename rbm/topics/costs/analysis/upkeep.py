"""An option's yearly maintenance: as typed in its lines, and as its machine's work orders have it."""

import re

from rbm.study.model import Study, step
from rbm.study.text import fold
from rbm.topics.costs.lookups import owned_option
from rbm.topics.costs.tables.specs import OptionRow
from rbm.topics.history.analysis.figures import Pair, counts
from rbm.topics.history.analysis.measured import measured
from rbm.topics.history.analysis.reliability import assets
from rbm.topics.history.tables import Figure

_UPKEEP = re.compile(r"\b(mant|mtto|maint|upkeep|repair|repar|repuest|spare|preventiv|correctiv|servicing)")


def is_upkeep(category: str | None, name: str | None, every_years: float | None) -> bool:
    """An overhaul every few years is not what a year's orders show."""
    said = category == "maintenance" or (category in (None, "other") and bool(_UPKEEP.search(fold(name or ""))))
    return said and (every_years or 1) == 1


def _machine(study: Study, option: OptionRow) -> str | None:
    """The one that it names. The machine that is owned may also go by its family, or have its name within its own."""
    if option["machine"] or option["option"] != owned_option(study):
        return option["machine"]
    said = f" {fold(option['option'])} | {fold(option['description'] or '')} "
    named = [one.asset for one in assets(study) if any(n and f" {fold(n)} " in said for n in (one.asset, one.name))]
    return named[0] if len(named) == 1 else option["family"]


@step
def pairs(study: Study) -> dict[str, Pair]:
    """By option. Where the failures' losses are charged, those have the repairs in them already."""
    found = {}
    for option in study.table("options").rows if study.has("work_orders") else ():
        if (machine := _machine(study, option)) and (own := measured(study, machine)).upkeep:
            name, lines = option["option"], study.table("costs").rows
            typed = [
                r["amount"]
                for r in lines
                if r["option"] == name and is_upkeep(r["category"], r["name"], r["every_years"])
            ]
            shared = any(r["option"] is None and is_upkeep(r["category"], r["name"], r["every_years"]) for r in lines)
            yearly = own.upkeep - own.repairs * bool(study.setting("charge_failure_losses"))
            said = counts(study, Figure.UPKEEP, name, bool(typed), not shared)
            found[name] = Pair(Figure.UPKEEP, name, sum(typed) if typed else None, yearly, said)
    return found
