"""A plan's tasks, or the rows that come with a worksheet, joined to the study's own: none is lost and none doubles."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass

from rbm.study import edits, ids
from rbm.study.declare import ID
from rbm.study.model import Study
from rbm.study.schema import TABLES
from rbm.study.table import Cells, Table
from rbm.study.text import fold
from rbm.topics.risk.edits.matching import likeness
from rbm.topics.risk.edits.revision import codes_in, references, told_apart

# Where a mode may have several rows, the columns whose words tell them apart: the first group that says anything.
_TOLD_BY = {
    "actions": (("action",),),
    "hazop": (("deviation",), ("guide_word", "parameter"), ("causes",)),
    "measures": (("measure",),),
    "sif": (("sif",),),
}
_REWORDED = 0.8


@dataclass(frozen=True)
class Merged:
    """`sources` gives the incoming row of each row that has one; `replaced`, by row, the cells that it overwrote."""

    table: Table
    sources: dict[int, int]
    replaced: dict[int, dict[str, tuple[object, object]]]


def merge(study: Study, tables: Mapping[str, Table], modes: Mapping[str, Cells]) -> dict[str, Merged]:
    """Those of the tables whose rows can be known again by their mode, each joined to the study's.

    Both have the same codes for the same modes. `modes` holds each mode as it was: a cell that only repeats what the
    worksheet said of it before is no news, and leaves alone what was typed over it since.
    """
    names = _function_names(study.table("sif"), tables.get("sif", TABLES["sif"].default_table))
    merged = {}
    for name, table in sorted(tables.items(), key=lambda pair: pair[0] != "sif"):
        if "sif" in TABLES[name].by_name:
            table = table.with_columns({"sif": [names.get(sif, sif) for sif in table["sif"]]})
        if name in _TOLD_BY or any(TABLES[name].key == (column.name,) for column in references(name)):
            merged[name] = _merged(name, study, TABLES[name].complete(table), modes)
            if name == "sif":  # The study's other rows of a function that comes under a new name take that name.
                renamed = edits.new_names(study, study.replace({name: merged[name].table}), name)
                study = edits.renamed(study, name, renamed)
        elif name == "sif_design":  # A function's design is one whole.
            designed = set(table["sif"])
            others = [row for row in study.table(name).rows if row["sif"] not in designed]
            sources = {len(others) + row: row for row in range(len(table))}
            merged[name] = Merged(Table.from_rows([*others, *table.rows]), sources, {})
    return {name: merged[name] for name in tables if name in merged}


def _function_names(old: Table, new: Table) -> dict[str, str]:
    """Names for the safety functions that are called as another mode's is. One told apart before keeps that name."""
    owners = dict(zip(old["sif"], old["code"], strict=True))
    clashing = {sif: code for sif, code in zip(new["sif"], new["code"], strict=True) if owners.get(sif, code) != code}
    earlier = {(re.sub(r"-\d+$", "", sif), code): sif for sif, code in owners.items() if sif not in new["sif"]}
    fresh = told_apart(clashing, {*owners, *new["sif"]})
    return {sif: earlier.get((sif, code), fresh[sif]) for sif, code in clashing.items()}


def _merged(name: str, study: Study, new: Table, modes: Mapping[str, Cells]) -> Merged:
    """The old rows, updated by the new ones that are the same, and then the other new ones."""
    old, known = study.table(name), set(study.table("modes")["code"])
    column, rows = references(name)[0].name, [dict(row) for row in old.rows]
    same, sources, replaced = _same_rows(study, name, column, new, modes), {}, {}
    same |= _same_tasks(study, new, same) if name == "actions" else {}
    for index, row in enumerate(new.rows):
        if (place := same.get(index)) is None:
            sources[len(rows)] = index
            rows.append(dict(row))
            continue
        mine, said = rows[place], [v for code in codes_in(row[column]) for v in modes.get(code, {}).values()]
        cells = {
            key: cell
            for key, cell in row.items()
            if key not in (column, ID)
            and cell is not None
            and cell != mine[key]
            and _is_news(name, key, cell, mine[key], said)
        }
        if lost := {key: (mine[key], cell) for key, cell in cells.items() if mine[key] is not None}:
            replaced[place] = lost
        if isinstance(row[column], tuple):  # By its id, it may come with a code that has been renamed since.
            codes = (code for code in row[column] if row[ID] != mine[ID] or code in known or not mine[column])
            cells[column] = tuple(dict.fromkeys((*codes_in(mine[column]), *codes)))
        mine.update(cells)
        sources[place] = index
    return Merged(Table.from_rows(rows, old.names), sources, replaced)


def _same_tasks(study: Study, new: Table, same: Mapping[int, int]) -> dict[int, int]:
    """For a task that its mode does not match, the study's task with the same words on the same equipment.

    A checklist may have the same words daily and monthly, so those with the same interval are paired first.
    """
    old, modes = study.table("actions"), study.table("modes")
    machines = dict(zip(modes["code"], modes["equipment"], strict=True))

    def identity(row: Cells) -> tuple[str, frozenset[str]]:
        own = row["equipment"] or row["family"]
        places = [own] if own else map(machines.get, codes_in(row["codes"]))
        return fold(row["action"] or ""), frozenset(fold(place) for place in places if place)

    free: dict[tuple[str, frozenset[str]], list[int]] = {}
    for place in sorted(set(range(len(old))) - set(same.values())):
        free.setdefault(identity(old.rows[place]), []).append(place)
    found: dict[int, int] = {}
    for alike in (("every", "owner"), ("every",), ()):
        for index, row in ((i, row) for i, row in enumerate(new.rows) if i not in same and i not in found):
            places = free.get(identity(row), [])
            open_to = (p for p in places if not (row["codes"] and old["codes"][p]))  # Else they are two modes' tasks.
            if (twin := next((p for p in open_to if all(old[key][p] == row[key] for key in alike)), None)) is not None:
                found[index] = twin
                places.remove(twin)
    return found


def _is_news(name: str, key: str, cell: object, mine: object, said: list[object]) -> bool:
    if mine is None or not isinstance(cell, str):
        return True
    only_shorter = name in _TOLD_BY and key in _TOLD_BY[name][0] and f" {fold(cell)} " in f" {fold(mine)} "
    return not only_shorter and cell not in said


def _words(name: str, row: Cells) -> str:
    groups = (" ".join(fold(str(row[key])) for key in keys if row[key]) for keys in _TOLD_BY.get(name, ()))
    return next(filter(None, groups), "")


def _copied(mine: Cells, row: Cells, modes: Collection[str]) -> bool:
    """Whether a row with the id of one of the study's is about another machine or mode, as in a copy for a twin."""
    machines = {fold(one.get("equipment") or "") for one in (mine, row)} - {""}
    ours, theirs = (set(codes_in(one.get("codes") or one.get("code"))) for one in (mine, row))
    return len(machines) > 1 or bool(ours and ours.isdisjoint(theirs) and not theirs.isdisjoint(modes))


def _same_rows(study: Study, name: str, column: str, new: Table, modes: Mapping[str, Cells]) -> dict[int, int]:
    """For a new row, the old row with its id; else the one of the same mode that has the same words, or nearly."""
    old, known = study.table(name), set(study.table("modes")["code"])
    before, after = ([_words(name, row) for row in table.rows] for table in (old, new))
    by_mode: dict[str | None, list[int]] = {}
    for place, cell in enumerate(old[column]):
        for code in codes_in(cell) or (None,):
            by_mode.setdefault(code, []).append(place)
    same = {
        row: place for row, place in ids.same(old, new).items() if not _copied(old.rows[place], new.rows[row], known)
    }
    used = {(place, code) for place in same.values() for code in codes_in(old[column][place]) or (None,)}
    for exactly in (True,) if TABLES[name].key or not modes else (True, False):
        for index, cell in enumerate(new[column]):
            if index in same or (cell is None and (name == "actions" or not exactly)):
                continue
            code = next(iter(codes_in(cell)), None)
            free = [place for place in by_mode.get(code, ()) if (place, code) not in used]
            if name == "actions" and (machine := fold(new["equipment"][index] or "")):
                free = [place for place in free if fold(old["equipment"][place] or "") in ("", machine)]
                free.sort(key=lambda place: old["every"][place] != new["every"][index])
            if exactly:
                found = [place for place in free if before[place] == after[index]]
            else:  # A deviation names its mode, so it is reworded along with it.
                named = fold(modes.get(code or "", {}).get("failure_mode") or "") if name == "hazop" else None
                alone = (place for place in free if len(codes_in(old[column][place])) == 1)
                scores = {p: 1 if before[p] == named else likeness(before[p], after[index]) for p in alone}
                found = sorted((p for p in scores if scores[p] >= _REWORDED), key=lambda p: -scores[p])
            if found:
                same[index] = found[0]
                used.add((found[0], code))
    return same
