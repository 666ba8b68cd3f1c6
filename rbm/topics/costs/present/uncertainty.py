"""The tornado and the simulation."""

from __future__ import annotations

import itertools

from rbm.present.blocks import SERIES, Chart, Field, Listing
from rbm.present.charting import alt, bars_height, colour_by, names_down, shape, tooltip
from rbm.present.language import Language
from rbm.study.model import Study, step
from rbm.study.text import short
from rbm.topics.costs.analysis import sensitivity
from rbm.topics.costs.analysis.advice import advise
from rbm.topics.costs.analysis.lcc import compare
from rbm.topics.costs.present.charts import Unit, drawn_options, option_colour, option_names, titled
from rbm.topics.costs.present.listings import money_field, option_field
from rbm.topics.costs.tables.specs import UNCERTAIN


def _figure(study: Study, t: Language) -> str:
    """What is drawn of each option. Totals over different years would seem to contradict the verdict."""
    return t("costs.figure.npv" if compare(study).same_horizon else "costs.figure.eav")


def subjects(study: Study) -> list[str]:
    """What a tornado can show: each option's figure, best first, and the winner's lead, whose name is empty."""
    names = [result.name for result in compare(study).ranked]
    return [*names, ""] if len(names) > 1 else names


def subject_name(study: Study, t: Language, name: str) -> str:
    if name:
        return t("costs.figure_of", figure=_figure(study, t), name=short(compare(study).by_name[name].label))
    best, second = (short(result.label) for result in compare(study).ranked[:2])
    return t("costs.lead_of", name=best, other=second)


@step
def tornado(study: Study, t: Language, name: str) -> Chart | None:
    """None where no input moves the result."""
    base, swings = sensitivity.tornado(study, name or None)
    if not swings:
        return None
    unit, currency = Unit.fitting(study, (end for s in swings for end in (s.low, s.high))), study.setting("currency")
    labels = {**UNCERTAIN, "gloom": t("costs.cost_growth"), "own_costs": t("costs.own_costs")}
    rows = [
        {
            "input": t.show(labels[swing.input])
            + (f" · {compare(study).by_name[swing.option].label}" if swing.option and not name else ""),
            "end": t(f"costs.chart.{end}_end"),
            "from": base / unit.size,
            "to": value / unit.size,
            "amount": t.money(value, currency),
        }
        for swing in swings
        for end, value in (("low", swing.low), ("high", swing.high))
    ]
    subject = subject_name(study, t, name)
    title, height = t("costs.chart.tornado", subject=subject), bars_height(len(swings)) + 20
    return Chart(title, t("costs.chart.tornado_alt"), _tornado_shape(t, unit.name), rows, height)


@shape
def _tornado_shape(t: Language, axis: str) -> alt.Chart:
    return (
        alt.Chart()
        .mark_bar()
        .encode(
            names_down("input"),
            alt.X("from:Q").title(axis).scale(zero=False),
            alt.X2("to"),
            colour_by("end").scale(range=[SERIES[4], SERIES[3]]).legend(columns=1),
            tooltip=tooltip(input=t("costs.input"), end=t("costs.chart.end"), amount=t("costs.result")),
        )
    )


def chances(study: Study, t: Language) -> str:
    """The simulation's answer in a sentence."""
    found = sensitivity.simulate(study)
    top = max(found, key=lambda one: one.best)
    said = [t("costs.draws", draws=sensitivity.DRAWS)]
    said += (
        [t("costs.chance_best", name=compare(study).by_name[top.option].label, share=top.best)]
        if len(found) > 1
        else []
    )
    said += (
        [t("costs.chance_loses", name=compare(study).by_name[top.option].label, share=top.loses)]
        if compare(study).terms.has_revenue
        else []
    )
    said += [t("costs.whole_horizons")] if advise(compare(study)).years else []
    return " ".join(said)


@step
def odds(study: Study, t: Language) -> Listing:
    found = sensitivity.simulate(study)
    fields = [
        option_field(compare(study).labels(one.option for one in found), t),
        Field(t("costs.heading.best"), [one.best for one in found], "percent", 1),
    ]
    if compare(study).terms.has_revenue:
        fields.append(Field(t("costs.heading.loses"), [one.loses for one in found], "percent", 1))
    for rank in (5, 50, 95):
        values = [float(one.percentiles[rank]) for one in found]
        heading = t(f"costs.heading.p{rank}", figure=_figure(study, t))
        fields.append(money_field(study, heading, values, t("costs.percentile", share=rank / 100)))
    return Listing(t("costs.simulation"), tuple(fields))


@step
def spread(study: Study, t: Language) -> Chart:
    """The share of draws at or below each amount."""
    shown = {result.name: result.label for result in drawn_options(study)}
    curves = {shown[one.option]: one.percentiles.tolist() for one in sensitivity.simulate(study) if one.option in shown}
    unit, currency = Unit.fitting(study, itertools.chain(*curves.values())), study.setting("currency")
    rows = [
        {"option": name, "x": npv / unit.size, "y": rank / 100, "npv": t.money(npv, currency), "share": f"{rank}%"}
        for name, values in curves.items()
        for rank, npv in enumerate(values)
    ]
    title = titled(study, t, t("costs.chart.spread", figure=_figure(study, t)))
    drawn = _spread_shape(t, unit.name, _figure(study, t))
    return Chart(title, t("costs.chart.spread_alt"), drawn, rows, 340, option_names(study))


@shape
def _spread_shape(t: Language, unit: str, figure: str) -> alt.Chart:
    below = t("costs.chart.below")
    return (
        alt.Chart()
        .mark_line()
        .encode(
            alt.X("x:Q").title(f"{figure} ({unit})"),
            alt.Y("y:Q").title(below).axis(format="%"),
            option_colour(),
            tooltip=tooltip(option=option_field([], t).label, npv=figure, share=below),
        )
    )
