"""How firm the ranking is: the simulation, and each expert left out."""

from __future__ import annotations

from rbm.present.blocks import Chart, Field, Figure, Headline, Listing, Zone
from rbm.present.charting import NEUTRAL, alt, names_down, shape, tooltip, zone_colour
from rbm.present.language import Language
from rbm.study.model import Study, step
from rbm.topics.risk.analysis import firmness
from rbm.topics.risk.analysis.experts import weights
from rbm.topics.risk.analysis.firmness import Spread
from rbm.topics.risk.analysis.ranking import ranking
from rbm.topics.risk.present.modes import axis_name, code_field, mode_fields, mode_name, named
from rbm.topics.risk.present.ranking.charts import legend_zones
from rbm.topics.risk.present.ranking.zones import groups, zone_field, zones

_DRAWN = 30


def _typed(t: Language, spread: Spread) -> str:
    return t(f"firmness.typed.{'_'.join(spread.typed) or 'neither'}")


def _hanging(study: Study) -> int:
    """How many modes change zone without some one expert."""
    return len({move.code for moves in firmness.left_out(study).values() for move in moves})


@step
def answer(study: Study, t: Language) -> Headline:
    spreads, loose = firmness.simulate(study), firmness.borderline(study)
    fixed, limit = sum(len(spread.typed) == 2 for spread in spreads), study.setting("borderline_chance")
    key = "firmness.answer" if loose else "firmness.answer_firm"
    figures = (
        Figure(t("firmness.borderline"), t.number(len(loose)), t("firmness.borderline_help", limit=limit)),
        Figure(t("firmness.firm"), t.number(len(spreads) - len(loose) - fixed)),
        Figure(t("firmness.fixed"), t.number(fixed), t("firmness.fixed_help")),
    )
    codes = named(study, t, (spread.mode.code for spread in loose), 2)
    sentence = t(key, count=len(loose), total=len(spreads), codes=codes, limit=limit)
    if len(weights(study).experts) > 1 and (hanging := _hanging(study)):
        sentence += " " + t("firmness.also_hanging", count=hanging)
    return Headline(sentence, figures)


def note(study: Study, t: Language) -> str | None:
    """The answer for a report, where some rank comes from the experts."""
    return answer(study, t).sentence if any(len(s.typed) < 2 for s in firmness.simulate(study)) else None


def near_limit(study: Study, t: Language) -> str | None:
    codes = firmness.near_limit(study)
    return t("firmness.near", codes=named(study, t, codes), count=len(codes), share=firmness.NEAR) if codes else None


@step
def listing(study: Study, t: Language, only_borderline: bool) -> Listing:
    spreads = (firmness.borderline if only_borderline else firmness.simulate)(study)
    modes = [spread.mode for spread in spreads]
    fields = (
        code_field(t, [mode.code for mode in modes]),
        *mode_fields(t, modes, 220),
        zone_field(ranking(study), modes, t),
        Field(t("ranking.npr"), [s.mode.npr for s in spreads], "number", 2),
        Field(t("firmness.low"), [s.low for s in spreads], "number", 2, t("firmness.range_help")),
        Field(t("firmness.high"), [s.high for s in spreads], "number", 2, t("firmness.range_help")),
        Field(t("firmness.critical"), [s.chances[0] for s in spreads], "percent", 1),
        Field(t("firmness.elsewhere"), [s.elsewhere for s in spreads], "percent", 1),
        Field(t("firmness.typed_ranks"), [_typed(t, s) for s in spreads], help=t("firmness.fixed_help")),
    )
    return Listing(t("firmness.borderline_table" if only_borderline else "firmness.table"), fields)


@step
def chart(study: Study, t: Language) -> Chart:
    """The borderline modes and then the highest, as many as fit, in rank order."""
    spreads, result = firmness.simulate(study), ranking(study)
    chosen = list(dict.fromkeys(s.mode.code for s in (*firmness.borderline(study)[:_DRAWN], *spreads[:_DRAWN])))[
        :_DRAWN
    ]
    rows = [
        {
            "name": axis_name(s.mode),
            "mode": mode_name(s.mode),
            "zone": groups(t)[s.mode.group].name,
            "typed": _typed(t, s),
        }
        | {"npr": s.mode.npr, "low": s.low, "high": s.high, "critical": t.percent(s.chances[0], 1)}
        | {"range": f"{t.number(s.low)} – {t.number(s.high)}"}
        for s in spreads
        if s.mode.code in chosen
    ]
    drawn = _shape(t, legend_zones(t, result.rated), result.semi_critical_above, result.critical_from)
    title = (
        t("firmness.chart_top", shown=len(rows), total=len(spreads))
        if len(rows) < len(spreads)
        else t("firmness.chart")
    )
    return Chart(title, t("firmness.chart_alt"), drawn, rows, 18 * len(rows) + 110)


@shape
def _shape(t: Language, zones: tuple[Zone, ...], semi_critical: float, critical: float) -> alt.LayerChart:
    """The limits are no params, because the axis would not stretch to take in a param."""
    npr, titles = t("ranking.npr"), {"critical": t("firmness.critical"), "typed": t("firmness.typed_ranks")}
    modes = alt.Chart().encode(
        names_down("name").axis(labelLimit=320),
        zone_colour(zones),
        tooltip=tooltip(mode=t("surveys.mode"), range=t("firmness.range"), **titles),
    )
    limit = alt.Chart().mark_rule(strokeDash=[4, 4], color=NEUTRAL)
    return (
        modes.mark_rule(strokeWidth=7, opacity=0.5).encode(alt.X("low:Q").title(npr), alt.X2("high"))
        + modes.mark_circle(size=110, opacity=1).encode(alt.X("npr:Q").title(npr))
        + limit.encode(x=alt.datum(semi_critical))
        + limit.encode(x=alt.datum(critical))
    )


def basis(study: Study, t: Language) -> str:
    """What the simulation draws."""
    drawn = t("firmness.basis", draws=study.setting("ranking_draws"), seed=study.setting("simulation_seed"))
    return f"{drawn} {t('firmness.weights_fixed' if weights(study).triangles is None else 'firmness.weights_drawn')}"


@step
def without_each(study: Study, t: Language) -> tuple[Headline, Listing, Listing]:
    """The answer, a row for each expert, and a row for each change of zone."""
    found, modes, zone = firmness.left_out(study), ranking(study).by_code, zones(t)
    moves = [(expert, move) for expert, own in found.items() for move in own]
    most = max(found, key=lambda expert: len(found[expert]))
    values = {"count": _hanging(study), "expert": most, "most": len(found[most])}
    by_expert = (
        Field(t("firmness.without"), list(found)),
        Field(t("ranking.weight"), weights(study).values.tolist(), "percent", 1),
        Field(t("firmness.changes"), [len(own) for own in found.values()], "integer"),
        Field(t("modes.count"), [named(study, t, (move.code for move in own)) for own in found.values()]),
    )
    by_move = (
        Field(t("firmness.without"), [expert for expert, _ in moves]),
        code_field(t, [m.code for _, m in moves]),
        *mode_fields(t, [modes[m.code] for _, m in moves], 220),
        zone_field(ranking(study), [modes[m.code] for _, m in moves], t, t("firmness.zone_now")),
        Field(t("firmness.zone_without"), [zone[m.after] for _, m in moves], "zone"),
        Field(t("firmness.npr_now"), [modes[m.code].npr for _, m in moves], "number", 2),
        Field(t("firmness.npr_without"), [m.npr for _, m in moves], "number", 2),
    )
    sentence = t("firmness.depends" if moves else "firmness.independent", **values)
    return Headline(sentence), Listing(t("firmness.view.experts"), by_expert), Listing(t("firmness.moves"), by_move)
