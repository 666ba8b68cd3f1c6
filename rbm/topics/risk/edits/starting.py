"""Edits that get a study going: modes from a list, and experts from their names."""

import re
from collections.abc import Collection, Iterable, Iterator
from itertools import count

from rbm.study.edits import with_table
from rbm.study.model import Study
from rbm.study.schema import TABLES
from rbm.study.table import Cells
from rbm.study.text import fold
from rbm.topics.risk.edits.revision import codes_in


def with_modes(study: Study, rows: Iterable[Cells]) -> Study:
    """The study with these modes at the end of its register, each with the next free code."""
    added = [{**row, "code": code} for row, code in zip(rows, free_codes(study, ()), strict=False)]
    return with_table(study, "modes", study.table("modes").with_rows(added))


def with_experts(study: Study, typed: str) -> Study:
    """The study with the experts named in a text, one to a line or parted by semicolons. None is added twice.

    A text of one line may part them by commas.

    >>> with_experts(Study(), "Ana Ruiz, Luis,  ana ruiz").table("experts")["expert"]
    ('Ana Ruiz', 'Luis')
    """
    experts, parts = study.table("experts"), re.split(r"[\n;\t]", typed.strip())
    known, added = set(map(fold, experts["expert"])), dict[str, str]()
    for name in (" ".join(part.split()) for part in (parts if len(parts) > 1 else typed.split(","))):
        if name and fold(name) not in known:
            added.setdefault(fold(name) or name, name)
    return with_table(study, "experts", experts.with_rows({"expert": name} for name in added.values()))


def free_codes(study: Study, typed: Collection[str]) -> Iterator[str]:
    """Codes that go on from the register's last. None was used before: what a deleted mode left may still name it."""
    own = study.table("modes")["code"]
    naming = [(s.name, c.name) for s in TABLES.values() for c in s.columns if c.refers and c.refers.table == "modes"]
    taken = {*own, *typed, *(code for name, c in naming for cell in study.table(name)[c] for code in codes_in(cell))}
    last = re.fullmatch(r"(.*?)([0-9]{1,9})", (*typed, *own)[-1] if own or typed else "")
    stem, digits = last.groups() if last else ("MF", "00")
    return (code for number in count(int(digits) + 1) if (code := f"{stem}{number:0{len(digits)}}") not in taken)
