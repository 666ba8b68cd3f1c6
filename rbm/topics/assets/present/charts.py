"""Charts of one model's ranking. Each shows a bounded number of marks, whatever the size of the plant."""

from __future__ import annotations

from rbm.present.blocks import Chart, Row, Zone
from rbm.present.charting import INK, NEUTRAL, alt, bars_height, names_down, shape, tooltip, zone_colour
from rbm.present.language import Language
from rbm.study.model import Study, step
from rbm.study.text import short
from rbm.topics.assets.analysis.ranking import Asset, Ranking, ranking, totals
from rbm.topics.assets.present import names
from rbm.topics.assets.tables import specs
from rbm.topics.assets.tables.declare import Matrix

BARS, GROUPS, PLACES = 40, 20, 400


def capped(t: Language, title: str, shown: int, total: int) -> str:
    return t("assets.capped", title=title, shown=shown, total=total) if shown < total else title


def _zones(result: Ranking, t: Language) -> tuple[Zone, ...]:
    return tuple(names.zones_of(result, t)[zone] for zone in result.zones)


def _colour(zones: tuple[Zone, ...]) -> alt.Color:
    return zone_colour(zones).legend(symbolOpacity=1, symbolStrokeWidth=0)


@step
def bars(study: Study, t: Language, name: str) -> Chart:
    result = ranking(study, name)
    named = names.zones_of(result, t)
    rows = [
        {"asset": a.name, "score": a.score, "end": max(a.score or 0, 0), "zone": named[a.zone].name}
        | {"text": names.score_text(result, t, a.score)}
        for a in result.rated[:BARS]
    ]
    longest = max(asset.score or 0 for asset in result.rated)
    drawn = _bars_shape(t, _zones(result, t), longest > 0)
    title = capped(t, names.titled(result, t, t("assets.bars")), len(rows), len(result.rated))
    height = bars_height(len(rows)) + 30 if len(rows) <= 15 else 19 * len(rows) + 140
    return Chart(title, t("assets.bars_alt"), drawn, rows, height, {"axis_end": 1.18 * longest})


@shape
def _bars_shape(t: Language, zones: tuple[Zone, ...], any_positive: bool) -> alt.LayerChart:
    score = t("assets.score")
    scale = alt.Scale(domainMax=alt.expr("axis_end"), nice=False) if any_positive else alt.Scale()
    lengths = (
        alt.Chart().mark_bar().encode(alt.X("score:Q", scale=scale).title(score).axis(tickCount=5), _colour(zones))
    )
    labels = alt.Chart().mark_text(align="left", dx=4, color=NEUTRAL).encode(alt.X("end:Q").title(score), text="text:N")
    return (lengths + labels).encode(
        names_down("asset").axis(labelOverlap=False, labelLimit=170),
        tooltip=tooltip(asset=t.show(specs.ASSET.label), text=score, zone=t("ranking.zone")),
    )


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


def _tooltip(t: Language) -> list[alt.Tooltip]:
    return tooltip(f=t("assets.frequency"), c=t("assets.consequence"), zone=t("ranking.zone"), who=t("assets.count"))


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
    drawn = _matrix_shape(t, _zones(result, t), len(matrix.columns))
    return Chart(names.titled(result, t, t("assets.matrix")), t("assets.matrix_alt"), drawn, rows, 400)


@shape
def _matrix_shape(t: Language, zones: tuple[Zone, ...], columns: int) -> alt.LayerChart:
    cells = alt.Chart().mark_rect(stroke="white", fillOpacity=0.85).encode(_colour(zones))
    cards = (
        alt.Chart()
        .transform_filter(alt.datum.lines)
        .mark_rect(color="white", width=alt.RelativeBandSize(0.92), height=alt.RelativeBandSize(0.7), cornerRadius=6)
    )
    labels = alt.Chart().mark_text(
        color=INK,
        fontSize=11,
        lineBreak="\n",
        lineHeight=13,
        dy=alt.expr("6.5 - 6.5 * datum.lines"),
        limit=alt.expr(f"0.88 * width / {columns}"),
    )
    return (cells + cards + labels.encode(text="label:N")).encode(
        alt.X("c:N").title(t("assets.consequence")).sort(None).axis(labelAngle=0),
        alt.Y("f:N").title(t("assets.frequency")).sort(None),
        tooltip=_tooltip(t),
    )


def _points(result: Ranking, t: Language) -> Chart:
    inside: dict[tuple[float, float], list[Asset]] = {}
    for asset in result.rated:
        inside.setdefault(asset.place or (0, 0), []).append(asset)
    rows: list[Row] = [
        {"frequency": f, "consequence": c, "f": t.number(f), "c": t.number(c), "who": _who(t, here)}
        | {"zone": names.zones(t)[here[0].zone].name, "label": f"#{here[0].position}" if index < 5 else ""}
        for index, ((f, c), here) in enumerate(list(inside.items())[:PLACES])
    ]
    places = list(inside)[:PLACES]
    highest = {"frequency": max(f for f, _ in places), "consequence": max(c for _, c in places)}
    ends = {f"{field}_end": 1.1 * value for field, value in highest.items() if value > 0}
    shown = sum(len(inside[place]) for place in places)
    title = capped(t, names.titled(result, t, t("assets.matrix")), shown, len(result.rated))
    return Chart(title, t("assets.matrix_alt"), _points_shape(t, _zones(result, t), tuple(ends)), rows, 400, ends)


@shape
def _points_shape(t: Language, zones: tuple[Zone, ...], ends: tuple[str, ...]) -> alt.LayerChart:
    """`ends` names the params that are given: an axis without one ends where its data does."""

    def room(end: str) -> alt.Scale:
        return alt.Scale(domainMax=alt.expr(end)) if end in ends else alt.Scale()

    points = alt.Chart().mark_circle(size=130, opacity=0.85).encode(_colour(zones))
    labels = alt.Chart().mark_text(dy=-13, color=NEUTRAL).encode(text="label:N")
    return (points + labels).encode(
        alt.X("consequence:Q", scale=room("consequence_end")).title(t("assets.consequence")).axis(tickCount=6),
        alt.Y("frequency:Q", scale=room("frequency_end")).title(t("assets.frequency")).axis(tickCount=6),
        tooltip=_tooltip(t),
    )


@step
def by_group(study: Study, t: Language, name: str) -> Chart:
    """Summed scores; for the flowchart, counts."""
    result, every = ranking(study, name), totals(study, name)
    named = names.zones_of(result, t)
    rows = [
        {"group": total.group or t("assets.no_group"), "zone": named[zone].name, "order": order}
        | {"count": total.counts[zone], "value": total.scores[zone] if result.scored else total.counts[zone]}
        | {"text": names.score_text(result, t, total.scores[zone])}
        for total in every[:GROUPS]
        for order, zone in enumerate(result.zones)
        if total.counts[zone]
    ]
    title = capped(t, names.titled(result, t, t("assets.by_group")), len(every[:GROUPS]), len(every))
    height = bars_height(len(every[:GROUPS])) + 40
    return Chart(title, t("assets.by_group_alt"), _groups_shape(t, _zones(result, t), result.scored), rows, height)


@shape
def _groups_shape(t: Language, zones: tuple[Zone, ...], scored: bool) -> alt.Chart:
    about = tooltip(group=t.show(specs.GROUP.label), zone=t("ranking.zone"), count=t("assets.count"))
    axis = alt.Axis(tickCount=5) if scored else alt.Axis(tickMinStep=1, format="d")
    return (
        alt.Chart()
        .mark_bar()
        .encode(
            names_down("group").axis(labelOverlap=False, labelLimit=170),
            alt.X("value:Q", axis=axis).title(t("assets.total" if scored else "assets.count")),
            _colour(zones),
            alt.Order("order:Q"),
            tooltip=about + (tooltip(text=t("assets.total")) if scored else []),
        )
    )
