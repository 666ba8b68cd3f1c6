"""The pieces that results are shown in. Pages, the command line, the workbook and the PDF all draw these.

All text in them is plain: whoever draws it escapes it.
"""

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

from rbm.present.language import BLANK, Language

Tone = Literal["very high", "high", "medium", "low", "none", "flagged"]
Format = Literal["text", "integer", "number", "percent", "money", "scientific", "date", "zone"]
Row = Mapping[str, object]  # Of a chart's data.
Shape = Callable[[], str]  # Gives a chart without its data, as Vega-Lite JSON: see `charting.shape`.
Spec = dict[str, Any]  # A Vega-Lite specification, or a part of one.
ROWS = "rows"  # What a shape calls its chart's data.

# After Okabe and Ito's palette, which colour-blind readers can tell apart. A zone is always named as well.
COLOURS: dict[Tone, str] = {
    "very high": "#8C2D04",
    "high": "#D55E00",
    "medium": "#E6B400",
    "low": "#3D8FC6",
    "none": "#8F8F8F",
    "flagged": "#C46FC0",
}
TINTS: dict[Tone, str] = {
    "very high": "#EBB0A0",
    "high": "#F5CBAA",
    "medium": "#FBEDB3",
    "low": "#CFE4F3",
    "none": "#E6E6E6",
    "flagged": "#EBCDEA",
}
# For series that are not zones.
SERIES = ("#0072B2", "#CC79A7", "#009E73", "#7B61C9", "#56B4E9", "#A6761D", "#6B6B6B", "#E69F00", "#99B83C", "#B2455B")


class Zone(NamedTuple):
    """A named verdict with its colour."""

    name: str
    tone: Tone


class Figure(NamedTuple):
    label: str
    value: str
    help: str = ""


@dataclass(frozen=True)
class Headline:
    """A part's answer in a sentence, and a few figures. `cautions` belong to the answer, and go wherever it does."""

    sentence: str
    figures: tuple[Figure, ...] = ()
    cautions: tuple[str, ...] = ()

    @property
    def text(self) -> str:
        return " ".join((self.sentence, *self.cautions))


@dataclass(frozen=True)
class Chart:
    """A shape with its data. `alt` says what it shows, for whoever cannot see it. Whoever shows it draws the title.

    `params` are the values that the shape reads by name, and `layer_rows` the rows of its layers on `alt.NamedData`.
    """

    title: str
    alt: str
    shape: Shape
    rows: Sequence[Row]
    height: int
    params: Mapping[str, object] = field(default_factory=dict)
    layer_rows: Mapping[str, Sequence[Row]] = field(default_factory=dict)

    @property
    def spec(self) -> Spec:
        """The Vega-Lite specification: a new one each time, because Streamlit changes what it is given."""
        data = {ROWS: self.rows, **self.layer_rows}

        def fill(view: Spec) -> None:
            if "data" in view:
                view["data"] = {"values": list(data[view["data"]["name"]])}
            for layer in view.get("layer", ()):
                fill(layer)

        fill(spec := json.loads(self.shape()))
        for name, value in self.params.items():
            spec.setdefault("params", []).append({"name": name, "value": value})
        return spec | {"height": self.height}


@dataclass(frozen=True)
class Field:
    """A column of a result table, unrounded. A "zone" holds `Zone`s, a "date" dates or ISO strings."""

    label: str
    values: Sequence[Any]
    format: Format = "text"
    decimals: int | None = None
    help: str = ""
    width: int | None = None  # Pixels on screen, for long text that would push later columns out of sight.
    key: str = ""  # What the code knows it by, in any language.

    @property
    def numeric(self) -> bool:
        return self.format not in ("text", "date", "zone")

    def texts(self, t: Language) -> list[str]:
        """The values as a reader sees them."""
        if self.format == "text":
            return ["" if value is None else t.show(value) for value in self.values]
        shown = {value: self._text(value, t) for value in set(self.values)}
        return [shown[value] for value in self.values]

    def _text(self, value: Any, t: Language) -> str:
        if value is None:
            return BLANK
        if self.format == "zone":
            return str(value.name)
        if self.format == "date":
            return t.date(value)
        if self.format == "scientific":
            return t.scientific(value)
        if self.format == "percent":
            return t.percent(value, self.decimals)
        return t.number(value, self.decimals if self.format == "number" else self.decimals or 0)


class Plot(NamedTuple):
    """A chart that a spreadsheet draws from a listing's own cells. Columns are given by their keys.

    `names` are neighbouring columns that name each row. Each of `values` is a series;
    with `by`, each run of rows that agree in that column is. `rows` keeps the first few.
    """

    kind: Literal["bars", "stacked", "lines"]
    names: Sequence[str]
    values: Sequence[str]
    by: str | None = None
    rows: int | None = None


@dataclass(frozen=True)
class Listing:
    """A table of results."""

    title: str
    fields: tuple[Field, ...]
    plot: Plot | None = None

    def __len__(self) -> int:
        return len(self.fields[0].values) if self.fields else 0

    def place(self, key: str) -> int:
        """Where the column with that key stands."""
        return {field.key: place for place, field in enumerate(self.fields) if field.key}[key]

    def field(self, key: str) -> Field:
        return self.fields[self.place(key)]

    def among(self, *keys: str) -> list[str]:
        """Those of the keys that it has a column for."""
        return [key for key in keys if any(field.key == key for field in self.fields)]

    def only(self, *keys: str) -> "Listing":
        """Those columns, in that order."""
        return Listing(self.title, tuple(map(self.field, keys)))

    def take(self, rows: Sequence[int]) -> "Listing":
        """Those rows, in that order."""
        return Listing(self.title, tuple(replace(f, values=[f.values[row] for row in rows]) for f in self.fields))

    def plotted(self, plot: Plot) -> "Listing":
        return replace(self, plot=plot)


@dataclass(frozen=True)
class Section:
    """All that a report says of one part of the study.

    `notes` are further results and cautions in words, and `method` is how it is worked out: a few paragraphs each.
    """

    title: str
    headline: Headline
    charts: tuple[Chart, ...] = ()
    listings: tuple[Listing, ...] = ()
    method: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
