"""Charts of the ranking. Each shows a bounded number of marks, whatever the size of the register."""

from __future__ import annotations

from collections.abc import Iterable

from rbm.methods.npr import NprZone
from rbm.present.blocks import Chart, Row, Zone
from rbm.present.charting import INK, NEUTRAL, alt, bars_height, names_down, shape, tooltip, zone_colour
from rbm.present.language import Language
from rbm.study.model import Study, step
from rbm.topics.risk.analysis import risk_map
from rbm.topics.risk.analysis.ranking import Ranked, ranking
from rbm.topics.risk.present.modes import axis_name, mode_name, named
from rbm.topics.risk.present.ranking.zones import groups, standing
from rbm.topics.risk.tables.modes import MODES

PARETO_MODES = 15
BRANCHES = 15
SELECTION = "cell"  # The name of the matrix's selection: points with a row and a column.


def legend_zones(t: Language, modes: Iterable[Ranked]) -> tuple[Zone, ...]:
    """The groups in a legend. It has the flagged modes only where there are any."""
    left_out = (NprZone.NOT_RATED,) if any(mode.hidden for mode in modes) else (NprZone.NOT_RATED, "flagged")
    return tuple(zone for key, zone in groups(t).items() if key not in left_out)


@step
def matrix(study: Study, t: Language, residual: bool = False) -> Chart:
    """A disc in each cell for each group that has modes there, with "!" where any of them is flagged."""
    grid, zone = risk_map.matrix(study, residual), groups(t)
    result = ranking(study, residual=True) if residual else ranking(study)
    found: dict[risk_map.Cell, dict[str, list[Ranked]]] = {}
    for mode in result.rated:
        found.setdefault(grid.cells[mode.code], {}).setdefault(mode.group, []).append(mode)
    bands = {high: str(high) if low == high else f"{low}–{high}" for high, low in grid.rows.items()}
    rows: list[Row] = []
    for (row, column), tint in grid.zones.items():
        place, here = {"row": row, "band": bands[row], "column": column}, found.get((row, column), {})
        codes = [mode.code for listed in here.values() for mode in listed]
        about = {"count": len(codes), "modes": named(study, t, codes, 5)}
        rows.append({**place, "disc": False, "zone": zone[tint].name, **about, "shift": 0})
        for index, (group, modes) in enumerate(here.items()):
            disc = {"zone": zone[group].name, "text": f"{len(modes)}{'!' * any(mode.flag for mode in modes)}"}
            rows.append({**place, "disc": True, **disc, "shift": 22 * index - 11 * (len(here) - 1)})
    drawn = _matrix_shape(t, legend_zones(t, result.rated), tuple(bands.values()), result.with_detection)
    return Chart(t("ranking.matrix_after" if residual else "ranking.matrix"), t("ranking.matrix_alt"), drawn, rows, 430)


@shape
def _matrix_shape(t: Language, zones: tuple[Zone, ...], bands: tuple[str, ...], with_detection: bool) -> alt.LayerChart:
    frequency, detection = (t.show(MODES.column(name).label) for name in ("frequency", "detection"))
    up = t("ranking.product") if with_detection else t("ranking.rank_of", name=frequency)
    across = t("ranking.rank_of", name=detection if with_detection else t("ranking.weighted"))
    colour = zone_colour(zones).legend(symbolOpacity=1, symbolStrokeWidth=0, columns=2)
    cells, discs = alt.Chart().transform_filter("!datum.disc"), alt.Chart().transform_filter("datum.disc")
    clicked, shift = alt.selection_point(SELECTION, fields=["row", "column"], empty=False), alt.expr("datum.shift")
    tint = alt.when(clicked).then(alt.value(0.6)).otherwise(alt.value(0.2))
    about = tooltip(band=up, column=across, count=t("modes.count"), modes=t("surveys.mode"))
    # On top and unseen, so that a click on a disc selects its cell too.
    targets = cells.mark_rect(opacity=0.001, cursor="pointer").encode(tooltip=about).properties(name="targets")
    return (
        cells.mark_rect(stroke=NEUTRAL, strokeWidth=0.4, color=NEUTRAL).encode(colour, fillOpacity=tint)
        + discs.mark_circle(size=680, opacity=1, xOffset=shift).encode(colour)
        + discs.mark_text(color=INK, fontWeight="bold", xOffset=shift).encode(text="text:N")
        + targets.add_params(clicked)
    ).encode(alt.X("column:O").title(across).axis(labelAngle=0), alt.Y("band:O").title(up).sort(list(bands[::-1])))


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
    drawn, params = _pareto_shape(t, legend_zones(t, shown)), {"axis_end": 1.5 * (shown[0].npr or 1)}
    title = (
        t("ranking.pareto_top", shown=len(rows), total=len(rated)) if len(rated) > len(rows) else t("ranking.pareto")
    )
    return Chart(title, t("ranking.pareto_alt"), drawn, rows, min(430, bars_height(len(rows))), params)


@shape
def _pareto_shape(t: Language, zones: tuple[Zone, ...]) -> alt.LayerChart:
    npr, share = t("ranking.npr"), t("ranking.cumulative")
    bars = alt.Chart().mark_bar().encode(zone_colour(zones).legend(columns=2))
    labels = alt.Chart().mark_text(align="left", dx=4, color=NEUTRAL).encode(text="text:N")
    return (bars + labels).encode(
        names_down("name").axis(labelLimit=270, labelFontSize=11),
        alt.X("npr:Q").title(f"{npr} · {share.lower()}").scale(domainMax=alt.expr("axis_end")),
        tooltip=tooltip(mode=t("surveys.mode"), npr_text=npr, standing=t("ranking.zone"), share=share),
    )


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
    key = "ranking.by_branch_top" if len(every) > BRANCHES else "ranking.by_branch"
    title = t(key, level=level.lower(), shown=BRANCHES, total=len(every))
    drawn, height = _branches_shape(t, legend_zones(t, ranking(study).rated), level), bars_height(len(every[:BRANCHES]))
    return Chart(title, t("ranking.by_branch_alt", level=level.lower()), drawn, rows, height)


@shape
def _branches_shape(t: Language, zones: tuple[Zone, ...], level: str) -> alt.Chart:
    return (
        alt.Chart()
        .mark_bar()
        .encode(
            names_down("name"),
            alt.X("npr:Q").title(t("ranking.npr_sum")),
            zone_colour(zones),
            alt.Order("order:Q"),
            tooltip=tooltip(name=level, zone=t("ranking.zone"), count=t("modes.count"), npr_text=t("ranking.npr_sum")),
        )
    )
