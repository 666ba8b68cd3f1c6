"""Charts of the ranking. Each shows a bounded number of marks, whatever the size of the register."""

from collections.abc import Iterable

from rbm.analysis import risk_map
from rbm.analysis.ranking import Ranked, ranking
from rbm.present import vega
from rbm.present.blocks import Chart
from rbm.present.language import Language
from rbm.present.modes import axis_name, mode_name, named
from rbm.present.ranking.zones import groups, standing
from rbm.study.model import Study, step
from rbm.study.tables.modes import MODES

PARETO_MODES = 15
BRANCHES = 15
SELECTION = "cell"  # The name of the matrix's selection: points with a row and a column.


def group_colour(t: Language, modes: Iterable[Ranked], **more: object) -> vega.Spec:
    """Colour by the field `zone`. The legend has the flagged modes only where there are any."""
    left_out = ("not rated",) if any(mode.hidden for mode in modes) else ("not rated", "flagged")
    return vega.zone_colour("zone", [zone for key, zone in groups(t).items() if key not in left_out], **more)


@step
def matrix(study: Study, t: Language, residual: bool = False) -> Chart:
    """A disc in each cell for each group that has modes there, with "!" where any of them is flagged."""
    grid, zone = risk_map.matrix(study, residual), groups(t)
    result = ranking(study, residual=True) if residual else ranking(study)
    found: dict[risk_map.Cell, dict[str, list[Ranked]]] = {}
    for mode in result.rated:
        found.setdefault(grid.cells[mode.code], {}).setdefault(mode.group, []).append(mode)
    bands = {high: str(high) if low == high else f"{low}–{high}" for high, low in grid.rows.items()}
    rows: list[vega.Spec] = []
    for (row, column), tint in grid.zones.items():
        place, here = {"row": row, "band": bands[row], "column": column}, found.get((row, column), {})
        codes = [mode.code for listed in here.values() for mode in listed]
        about = {"count": len(codes), "modes": named(study, t, codes, 5)}
        rows.append({**place, "disc": False, "zone": zone[tint].name, **about, "shift": 0})
        for index, (group, modes) in enumerate(here.items()):
            disc = {"zone": zone[group].name, "text": f"{len(modes)}{'!' * any(mode.flag for mode in modes)}"}
            rows.append({**place, "disc": True, **disc, "shift": 22 * index - 11 * (len(here) - 1)})
    frequency, detection = (t.show(MODES.column(name).label) for name in ("frequency", "detection"))
    up = t("ranking.product") if result.with_detection else t("ranking.rank_of", name=frequency)
    across = t("ranking.rank_of", name=detection if result.with_detection else t("ranking.weighted"))
    colour = group_colour(t, result.rated, legend={"symbolOpacity": 1, "symbolStrokeWidth": 0, "columns": 2})
    discs, shift = [{"filter": "datum.disc"}], {"expr": "datum.shift"}
    chosen = {"condition": {"param": SELECTION, "empty": False, "value": 0.6}, "value": 0.2}
    layers = [
        {
            "transform": [{"filter": "!datum.disc"}],
            "mark": {"type": "rect", "stroke": vega.NEUTRAL, "strokeWidth": 0.4, "color": vega.NEUTRAL},
            "encoding": {"fillOpacity": chosen, "color": colour},
        },
        {
            "transform": discs,
            "mark": {"type": "circle", "size": 680, "opacity": 1, "xOffset": shift},
            "encoding": {"color": colour},
        },
        {
            "transform": discs,
            "mark": {"type": "text", "color": "#111111", "fontWeight": "bold", "xOffset": shift},
            "encoding": {"text": {"field": "text"}},
        },
        {  # On top and unseen, so that a click on a disc selects its cell too.
            "transform": [{"filter": "!datum.disc"}],
            "params": [{"name": SELECTION, "select": {"type": "point", "fields": ["row", "column"]}}],
            "mark": {"type": "rect", "opacity": 0.001, "cursor": "pointer"},
            "encoding": {
                "tooltip": vega.tooltip(band=up, column=across, count=t("modes.count"), modes=t("surveys.mode"))
            },
        },
    ]
    encoding = {
        "x": {"field": "column", "type": "ordinal", "title": across, "axis": {"labelAngle": 0}},
        "y": {"field": "band", "type": "ordinal", "title": up, "sort": list(bands.values())[::-1]},
    }
    title = t("ranking.matrix_after" if residual else "ranking.matrix")
    return vega.chart(t, title, t("ranking.matrix_alt"), rows, height=430, encoding=encoding, layer=layers)


@step
def pareto(study: Study, t: Language) -> Chart:
    result = ranking(study)
    rated, shown = result.rated, result.rated[:PARETO_MODES]
    rows = [
        {"name": axis_name(m), "mode": mode_name(m), "npr": m.npr, "zone": groups(t)[m.group].name}
        | {"standing": standing(result, m, t).name, "npr_text": t.number(m.npr), "share": t.percent(share, 0)}
        | {"text": f"{t.number(m.npr)}{'!' * bool(m.flag)} · {t.percent(share, 0)}"}
        for m, share in zip(shown, risk_map.cumulative_shares(study), strict=False)
    ]
    npr, share = t("ranking.npr"), t("ranking.cumulative")
    layers = [
        {"mark": "bar", "encoding": {"color": group_colour(t, shown, legend={"columns": 2})}},
        {
            "mark": {"type": "text", "align": "left", "dx": 4, "color": vega.NEUTRAL},
            "encoding": {"text": {"field": "text"}},
        },
    ]
    encoding = {
        "y": vega.name("name", axis={"labelLimit": 270, "labelFontSize": 11}),
        "x": vega.number("npr", f"{npr} · {share.lower()}", scale={"domainMax": 1.5 * (shown[0].npr or 1)}),
        "tooltip": vega.tooltip(mode=t("surveys.mode"), npr_text=npr, standing=t("ranking.zone"), share=share),
    }
    title = (
        t("ranking.pareto_top", shown=len(rows), total=len(rated)) if len(rated) > len(rows) else t("ranking.pareto")
    )
    height = min(430, vega.bars_height(len(rows)))
    return vega.chart(t, title, t("ranking.pareto_alt"), rows, height=height, encoding=encoding, layer=layers)


@step
def by_branch(study: Study, t: Language, depth: int) -> Chart:
    """Summed NPR by system (depth 1) or by equipment (depth 2)."""
    every = risk_map.branches(study, depth)
    rows = [
        {
            "name": " › ".join(filter(None, b.path)) or t("ranking.unassigned"),
            "zone": groups(t)[zone].name,
            "order": order,
        }
        | {"npr": b.npr[zone], "npr_text": t.number(b.npr[zone]), "count": b.counts[zone]}
        for b in every[:BRANCHES]
        for order, zone in enumerate(groups(t))
        if b.npr[zone]
    ]
    level = t.show(MODES.columns[depth].label)
    encoding = {
        "y": vega.name("name"),
        "x": vega.number("npr", t("ranking.npr_sum")),
        "color": group_colour(t, ranking(study).rated),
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
