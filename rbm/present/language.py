"""The wording catalogue and the number formats of each language.

A folder's `wording.toml`, or `wording/*.toml`, holds plain text, no Markdown: `key = ["English", "Español"]`.
A placeholder is formatted by its value's type, or by its format: `{x:.2}` two decimals, `{x:%}` or `{x:.1%}`
a percentage, `{n:mode|modes}` the word that goes with n.

Month names and the joining of lists are in the wording: Babel is 36 MB, and would save about ten lines.
"""

import math
import tomllib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from functools import cache
from pathlib import Path
from string import Formatter
from typing import Any

from rbm.study.notation import localise
from rbm.study.text import LANGUAGES, Label

BLANK = "–"
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def wording_files() -> list[Path]:
    package = Path(__file__).parent.parent
    folders = [package / "*", package / "topics" / "*"]
    patterns = (folder.relative_to(package) / name for folder in folders for name in ("wording.toml", "wording/*.toml"))
    return sorted(file for pattern in patterns for file in package.glob(pattern.as_posix()))


@cache
def catalogue() -> dict[str, Label]:
    def entries(section: dict[str, Any], prefix: str) -> Iterator[tuple[str, Label]]:
        for name, value in section.items():
            yield from (
                entries(value, f"{prefix}{name}.") if isinstance(value, dict) else [(prefix + name, Label(*value))]
            )

    return {
        key: label for file in wording_files() for key, label in entries(tomllib.loads(file.read_text("utf-8")), "")
    }


@dataclass(frozen=True)
class Language(Formatter):
    """Call it with a catalogue key to get the text. By convention it is named `t`."""

    code: str = "en"
    day: date | None = None  # The reader's date, where it may differ from this computer's.

    @property
    def today(self) -> date:
        """The date where the reader is. Only `Study.today` also asks the clock what day it is."""
        return self.day or date.today()

    @classmethod
    def nearest(cls, locale: str | None, day: date | None = None) -> "Language":
        """The language of a locale such as es-CO; English for any that we lack."""
        code = (locale or "")[:2].lower()
        return cls(code if code in LANGUAGES else "en", day)

    def __call__(self, key: str, /, **values: Any) -> str:
        text = catalogue()[key].of(self.code)
        return self.vformat(text, (), values) if "{" in text else text

    def format_field(self, value: Any, format_spec: str) -> str:
        if "|" in format_spec:
            return format_spec.split("|")[value != 1]
        if format_spec:
            decimals = int(format_spec.strip(".%")) if format_spec != "%" else None
            return self.percent(value, decimals) if format_spec.endswith("%") else self.number(value, decimals)
        return self.show(value)

    def show(self, value: Any) -> str:
        """Any value by its type: a label in this language, a number, a date, a list."""
        if isinstance(value, str):
            return value
        if isinstance(value, Label):
            return value.of(self.code)
        if isinstance(value, date):
            return self.date(value)
        if isinstance(value, list | tuple):
            return ", ".join(map(self.show, value))
        return self.number(value)

    def number(self, value: float | None, decimals: int | None = None) -> str:
        """With that many decimals; or else with up to two, and three significant digits for a small number.

        >>> Language("es").number(1234.5), Language("en").number(0.052759), Language("en").number(None)
        ('1.234,5', '0.0528', '–')
        """
        if value is None or not math.isfinite(value):
            return BLANK
        if decimals is not None:
            return localise(f"{value:z,.{decimals}f}", self.code)
        if 0 < abs(value) < 1e-4:
            return self.scientific(value)
        return localise(f"{value:.3g}" if 0 < abs(value) < 1 else f"{value:z,.2f}".rstrip("0").rstrip("."), self.code)

    def scientific(self, value: float | None) -> str:
        """Two digits and a power of ten.

        >>> Language("es").scientific(0.0022)
        '2,2 × 10⁻³'
        """
        if value is None or not math.isfinite(value) or value == 0:
            return self.number(value)
        digits, power = f"{value:.1e}".split("e")
        return f"{localise(digits, self.code)} × 10{str(int(power)).translate(_RAISED)}"

    def percent(self, value: float | None, decimals: int | None = None) -> str:
        text = self.number(None if value is None else value * 100, decimals)
        return text if text == BLANK else f"{text}%"

    def money(self, value: float | None, currency: str = "") -> str:
        """An amount in sensible units. Millions are the largest: a Spanish billón is not a billion.

        >>> Language("en").money(216_395_075, "COP"), Language("es").money(345_113.4)
        ('216.4 M COP', '345.113')
        """
        if value is None or not math.isfinite(value):
            return BLANK
        if abs(value) >= 999_999.5:
            text = f"{self.number(value / 1e6, 1 if abs(value) >= 1e7 else 2)} M"
        else:
            text = self.number(value, 0 if abs(value) >= 100 or value == int(value) else 2)
        return f"{text} {currency}".strip()

    def month(self, day: date) -> str:
        """The month of that day, with its year.

        >>> Language("en").month(date(2027, 9, 3)), Language("es").month(date(2027, 9, 3))
        ('Sep 2027', 'sept 2027')
        """
        return f"{self('common.months').split()[day.month - 1]} {day.year}"

    def date(self, day: date | str | None) -> str:
        """A date, or one written as in ISO 8601.

        >>> Language("en").date(date(2027, 1, 3)), Language("es").date("2027-12-31")
        ('3 Jan 2027', '31 dic 2027')
        """
        if day is None:
            return BLANK
        day = date.fromisoformat(day) if isinstance(day, str) else day
        return f"{day.day} {self.month(day)}"

    def join(self, items: Iterable[object], most: int = 6) -> str:
        """A list in a sentence; a long one ends in "and 12 more".

        >>> [Language("en").join(items, most=3) for items in ("", "a", "ab", "abc", "abcd")]
        ['', 'a', 'a and b', 'a, b, and c', 'a, b, and 2 more']
        >>> Language("es").join("ab"), Language("es").join("abc")
        ('a y b', 'a, b y c')
        """
        items = list(items)
        rest = [self("common.more", count=len(items) - most + 1)] if len(items) > most else []
        texts = [self.show(item) for item in (items[: most - 1] if rest else items)] + rest
        if len(texts) < 2:
            return "".join(texts)
        key = "common.list_of_two" if len(texts) == 2 else "common.list_of_more"
        return self(key, first=", ".join(texts[:-1]), last=texts[-1])
