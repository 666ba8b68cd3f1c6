"""The kinds of cell that only the asset tables have."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from rbm.study.kinds import Many, Number, Rate, Text, as_text
from rbm.study.notation import Notation, number_readings
from rbm.study.problems import Invalid
from rbm.study.text import Label, fold

CLASSES = ("A", "B", "C")
Mark = float | str  # What a factor is given: points, or one of the classes.
_JOINT = " · "


@dataclass(frozen=True)
class Quantity(Number):
    """A number in any unit: 25% is 0.25, and 1/5 is 0.2."""

    def read(self, raw: object, notation: Notation) -> float | None:
        if isinstance(raw, str) and (parts := re.fullmatch("([0-9]{1,9}) ?/ ?([1-9][0-9]{0,8})", raw)):
            return self.within_range(int(parts[1]) / int(parts[2]))
        return super().read(raw, notation)

    def accept(self, value: float, percent: bool) -> float:
        return self.within_range(value)

    def text(self, value: float, language: str) -> str:
        """1/3, and not fifteen threes."""
        fraction, plain = Fraction(value).limit_denominator(12), super().text(value, language)
        return (
            str(fraction)
            if len(plain) > 15 and 0 < value < 100 and f"{float(fraction):.15g}" == f"{value:.15g}"
            else plain
        )


@dataclass(frozen=True)
class Portion(Rate):
    """A share that may pass 100%, as a repair may cost more than the asset is worth."""

    def _needs_sign(self, value: float) -> bool:
        return abs(value) > 1


def _spellings(description: Label) -> set[str]:
    """A level's words, and their short forms: "slight" for "slight risk", "none" for "no spare"."""
    words = set(map(fold, description))
    words |= {word.removesuffix(" risk").removeprefix("riesgo ") for word in words}
    return words | ({"none", "ninguno", "ninguna"} if description.en.startswith("no ") else set())


@dataclass(frozen=True)
class Points(Number):
    """A factor's points, given as such, as a level's description, or as both: "3 · slight".

    Whether they are on the scale is checked later, because a study can change the scale. `letters` allows A, B and C,
    `percent` a percentage, and `worded` shows the description too.
    """

    levels: tuple[tuple[Mark, Label | None], ...] = ()
    letters: bool = False
    percent: bool = False
    worded: bool = False
    open = True  # A drop-down only suggests.

    @property
    def stored(self) -> object:
        return float | str if self.letters else float

    @cached_property
    def described(self) -> dict[str, Mark]:
        pairs = {(word, points) for points, label in self.levels if label for word in _spellings(label)}
        words = [word for word, _ in pairs]
        return {word: points for word, points in pairs if words.count(word) == 1}

    def read(self, raw: object, notation: Notation) -> Mark | None:
        if isinstance(raw, str):
            raw = raw.partition(_JOINT)[0]
            if self.letters and raw.upper() in CLASSES:
                return raw.upper()
            if not number_readings(raw)[0] and fold(raw) in self.described:
                return self.described[fold(raw)]
        try:
            return super().read(raw, notation)
        except Invalid as invalid:
            if invalid.key != "not_a_number" or not self.levels:
                raise
            raise Invalid("unknown_term", options=[self._both(points) for points, _ in self.levels]) from None

    def accept(self, value: float, percent: bool) -> float:
        return super().accept(value, percent and not self.percent)

    def _both(self, value: Mark) -> Label:
        label = dict(self.levels).get(value)
        heads = {code: value if isinstance(value, str) else Number.text(self, value, code) for code in Label._fields}
        return Label(*(f"{head}{_JOINT}{label.of(code)}" if label else head for code, head in heads.items()))

    def text(self, value: Mark, language: str) -> str:
        both = self._both(value).of(language)
        return both if self.worded else both.partition(_JOINT)[0]

    def options(self, language: str) -> list[str]:
        return [self._both(points).of(language) for points in dict(self.levels)]


@dataclass(frozen=True, eq=False)
class Description(Text):
    """Free text. The descriptions that ship with the models are kept in English and shown in either language."""

    known: Mapping[str, Label] | None = None

    def read(self, raw: object, notation: Notation) -> str:
        text = super().read(raw, notation)
        return next((label.en for label in (self.known or {}).values() if text in label), text)

    def label(self, value: str) -> Label:
        return (self.known or {}).get(value) or Label(value, value)

    def text(self, value: str, language: str) -> str:
        return self.label(value).of(language)


@dataclass(frozen=True)
class Words(Many):
    """Several one-word choices, parted in any way: "passengers + cargo", "pasajeros y carga"."""

    def read(self, raw: object, notation: Notation) -> tuple[object, ...] | None:
        words = raw if isinstance(raw, list | tuple) else re.findall(r"[^\W_]+", as_text(raw))
        return super().read([word for word in words if word.lower() not in ("and", "y")], notation)
