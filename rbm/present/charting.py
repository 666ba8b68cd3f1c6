"""What the charts share. A chart is a shape, built with Altair once, and the data that it is given.

Building a shape takes about as long as the rest of a rerun, so what changes with the results stays out of it. Marks
come from the chart's rows; limits and the names in a legend come from its `params`, read as `alt.expr("name")`.
Users' text goes in as data, params or titles only, never into a field name or an expression.
"""

from __future__ import annotations

import json
import threading
from collections.abc import Callable, Iterable
from functools import lru_cache, partial, wraps
from importlib import import_module
from typing import TYPE_CHECKING, Concatenate, ParamSpec

from rbm.present.blocks import COLOURS, ROWS, SERIES, Shape, Zone
from rbm.present.language import Language

if TYPE_CHECKING:
    import altair as alt
else:

    class _Altair:
        """Altair, imported when a shape is first built. The workbooks and the JSON never wait for it."""

        def __getattr__(self, name: str) -> object:
            return getattr(import_module("altair"), name)

    alt = _Altair()

P = ParamSpec("P")
NEUTRAL = "#7F8790"  # Readable on both the light and the dark theme.
INK = "#111111"  # For text on a tint.
_WIDTH = "containerSize()[0]"
_SHAPES_KEPT = 64  # Of each kind of chart.
_building = threading.Lock()  # Altair keeps its theme and its caches in globals, and each visitor has a thread.


def shape(
    build: Callable[Concatenate[Language, P], alt.Chart | alt.LayerChart],
) -> Callable[Concatenate[Language, P], Shape]:
    """Make a function that returns an Altair chart without data into one that returns a `Shape`.

    It runs when such a chart is first drawn, and once for all visitors. Its arguments are the key, so they must be
    hashable and take few values. Name every selection: Altair's own names are not the same from run to run.
    """

    def as_json(t: Language, /, *args: P.args, **kwargs: P.kwargs) -> str:
        with _building:
            # The tests validate the whole. Altair's theme, which sets a size, gives way to our configuration.
            spec = build(t, *args, **kwargs).properties(data=alt.NamedData(ROWS)).to_dict(validate=False)
            spec["config"] = _config(t).to_dict(validate=False)
        del spec["$schema"]  # Streamlit and vl-convert each bring their own Vega-Lite.
        return json.dumps(spec)

    built: Callable[..., str] = lru_cache(_SHAPES_KEPT)(as_json)

    @wraps(build)
    def later(t: Language, /, *args: P.args, **kwargs: P.kwargs) -> Shape:
        return partial(built, t, *args, **kwargs)

    return later


def narrow(drawn: Shape) -> Shape:
    """The shape with its legend as on a phone, and closer, for a small place."""

    def as_json() -> str:
        spec = json.loads(drawn().replace(_WIDTH, "0"))
        spec["config"]["legend"] |= {"offset": 4, "rowPadding": 0}
        return json.dumps(spec)

    return as_json


def by_width(phone: int, wider: int) -> alt.ExprRef:
    """A legend's columns, by the room that the chart has: Vega cuts off a row that is too long. 0 is a single row."""
    return alt.ExprRef(f"{_WIDTH} < 500 ? {phone} : {wider}")


@lru_cache
def _config(t: Language) -> alt.Config:
    decimal, thousands = ",." if t.code == "es" else ".,"
    numbers = alt.NumberLocale(decimal=decimal, thousands=thousands, grouping=[3], currency=["", ""])
    return alt.Config(
        locale=alt.Locale(number=numbers),
        legend=alt.LegendConfig(orient="bottom", title=None, labelLimit=240, columns=by_width(phone=2, wider=0)),
        range=alt.RangeConfig(category=list(SERIES)),
        mark=alt.MarkConfig(color=SERIES[0]),
        axis=alt.AxisConfig(labelLimit=220),
        # Streamlit's theme would leave some bars without their name, and shift the first one's.
        axisYDiscrete=alt.AxisConfig(labelOverlap=False, labelFlush=False),
    )


def tooltip(**titles: str) -> list[alt.Tooltip]:
    """Tooltip lines, field=title, of fields that already hold text."""
    return [alt.Tooltip(f"{field}:N", title=_tooltip_title(title)) for field, title in titles.items()]


def _tooltip_title(title: str) -> str:
    """Vega-Lite pastes a tooltip's title into an expression, escaping only double quotes."""
    return " ".join(title.replace("\\", "/").split())


def names_down(field: str) -> alt.Y:
    """The names of horizontal bars, in the order of the rows."""
    return alt.Y(f"{field}:N").title(None).sort(None)


def colour_by(field: str) -> alt.Color:
    """A colour for each name, in the order of the rows."""
    return alt.Color(f"{field}:N").title(None).sort(None)


def zone_colour(zones: Iterable[Zone]) -> alt.Color:
    """Colour by the name in the field `zone`, the same in every chart."""
    colours = {zone.name: COLOURS[zone.tone] for zone in zones}
    return alt.Color("zone:N").title(None).scale(domain=list(colours), range=list(colours.values()))


def once() -> alt.Chart:
    """A layer that draws one mark, however many rows there are."""
    return alt.Chart().transform_aggregate(count="count()")


def bars_height(count: int) -> int:
    """The height of a chart of that many horizontal bars, with its axis and legend."""
    return 26 * count + 140
