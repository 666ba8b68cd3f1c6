"""What a worksheet does to the open study, in words and a table: the modes that are new, changed, gone and unsure."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from rbm.importing import Reading
from rbm.importing.orders.joining import JOINED
from rbm.importing.register import Changes
from rbm.present.blocks import Field, Figure, Listing
from rbm.present.language import BLANK, Language
from rbm.study.declare import ID
from rbm.study.last_upload import KNOWN_BY, Conflict
from rbm.study.model import Study
from rbm.study.schema import TABLES
from rbm.study.table import Cells
from rbm.study.text import short
from rbm.topics.risk.edits.revision import ADDED, APART, Revision, belongings, codes_in, references
from rbm.topics.risk.tables.surveys import SURVEY_NAMES

_COUNTED = ("unsure", "gone", "changed", "new", "renumbered")


class _Line(NamedTuple):
    state: str
    mode: Cells
    before: str | None
    after: str | None
    details: str = ""


def name(mode: Cells, cause: bool = False) -> str:
    """A mode with all that tells it from its neighbours."""
    keys = ("equipment" if mode.get("equipment") else "system", "item", "part", "failure_mode")
    words = " · ".join(short(mode[key], 60) for key in keys if mode.get(key)) or mode["code"]
    return f"{words} ({short(mode['cause'], 60)})" if cause and mode.get("cause") else words


def as_in_sheet(revision: Revision, row: int) -> str:
    """A worksheet's mode, with its code only if the sheet gave it one."""
    mode = revision.incoming.modes.rows[row]
    return name(mode, cause=True) if mode["code"] in revision.incoming.made else f"{mode['code']} · {name(mode, True)}"


def _cells(table: str, cells: Mapping[str, tuple[object, object]], t: Language) -> Iterator[str]:
    for key, pair in cells.items():
        column = TABLES[table].column(key)
        before, after = (BLANK if cell is None else short(column.kind.text(cell, t.code), 60) for cell in pair)
        where = "" if table == "modes" else f"{t.show(TABLES[table].label)}, "
        yield f"{where}{t.show(column.label)}: {before} → {after}"


def conflict(one: Conflict, t: Language) -> tuple[str, str, str]:
    """The question, and the words for keeping the user's and for taking the file's."""
    named = (
        name(one.row)
        if one.table == "modes"
        else " · ".join(short(one.row[k], 60) for k in KNOWN_BY[one.table] if one.row[k])
    )
    columns = {TABLES[one.table].column(key): pair for key, pair in one.cells.items()}
    mine, file = (
        "; ".join(
            f"{t.show(c.label)} {BLANK if pair[side] is None else short(c.kind.text(pair[side], t.code), 80)}"
            for c, pair in columns.items()
        )
        for side in (0, 1)
    )
    said = (t(f"conflict.{way}_{one.kind}", cells=cells) for way, cells in (("mine", mine), ("file", file)))
    return t(f"conflict.{one.kind}", name=named), next(said), next(said)


def _fates(tables: Iterable[str], t: Language) -> tuple[str, str]:
    """Of these tables, those whose rows go with their mode, and those whose rows stay."""
    stays = {table: any(c.refers and c.refers.keep for c in references(table)) for table in tables}
    deleted, left = ([TABLES[table].label for table in stays if stays[table] == kept] for kept in (False, True))
    return t.join(deleted, 20), t.join(left, 20)


def _lines(changes: Changes, t: Language, conflicts: Iterable[Conflict]) -> Iterator[_Line]:
    revision, tied = changes.revision, belongings(changes.before)
    overwritten: dict[str, list[str]] = {}
    for table, merged in changes.merged.items():
        for row, cells in merged.replaced.items():
            for code in codes_in(merged.table[references(table)[0].name][row]):
                overwritten.setdefault(code, []).extend(_cells(table, cells, t))
    undecided, asked = set(revision.undecided), {(one.id, key) for one in conflicts for key in one.cells}
    for row, code in enumerate(revision.codes):
        mode: Cells = revision.incoming.modes.rows[row]
        if row not in revision.pairs:
            settled = not undecided or (row not in undecided and mode["code"] not in revision.incoming.made)
            yield _Line("unsure" if row in undecided else "new", mode, None, code if settled else None)
            continue
        before = revision.old["code"][revision.pairs[row]]
        own = revision.old[ID][revision.pairs[row]]
        cells = {key: pair for key, pair in revision.changes(row).items() if (own, key) not in asked}
        details = "; ".join([*_cells("modes", cells, t), *overwritten.get(code, ())])
        if details or before != code:
            yield _Line("changed" if details else "renumbered", revision.merged(row), before, code, details)
    for mode in _gone(changes):
        deleted, left = _fates(tied.get(mode["code"], ()), t)
        said = (deleted and t("revision.deleted", tables=deleted), left and t("revision.left", tables=left))
        yield _Line("gone", mode, mode["code"], None, " ".join(filter(None, said)))
    for row in revision.kept if revision.way not in (ADDED, APART) else ():
        yield _Line("kept", revision.old.rows[row], revision.old["code"][row], revision.old["code"][row])


def _gone(changes: Changes) -> list[Cells]:
    """Without those that an unsure mode may yet turn out to be."""
    revision = changes.revision
    waiting = {rival for row in revision.undecided for rival in revision.unsure[row]}
    return [revision.old.rows[row] for row in revision.gone if row not in waiting]


def overview(changes: Changes, t: Language, conflicts: Iterable[Conflict] = ()) -> tuple[tuple[Figure, ...], Listing]:
    """How many modes are in each state, and a row for each that is not simply as it was.

    A cell that the user has changed too is left to its question, which has the value that was typed.
    """
    lines = sorted(_lines(changes, t, conflicts), key=lambda line: (*_COUNTED, "kept").index(line.state))
    counts = Counter(line.state for line in lines)
    codes = [" → ".join(dict.fromkeys(filter(None, (line.before, line.after)))) for line in lines]
    fields = (
        Field(t("revision.state"), [t(f"revision.states.{line.state}") for line in lines], width=110),
        Field(t.show(TABLES["modes"].column("code").label), codes, width=70),
        Field(t.show(TABLES["modes"].column("failure_mode").label), [name(line.mode) for line in lines], width=400),
        Field(t("revision.details"), [line.details for line in lines], width=360),
    )
    figures = tuple(
        Figure(t(f"revision.counts.{state}"), t.number(counts[state])) for state in _COUNTED if counts[state]
    )
    return figures, Listing(t("revision.title"), tuple(field for field in fields if any(field.values)))


def tasks(reading: Reading, study: Study, t: Language) -> str:
    """How many tasks are added to the study's plan, and how many update one of its own. Blank if none joins it."""
    merged, before = reading.merged.get("actions"), len(study.table("actions"))
    if merged is None or not before:
        return ""
    known = sum(place < before for place in merged.sources)
    counts = {"added": len(merged.table) - before, "known": known, "others": before - known}
    return t("upload.tasks_joined", **counts, total=len(merged.table))


def replaced(reading: Reading, study: Study, t: Language) -> str:
    """The study's tables that the files take the place of, with the rows that go. Blank if there is none."""
    joined = (*SURVEY_NAMES, *JOINED, *reading.merged, *(("modes",) if reading.changes else ()))
    names = [name for name in reading.tables if study.has(name) and name not in joined]
    tables = [
        t("upload.rows_go", table=TABLES[name].label, count=len(study.table(name)), new=len(reading.draft.table(name)))
        for name in names
    ]
    said = t("upload.replaces", tables=t.join(tables, 20)) if names else ""
    return f"{said} {t('upload.experts_go')}" if "experts" in names else said


def losses(changes: Changes, t: Language) -> str:
    """The modes that go, and what becomes of all that was tied to them. Blank if none does."""
    gone, tied = _gone(changes), belongings(changes.before)
    deleted, left = _fates((table for mode in gone for table in tied.get(mode["code"], ())), t)
    said = (
        t("revision.gone", count=len(gone), modes=t.join(f"“{name(mode)}”" for mode in gone)) if gone else "",
        deleted and t("revision.gone_deleted", count=len(gone), tables=deleted),
        left and t("revision.gone_left", count=len(gone), tables=left),
    )
    return " ".join(filter(None, said))
