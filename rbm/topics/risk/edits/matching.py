"""Which failure modes of a worksheet are which of a register: by id, else by their words, never by number.

Only the same words are a sure match. "Internal leak" and "External leak", or P-101 and P-102, differ by less than a
typo does, so whatever is merely alike is left for the user to decide.
"""

import re
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from operator import attrgetter
from typing import NamedTuple

from rbm.study.declare import ID
from rbm.study.table import Table
from rbm.study.text import fold

_TELLING_TWINS = ("function", "functional_failure", "effect", "controls")
_ALIKE = 0.6
_CROWD = 25  # What more modes than this have in common says too little to compare them all.
_SUGGESTED = 4


class _Mode(NamedTuple):
    """A mode's words, folded. Blank where either table lacks the column."""

    system: str
    equipment: str
    item: str
    part: str
    failure_mode: str
    cause: str

    @property
    def machine(self) -> str:
        return f"{self.system} {self.equipment}".strip()

    @property
    def component(self) -> str:
        return f"{self.item} {self.part}".strip()


@dataclass(frozen=True)
class Matches:
    """By row of the worksheet: the register's row that it surely is, or those that it may be, likeliest first."""

    sure: dict[int, int]
    unsure: dict[int, tuple[int, ...]]


@lru_cache(maxsize=16384)
def _triples(text: str) -> frozenset[str]:
    padded = f" {text[:300]} "
    return frozenset(padded[start : start + 3] for start in range(len(padded) - 2))


def likeness(one: str, other: str) -> float:
    """From 0 to 1: Dice's coefficient of two folded texts' runs of three letters.

    >>> likeness("leak", "leaks")  # 3 shared, of 4 and 5.
    0.6666666666666666
    """
    if one == other:
        return 1.0
    ours, theirs = _triples(one), _triples(other)
    return 2 * len(ours & theirs) / (len(ours) + len(theirs))


def _folded(table: Table, other: Table, names: Sequence[str]) -> Iterator[tuple[str, ...]]:
    columns = (table[name] if other.has(name) else (None,) * len(table) for name in names)
    return zip(*([fold(cell) if cell else "" for cell in column] for column in columns), strict=True)


class _Pairing:
    """The rows of both tables that are still free, and the pairs made so far."""

    def __init__(self, old: Table, new: Table) -> None:
        self.old = [_Mode(*words) for words in _folded(old, new, _Mode._fields)]
        self.new = [_Mode(*words) for words in _folded(new, old, _Mode._fields)]
        self.free_old, self.free_new = dict.fromkeys(range(len(old))), dict.fromkeys(range(len(new)))
        self.sure: dict[int, int] = {}

    def groups(self, old: Sequence[Hashable], new: Sequence[Hashable]) -> list[tuple[list[int], list[int]]]:
        """The free rows of both sides that share a key."""
        found: dict[Hashable, tuple[list[int], list[int]]] = {}
        for side, (keys, rows) in enumerate(((old, self.free_old), (new, self.free_new))):
            for row in rows:
                found.setdefault(keys[row], ([], []))[side].append(row)
        return [group for group in found.values() if all(group)]

    def pair(
        self, old: Sequence[Hashable], new: Sequence[Hashable], holds: Callable[[_Mode, _Mode], bool] | None = None
    ) -> None:
        """Pair the rows that are alone on each side in having their key."""
        for before, after in self.groups(old, new):
            if len(before) == len(after) == 1 and (holds is None or holds(self.old[before[0]], self.new[after[0]])):
                self.sure[after[0]] = before[0]
                del self.free_old[before[0]], self.free_new[after[0]]


def match(old: Table, new: Table) -> Matches:
    """Pair the modes of a worksheet, `new`, with those of a register. The work grows in step with their number."""
    both = _Pairing(old, new)
    both.pair(old.column_or_blank(ID), [own or row for row, own in enumerate(new.column_or_blank(ID))], _on_one_machine)
    by_id = set(both.sure)
    both.pair(both.old, both.new, lambda one, _: _is_described(one))
    for count in range(1, len(_TELLING_TWINS) + 1):
        if not both.groups(both.old, both.new):
            break
        more = _TELLING_TWINS[:count]
        both.pair(
            list(zip(both.old, _folded(old, new, more), strict=True)),
            list(zip(both.new, _folded(new, old, more), strict=True)),
            lambda one, _: _is_described(one),
        )
    for named in (attrgetter("equipment", "item", "failure_mode"), attrgetter("equipment", "failure_mode")):
        both.pair(list(map(named, both.old)), list(map(named, both.new)), _only_fuller)
    # A mode with no words has only its code; so have identical twins, which is enough while no number has moved.
    steady = all(old["code"][before] == new["code"][after] for after, before in both.sure.items())
    steady = steady and sorted(both.old[row] for row in both.free_old) == sorted(both.new[row] for row in both.free_new)
    both.pair(old["code"], new["code"], lambda one, other: _has_only_its_code(one, other) or (steady and one == other))
    doubted = {row: before for row, before in _chance_matches(both).items() if row not in by_id}
    both.sure = {row: before for row, before in both.sure.items() if row not in doubted}
    unsure = _suggestions(both, old["code"], new["code"]) | {row: (before,) for row, before in doubted.items()}
    return Matches(both.sure, dict(sorted(unsure.items())))


def _chance_matches(both: _Pairing) -> dict[int, int]:
    """Any two machines may have an "Oil leak". Where no equipment is named, it takes a general overlap to be sure."""
    if len(both.sure) > min(len(both.old), len(both.new)) / 2:
        return {}
    modes = ((row, before, both.old[before], both.new[row]) for row, before in both.sure.items())
    return {
        row: before
        for row, before, one, other in modes
        if not (one.machine and other.machine) and _is_described(one) and _is_described(other)
    }


def _on_one_machine(one: _Mode, other: _Mode) -> bool:
    """People copy a whole study for a twin machine, ids and all."""
    return one.machine == other.machine or not (one.machine and other.machine)


def _is_described(mode: _Mode) -> bool:
    return bool(mode.failure_mode or mode.cause or mode.component)


def _agree(one: _Mode, other: _Mode) -> bool:
    return all(ours == theirs or not ours or not theirs for ours, theirs in zip(one, other, strict=True))


def _only_fuller(one: _Mode, other: _Mode) -> bool:
    """Whether the two differ only in blanks that the other fills."""
    return bool(one.failure_mode) and _agree(one, other)


def _has_only_its_code(one: _Mode, other: _Mode) -> bool:
    return not (_is_described(one) and _is_described(other)) and _agree(one, other)


def _clues(mode: _Mode, code: str) -> Iterator[Hashable]:
    """What a reworded mode is likely to share with its earlier self."""
    yield from ((*mode[:left_out], None, *mode[left_out + 1 :]) for left_out in range(len(mode)))
    yield from (("place", mode.machine, mode.component), ("text", mode.failure_mode, mode.cause), ("code", code))
    yield from (("word", mode.machine, word) for word in mode.failure_mode.split()[:12] if len(word) > 3)


def _suggestions(both: _Pairing, old_codes: Sequence[str], new_codes: Sequence[str]) -> dict[int, tuple[int, ...]]:
    index: dict[Hashable, list[int]] = {}
    for row in both.free_old if both.free_new else ():
        for clue in (both.old[row], *_clues(both.old[row], old_codes[row])):
            index.setdefault(clue, []).append(row)
    scored = {}
    for row in both.free_new:
        mode = both.new[row]
        shared = (index.get(clue, ()) for clue in _clues(mode, new_codes[row]))
        near = {other for rows in shared if len(rows) <= _CROWD for other in rows} | {*index.get(mode, ())[:_CROWD]}
        same_code = {other for other in near if old_codes[other] == new_codes[row]}
        scores = {other: _score(both.old[other], mode, other in same_code) for other in near}
        scored[row] = sorted((o for o in near if scores[o]), key=lambda o: (-scores[o], o not in same_code, o))
    # A sheet that shares nothing else with the register is about other machines, whose modes may well read the same.
    renamed = sum(map(bool, scored.values())) > max(len(both.old), len(both.new)) / 2
    found = {
        row: [o for o in rows if both.sure or _may_be_one_machine(both.old[o].machine, both.new[row].machine, renamed)]
        for row, rows in scored.items()
    }
    return {row: tuple(rows[:_SUGGESTED]) for row, rows in found.items() if rows}


def _score(one: _Mode, other: _Mode, same_code: bool) -> float:
    """How alike two modes are; 0 if they are not worth a question."""
    parts = ("machine", "component", "failure_mode", "cause")
    words: Iterable[tuple[str, str]] = ((getattr(one, part), getattr(other, part)) for part in parts)
    machine, component, text, cause = (likeness(ours, theirs) if ours and theirs else None for ours, theirs in words)
    known = [value for value in (machine, component, text, cause) if value is not None]
    unlike = sum(value < _ALIKE for value in known)
    if text is not None and text < _ALIKE:
        worth = unlike == 1 and (cause is not None or component is not None or (same_code and machine is not None))
    else:
        worth = bool(known) and unlike <= 1 + (text == 1 and machine == 1)
    return (sum(known) + (text or 0)) / (len(known) + 1) if worth else 0.0


def _may_be_one_machine(one: str, other: str, renamed: bool) -> bool:
    tags = [re.findall(r"\d+\w*|\b\w$", name) for name in (one, other)]
    if all(tags) and tags[0] != tags[1]:
        return False
    return renamed or not (one and other) or likeness(one, other) >= _ALIKE
