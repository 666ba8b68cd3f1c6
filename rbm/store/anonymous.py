"""A study without its experts' names and profiles, and with the same results.

It works from the declarations, so a new table is covered if it refers to the experts or has a column per expert.
"""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache
from itertools import count, product
from string import ascii_uppercase
from typing import Any

from rbm.analysis import review
from rbm.analysis.experts import weights
from rbm.study.declare import Column, TableSpec
from rbm.study.kinds import SHARE, Text
from rbm.study.model import Study
from rbm.study.schema import SETTINGS, TABLES
from rbm.study.table import Table
from rbm.study.tables.experts import COMPARISONS, EXPERTS
from rbm.study.text import fold

_REFERRED = {(c.refers.table, c.refers.column) for spec in TABLES.values() for c in spec.columns if c.refers}


def anonymised(study: Study, language: str = "en") -> Study:
    """Experts become Expert A, B, …, and the criteria that compare them Criterion 1, 2, ….

    Weights that came from the profiles are typed in their place.
    """
    names = _Names(study, EXPERTS.column("expert").label.of(language))
    tables = {name: names.table(TABLES[name], table) for name, table in study.tables.items()}
    experts, found = study.table("experts"), weights(study)
    # The 15 digits that a workbook keeps. Limits are compared at 10 decimals, so no rank or zone moves.
    typed = [SHARE.parse(value) for value in found.values.tolist()] if found.source == "profiles" else experts["weight"]
    tables["experts"] = Table({"expert": [names.aliases[name] for name in experts["expert"]], "weight": typed})
    criteria, compared = _criteria(study, language), list(tables.get("comparisons", Table()).rows)
    tables["comparisons"] = Table.from_rows(
        {**row, "criterion": alias} for name, alias in criteria.items() for row in compared if row["criterion"] == name
    )
    settings = {
        key: names.cell(SETTINGS[key], value, free_text=key == "title") for key, value in study.settings.items()
    }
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


@cache
def _bare(letter: str) -> str:
    return unicodedata.normalize("NFD", letter)[0]


def _unaccented(text: str) -> str:
    """Of the same length as the text."""
    return text if text.isascii() else "".join(map(_bare, text))


class _Names:
    """The experts' aliases, and where their names may stand in what people wrote."""

    def __init__(self, study: Study, word: str) -> None:
        people = list(study.table("experts")["expert"])
        for name, table in study.tables.items():
            spec = TABLES[name]
            people += spec.extras(table) if _names_an_expert(spec.extra) else ()
            people += [
                part
                for column in filter(_names_an_expert, spec.columns)
                for cell in table[column.name]
                for part in (cell if isinstance(cell, tuple) else (cell,))
                if part
            ]
        taken = set(map(fold, people))
        free = (alias for letters in _letters() if fold(alias := f"{word} {letters}") not in taken)
        self.aliases, self._word = dict(zip(dict.fromkeys(people), free, strict=False)), word
        self._words = {name: set(fold(name).split()) for name in self.aliases}
        self._full: dict[str, str] = {}  # Patterns of several words, which mean a person wherever they stand.
        single: dict[str, str] = {}  # One word may also be a code or a common noun.
        for name, alias in self.aliases.items():
            words = re.findall(r"[^\W_]+", _unaccented(name))
            if len(words) > 1 and any(len(part) > 2 and part.isalpha() for part in words):
                self._full["(?i:" + r"[\W_]{1,3}".join(words) + ")"] = alias
                if len(words) > 2 and all(part.istitle() and len(part) > 2 for part in words):
                    for other in words[1:]:  # A first name with either surname.
                        self._full.setdefault(rf"(?i:{words[0]}\s{other})", alias)
            elif len(words) == 1 and len(words[0]) > 2 and not words[0].isdigit():
                single[f"{words[0]}|{words[0].title()}|{words[0].upper()}"] = alias
        self._finders = {False: _Finder(self._full), True: _Finder(single | self._full)}

    def table(self, spec: TableSpec, table: Table) -> Table:
        columns = {}
        for name in table.names:
            column, own = spec.column(name), name not in spec.by_name
            links_rows = name in spec.key or column.refers or (spec.name, name) in _REFERRED
            long = isinstance(column.kind, Text) and column.kind.long
            free_text = not links_rows or (long and not column.refers and (spec.name, name) not in _REFERRED)
            hidden = {cell: cell if own else self.cell(column, cell, free_text) for cell in set(table[name])}
            heading = self.aliases[name] if own and _names_an_expert(spec.extra) else name
            columns[heading] = [cell if hidden[cell] == cell else hidden[cell] for cell in table[name]]
        return Table(columns)

    def cell(self, column: Column, value: Any, free_text: bool) -> Any:
        if isinstance(value, tuple):
            return tuple(self.cell(column, part, free_text) for part in value)
        if not isinstance(value, str) or not isinstance(getattr(column.kind, "item", column.kind), Text):
            return value
        if value in self.aliases and (_names_an_expert(column) or column.name in ("subject", "owner")):
            return self.aliases[value]
        if column.name == "owner" and (words := {word for word in fold(value).split() if len(word) > 2}):
            meant = [name for name, own in self._words.items() if words <= own]  # "Pérez", or "J. Pérez".
            if meant:
                return self.aliases[meant[0]] if len(meant) == 1 else self._word
        return self._finders[free_text].replace(value)


class _Finder:
    """Replaces whole words that match a pattern, with or without their accents, the longest pattern first."""

    def __init__(self, aliases: dict[str, str]) -> None:
        patterns = sorted(aliases, key=len, reverse=True)
        self._aliases = [aliases[pattern] for pattern in patterns]
        self._pattern = re.compile(rf"(?<![^\W_])(?:{'|'.join(f'({p})' for p in patterns) or '(?!)'})(?![^\W_])")

    def replace(self, text: str) -> str:
        for match in reversed(list(self._pattern.finditer(_unaccented(text)))):
            text = text[: match.start()] + self._aliases[(match.lastindex or 1) - 1] + text[match.end() :]
        return text
