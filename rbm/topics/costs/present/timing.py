"""When to replace: each option's economic life, and replacing against keeping."""

from __future__ import annotations

import itertools

import numpy as np

from rbm.methods.replacement import FLAT, flat_range
from rbm.present.blocks import SERIES, Chart, Field, Listing
from rbm.present.charting import NEUTRAL, alt, colour_by, once, shape, tooltip
from rbm.present.language import Language
from rbm.study.model import Study, step
from rbm.topics.costs.analysis import replacement
from rbm.topics.costs.analysis.advice import short_view_misleads
from rbm.topics.costs.analysis.lcc import Result, compare
from rbm.topics.costs.present.answers import irr_text, leading, life_text, quoted
from rbm.topics.costs.present.charts import Unit, drawn_options, option_colour, option_names, titled
from rbm.topics.costs.present.listings import money_field, option_field

_HEIGHT = 330


def _flat(result: Result) -> str:
    first, last = flat_range(result.kept_yearly)
    return str(first) if first == last else f"{first}–{last}"


@step
def sentences(study: Study, t: Language) -> list[str]:
    """How long to keep each of the best few options, and what that rests on."""
    compared, currency, said = compare(study), study.setting("currency"), []
    shown = leading(compared, 4)
    found = replacement.leading(study)
    for result in shown:
        cost, earns = result.lowest_yearly_cost, compared.terms.has_revenue and result.lowest_yearly_cost < 0
        about = {"name": quoted(result, t), "life": life_text(result, t)}
        amount = t.money(-cost if earns else cost, currency)
        said.append(t("costs.life_earns" if earns else "costs.life_costs", amount=amount, **about))
        if found and result.name == found.keep.name and found.keep_years > result.economic_life:
            said[-1] += " " + t("costs.still_cheaper", years=found.keep_years)
    if found:
        wait, names = found.keep_years, {"keep": quoted(found.keep, t), "buy": quoted(found.buy, t)}
        key = "costs.wait_none" if not wait else "costs.wait_all" if wait == found.keep.option.horizon else "costs.wait"
        if not found.buy_then and wait < found.keep.option.horizon:
            key = "costs.wait_sell" if wait else "costs.sell_now"
        said.insert(0, t(key, years=wait, **names))
    if found and short_view_misleads(compared, found):
        said.append(t("costs.short_view", years=len(found.flows) - 1))
    if level := [quoted(r, t) for r in shown if r.option.resale is None and r.years.price[0] and r.option.horizon > 1]:
        said.append(t("costs.level_resale", names=t.join(level)))
    return said


@step
def lives(study: Study, t: Language) -> Listing:
    found, earns = compare(study).results, compare(study).terms.has_revenue
    lowest = t("costs.figure.lowest_net_cost" if earns else "costs.figure.lowest_yearly_cost")
    fields = (
        option_field([result.label for result in found], t),
        Field(t("costs.figure.economic_life"), [life_text(r, t) for r in found], help=t("costs.meaning.economic_life")),
        money_field(study, lowest, [r.lowest_yearly_cost for r in found], t("costs.meaning.lowest_yearly_cost")),
        Field(t("costs.flat", share=FLAT), list(map(_flat, found))),
    )
    return Listing(t("costs.figure.economic_life"), fields)


@step
def against_keeping(study: Study, t: Language) -> Listing:
    found = replacement.replacements(study)

    def named(name: str) -> tuple[str, str]:
        return t(f"costs.figure.{name}"), t(f"costs.meaning.{name}")

    (extra, about_extra), (wait, about_wait) = named("extra_investment"), named("keep_years")
    waits = [
        t("costs.at_least" if r.keep_years == r.keep.option.horizon else "costs.horizon", years=r.keep_years)
        if r.buy_then
        else t("costs.does_not_pay")
        for r in found
    ]
    fields = (
        option_field([one.buy.label for one in found], t),
        money_field(study, extra, [one.extra_investment for one in found], about_extra),
        Field(t("costs.heading.payback"), [one.payback for one in found], "number", 1, named("extra_payback")[1]),
        Field(t("costs.figure.extra_irr"), [irr_text(one.irr, t) for one in found], help=named("extra_irr")[1]),
        Field(wait, waits, help=about_wait),
    )
    return Listing(t("costs.against_keeping"), fields)


@step
def yearly_chart(study: Study, t: Language) -> Chart:
    shown, currency = drawn_options(study), study.setting("currency")
    unit = Unit.fitting(study, itertools.chain(*(result.kept_yearly.tolist() for result in shown)))
    rows = [
        {"option": result.label, "years": years, "cost": cost / unit.size, "amount": t.money(cost, currency)}
        | {"flat": first <= years <= last, "lowest": years == result.economic_life}
        for result in shown
        for first, last in [flat_range(result.kept_yearly)]
        for years, cost in enumerate(result.kept_yearly.tolist(), 1)
    ]
    key = "costs.chart.kept_net" if compare(study).terms.has_revenue else "costs.chart.kept"
    drawn = _yearly_shape(t, unit.name)
    return Chart(titled(study, t, t(key)), t("costs.chart.kept_alt"), drawn, rows, 380, option_names(study))


@shape
def _yearly_shape(t: Language, unit: str) -> alt.LayerChart:
    years, cost = t("costs.chart.years_kept"), t("costs.figure.cost")
    placed = alt.Chart().encode(
        alt.X("years:Q").title(years).axis(tickMinStep=1, format="d"),
        alt.Y("cost:Q").title(f"{cost} ({unit})").scale(zero=False),
        option_colour(),
        tooltip=tooltip(option=option_field([], t).label, years=years, amount=cost),
    )
    return (
        placed.transform_filter(alt.datum.flat).mark_line(strokeWidth=9, opacity=0.25)
        + placed.mark_line(point=True)
        + placed.transform_filter(alt.datum.lowest).mark_point(size=220, shape="diamond", filled=True, opacity=1)
    )


@step
def payback_chart(study: Study, t: Language) -> Chart | None:
    """What replacing today has saved so far, year by year. Undiscounted, it crosses zero at the payback."""
    if not (found := replacement.leading(study)):
        return None
    factors, currency = found.keep.years.factors[: len(found.flows)], study.setting("currency")
    totals = {
        t("costs.chart.plain"): np.cumsum(found.flows),
        t("costs.chart.discounted"): np.cumsum(found.flows * factors),
    }
    unit = Unit.fitting(study, itertools.chain(*totals.values()))
    rows = [
        {"kind": kind, "year": year, "total": total / unit.size, "amount": t.money(total, currency)}
        for kind, values in totals.items()
        for year, total in enumerate(values.tolist())
    ]
    title = t("costs.chart.payback", buy=quoted(found.buy, t), keep=quoted(found.keep, t))
    return Chart(title, t("costs.chart.payback_alt"), _payback_shape(t, unit.name), rows, _HEIGHT)


@shape
def _payback_shape(t: Language, unit: str) -> alt.LayerChart:
    kinds = [t("costs.chart.plain"), t("costs.chart.discounted")]
    lines = (
        alt.Chart()
        .mark_line(point=True)
        .encode(
            alt.X("year:Q").title(t("costs.year")).axis(tickMinStep=1, format="d"),
            alt.Y("total:Q").title(unit),
            colour_by("kind").scale(domain=kinds, range=[SERIES[2], SERIES[6]]),
            tooltip=tooltip(kind=t("costs.view"), year=t("costs.year"), amount=t("costs.result")),
        )
    )
    return once().mark_rule(color=NEUTRAL).encode(y=alt.datum(0)) + lines
