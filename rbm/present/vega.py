"""Small helpers for writing Vega-Lite specifications.

Charts are plain dictionaries: Altair objects cost about four times as much on every rerun. The tests validate them
against Altair's schema. Users' text goes in as data or titles only, never into a field name or an expression.
"""

import json
from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any

from rbm.present.blocks import COLOURS, SERIES, Chart, Zone
from rbm.present.language import Language

Spec = dict[str, Any]
NEUTRAL = "#7F8790"  # Readable on both the light and the dark theme.


def chart(t: Language, title: str, alt: str, rows: Iterable[Mapping[str, Any]] | None, **spec: Any) -> Chart:
    """A chart over these rows, with numbers in the language's format. The title is drawn by whoever shows it."""
    decimal, thousands = ",." if t.code == "es" else ".,"
    config = {
        "locale": {"number": {"decimal": decimal, "thousands": thousands, "grouping": [3], "currency": ["", ""]}},
        "legend": {"orient": "bottom", "title": None, "labelLimit": 240},
        "range": {"category": list(SERIES)},
        "mark": {"color": SERIES[0]},
        "axis": {"labelLimit": 220},
        # Streamlit's theme would leave some bars without their name, and shift the first one's.
        "axisYDiscrete": {"labelOverlap": False, "labelFlush": False},
    }
    shape = partial(json.dumps, {"data": {"name": "rows"}, "config": config, **spec})
    return Chart(title, alt, shape, list(rows or ()), spec["height"])


def data(rows: Iterable[Mapping[str, Any]]) -> Spec:
    return {"values": list(rows)}


def number(field: str, title: str | None, **more: Any) -> Spec:
    return {"field": field, "type": "quantitative", "title": title, **more}


def name(field: str, title: str | None = None, **more: Any) -> Spec:
    """A category, in the order of the data unless `sort` says otherwise."""
    return {"field": field, "type": "nominal", "title": title, "sort": None, **more}


def tooltip(**titles: str) -> list[Spec]:
    """Tooltip lines, field=title, of fields that already hold text."""
    return [{"field": field, "type": "nominal", "title": _tooltip_title(title)} for field, title in titles.items()]


def _tooltip_title(title: str) -> str:
    """Vega-Lite pastes a tooltip's title into an expression, escaping only double quotes."""
    return " ".join(title.replace("\\", "/").split())


def zone_colour(field: str, zones: Iterable[Zone], **more: Any) -> Spec:
    """Colour by zone name, the same in every chart."""
    zones = list(zones)
    scale = {"domain": [zone.name for zone in zones], "range": [COLOURS[zone.tone] for zone in zones]}
    return {"field": field, "type": "nominal", "title": None, "scale": scale, **more}


def bars_height(count: int) -> int:
    """The height of a chart of that many horizontal bars, with its axis and legend."""
    return 26 * count + 140
