"""The app's charts as pictures for the report."""

import json
import logging
import math
import re
from collections.abc import Iterator, Sequence
from typing import Any, TypedDict
from xml.etree import ElementTree

from rbm.exporting.report.tables import PAGE_WIDTH
from rbm.present.blocks import Chart, Row, Spec
from rbm.present.charting import NEUTRAL
from rbm.present.language import Language

FONT = "Libertinus Serif"  # Typst carries it.
_MEASURED_IN = "Liberation Sans"  # vl-convert carries it. It is the wider of the two, so labels never collide.
_GREY = "#555B61"  # The screen's grey is too faint on paper.
_POINTS = 0.62  # A chart's pixel on paper.
_GAP = 14  # Points between two charts side by side.
_TALLEST, _LONG_LABEL = 420, 24  # Pixels and characters: beyond either, a chart takes the page's whole width.
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_ASTRAL = re.compile("[\U00010000-\U0010ffff]")
_PRIVATE = range(0xE000, 0xF900)


class Picture(TypedDict):
    """Without an `svg`, `alt` says that the chart could not be drawn."""

    title: str
    alt: str
    svg: str | None


def printable(value: Any) -> Any:
    """The data without the control characters that neither SVG nor a typeface has a place for."""
    if isinstance(value, str):
        return _UNPRINTABLE.sub(" ", value)
    if isinstance(value, dict):
        return {key: printable(item) for key, item in value.items()}
    return [printable(item) for item in value] if isinstance(value, list | tuple) else value


def _is_wide(chart: Chart) -> bool:
    y = chart.spec.get("encoding", {}).get("y", {})
    labels = (str(row.get(y["field"], "")) for row in chart.rows) if y.get("type") == "nominal" else ()
    return chart.height > _TALLEST or any(len(label) > _LONG_LABEL for label in labels)


def _legend_labels(spec: Spec, params: Spec, rows: Sequence[Row] = ()) -> Iterator[str]:
    rows, colour = spec.get("data", {}).get("values", rows), spec.get("encoding", {}).get("color", {})
    domain = colour.get("scale", {}).get("domain")
    listed = params[domain["expr"]] if isinstance(domain, dict) else domain
    yield from map(str, listed or (row.get(colour.get("field"), "") for row in rows))
    for layer in spec.get("layer", ()):
        yield from _legend_labels(layer, params, rows)


def _own_legends(spec: Spec) -> Iterator[Spec]:
    if own := spec.get("encoding", {}).get("color", {}).get("legend"):
        yield own
    for layer in spec.get("layer", ()):
        yield from _own_legends(layer)


def _legend(spec: Spec, width: int) -> tuple[Spec, int]:
    """One row if it fits, or else as many columns as leave the longest label whole; and the rows that it takes."""
    params = {param["name"]: param.get("value") for param in spec.get("params", ())}
    needed = [26 + 6.2 * len(label) for label in set(_legend_labels(spec, params))] or [0]
    room = 0.85 * width
    if sum(needed) <= room:
        return {"columns": len(needed), "labelLimit": room}, 1
    columns = max(1, int(room / max(needed)))
    return {"columns": columns, "labelLimit": room / columns - 30}, math.ceil(len(needed) / columns)


def _svg(spec: Spec) -> str:
    """Vega shortens a label by UTF-16 units, and half an emoji is no text. So each has a one-unit stand-in there."""
    import vl_convert

    text = json.dumps(spec, ensure_ascii=False)
    free = (chr(point) for point in _PRIVATE if chr(point) not in text)
    pairs = list(zip(dict.fromkeys(_ASTRAL.findall(text)), free, strict=False))
    svg = vl_convert.vegalite_to_svg(text.translate({ord(a): b for a, b in pairs}), allowed_base_urls=[])
    return svg.translate({ord(b): a for a, b in pairs})


def _drawn(chart: Chart, points: float) -> str:
    spec, width = printable(chart.spec), round(points / _POINTS)
    config, (legend, lines) = spec["config"], _legend(spec, width)
    spec["height"] += 15 * max(0, lines - 2)
    for own in _own_legends(spec):
        own.update(legend)
    type_size = {"labelFontSize": 12.5, "titleFontSize": 13, "titleFontWeight": "normal"}
    config = config | {
        "font": _MEASURED_IN,
        "aria": False,
        "axis": {**config["axis"], **type_size, "labelLimit": 0.55 * width, "titleLimit": 0.85 * width},
        "legend": {**config["legend"], **type_size, **legend, "layout": {"bottom": {"anchor": "end"}}},
        "text": {"fontSize": 12.5},
    }
    spec |= {"config": config, "width": width, "autosize": {"type": "fit", "contains": "padding"}}
    svg = _svg(spec).replace(f'font-family="{_MEASURED_IN}"', f'font-family="{FONT}"')
    ElementTree.fromstring(svg)  # Typst would refuse the whole report for a picture that it cannot read.
    return svg.replace(f'fill="{NEUTRAL}"', f'fill="{_GREY}"')


def _picture(chart: Chart, points: float, t: Language) -> Picture:
    try:
        return {"title": chart.title, "alt": chart.alt, "svg": _drawn(chart, points)}
    except Exception:
        logging.getLogger("rbm").warning("a chart was left out of a report", exc_info=True)
        return {"title": chart.title, "alt": t("report.no_chart"), "svg": None}


def rows(charts: Sequence[Chart], t: Language) -> Iterator[list[Picture]]:
    """The charts in rows of one or two."""
    waiting = list(charts)
    while waiting:
        first = waiting.pop(0)
        second = None if _is_wide(first) else next((chart for chart in waiting if not _is_wide(chart)), None)
        if second:
            waiting.remove(second)
            yield [_picture(chart, (PAGE_WIDTH - _GAP) / 2, t) for chart in (first, second)]
        else:
            yield [_picture(first, PAGE_WIDTH, t)]
