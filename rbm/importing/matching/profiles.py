"""What a column's values look like. Each trait gives a share from 0 to 1, and is worked out once for a column."""

import re
from collections import Counter
from collections.abc import Callable, Collection
from contextlib import suppress
from datetime import date, time, timedelta
from functools import cached_property, lru_cache
from statistics import median
from typing import Any

from rbm.importing.cells import readable
from rbm.importing.formats.sheet import Sheet
from rbm.importing.grades import grade_of, is_class, is_figure, is_grade, is_nothing, rating, split_ratings
from rbm.importing.layout import Header, is_short, looks_like_code
from rbm.importing.totals import number
from rbm.importing.vocabulary import meant, pattern
from rbm.study.intervals import Interval
from rbm.study.kinds import RANK, YES_NO, Kind, Many, as_text
from rbm.study.moments import UNIT_WORDS, Hours, Moment, split_clock
from rbm.study.notation import Notation
from rbm.study.problems import Invalid
from rbm.study.text import fold, tag
from rbm.topics.history.lookups import says_failure
from rbm.topics.risk.tables.modes import FULL_SCALE, MODES

DOUBTED = 0.45  # Values that a field can hold, but seldom does.
_RATE = MODES.column("failures_per_year").kind


def clock(cell: Any) -> int | None:
    """A time of day with no date, in minutes."""
    if isinstance(cell, time):
        return cell.hour * 60 + cell.minute
    if isinstance(cell, timedelta):
        cell = cell / timedelta(days=1)
    if isinstance(cell, float | int):
        return round(cell * 1440) if 0 <= cell <= 1 else None
    rest, minutes = split_clock(as_text(cell))
    return minutes if rest in ("", "1899-12-30", "1899-12-31", "1900-01-01") else None


def month_of(sheet: Sheet) -> str | None:
    """The month that a sheet is named after, as "2025-01", for one that gives only the days' numbers."""
    with suppress(Invalid):
        return str(Moment().parse(f"15 {sheet.name}", Notation(".", True)))[:7] if sheet.name else None
    return None


def unit_in(text: str) -> str | None:
    return meant("times", text) or meant("sap_units", text)


@lru_cache(maxsize=4096, typed=True)
def is_dated(cell: Any) -> bool:
    if isinstance(cell, date) or not 4 < len(text := as_text(cell)) < 45 or not any(map(str.isdigit, text)):
        return isinstance(cell, date) and cell.year > 1900
    return any(readable(Moment(), cell, Notation(".", first)) for first in (True, False))


@lru_cache(maxsize=4096, typed=True)
def _is_worded(cell: Any) -> bool:
    return isinstance(cell, str) and number(cell) is None and not is_dated(cell) and clock(cell) is None


def _is_interval(cell: Any) -> bool:
    return isinstance(cell, str) and 1 < len(cell) < 60 and number(cell) is None and readable(Interval(), cell)


def _is_label(cell: Any) -> bool:
    return len(text := as_text(cell)) <= 2 or looks_like_code(cell) or bool(re.fullmatch(r"\w{1,3}(\.\w{1,3})+", text))


def _is_name(cell: Any) -> bool:
    return _is_worded(cell) or (number(cell) or 0.5) % 1 == 0


class Profile:
    """A sample of a column from the whole length of its table, without the cells that say "none"."""

    def __init__(self, header: Header, column: int) -> None:
        self.values = [cell for cell in header.sample(column) if len(as_text(cell)) > 20 or not is_nothing(cell)]
        self.counts, self.filled = Counter(self.values), len(self.values) / max(len(header.sampled), 1)
        self.sheet = header.sheet
        self._traits: dict[str, float] = {}

    def share(self, holds: Callable[[Any], Any]) -> float:
        return sum(float(holds(cell) or 0) * count for cell, count in self.counts.items()) / max(len(self.values), 1)

    def __getitem__(self, trait: str) -> float:
        if trait not in self._traits:
            self._traits[trait] = float(TRAITS[trait](self))
        return self._traits[trait]

    def reads_as(self, kind: Kind) -> float:
        return self.share(lambda cell: readable(kind, cell))

    def among(self, known: Collection[str]) -> float:
        return self.share(lambda cell: tag(as_text(cell)) in known) if known else 0

    @cached_property
    def numbers(self) -> list[float]:
        return [
            value
            for cell in self.values
            if (value := number(cell if looks_like_code(cell) else rating(cell))) is not None
        ]

    @property
    def variety(self) -> float:
        return len(self.counts) / max(len(self.values), 1)


def _counter(p: Profile) -> bool:
    """Row numbers, which start again in every export."""
    whole = len(p.numbers) == len(p.values) > 1 and not p["words"] and all(value % 1 == 0 for value in p.numbers)
    return whole and p.numbers[0] <= 1 and p.numbers[:40] == sorted(set(p.numbers[:40]))


def _duration(p: Profile) -> float:
    """Times that are mostly after five in the morning are more likely times of day."""
    clocks = [at for cell in p.values if number(cell) is None and (at := clock(cell)) is not None]
    timed = p.share(
        lambda cell: readable(Hours(), cell) or bool(re.match(r"\d", as_text(cell)) and unit_in(as_text(cell)))
    )
    late = len(clocks) == len(p.values) and median(clocks) > 300 and not isinstance(p.values[0], timedelta)
    return min(timed, DOUBTED) if late else timed


def _rating(p: Profile) -> float:
    """Ranks, or else a few short words of the plant's own that are no intervals, nor the yes and no of RCM."""
    if p["flag"] == 1 and not p.numbers:
        return 0
    own = len(p.counts) <= FULL_SCALE and p.share(lambda cell: is_short(cell) and not _is_interval(cell)) >= 0.8
    return max(p["ranked"], 0.5 * (own and p["rate"] < 0.5))


def _ranked(p: Profile) -> float:
    if len(p.numbers) >= 0.3 * len(p.values):
        return 1 if sum(readable(RANK, value) for value in p.numbers) > len(p.numbers) / 2 else 0.7
    return 0.6 * (p.share(is_grade) >= 0.5)


def _work_type(p: Profile) -> bool:
    """A few short words that tell breakdowns from planned work, and name both or are "corrective" itself."""
    if len(p.counts) > 10 or p.share(lambda cell: _is_worded(cell) and is_short(cell)) < 0.7:
        return False
    said = p.share(lambda cell: bool(pattern("cells.work_type").search(fold(as_text(cell)))))
    return said >= 0.6 and any(says_failure(text) or fold(text) in ("cm", "corr") for text in map(as_text, p.counts))


TRAITS: dict[str, Callable[[Profile], float]] = {
    "any": lambda p: 1,
    "words": lambda p: p.share(lambda cell: _is_worded(cell) and not (is_figure(cell) and is_grade(cell))),
    "prose": lambda p: p["words"] * (1 - p["labels"] / 2),
    "labels": lambda p: p.share(_is_label),
    "effects": lambda p: p["words"] * (1 - max(p["labels"], p.share(is_grade), len(p.numbers) / len(p.values)) / 2),
    "tasks": lambda p: p["prose"] * (0.8 + p["sentence"] / 5),
    "remarks": lambda p: p["effects"],
    "keys": lambda p: DOUBTED * (p["name"] > 0.8 and len(p.counts) > 1 and not p["counter"]),
    "elapsed": lambda p: p["duration"] * (not p.numbers),
    "sentence": lambda p: p.share(lambda cell: _is_worded(cell) and " " in cell and not _is_interval(cell)),
    "name": lambda p: 0.5 if p["counter"] else p.share(_is_name),
    "machine": lambda p: (
        p["serial"] * (p["time_unit"] < 1) * (1 - 0.5 * all((number(cell) or 99) < 20 for cell in p.counts))
    ),
    "category": lambda p: p["name"] * (not p["counter"]) * (p.variety < 1 or not p.numbers),
    "serial": lambda p: 0 if p["counter"] else p["name"],
    "unique": lambda p: p["name"] * (p.variety > 0.7 and p.filled > 0.4),
    "full": lambda p: p["words"] * (p.filled > 0.4 and p["flag"] < 1),
    "narrative": lambda p: p["prose"] * (1 - p["work_type"] / 2),
    "nonzero": lambda p: p["figure"] * any(p.numbers),
    "codes": lambda p: p.share(lambda cell: all(looks_like_code(part.strip()) for part in Many().parts(cell))) == 1,
    "tags": lambda p: p.share(looks_like_code) * (p.variety > 0.9),
    "repeated": lambda p: (
        (len(p.counts) > 1 and p.variety < 0.8 and p["flag"] < 1)
        * p.share(lambda cell: _is_worded(cell) and len(cell.split()) < 6)
    ),
    "coded": lambda p: p["repeated"] * p.share(lambda cell: any(map(str.isdigit, as_text(cell)))),
    "counter": _counter,
    "figure": lambda p: p.share(lambda cell: is_figure(cell) or number(as_text(cell).strip("-")) is not None),
    "amount": lambda p: p["figure"] * any((number(c, mark) or 0) > FULL_SCALE for c in p.counts for mark in ".,"),
    "money": lambda p: p["figure"] * p.share(lambda cell: bool(re.search("[$€£]", as_text(cell)))),
    "product": lambda p: p["figure"] * (max(p.numbers, default=0) > 5) * 0.7,
    "points": lambda p: p["figure"] * (not p["counter"]),
    "rating": _rating,
    "ranked": _ranked,
    "graded": lambda p: max(0.7 * p["figure"], p.share(lambda cell: bool(grade_of(as_text(cell))))),
    "odds": lambda p: p.share(lambda cell: bool(pattern("cells.odds").search(fold(as_text(cell))))),
    "three_ranks": lambda p: p.share(lambda cell: bool(split_ratings(cell))),
    "class": lambda p: max(p.share(is_class), 0.5 * p.share(lambda c: _is_worded(c) and is_short(c)) * (p.variety < 1)),
    "date": lambda p: p.share(is_dated),
    "clock": lambda p: p.share(lambda cell: clock(cell) is not None) * (not set(p.counts) <= {0, 1}),
    "moment": lambda p: max(p["date"], p["clock"] * (p["duration"] < 0.9 or not p.numbers)),
    "day": lambda p: p.share(lambda cell: number(cell) in range(1, 32)) * bool(month_of(p.sheet)),
    "year": lambda p: p.share(lambda cell: is_dated(cell) or 1900 < (number(cell) or 0) < 2100),
    "duration": _duration,
    "time_unit": lambda p: p.share(lambda cell: fold(as_text(cell)) in UNIT_WORDS),
    "interval_unit": lambda p: p.share(lambda cell: is_short(cell) and bool(unit_in(as_text(cell)))),
    "interval": lambda p: p.share(_is_interval),
    "every": lambda p: p.share(
        lambda cell: (
            _is_interval(cell)
            or 0.7
            * (
                len(as_text(cell)) <= 3
                or is_figure(cell)
                or as_text(cell)[0].isdigit()
                or bool(meant("times", as_text(cell)))
            )
        )
    ),
    "rate": lambda p: not p.numbers and p.share(lambda cell: isinstance(cell, str) and readable(_RATE, cell)),
    "flag": lambda p: p.reads_as(YES_NO),
    "work_type": _work_type,
    "survival": lambda p: p.share(lambda cell: readable(YES_NO, cell) or bool(meant("lives", as_text(cell)))),
}


def profile(header: Header, column: int) -> Profile:
    if column not in header.profiles:
        header.profiles[column] = Profile(header, column)
    found: Profile = header.profiles[column]
    return found
