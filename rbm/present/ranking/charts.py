"""Charts of the ranking. Each shows a bounded number of marks, whatever the size of the register."""

from rbm.analysis import risk_map
from rbm.analysis.ranking import ranking
from rbm.present import vega
from rbm.present.blocks import SERIES, Chart
from rbm.present.language import Language
from rbm.present.ranking.zones import mode_name, zones
from rbm.study.model import Study, step
from rbm.study.tables.modes import MODES

PARETO_MODES = 30
BRANCHES = 15
SELECTION = "cell"  # The name of the matrix's selection: points with a frequency and a severity.


@step
def matrix(study: Study, t: Language, residual: bool = False) -> Chart:
    """Frequency × severity, with a disc in each cell for each zone that has modes there."""
    grid, named = risk_map.matrix(study, residual), zones(t)
    found: dict[risk_map.Cell, dict[str, list[str]]] = {}
    for mode in (ranking(study, residual=True) if residual else ranking(study)).rated:
        found.setdefault(grid.cells[mode.code], {}).setdefault(mode.zone, []).append(mode.code)
    rows: list[vega.Spec] = []
    for cell in ((frequency, severity) for frequency in grid.ranks for severity in grid.ranks):
        place, here = {"frequency": cell[0], "severity": cell[1]}, found.get(cell, {})
        codes = [code for listed in here.values() for code in listed]
        tint = named[grid.zones[cell]].name if grid.zones else None
        rows.append({**place, "disc": False, "zone": tint, "count": len(codes), "codes": t.join(codes, 12), "shift": 0})
        for index, (zone, codes) in enumerate(here.items()):
            disc = {"zone": named[zone].name, "count": len(codes), "codes": t.join(codes, 12)}
            rows.append({**place, "disc": True, **disc, "shift": 24 * index - 12 * (len(here) - 1)})
    frequency, severity = t.show(MODES.column("frequency").label), t("ranking.weighted")
    colour = vega.zone_colour("zone", list(named.values())[:3], legend={"symbolOpacity": 1, "symbolStrokeWidth": 0})
    discs, shift = [{"filter": "datum.disc"}], {"expr": "datum.shift"}
    chosen = {"condition": {"param": SELECTION, "empty": False, "value": 0.6}, "value": 0.2}
    layers = [
        {
            "transform": [{"filter": "!datum.disc"}],
            "mark": {"type": "rect", "stroke": vega.NEUTRAL, "strokeWidth": 0.4, "color": vega.NEUTRAL},
            "encoding": {"fillOpacity": chosen, **({"color": colour} if grid.zones else {})},
        },
        {
            "transform": discs,
            "mark": {"type": "circle", "size": 680, "opacity": 1, "xOffset": shift},
            "encoding": {"color": colour},
        },
        {
            "transform": discs,
            "mark": {"type": "text", "color": "#111111", "fontWeight": "bold", "xOffset": shift},
            "encoding": {"text": {"field": "count"}},
        },
        {  # On top and unseen, so that a click on a disc selects its cell too.
            "transform": [{"filter": "!datum.disc"}],
            "params": [{"name": SELECTION, "select": {"type": "point", "fields": ["frequency", "severity"]}}],
            "mark": {"type": "rect", "opacity": 0.001, "cursor": "pointer"},
            "encoding": {
                "tooltip": vega.tooltip(
                    frequency=frequency, severity=severity, count=t("modes.count"), codes=t("ranking.codes")
                )
            },
        },
    ]
    encoding = {
        "x": {
            "field": "severity",
            "type": "ordinal",
            "title": t("ranking.rank_of", name=severity),
            "axis": {"labelAngle": 0},
        },
        "y": {
            "field": "frequency",
            "type": "ordinal",
            "title": t("ranking.rank_of", name=frequency),
            "sort": "descending",
        },
    }
    title = t("ranking.matrix_after" if residual else "ranking.matrix")
    return vega.chart(t, title, t("ranking.matrix_alt"), rows, height=400, encoding=encoding, layer=layers)


@step
def pareto(study: Study, t: Language) -> Chart:
    rated, named = ranking(study).rated, zones(t)
    rows = [
        {"code": m.code, "mode": mode_name(m), "npr": m.npr, "zone": named[m.zone].name, "share": share}
        | {"npr_text": t.number(m.npr), "share_text": t.percent(share, 0)}
        for m, share in zip(rated[:PARETO_MODES], risk_map.cumulative_shares(study), strict=False)
    ]
    npr, share = t("ranking.npr"), t("ranking.cumulative")
    layers = [
        {
            "mark": "bar",
            "encoding": {"y": vega.number("npr", npr), "color": vega.zone_colour("zone", list(named.values())[:3])},
        },
        {
            "mark": {"type": "line", "color": SERIES[3], "point": {"color": SERIES[3], "size": 18}},
            "encoding": {
                "y": vega.number("share", share, axis={"format": "%", "grid": False}, scale={"domain": [0, 1]})
            },
        },
    ]
    encoding = {
        "x": vega.name("code", axis={"labelAngle": -90, "labelLimit": 70, "labelOverlap": False, "labelFontSize": 10}),
        "tooltip": vega.tooltip(
            mode=t.show(MODES.column("failure_mode").label), npr_text=npr, zone=t("ranking.zone"), share_text=share
        ),
    }
    title = (
        t("ranking.pareto_top", shown=len(rows), total=len(rated)) if len(rated) > len(rows) else t("ranking.pareto")
    )
    resolve = {"scale": {"y": "independent"}}
    return vega.chart(
        t, title, t("ranking.pareto_alt"), rows, height=400, encoding=encoding, layer=layers, resolve=resolve
    )


@step
def by_branch(study: Study, t: Language, depth: int) -> Chart:
    """Summed NPR by system (depth 1) or by equipment (depth 2)."""
    every, named = risk_map.branches(study, depth), zones(t)
    rows = [
        {"name": " › ".join(filter(None, b.path)) or t("ranking.unassigned"), "zone": named[zone].name, "order": order}
        | {"npr": b.npr[zone], "npr_text": t.number(b.npr[zone]), "count": b.counts[zone]}
        for b in every[:BRANCHES]
        for order, zone in enumerate(named)
        if b.npr[zone]
    ]
    level = t.show(MODES.columns[depth].label)
    encoding = {
        "y": vega.name("name"),
        "x": vega.number("npr", t("ranking.npr_sum")),
        "color": vega.zone_colour("zone", list(named.values())[:3]),
        "order": {"field": "order"},
        "tooltip": vega.tooltip(
            name=level, zone=t("ranking.zone"), count=t("modes.count"), npr_text=t("ranking.npr_sum")
        ),
    }
    key = "ranking.by_branch_top" if len(every) > BRANCHES else "ranking.by_branch"
    title, height = (
        t(key, level=level.lower(), shown=BRANCHES, total=len(every)),
        vega.bars_height(len(every[:BRANCHES])),
    )
    return vega.chart(
        t, title, t("ranking.by_branch_alt", level=level.lower()), rows, height=height, mark="bar", encoding=encoding
    )
