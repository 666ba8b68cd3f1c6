"""Charts of one model's ranking. Each shows a bounded number of marks, whatever the size of the plant."""

from rbm.analysis.assets.ranking import Asset, Ranking, ranking, totals
from rbm.present import vega
from rbm.present.assets import names
from rbm.present.blocks import Chart
from rbm.present.language import Language
from rbm.study.model import Study, step
from rbm.study.tables.assets import specs
from rbm.study.tables.assets.declare import Matrix
from rbm.study.text import short

BARS, GROUPS, PLACES = 40, 20, 400


def capped(t: Language, title: str, shown: int, total: int) -> str:
    return t("assets.capped", title=title, shown=shown, total=total) if shown < total else title


def _colour(result: Ranking, t: Language) -> vega.Spec:
    zones = [names.zones(t)[zone] for zone in result.zones]
    return vega.zone_colour("zone", zones, legend={"symbolOpacity": 1, "symbolStrokeWidth": 0})


@step
def bars(study: Study, t: Language, name: str) -> Chart:
    result, named = ranking(study, name), names.zones(t)
    rows = [
        {"asset": a.name, "score": a.score, "end": max(a.score or 0, 0), "zone": named[a.zone].name}
        | {"text": names.score_text(result, t, a.score)}
        for a in result.rated[:BARS]
    ]
    longest = max(asset.score or 0 for asset in result.rated)
    scale = {"domainMax": 1.18 * longest, "nice": False} if longest > 0 else {}
    score = vega.number("score", t("assets.score"), scale=scale, axis={"tickCount": 5})
    layers = [
        {"mark": "bar", "encoding": {"x": score, "color": _colour(result, t)}},
        {
            "mark": {"type": "text", "align": "left", "dx": 4, "color": vega.NEUTRAL},
            "encoding": {"x": vega.number("end", t("assets.score")), "text": {"field": "text"}},
        },
    ]
    encoding = {
        "y": vega.name("asset", axis={"labelOverlap": False, "labelLimit": 170}),
        "tooltip": vega.tooltip(asset=t.show(specs.ASSET.label), text=t("assets.score"), zone=t("ranking.zone")),
    }
    title = capped(t, names.titled(result, t, t("assets.bars")), len(rows), len(result.rated))
    height = vega.bars_height(len(rows)) + 30 if len(rows) <= 15 else 19 * len(rows) + 140
    return vega.chart(t, title, t("assets.bars_alt"), rows, height=height, encoding=encoding, layer=layers)


def _who(t: Language, assets: list[Asset]) -> str:
    return t.join((f"{asset.position}. {short(asset.name, 40)}" for asset in assets), 10)


def _places(t: Language, assets: list[Asset]) -> list[str]:
    """A cell's label, line by line: a few names, more positions, or a count."""
    if len(assets) > 6:
        return [t.number(len(assets)), t("assets.in_cell")]
    if len(assets) <= 3:
        return [f"#{asset.position} {short(asset.name, 30)}" for asset in assets]
    marks = [f"#{asset.position}" for asset in assets]
    return [" ".join(marks[first : first + 2]) for first in range(0, len(marks), 2)]


@step
def placement(study: Study, t: Language, name: str) -> Chart | None:
    """The assets by frequency and consequence: on the model's matrix, or as points where it has none."""
    result = ranking(study, name)
    if not result.model.axes or not result.rated:
        return None
    return _matrix(result, t, result.model.matrix) if result.model.matrix else _points(result, t)


def _tooltip(t: Language) -> list[vega.Spec]:
    return vega.tooltip(
        f=t("assets.frequency"), c=t("assets.consequence"), zone=t("ranking.zone"), who=t("assets.count")
    )


def _matrix(result: Ranking, t: Language, matrix: Matrix) -> Chart:
    inside: dict[object, list[Asset]] = {}
    for asset in result.rated:
        inside.setdefault(asset.cell, []).append(asset)
    rows = [
        {"f": t.number(f), "c": f"≤ {t.number(c)}", "zone": names.zones(t)[matrix.cells[f, c]].name}
        | {"who": _who(t, here) or "–", "label": "\n".join(label), "lines": len(label)}
        for f in reversed(matrix.rows)
        for c in matrix.columns
        for here in [inside.get((f, c), [])]
        for label in [_places(t, here)]
    ]
    room = {"expr": f"0.88 * width / {len(matrix.columns)}"}
    text = {"type": "text", "lineBreak": "\n", "lineHeight": 13, "dy": {"expr": "6.5 - 6.5 * datum.lines"}}
    layers = [
        {"mark": {"type": "rect", "stroke": "white", "fillOpacity": 0.85}, "encoding": {"color": _colour(result, t)}},
        {
            "transform": [{"filter": "datum.lines"}],
            "mark": {
                "type": "rect",
                "color": "white",
                "width": {"band": 0.92},
                "height": {"band": 0.7},
                "cornerRadius": 6,
            },
        },
        {"mark": {**text, "color": "#111111", "fontSize": 11, "limit": room}, "encoding": {"text": {"field": "label"}}},
    ]
    encoding = {
        "x": vega.name("c", t("assets.consequence"), axis={"labelAngle": 0}),
        "y": vega.name("f", t("assets.frequency")),
        "tooltip": _tooltip(t),
    }
    title = names.titled(result, t, t("assets.matrix"))
    return vega.chart(t, title, t("assets.matrix_alt"), rows, height=400, encoding=encoding, layer=layers)


def _points(result: Ranking, t: Language) -> Chart:
    inside: dict[tuple[float, float], list[Asset]] = {}
    for asset in result.rated:
        inside.setdefault(asset.place or (0, 0), []).append(asset)
    rows: list[vega.Spec] = [
        {"frequency": f, "consequence": c, "f": t.number(f), "c": t.number(c), "who": _who(t, here)}
        | {"zone": names.zones(t)[here[0].zone].name, "label": f"#{here[0].position}" if index < 5 else ""}
        for index, ((f, c), here) in enumerate(list(inside.items())[:PLACES])
    ]

    def room(field: str) -> vega.Spec:
        highest = max(row[field] for row in rows)
        return {"domainMax": 1.1 * highest} if highest > 0 else {}

    layers = [
        {"mark": {"type": "circle", "size": 130, "opacity": 0.85}, "encoding": {"color": _colour(result, t)}},
        {"mark": {"type": "text", "dy": -13, "color": vega.NEUTRAL}, "encoding": {"text": {"field": "label"}}},
    ]
    encoding = {
        "x": vega.number("consequence", t("assets.consequence"), scale=room("consequence"), axis={"tickCount": 6}),
        "y": vega.number("frequency", t("assets.frequency"), scale=room("frequency"), axis={"tickCount": 6}),
        "tooltip": _tooltip(t),
    }
    shown = sum(map(len, list(inside.values())[:PLACES]))
    title = capped(t, names.titled(result, t, t("assets.matrix")), shown, len(result.rated))
    return vega.chart(t, title, t("assets.matrix_alt"), rows, height=400, encoding=encoding, layer=layers)


@step
def by_group(study: Study, t: Language, name: str) -> Chart:
    """Summed scores; for the flowchart, counts."""
    result, every, named = ranking(study, name), totals(study, name), names.zones(t)
    rows = [
        {"group": total.group or t("assets.no_group"), "zone": named[zone].name, "order": order}
        | {"count": total.counts[zone], "value": total.scores[zone] if result.scored else total.counts[zone]}
        | {"text": names.score_text(result, t, total.scores[zone])}
        for total in every[:GROUPS]
        for order, zone in enumerate(result.zones)
        if total.counts[zone]
    ]
    tips = {"group": t.show(specs.GROUP.label), "zone": t("ranking.zone"), "count": t("assets.count")}
    axis = {"tickCount": 5} if result.scored else {"tickMinStep": 1, "format": "d"}
    encoding = {
        "y": vega.name("group", axis={"labelOverlap": False, "labelLimit": 170}),
        "x": vega.number("value", t("assets.total" if result.scored else "assets.count"), axis=axis),
        "color": _colour(result, t),
        "order": {"field": "order"},
        "tooltip": vega.tooltip(**tips, **({"text": t("assets.total")} if result.scored else {})),
    }
    title = capped(t, names.titled(result, t, t("assets.by_group")), len(every[:GROUPS]), len(every))
    height = vega.bars_height(len(every[:GROUPS])) + 40
    return vega.chart(t, title, t("assets.by_group_alt"), rows, height=height, mark="bar", encoding=encoding)
