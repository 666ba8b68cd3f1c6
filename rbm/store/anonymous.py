"""A study without its experts' names and profiles, and with the same results.

It works from the declarations, so a new table is covered if it refers to the experts or has a column per expert.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, count, product
from string import ascii_uppercase
from typing import NamedTuple

from rbm.store.names import Names
from rbm.study import ids
from rbm.study.declare import Column, TableSpec
from rbm.study.kinds import SHARE, Choice, Text
from rbm.study.model import Study, step
from rbm.study.schema import SETTINGS, TABLES
from rbm.study.settings_sheet import SETTINGS_SHEET
from rbm.study.table import Table
from rbm.study.text import Label, fold
from rbm.topics.assets.tables.cells import Description, Points
from rbm.topics.history.analysis.matching import without_text
from rbm.topics.review import analysis as review
from rbm.topics.risk.analysis.experts import weights
from rbm.topics.risk.tables.experts import COMPARISONS, EXPERTS

_LEFT_OUT = ("experts", "comparisons")  # Whatever was typed in them does not reach the snapshot.
# Names of a model's own parts, which headings and formulas must match letter for letter.
_AS_THEY_ARE = ("criterion", "parent", "other", "factor", "custom_formula", "currency")


class Change(NamedTuple):
    table: Label
    column: Label
    before: str
    after: str


class Preview(NamedTuple):
    """`doubtful` are the texts that keep a word which is also part of a name; `owners` those who are still named."""

    changed: tuple[Change, ...]
    doubtful: tuple[Change, ...]
    owners: tuple[str, ...]


def without_working_tables(study: Study) -> Study:
    """As any link has it: without those, and without the text of its work orders."""
    return without_text(study).replace({name: Table() for name, spec in TABLES.items() if spec.working})


def _hide(study: Study, language: str) -> tuple["_Hider", dict[str, Table], dict[str, object]]:
    study = without_working_tables(study)
    hider = _Hider(study, EXPERTS.column("expert").label.of(language))
    settings = {key: hider.cell(SETTINGS_SHEET, SETTINGS[key], value) for key, value in study.settings.items()}
    return hider, {name: hider.table(TABLES[name], table) for name, table in study.tables.items()}, settings


@step
def preview(study: Study, language: str) -> Preview:
    """What `anonymised` does to the texts, for the owner to read first."""
    hider = _hide(study, language)[0]
    return Preview(tuple(hider.changed), tuple(hider.doubtful), tuple(hider.owners))


def anonymised(study: Study, language: str = "en") -> Study:
    """Experts become Expert A, B, …, and the criteria that compare them Criterion 1, 2, ….

    Weights that came from the profiles are typed in their place.
    """
    names, tables, settings = _hide(study, language)
    tables.pop("file_layouts", None)  # A file's headings may be the experts' names.
    experts, found = study.table("experts"), weights(study)
    # The 15 digits that a workbook keeps. Limits are compared at 10 decimals, so no rank or zone moves.
    typed = [SHARE.parse(value) for value in found.values.tolist()] if found.source == "profiles" else experts["weight"]
    tables["experts"] = Table({"expert": [names.aliases[name] for name in experts["expert"]], "weight": typed})
    criteria, compared = _criteria(study, language), list(tables.get("comparisons", Table()).rows)
    tables["comparisons"] = Table.from_rows(
        {**row, "criterion": alias} for name, alias in criteria.items() for row in compared if row["criterion"] == name
    )
    known = sorted(filter(None, {*ids.held_by(tables.values()), *ids.pointed_to(tables.values())}))
    tables = ids.renumbered(tables, {own: f"r{n}" for n, own in enumerate(known)})  # Made from words, as names are.
    return _with_acceptances(Study(tables, settings), study, criteria)


def _criteria(study: Study, language: str) -> dict[str, str]:
    """Aliases of the criteria whose comparisons count, numbered by their judgements so that the order tells nothing."""
    matrices = weights(study).matrices if weights(study).source == "comparisons" else {}
    order = sorted(matrices, key=lambda criterion: matrices[criterion].tolist())
    word = COMPARISONS.column("criterion").label.of(language)
    return {criterion: f"{word} {number}" for number, criterion in enumerate(order, 1)}


def _with_acceptances(hidden: Study, study: Study, criteria: dict[str, str]) -> Study:
    """What was accepted stays so, though a fingerprint covers the names. Remarks on what is left out go with it."""
    if not study.has("accepted_findings"):
        return hidden
    accepted = {(group.rule.id, found.subject) for group in review.groups(study) for found in group.accepted}
    bare = hidden.replace({"accepted_findings": Table()})
    prints = {(g.rule.id, found.subject): found.fingerprint for g in review.groups(bare) for found in g.open}
    rows = []
    for old, new in zip(study.table("accepted_findings").rows, hidden.table("accepted_findings").rows, strict=True):
        rule = old["rule"]  # The old subject stands where it is a code that only looks like an expert's name.
        subjects = (criteria.get(old["subject"]), new["subject"], old["subject"])
        if subject := next((s for s in subjects if (rule, s) in prints), None):
            renewed = old["fingerprint"] and (rule, old["subject"]) in accepted
            fingerprint = prints[rule, subject] if renewed else old["fingerprint"]
            rows.append({**new, "rule": rule, "subject": subject, "fingerprint": fingerprint})
    return hidden.replace({"accepted_findings": Table.from_rows(rows)})


def _names_an_expert(column: Column | None) -> bool:
    return column is not None and (column.refers.table == "experts" if column.refers else column.name == "expert")


def _letters() -> Iterator[str]:
    return ("".join(letters) for size in count(1) for letters in product(ascii_uppercase, repeat=size))


def _people(study: Study) -> list[str]:
    people = list(study.table("experts")["expert"])
    for name, table in study.tables.items():
        spec = TABLES[name]
        people += spec.extras(table) if _names_an_expert(spec.extra) else ()
        people += [part for column in filter(_names_an_expert, spec.columns) for part in _texts(table[column.name])]
    return list(dict.fromkeys(people))


def _texts(cells: Iterable[object]) -> Iterator[str]:
    for cell in cells:
        yield from (part for part in (cell if isinstance(cell, tuple) else (cell,)) if isinstance(part, str))


def _is_written(column: Column, text: str) -> bool:
    """Whether it is in the user's own words, and not one of the column's choices."""
    kind = getattr(column.kind, "item", column.kind)
    return text not in kind.labels if isinstance(kind, Choice) else isinstance(kind, Text | Points | Description)


class _Hider:
    """Puts aliases in a study's cells, and notes what it did. A text gets the same in every table, so links hold."""

    def __init__(self, study: Study, word: str) -> None:
        people = _people(study)
        taken = set(map(fold, people))
        free = (alias for letters in _letters() if fold(alias := f"{word} {letters}") not in taken)
        self.aliases = dict(zip(people, free, strict=False))
        self._names, self._anyone = Names(self.aliases, word), word
        self._hidden = self._distinct_keys(study)
        self.changed: dict[Change, None] = {}
        self.doubtful: dict[Change, None] = {}
        self.owners: dict[str, None] = {}

    def _distinct_keys(self, study: Study) -> dict[str, str]:
        """Two codes or names of things must stay two, though they differ only in how they name an expert."""
        hidden: dict[str, str] = {}
        for name, table in study.tables.items():
            for column in map(TABLES[name].column, TABLES[name].key if name not in _LEFT_OUT else ()):
                if (
                    not _names_an_expert(column)
                    and (not column.refers or column.refers.loose)
                    and column.name not in (*_AS_THEY_ARE, "subject")
                ):
                    keys = [key for key in dict.fromkeys(_texts(table[column.name])) if _is_written(column, key)]
                    taken = {fold(hidden.get(key, key)) for key in keys}
                    for key in keys:
                        if key not in hidden and (new := self._names.replace(key)) != key:
                            numbered = chain([new], (f"{new} {number}" for number in count(2)))
                            hidden[key] = next(text for text in numbered if fold(text) not in taken)
                            taken.add(fold(hidden[key]))
        return hidden

    def table(self, spec: TableSpec, table: Table) -> Table:
        columns: dict[str, Sequence[object]] = {name: table[name] for name in spec.unseen}
        for name in spec.shown(table):
            column, own = spec.column(name), name not in spec.by_name
            ours = set(spec.default_table.column_or_blank(name))
            cells = (cell for cell in dict.fromkeys(table[name]) if isinstance(cell, str | tuple) and cell not in ours)
            hidden = {cell: self.cell(spec, column, cell) for cell in cells}
            if own and not _names_an_expert(spec.extra) and self._names.echoes(name):
                self.doubtful[Change(spec.label, column.label, name, name)] = None
            heading = self.aliases[name] if own and _names_an_expert(spec.extra) else name
            columns[heading] = [hidden.get(cell, cell) for cell in table[name]]
        return Table(columns)

    def cell(self, spec: TableSpec, column: Column, value: object) -> object:
        if isinstance(value, tuple):
            return tuple(self.cell(spec, column, part) for part in value)
        if not isinstance(value, str) or not _is_written(column, value) or column.name in ("rule", "fingerprint"):
            return value
        if value in self.aliases and (_names_an_expert(column) or column.name == "subject"):
            return self.aliases[value]
        if column.name == "owner":
            new = self.aliases.get(value) or self._names.replace(value, of_people=True)
            if new != self._anyone and new not in self.aliases.values():
                self.owners[new] = None
        elif column.name in _AS_THEY_ARE and not column.refers and spec.name != "work_orders":
            new = value
        else:
            new = self._hidden.get(value) or self._hidden.setdefault(value, self._names.replace(value))
        if spec.name not in _LEFT_OUT and not (column.refers and not column.refers.loose):
            change = Change(spec.label, column.label, value, new)
            if new != value:
                self.changed[change] = None
            if self._names.echoes(new):
                self.doubtful[change] = None
        return new
