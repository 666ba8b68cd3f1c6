"""The machines that a log, a plan or the readings name and the list lacks, with a guess at each one's family."""

import re
from collections import Counter
from typing import NamedTuple

from rbm.study import edits
from rbm.study.model import Study, step
from rbm.study.table import Table
from rbm.study.text import fold, natural, tag
from rbm.topics.fleet.lookups import family_key, fleet, is_machine
from rbm.topics.history.analysis.cleaning import log
from rbm.topics.machines.analysis.rows import bare

_NUMBERED = re.compile(r"^(.*?[^\W\d_])(?:[\W_]*(?:\b(?:no|nr|nro|num|n)[\W_º]*)?\d.*|[\s-]+[A-Z])$", re.IGNORECASE)


class Proposal(NamedTuple):
    """A machine to add, or a listed one that gains a family."""

    machine: str
    family: str | None
    also_called: tuple[str, ...] = ()


def stem(name: str) -> str | None:
    """What is left without its number.

    >>> [stem(name) for name in ("MAL-01", "Bomba No. 3", "Pump B", "P101A", "10004500", "Kiln")]
    ['MAL', 'Bomba', 'Pump', 'P', None, None]
    """
    return found[1] if (found := _NUMBERED.match(name)) else None


def _named(study: Study) -> tuple[Counter[str], set[str]]:
    """The names that are surely machines, and how often each is written; and those of the plan, which may be kinds."""
    sure = Counter(name for name in study.table("readings")["machine"] if name)
    if study.has("work_orders"):
        found = log(study)
        sure.update({found.assets[place] or "": count for place, count in Counter(found.asset.tolist()).items()})
    return sure, {name for name in study.table("actions")["equipment"] if name}


def _family(guess: str, kinds: dict[str, str]) -> str:
    """In the study's own word for it: "MAL" is "Malacate", where that is the one kind that starts so."""
    starting = [kind for kind in kinds.values() if len(guess) > 1 and fold(kind).startswith(fold(guess))]
    return kinds.get(family_key(guess)) or (starting[0] if len(starting) == 1 else guess)


@step
def proposals(study: Study) -> list[Proposal]:
    """None for a study of one machine. A machine that is the only one of its kind gets no family."""
    listed, (sure, planned) = fleet(study), _named(study)
    said = [name for table in ("modes", "actions") for c in ("family", "equipment") for name in study.table(table)[c]]
    kinds = {family_key(name): name for name in dict.fromkeys(said) if name and not stem(name)}
    spellings: dict[str, dict[str, str]] = {}
    for name in [*(name for name, _ in sure.most_common()), *sorted(planned)]:
        if is_machine(name) and not listed.named(None, name):
            spellings.setdefault(bare(name), {}).setdefault(tag(name), name)
    if not listed.machines and len(spellings) < 2:
        return []
    codes = {bare(machine.code): machine for machine in listed.machines}
    new = {next(iter(own.values())): tuple(own.values())[1:] for key, own in spellings.items() if key not in codes}
    guesses = {name: stem(name) for name in new}
    guesses |= {m.code: (m.name and (stem(m.name) or m.name)) or stem(m.code) for m in listed.machines if not m.family}
    taken = {family_key(own): one.family for one in listed.machines if one.family and (own := stem(one.code))}
    kinds |= {family_key(one.family): one.family for one in listed.machines if one.family}
    counts = Counter(family_key(guess) for guess in guesses.values() if guess)
    families: dict[str, str | None] = {}
    for name, guess in guesses.items():
        key = family_key(guess or "")
        family = taken.get(key) or (guess and _family(guess, kinds))
        families[name] = family if family and (counts[key] > 1 or family_key(family) in kinds) else None
    used = {family_key(family) for family in families.values() if family}
    found = [Proposal(n, families[n], new[n]) for n in new if n in sure or family_key(n) not in used]
    found += [Proposal(name, family) for name, family in families.items() if family and name not in new]
    found += [
        Proposal(codes[k].code, codes[k].family, tuple(own.values())) for k, own in spellings.items() if k in codes
    ]
    return sorted(found, key=lambda one: natural(one.machine))


def accepted(study: Study, chosen: list[Proposal]) -> Study:
    rows = {row["machine"]: dict(row) for row in study.table("machines").rows}
    for one in chosen:
        row = rows.setdefault(one.machine, {"machine": one.machine})
        row["family"] = one.family or row.get("family")
        row["also_called"] = (*(row.get("also_called") or ()), *one.also_called) or None
    return edits.with_table(study, "machines", Table.from_rows(rows.values()))
