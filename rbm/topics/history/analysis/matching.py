"""Orders tied to failure modes, by code or by keywords."""

import re
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from rbm.methods.repairable import Flags, Ints
from rbm.study.ids import mark
from rbm.study.model import Study, step
from rbm.study.table import Table
from rbm.study.text import fold, tag
from rbm.topics.fleet.lookups import fleet
from rbm.topics.history.analysis import words
from rbm.topics.history.analysis.cleaning import log
from rbm.topics.risk.lookups.machines import mode_scopes

_BY_CODE = 10_000  # Stronger than any keyword.
_NONE = np.zeros(0, np.int64)


class Tie(NamedTuple):
    """All that matching reads of a mode, so that other edits of the register do not match the orders again."""

    code: str
    equipment: str | None
    keywords: tuple[str, ...]
    machines: tuple[str, ...] = ()


_FIGURE = re.compile(r"(?<= )[0-9]+(?= |$)")


class Index(NamedTuple):
    """The rows in which each stem and each folded code stands."""

    stems: dict[str, Ints]
    codes: dict[str, Ints]


@step
def _index(study: Study, numbers: bool = False) -> Index:
    """Without `numbers`, orders that differ only in those are gone through once."""
    table, stems, codes = (
        study.table("work_orders"),
        defaultdict[str, list[int]](list),
        defaultdict[str, list[int]](list),
    )
    alike = defaultdict[str, list[int]](list)
    for row, (text, code) in enumerate(zip(table["description"], table["code"], strict=True)):
        said = f"{text or ''} {code}" if code else text or ""
        alike[said if numbers else _FIGURE.sub("", said)].append(row)
        if code:
            codes[tag(code)].append(row)
    for text, rows in alike.items():
        for one in set(map(words.stem, words.written(text))):
            stems[one] += rows
    return Index(*({key: np.sort(rows) for key, rows in found.items()} for found in (stems, codes)))


def rows_with(study: Study, keyword: str) -> Ints:
    lists = sorted(
        (
            (_index(study, True) if one[:1].isdigit() else _index(study)).stems.get(one, _NONE)
            for one in words.stems(keyword)
        ),
        key=len,
    )
    rows = lists[0] if lists else _NONE
    for other in lists[1:]:
        rows = rows[np.isin(rows, other, kind="table")] if len(rows) else rows
    return rows


@step
def asset_names(study: Study) -> list[str]:
    """Each asset's code and name, folded."""
    listed = ((code, fleet(study).one(code)) for code in log(study).assets)
    return [f" {fold(code or '')} | {fold((one and one.name) or '')} " for code, one in listed]


def _holding(names: list[str], equipment: str | None) -> list[int]:
    """The assets that are so named, else those whose name holds it, else those whose tag it holds."""
    said = f" {fold(equipment or '')} "
    holding = [place for place, name in enumerate(names) if said in name] if said.strip() else []
    same = [place for place in holding if said in names[place].split("|")]
    codes = ((place, name.split("|")[0]) for place, name in enumerate(names))
    return same or holding or [p for p, code in codes if code in said and any(map(str.isdigit, code)) and len(code) > 4]


@step
def scopes(study: Study, tied: tuple[Tie, ...]) -> list[Flags | None]:
    """For each, which assets it is about: its listed machines, or else those that its equipment seems to name."""
    names, places = asset_names(study), {code: place for place, code in enumerate(log(study).assets)}
    found: dict[tuple[tuple[str, ...], str | None], Flags | None] = {}
    for machines, equipment in {(tie.machines, tie.equipment) for tie in tied}:
        own = [places[code] for code in machines] or _holding(names, equipment)
        found[machines, equipment] = np.isin(np.arange(len(names)), own) if own else None
    return [found[tie.machines, tie.equipment] for tie in tied]


@step
def every_tie(study: Study) -> tuple[Tie, ...]:
    """For each mode of the register."""
    modes, listed = study.table("modes"), mode_scopes(study)
    codes = {id(scope): tuple(machine.code for machine in scope.ever) for scope in listed.values()}
    cells = zip(modes["code"], modes["equipment"], modes["keywords"], strict=True)
    return tuple(Tie(code, place, said or (), codes.get(id(listed.get(code)), ())) for code, place, said in cells)


@step
def ties(study: Study) -> tuple[Tie, ...]:
    """For the modes that orders can be tied to."""
    return (
        tuple(t for t in every_tie(study) if t.keywords or tag(t.code) in _coded(study))
        if study.has("work_orders")
        else ()
    )


@step
def _coded(study: Study) -> frozenset[str]:
    return frozenset(tag(code) for code in set(study.table("work_orders")["code"]) if code)


@step
def claimed(study: Study, tied: tuple[Tie, ...]) -> tuple[Ints, Flags]:
    """The mode that each order speaks of, by its place in `tied`, or −1; and whether that is by its code.

    A code comes first, then a mode of that very machine, then the keyword with most words. A draw matches nothing.
    """
    found, size = log(study), len(study.table("work_orders"))
    mode, best = np.full(size, -1), np.zeros(size, int)
    unnamed = np.array([name is None for name in found.assets], bool)
    for place, (tie, scope) in enumerate(zip(tied, scopes(study, tied), strict=True)):
        claims = [(_index(study).codes.get(tag(tie.code), _NONE), _BY_CODE)]
        for keyword in tie.keywords:
            rows, strength = rows_with(study, keyword), len(words.stems(keyword))
            own = rows[:0] if scope is None else rows[scope[found.asset[rows]]]
            claims += [(own, 100 + strength), (rows if scope is None else rows[unnamed[found.asset[rows]]], strength)]
        for rows, strength in claims:
            mode[rows[(best[rows] == strength) & (mode[rows] != place)]] = -1
            won = rows[best[rows] < strength]
            mode[won], best[won] = place, strength
    return mode, best == _BY_CODE


@step
def matched(study: Study, tied: tuple[Tie, ...]) -> Ints:
    """Each order's mode. A planned order has one only if it says that it changed that part."""
    found, (mode, coded), texts = log(study), claimed(study, tied), study.table("work_orders")["description"]
    renews = np.zeros(len(mode), bool)
    for row in np.flatnonzero(found.kept & ~found.corrective & (mode >= 0)).tolist():
        text, keywords = texts[row], tied[mode[row]].keywords
        renews[row] = coded[row] if text is None else words.renews(text, keywords, bool(coded[row]))
    return np.where(found.corrective | renews, mode, -1)


@step
def unmatched(study: Study) -> Ints:
    """The rows of the failure orders that have no mode."""
    return np.flatnonzero(log(study).corrective & (matched(study, ties(study)) < 0))


def without_text(study: Study) -> Study:
    """The study with the same results and nothing that was written in its orders: each has its mode's code instead."""
    if not study.has("work_orders"):
        return study
    table, tied = study.table("work_orders"), ties(study)
    mode = matched(study, tied).tolist()
    codes = [None if place < 0 else tied[place].code for place in mode]
    # A site's own codes tell failures apart, and so do their marks.
    codes = [code or (own and f"#{mark(tag(own), 6)}") for code, own in zip(codes, table["code"], strict=True)]
    # Rows of one order that differed only in their text must not become repeats, which are set aside.
    columns = [table[name] for name in table.names if name not in ("description", "code", "origin")]
    numbers, parents, seen = list(table["order"]), list(table["parent"]), set()
    for row in np.flatnonzero(log(study).kept).tolist() if len(set(numbers)) < len(numbers) else ():
        if numbers[row] and (cells := (*(column[row] for column in columns), codes[row])) in seen:
            numbers[row], parents[row] = None, parents[row] or numbers[row]
        elif numbers[row]:
            seen.add(cells)
    kept = {name: table[name] for name in table.names if name not in ("description", "origin")}
    # A text is left as a sign of the one thing that results follow from: whether it says that the part was changed.
    # Or it is in the very words of a task, which the plan shows anyway.
    said, texts = claimed(study, tied)[0].tolist(), list[str | None]()
    tasks = {fold(words): words for words in study.table("actions")["action"]}
    for row, (place, text) in enumerate(zip(said, table["description"], strict=True)):
        codes[row] = codes[row] if place < 0 else tied[place].code
        changed = text and mode[row] >= 0 and words.renews(text, tied[place].keywords, True)
        own = tasks.get(fold(text)) if tasks and text and not log(study).corrective[row] else None
        texts.append(own or (words.CHANGED if changed else "·" if text and place >= 0 else None))
    return study.replace(
        {"work_orders": Table(kept | {"code": codes, "order": numbers, "parent": parents, "description": texts})}
    )
