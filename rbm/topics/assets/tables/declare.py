"""The vocabulary in which a criticality model is declared."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property
from typing import Any, NamedTuple

from rbm.methods.limits import denoise
from rbm.study.declare import Column
from rbm.study.kinds import AMOUNT, Number, Rate
from rbm.study.notation import number_text
from rbm.study.table import Cells
from rbm.study.text import Label as L
from rbm.topics.assets.tables.cells import Mark, Points

ZONES = {
    "very high": L("very high", "muy alta"),
    "high": L("high", "alta"),
    "medium": L("medium", "media"),
    "low": L("low", "baja"),
}


class Level(NamedTuple):
    """A step of a scale. As a band it holds measured values up to `limit`, or with `under` only those below it."""

    points: Any
    description: L | None = None
    limit: float | None = None
    under: bool = False


def says(points: Mark, english: str, spanish: str, up_to: float | None = None) -> Level:
    return Level(points, L(english, spanish), up_to)


def up_to(limit: float, points: Mark) -> Level:
    return Level(points, None, limit)


def under(limit: float, points: Mark) -> Level:
    return Level(points, None, limit, under=True)


def more(points: Mark) -> Level:
    return Level(points)


@dataclass(frozen=True)
class Factor:
    """With no `levels`, any number of its `kind`. With a `unit`, it may be measured instead, as a `measure`.

    `between`: points may lie between the levels. `column`: where it is measured, if not in `<name>_measured`.
    """

    name: str
    label: L
    levels: tuple[Level, ...] = ()
    unit: L | None = None
    measure: Number = AMOUNT
    kind: Number = AMOUNT
    between: bool = False
    column: str = ""
    aliases: str = ""

    @property
    def title(self) -> L:
        """Its label, with the letters by which the formula knows it."""
        coded = self.name.isupper() and self.name != self.label.en
        return L(*(f"{word} ({self.name})" for word in self.label)) if coded else self.label

    @property
    def measured(self) -> str:
        return self.column or f"{self.name}_measured"

    @property
    def asked(self) -> L:
        """What to type as its measured value."""
        if self.unit and isinstance(self.measure, Rate):
            return L(f"share {self.unit.en}, such as 25%", f"parte {self.unit.es}, como 25%")
        return self.unit or L("the value", "el valor")

    @cached_property
    def bands(self) -> tuple[Level, ...]:
        """The levels from the lowest measured value up; none if no level has a limit."""
        if all(level.limit is None for level in self.levels):
            return ()
        return tuple(sorted(self.levels, key=lambda v: (math.inf if v.limit is None else v.limit, not v.under)))

    def band(self, measured: float) -> Level | None:
        value = denoise(measured)
        for level in self.bands:
            if (
                level.limit is None
                or value < denoise(level.limit)
                or (value == denoise(level.limit) and not level.under)
            ):
                return level
        return None

    def allows(self, points: Any) -> bool:
        known = [level.points for level in self.levels]
        if self.between and not any(isinstance(value, str) for value in (points, *known)):
            return min(known) <= points <= max(known)
        return not known or points in known

    def amount(self, value: float, language: str) -> str:
        if isinstance(self.measure, Rate):
            return self.measure.text(value, language)
        return number_text(value if abs(value) >= 1 else float(f"{value:.3g}"), language)

    def meaning(self, level: Level) -> L | None:
        """A level in plain words: its description, or else its band."""
        if level.description or not self.bands:
            return level.description
        index = self.bands.index(level)
        lower = self.bands[index - 1] if index else None
        texts = []
        for code, (start, over, below, to) in _RANGE_WORDS.items():
            parts = []
            if lower and lower.limit is not None:
                parts += [start if lower.under else over, self.amount(lower.limit, code)]
            if level.limit is not None:
                parts += [below[bool(parts)] if level.under else to, self.amount(level.limit, code)]
            texts.append(" ".join([*parts, self.unit.of(code) if self.unit else ""]).strip())
        return L(*texts)

    def points(self, worded: bool = False) -> Number:
        """The kind of its column of points."""
        if not self.levels:
            return self.kind
        levels = tuple((level.points, self.meaning(level)) for level in self.levels)
        return Points(levels=levels, letters=isinstance(self.levels[0].points, str), worded=worded)


_RANGE_WORDS = {
    "en": ("from", "over", ("under", "to under"), "up to"),
    "es": ("desde", "más de", ("menos de", "a menos de"), "hasta"),
}


class Matrix(NamedTuple):
    """{(frequency, consequence): zone}. A row or a column is labelled by its upper limit."""

    cells: Mapping[tuple[float, float], str]

    @classmethod
    def drawn(cls, columns: tuple[float, ...], rows: Mapping[float, str]) -> Matrix:
        """From rows of initials, such as "L M H V"."""
        zones = {zone[0].upper(): zone for zone in ZONES}
        return cls({(f, c): zones[z] for f, row in rows.items() for c, z in zip(columns, row.split(), strict=True)})

    @property
    def rows(self) -> list[float]:
        return sorted({frequency for frequency, _ in self.cells})

    @property
    def columns(self) -> list[float]:
        return sorted({consequence for _, consequence in self.cells})


# {factor: (the factor whose bands apply, the measured value)}
Measures = Mapping[str, tuple[str, float | None]]


class Scoring(Enum):
    """How a model turns an asset's points into its place. `analysis.scoring` has a function for each."""

    FORMULA = auto()  # Arithmetic over the points.
    ROUTE = auto()  # Each answer leads to another question, and at last to a class. There is no score.
    HIERARCHY = auto()  # Shares of the ratings, weighted by criteria that are compared in pairs.


@dataclass(frozen=True)
class Model:
    """A criticality model. Its table, template, editor, checks, result and explanation all follow from this.

    `axes`: formulas for frequency and consequence, by which assets are placed on a chart and on the `matrix`.
    `zones`: {zone: the score above which it starts}; with neither, zones are shares of the highest score.
    `derive` finds measured values from an asset's row, with its further `columns`, and from the values of the model's
    `settings`. It may use the further `scales`.
    `delphi`: a Delphi panel fills in blank factors. `user_defined`: the study gives the factors and the formula.
    `tables`: the further tables that only this model reads.
    """

    name: str
    label: L
    use: L
    source: str
    factors: tuple[Factor, ...]
    formula: str = ""
    axes: tuple[str, str] | None = None
    matrix: Matrix | None = None
    zones: Mapping[str, float] = field(default_factory=dict)
    columns: tuple[Column, ...] = ()
    settings: tuple[Column, ...] = ()
    scales: tuple[Factor, ...] = ()
    derive: Callable[[Cells, Cells], Measures] | None = None
    extra: Column | None = None
    scoring: Scoring = Scoring.FORMULA
    delphi: bool = False
    user_defined: bool = False
    tables: tuple[str, ...] = ()

    @property
    def scored(self) -> bool:
        """Whether its assets get a score, and not only a class."""
        return self.scoring is not Scoring.ROUTE

    @property
    def pairwise(self) -> bool:
        """Whether its factors are criteria that the study compares in pairs."""
        return self.scoring is Scoring.HIERARCHY

    @property
    def table(self) -> str:
        return f"assets_{self.name}"

    @cached_property
    def by_name(self) -> dict[str, Factor]:
        return {factor.name: factor for factor in (*self.factors, *self.scales)}
