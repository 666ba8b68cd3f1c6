"""A worksheet brought into a study that has modes already: what is new, changed and gone, and the study after it.

Whatever refers to a mode follows it, as the tables' declarations say. It knows nothing of files.
"""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from typing import Literal

from rbm.study import edits
from rbm.study.declare import ID, Column
from rbm.study.model import Study
from rbm.study.schema import TABLES
from rbm.study.table import Cells, Row, Table
from rbm.study.text import fold, natural, short
from rbm.topics.risk.edits.matching import match

# What a worksheet is to the study. They differ in which of the study's modes go, if the worksheet lacks them.
REVISED = "revised"  # Those of the part of the plant that it covers.
WHOLE = "whole"  # All.
ADDED = "added"  # None.
APART = "apart"  # None, and none is matched: a twin machine's modes read the same.

# The pages ask for these where a worksheet is silent, and tasks rest on the answers: its silence does not erase them.
_ASKED = ("failures_per_year", "keywords")


@dataclass(frozen=True)
class Incoming:
    """A worksheet's modes, with unique codes. For each row, the columns that its sheet fills.

    `made` are the codes that the sheet did not give, and which so mean nothing to its owner. `typed` are the ids of
    the study's modes that a revised worksheet does not remove.
    """

    modes: Table
    carried: Sequence[Collection[str]]
    made: Collection[str] = ()
    typed: Collection[str] = ()


@dataclass(frozen=True)
class Revision:
    """Rows of `old`, the register, and of the worksheet count from 0.

    `pairs` and `unsure` go by the worksheet's row. One that is `undecided` counts as new. `ways` are those that give
    different results, the likeliest first. `codes` are what the worksheet's rows will go by. `spared` would be gone
    if they had not been typed.
    """

    old: Table
    incoming: Incoming
    way: str
    ways: tuple[str, ...]
    pairs: Mapping[int, int]
    unsure: Mapping[int, tuple[int, ...]]
    undecided: tuple[int, ...]
    gone: tuple[int, ...]
    kept: tuple[int, ...]
    codes: tuple[str, ...]
    spared: tuple[int, ...] = ()

    def merged(self, row: int) -> Cells:
        """A row of the worksheet, with what the study knows of that mode and the worksheet does not say."""
        new = self.incoming.modes.rows[row]
        before = self.old.rows[self.pairs[row]] if row in self.pairs else {}
        said = {name: new[name] for name in self.incoming.carried[row] if new[name] is not None or name not in _ASKED}
        own = before.get(ID) or (None if new.get(ID) in self._old_ids else new.get(ID))
        return {**before, **said, "code": self.codes[row], ID: own}

    @cached_property
    def _old_ids(self) -> frozenset[str]:
        return frozenset(self.old[ID])

    def changes(self, row: int) -> dict[str, tuple[object, object]]:
        """Each cell of a matched mode that differs, but for its code: before and after."""
        before, after = self.old.rows[self.pairs[row]], self.merged(row)
        return {name: (cell, after[name]) for name, cell in before.items() if name != "code" and cell != after[name]}

    @property
    def order(self) -> list[tuple[int | None, int | None]]:
        """The rows of the register to come, each as its row of the old one and its row of the worksheet."""
        fresh = [(self.pairs.get(row), row) for row in range(len(self.codes))]
        if self.way in (REVISED, WHOLE):
            start = min(self.pairs.values(), default=len(self.old))
            above, below = ([(r, None) for r in self.kept if (r < start) == first] for first in (True, False))
            return [*above, *fresh, *below]
        rows = {before: row for row, before in self.pairs.items()}
        return [*((r, rows.get(r)) for r in range(len(self.old))), *(pair for pair in fresh if pair[0] is None)]


def plan(
    old: Table, incoming: Incoming, way: str | None = None, decided: Mapping[str, str | None] | None = None
) -> Revision:
    """`decided` gives, for the code of an unsure row, the register's code of the same mode, or None if it is new."""
    new, decided = incoming.modes, decided or {}
    found = match(old, new)
    pairs, undecided, taken = dict(found.sure), [], set(found.sure.values())
    for row, rivals in found.unsure.items():
        chosen = next((r for r in rivals if old["code"][r] == decided.get(new["code"][row])), None)
        if chosen is not None and chosen not in taken:
            pairs[row] = chosen
            taken.add(chosen)
        elif decided.get(new["code"][row], "") is not None:
            undecided.append(row)
    undecided = [row for row in undecided if not taken.issuperset(found.unsure[row])]
    likely = taken | {found.unsure[row][0] for row in undecided}
    covered, lacking = _covered(old, new, likely), [row for row in range(len(old)) if row not in taken]
    ways = [REVISED, ADDED] if len(likely) > len(covered) / 2 else [ADDED, REVISED]
    ways = ways if likely else [ADDED]
    ways += [WHOLE] * (len(covered) < len(old) or not likely) + [APART] * bool(found.sure)
    way = way if way is not None and way in ways else ways[0]
    unsure = found.unsure
    if way == APART:
        pairs, unsure, undecided, lacking = {}, {}, [], list(range(len(old)))
    gone = {row for row in lacking if way == WHOLE or (way == REVISED and row in covered)}
    spared = tuple(row for row in sorted(gone) if way == REVISED and old[ID][row] in incoming.typed)
    gone -= set(spared)
    kept = tuple(row for row in lacking if row not in gone)
    codes = _codes(old, incoming, pairs, kept, renumber=way in (REVISED, WHOLE))
    return Revision(
        old, incoming, way, tuple(ways), pairs, unsure, tuple(undecided), tuple(sorted(gone)), kept, codes, spared
    )


def _covered(old: Table, new: Table, matched: set[int]) -> set[int]:
    """The register's rows that an earlier version of this worksheet seems to have brought.

    They are those of its equipment, and those whose codes run on among the matched ones.
    """
    if not matched:
        return set()
    codes, named = old["code"], [name for name in ("system", "equipment") if old.has(name) and new.has(name)]
    before, after = ([tuple(fold(row[name] or "") for name in named) for row in side.rows] for side in (old, new))
    machines = {*after, *(before[row] for row in matched)}
    series = {_series(codes[row]) for row in matched}
    first, last = min(matched), max(matched)
    low, high = natural(codes[first]), natural(codes[last])

    def belongs(row: int) -> bool:
        if any(before[row]) and before[row] in machines:
            return True
        among = first < row < last and low < natural(codes[row]) < high
        return _series(codes[row]) in series and (among or before[row] in machines)

    covered = matched | set(filter(belongs, range(len(old))))
    for row, step in ((min(covered), -1), (max(covered), 1)):
        while (
            0 <= row + step < len(old) and codes[row].isdecimal() and codes[row + step] == str(int(codes[row]) + step)
        ):
            row += step
            covered.add(row)
    return covered


def _series(code: str) -> str:
    """What the codes of one list have in common: 7 and 12 are of one series, 7-2 and 12-2 of another."""
    return re.sub(r"[\d.]+", "#", code, count=1)


def _codes(
    old: Table, incoming: Incoming, pairs: Mapping[int, int], kept: Iterable[int], renumber: bool
) -> tuple[str, ...]:
    """A revised worksheet's numbers hold, unless they clash with modes that stay. Else a known mode keeps its code."""
    given, staying = incoming.modes["code"], {old["code"][row] for row in kept}
    own = {row: code for row, code in enumerate(given) if code not in incoming.made}
    known = {row: old["code"][before] for row, before in pairs.items()}
    codes = own if renumber and staying.isdisjoint(own.values()) else {}
    taken = staying | set(codes.values())
    codes |= {row: code for row, code in known.items() if row not in codes and code not in taken}
    taken |= set(codes.values())
    rest = {row: code for row, code in own.items() if row not in codes}
    names = told_apart(rest.values(), taken)
    codes |= {row: names.get(code, code) for row, code in rest.items()}
    made = made_codes({*old["code"], *codes.values()})
    return tuple(codes[row] if row in codes else next(made) for row in range(len(given)))


def made_codes(taken: Collection[str]) -> Iterator[str]:
    """Codes for modes that have none."""
    return (code for number in count(1) if (code := f"MF{number:02}") not in taken)


def told_apart(codes: Iterable[str], taken: Collection[str]) -> dict[str, str]:
    """New codes for those that are taken, all with one ending. Where row numbers clash, all of them get it.

    >>> told_apart(["1", "2", "P7"], {"1", "1-2"})
    {'1': '1-3', '2': '2-3'}
    """
    codes = list(codes)
    numbers_clash = any(code.isdecimal() and code in taken for code in codes)
    clashing = [code for code in codes if code in taken or (numbers_clash and code.isdecimal())]
    used = {*taken, *codes}
    ending = next(n for n in count(2) if used.isdisjoint(f"{code}-{n}" for code in clashing))
    return {code: f"{code}-{ending}" for code in clashing}


def references(name: str) -> list[Column]:
    """That table's columns of modes' codes, and of nothing else."""
    return [c for c in TABLES[name].columns if c.refers and c.refers.table == "modes" and not c.refers.loose]


def codes_in(cell: object) -> tuple[str, ...]:
    return cell if isinstance(cell, tuple) else () if cell is None else (cell,)


def recoded(name: str, table: Table, names: Mapping[str, str]) -> Table:
    """That table with these modes' codes changed, all at once."""
    return edits.with_names(name, table, "modes", names)


def belongings(study: Study) -> dict[str, dict[str, int]]:
    """For each code, how many rows of each table refer to it."""
    found: dict[str, dict[str, int]] = {}
    for name, table in ((name, table) for name, table in study.tables.items() if not TABLES[name].working):
        for code in (code for column in references(name) for cell in table[column.name] for code in codes_in(cell)):
            counts = found.setdefault(code, {})
            counts[name] = counts.get(name, 0) + 1
    return found


def new_names(study: Study, revision: Revision) -> dict[str, str]:
    """The study's codes that change. A mode that is gone leaves its rows under a name that no other will take.

    So does one that was deleted earlier, if its code is now used again.
    """
    old, tied = revision.old, belongings(study)
    names = {old["code"][before]: revision.codes[row] for row, before in revision.pairs.items()}
    retired = {old["code"][row]: old["failure_mode"][row] for row in revision.gone}
    retired |= dict.fromkeys(sorted((tied.keys() - set(old["code"])) & set(revision.codes)) if old else ())
    taken = {*tied, *old["code"], *revision.codes}
    for code, text in retired.items():
        words = re.findall(r"[^\W_]+", text or "")
        name = f"ex-{code} ({short(' '.join(words), 40)})" if words else f"ex-{code}"
        names[code] = told_apart([name], taken)[name] if name in taken else name
    return {code: name for code, name in names.items() if code != name}


def apply(study: Study, revision: Revision, names: Mapping[str, str]) -> Study:
    """The study with the revised register. `names` are its `new_names`."""
    old = study.table("modes").rows
    rows = (old[before or 0] if row is None else revision.merged(row) for before, row in revision.order)
    study = study.replace({"actions": _with_equipment(study, {old[row]["code"] for row in revision.gone})})
    # Orders keep the site's own word for a mode that is gone, unless another mode takes it.
    free = {old[row]["code"] for row in revision.gone} - set(revision.codes)
    orders = recoded("work_orders", study.table("work_orders"), {c: new for c, new in names.items() if c not in free})
    study = edits.renamed(study, "modes", names).replace({"work_orders": orders})
    return edits.with_table(study, "modes", Table.from_rows(rows))


def _with_equipment(study: Study, gone: set[str]) -> Table:
    """The tasks, where one whose modes all go has their equipment as its own."""
    actions, modes = study.table("actions"), study.table("modes")
    machines = dict(zip(modes["code"], modes["equipment"], strict=True))

    def equipment(row: Row[Literal["actions"]]) -> str | None:
        codes = [code for code in codes_in(row["codes"]) if code in machines]
        theirs = dict.fromkeys(filter(None, map(machines.get, codes))) if gone.issuperset(codes) else ()
        return row["equipment"] or "; ".join(theirs) or None

    return actions.with_columns({"equipment": list(map(equipment, actions.rows))})
