"""The types that a cell or a setting can have: how each is read, shown in an editor and written to a workbook.

A stored value is None (blank), a string, a number, a boolean or a tuple of strings, so it goes into JSON as it is.
"""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from functools import cached_property
from types import GenericAlias
from typing import Any

from rbm.study.notation import (
    UNSETTLED,
    Notation,
    date_readings,
    has_unclear_multiple,
    number_readings,
    number_text,
    parse_date,
)
from rbm.study.problems import Invalid
from rbm.study.text import Label, fold, nearest, tidy

LONGEST_TEXT = 32_000  # A spreadsheet cell holds 32,767 characters.
_DAYS_TO_1904 = 1462  # From day 0 of the usual calendar of spreadsheets.


class Percentage(float):
    """A number that its cell shows with a percent sign, as a fraction: 120% is 1.2, and needs no further sign."""


class NumberFrom1904(float):
    """A plain number of a workbook whose days count from 1904. That matters only if it is read as a date."""


class Kind:
    """A type of value. Subclasses implement `read`."""

    @property
    def stored(self) -> object:
        """The type of a stored value."""
        return str

    def parse(self, raw: object, notation: Notation = UNSETTLED) -> Any:
        """The stored value for what a file or a person gave; None for a blank. Raises `Invalid`."""
        if isinstance(raw, str):
            raw = tidy(raw)
        if raw is None or raw == "" or (isinstance(raw, float) and math.isnan(raw)):
            return None
        return self.read(raw, notation)

    def read(self, raw: object, notation: Notation) -> Any:
        raise NotImplementedError

    def text(self, value: Any, language: str) -> str:
        """The value as that language types it. Parsing the text gives the value back."""
        return str(value)

    def cell(self, value: Any, language: str) -> Any:
        """The value as a workbook holds it. Parsing the cell gives the value back."""
        return self.text(value, language)

    def options(self, language: str) -> list[str]:
        """What a drop-down offers; empty for none."""
        return []


def as_text(raw: object) -> str:
    """Any cell as text: the code that a spreadsheet holds as 7.0 is "7"."""
    if isinstance(raw, float):
        return f"{raw * 100:.15g}%" if isinstance(raw, Percentage) else f"{raw:.15g}"
    if isinstance(raw, datetime) and raw.time() == datetime.min.time():
        return raw.date().isoformat()
    return "" if raw is None else str(raw)


@dataclass(frozen=True)
class Text(Kind):
    long: bool = False

    def read(self, raw: object, notation: Notation) -> str:
        if len(text := as_text(raw)) > LONGEST_TEXT:
            raise Invalid("text_too_long", most=LONGEST_TEXT)
        return text


@dataclass(frozen=True)
class Number(Kind):
    """A number within `least` and `most` (inclusive), `above` and `below` (exclusive)."""

    least: float | None = None
    most: float | None = None
    above: float | None = None
    below: float | None = None
    whole: bool = False

    @property
    def stored(self) -> object:
        return int if self.whole else float

    def read(self, raw: object, notation: Notation) -> Any:
        if isinstance(raw, int | float) and not isinstance(raw, bool):
            return self.accept(raw, percent=False)
        if not isinstance(raw, str):
            raise Invalid("not_a_number")
        if raw in ("-", "–", "—"):
            return None
        readings, percent = number_readings(raw)
        if not readings:
            raise Invalid("unclear_multiple" if has_unclear_multiple(raw) else "not_a_number")
        if len(set(readings.values())) == 1:
            return self.accept(next(iter(readings.values())), percent)
        small, large = sorted(readings.values(), key=abs)
        own = readings.get(notation.decimal or "")
        if own is not None and not (notation.wary and own == small and self._allows(large, percent)):
            return self.accept(own, percent)
        first = Label(number_text(small, "en"), number_text(small, "es"))
        raise Invalid("ambiguous_typed" if notation.wary else "ambiguous_number", first=first, second=f"{large:.15g}")

    def _allows(self, value: float, percent: bool) -> bool:
        try:
            self.accept(value, percent)
        except Invalid:
            return False
        return True

    def accept(self, value: float, percent: bool) -> float:
        if percent:
            raise Invalid("unexpected_percent")
        return self.within_range(value)

    def within_range(self, value: float) -> float:
        if not abs(value) < 1e18:
            raise Invalid("too_large")
        value = float(f"{value:.15g}") + 0.0  # The digits that a spreadsheet keeps; and no −0.
        if self.least is not None and self.most is not None and not self.least <= value <= self.most:
            raise Invalid("out_of_range", least=self.limit(self.least), most=self.limit(self.most))
        if self.least is not None and value < self.least:
            raise Invalid("under_least", limit=self.limit(self.least))
        if self.most is not None and value > self.most:
            raise Invalid("over_most", limit=self.limit(self.most))
        if self.above is not None and value <= self.above:
            raise Invalid("not_above", limit=self.limit(self.above))
        if self.below is not None and value >= self.below:
            raise Invalid("not_below", limit=self.limit(self.below))
        if self.whole and not value.is_integer():
            raise Invalid("not_whole")
        return int(value) if self.whole else value

    def limit(self, value: float) -> Label:
        return Label(self.text(value, "en"), self.text(value, "es"))

    def text(self, value: Any, language: str) -> str:
        return number_text(value, language)

    def cell(self, value: Any, language: str) -> Any:
        return value


@dataclass(frozen=True)
class Rate(Number):
    """A rate or a share: "9%" and 0.09 are the same. A bare 9 is refused in a file, and is 9% where it is typed."""

    def read(self, raw: object, notation: Notation) -> float | None:
        if isinstance(raw, Percentage):
            return self.accept(raw, percent=True)
        if notation.wary and isinstance(raw, str):
            readings, percent = number_readings(raw)
            bare = set() if percent else set(readings.values())
            if bare == {1} and not self._needs_sign(1):
                raise Invalid("percent_or_fraction", percent=1, fraction=100)
            if len(bare) == 1 and self._needs_sign(value := bare.pop()) and abs(value) <= 100:
                return self.within_range(value / 100)
        return super().read(raw, notation)

    def accept(self, value: float, percent: bool) -> float:
        if not percent and self._needs_sign(value) and abs(value) <= 100:
            raise Invalid("bare_rate", percent=value, fraction=value / 100)
        if not percent and abs(value) > 100:
            raise Invalid("too_large")
        return self.within_range(value)

    def _needs_sign(self, value: float) -> bool:
        """A bare 1 is 100% only for a share, whose range ends there; for a rate it may well mean 1%."""
        return abs(value) > 1 or (value == 1 and self.most != 1)

    def text(self, value: float, language: str) -> str:
        return number_text(value, language, shift=2) + "%"

    def cell(self, value: float, language: str) -> float | str:
        if not self._needs_sign(value):
            return value
        text = f"{value * 100:.15g}"  # A bare 1.5 would be refused, and "150.125%" could be read two ways.
        return f"{text}0%" if re.search(r"\.\d{3}$", text) else f"{text}%"


@dataclass(frozen=True, eq=False)
class Choice(Kind):
    """One of a few keys, given as the key, its label in either language, or an alias ("a|b").

    With `open`, any other text is kept as it is.
    """

    labels: Mapping[Any, Label]
    aliases: Mapping[Any, str] = field(default_factory=dict)
    open: bool = False

    @property
    def stored(self) -> object:
        return str if self.open else type(next(iter(self.labels)))

    @cached_property
    def spellings(self) -> dict[str, Any]:
        known = {fold(alias): key for key, aliases in self.aliases.items() for alias in aliases.split("|")}
        known |= {fold(name): key for key, label in self.labels.items() for name in label}
        return known | {fold(str(key)): key for key in self.labels}

    def read(self, raw: object, notation: Notation) -> Any:
        text = as_text(raw)
        if (folded := fold(text)) in self.spellings and not re.match(r"[-−]\d", text):
            return self.spellings[folded]
        if self.open:
            return Text().read(raw, notation)
        raise self.unknown(text)

    def unknown(self, text: str) -> Invalid:
        options = list(self.labels.values())
        if near := nearest(text, self.spellings):
            return Invalid("unknown_term_near", nearest=self.labels[self.spellings[near]], options=options)
        return Invalid("unknown_term", options=options)

    def text(self, value: object, language: str) -> str:
        return self.labels[value].of(language) if value in self.labels else str(value)

    def options(self, language: str) -> list[str]:
        return [label.of(language) for label in self.labels.values()]


YES_NO = Choice(
    {True: Label("yes", "sí"), False: Label("no", "no")},
    {True: "y|s|x|1|sim|oui|verdadero|verdadeiro|vrai", False: "n|0|não|non|falso|faux"},
)


@dataclass(frozen=True)
class Many(Kind):
    """Several values in one cell, parted by semicolons, commas or line ends; stored as a tuple.

    Without `commas`, a comma stays inside its value.
    """

    item: Kind = field(default_factory=Text)
    commas: bool = True

    @property
    def stored(self) -> object:
        return GenericAlias(tuple, (self.item.stored, ...))

    def parts(self, raw: object) -> list[Any]:
        """A cell's values, not yet read."""
        if isinstance(raw, list | tuple):
            return list(raw)
        return re.split("[;,\n]" if self.commas else "[;\n]", as_text(raw))

    def read(self, raw: object, notation: Notation) -> tuple[Any, ...] | None:
        values = (self.item.parse(part, notation) for part in self.parts(raw))
        return tuple(dict.fromkeys(value for value in values if value is not None)) or None

    def text(self, value: tuple[object, ...], language: str) -> str:
        return "; ".join(self.item.text(part, language) for part in value)


@dataclass(frozen=True)
class Day(Kind):
    """A date, stored as YYYY-MM-DD."""

    def read(self, raw: object, notation: Notation) -> str:
        text = as_text(raw + _DAYS_TO_1904 if isinstance(raw, NumberFrom1904) else raw)
        if re.fullmatch("[3-6][0-9]{4}", text):  # A spreadsheet's day count, 1982 to 2091.
            day = date(1899, 12, 30) + timedelta(days=int(text))
        else:
            day = parse_date(text, notation)
        if not 1950 <= day.year <= 2200:
            raise Invalid("not_a_date")
        return day.isoformat()

    def cell(self, value: str, language: str) -> date:
        return date.fromisoformat(value)


@dataclass(frozen=True)
class Judgement(Kind):
    """A pairwise judgement on Saaty's scale, stored as "k" or "1/k" with k from 1 to 9.

    It stays text because "1/1" is not "1": as fuzzy triangles they differ.
    """

    def read(self, raw: object, notation: Notation) -> str:
        if isinstance(raw, Percentage):
            raw = float(raw)
        if isinstance(raw, date):  # A spreadsheet took 1/3 for 3 January or 1 March.
            if min(raw.day, raw.month) == 1 and max(raw.day, raw.month) <= 9:
                return f"1/{max(raw.day, raw.month)}"
            raise Invalid("judgement_is_date")
        if days := date_readings(as_text(raw)):  # The same, saved as text. Either order gives the same fraction.
            return self.read(next(iter(days.values())), notation)
        top, slash, bottom = as_text(raw).partition("/")
        if re.fullmatch(r"0?[1-9][- ][a-z]{3}\.?|[a-z]{3}\.?[- ]0?[1-9]", top, re.IGNORECASE) and not slash:
            return self.read(parse_date(f"{top} 2000", notation), notation)
        numbers = [self._number(part) for part in ([top, bottom] if slash else [top])]
        if slash and numbers[0] == 1 and 1 <= numbers[1] <= 9:
            return f"1/{numbers[1]:.15g}"
        value = numbers[0] / numbers[1] if slash else numbers[0]
        if 1 <= value <= 9:
            return f"{value:.15g}"
        if whole := next((k for k in range(2, 10) if abs(value - 1 / k) < 0.0067), None):  # 0.33, 0.16 or 0.17
            return f"1/{whole}"
        if 1 / 9 <= value < 1:
            return f"1/{1 / value:.15g}"
        raise Invalid("not_a_judgement")

    @staticmethod
    def _number(text: str) -> float:
        readings, percent = number_readings(text)
        if not readings or percent or min(readings.values()) <= 0:
            raise Invalid("not_a_judgement")
        return min(readings.values())  # On a scale that ends at 9, 1.500 is never 1500.

    @staticmethod
    def parts(judgement: str) -> tuple[float, bool]:
        """Its strength k, and whether it is 1/k."""
        return float(judgement.removeprefix("1/")), judgement.startswith("1/")

    @classmethod
    def ratio(cls, judgement: str) -> float:
        strength, inverse = cls.parts(judgement)
        return 1 / strength if inverse else strength

    @classmethod
    def mirror(cls, judgement: str) -> str:
        """The same judgement seen from the other side. 1 mirrors as 1, or whoever is listed first would gain."""
        strength, inverse = cls.parts(judgement)
        return f"{strength:.15g}" if inverse or strength == 1 else f"1/{judgement}"


TEXT, LONG_TEXT = Text(), Text(long=True)
RANK = Number(1, 10, whole=True)
SHARE = Rate(0, 1)
AMOUNT = Number(least=0)
