"""Charts of the options' cash flows, and of how they answer to the price and the rate."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from rbm.present.blocks import COLOURS, SERIES, Chart, Row
from rbm.present.charting import INK, NEUTRAL, alt, bars_height, by_width, colour_by, names_down, once, shape, tooltip
from rbm.present.language import Language
from rbm.study.model import Study, step
from rbm.study.schema import SETTINGS, TABLES
from rbm.topics.costs.analysis import sensitivity
from rbm.topics.costs.analysis.lcc import Result, by_category, compare
from rbm.topics.costs.present.answers import category_name, leading

_CATEGORIES = 7
_HEIGHT = 400


class Unit(NamedTuple):
    """The unit of an axis of money."""

    size: float
    name: str

    @classmethod
    def fitting(cls, study: Study, amounts: Iterable[float]) -> Unit:
        currency = study.setting("currency")
        return cls(1e6, f"M {currency}") if max(map(abs, amounts), default=0) >= 2e6 else cls(1, currency)


def drawn_options(study: Study) -> list[Result]:
    """As many options as there are colours."""
    return leading(compare(study), len(SERIES))


def titled(study: Study, t: Language, title: str) -> str:
    """The title, saying so where options are left out."""
    total = len(compare(study).results)
    return title if total <= len(SERIES) else t("costs.chart.capped", title=title, shown=len(SERIES), total=total)


def option_names(study: Study) -> dict[str, list[str]]:
    """The param that `option_colour` reads: a slider can change which options are drawn."""
    return {"options": [result.label for result in drawn_options(study)]}


def option_colour() -> alt.Color:
    named = colour_by("option").scale(domain=alt.expr("options"), range=list(SERIES))
    return named.legend(labelLimit=260, symbolOpacity=1, columns=by_width(phone=1, wider=2))


def _zero_line() -> alt.Chart:
    return once().mark_rule(color=NEUTRAL).encode(y=alt.datum(0))


def _option_label(t: Language) -> str:
    return t.show(TABLES["options"].column("option").label)


@step
def cumulative(study: Study, t: Language) -> Chart:
    totals = {r.label: np.cumsum(r.years.net * r.years.factors).tolist() for r in drawn_options(study)}
    unit, currency = Unit.fitting(study, itertools.chain(*totals.values())), study.setting("currency")
    rows = [
        {"option": name, "year": year, "total": total / unit.size, "amount": t.money(total, currency)}
        for name, values in totals.items()
        for year, total in enumerate(values)
    ]
    title, about = titled(study, t, t("costs.chart.cumulative")), t("costs.chart.cumulative_alt")
    return Chart(title, about, _cumulative_shape(t, unit.name), rows, 330, option_names(study))


@shape
def _cumulative_shape(t: Language, unit: str) -> alt.LayerChart:
    lines = (
        alt.Chart()
        .mark_line(point=True)
        .encode(
            alt.X("year:Q").title(t("costs.year")).axis(tickMinStep=1, format="d"),
            alt.Y("total:Q").title(unit),
            option_colour(),
            tooltip=tooltip(option=_option_label(t), year=t("costs.year"), amount=t("costs.row.cumulative")),
        )
    )
    return _zero_line() + lines


@step
def breakdown(study: Study, t: Language) -> Chart:
    """Each bar adds up to the option's life-cycle cost, with the salvage on the negative side."""
    shown, shared, currency = drawn_options(study), compare(study).terms, study.setting("currency")
    found = {result.name: by_category(result, shared) for result in shown}
    by_size = sorted((item for own in found.values() for item in own.items()), key=lambda item: -item[1])
    named = list(dict.fromkeys(category for category, _ in by_size))[:_CATEGORIES]
    parts: list[tuple[str, str, float]] = []
    for result in shown:
        own = {t("costs.row.investment"): float(result.years.investment[0])}
        for category, amount in found[result.name].items():
            label = category_name(category if category in named else "other", t)
            own[label] = own.get(label, 0.0) + amount
        salvage = (t("costs.row.salvage"), -float(result.years.salvage @ result.years.factors))
        parts += [(result.label, label, amount) for label, amount in (*own.items(), salvage) if amount]
    unit, order = Unit.fitting(study, (part[2] for part in parts)), list(dict.fromkeys(part[1] for part in parts))
    rows = [
        {"option": name, "category": label, "value": amount / unit.size, "amount": t.money(amount, currency)}
        | {"order": order.index(label)}
        for name, label, amount in parts
    ]
    title, height = titled(study, t, t("costs.chart.breakdown")), max(_HEIGHT, bars_height(len(shown)) + 60)
    return Chart(title, t("costs.chart.breakdown_alt"), _breakdown_shape(t, unit.name, currency), rows, height)


@shape
def _breakdown_shape(t: Language, unit: str, currency: str) -> alt.Chart:
    category = t.show(TABLES["costs"].column("category").label)
    return (
        alt.Chart()
        .mark_bar()
        .encode(
            names_down("option"),
            alt.X("value:Q").title(t("costs.chart.present", unit=unit)),
            colour_by("category").legend(columns=by_width(phone=2, wider=3)),
            alt.Order("order:Q"),
            tooltip=tooltip(option=_option_label(t), category=category, amount=t("costs.chart.present", unit=currency)),
        )
    )


def _sweep(study: Study, t: Language, name: str, sweep: sensitivity.Sweep, zeros: Sequence[tuple[str, float]]) -> Chart:
    """NPV against the setting `name`, with a rule at its present value and a labelled point at each zero."""
    word = (lambda x: t.percent(x, 1)) if name == "discount_rate" else t.money
    curves = {result.label: sweep.npv[result.name].tolist() for result in drawn_options(study)}
    unit, currency = Unit.fitting(study, itertools.chain(*curves.values())), study.setting("currency")

    def row(part: str, option: str, x: float, npv: float) -> Row:
        return {
            "part": part,
            "option": option,
            "x": x,
            "y": npv / unit.size,
            "at": word(x),
            "npv": t.money(npv, currency),
        }

    rows = [
        row("curve", o, x, y) for o, npvs in curves.items() for x, y in zip(sweep.values.tolist(), npvs, strict=True)
    ]
    rows += [row("zero", option, x, 0) for option, x in zeros if sweep.values[0] <= x <= sweep.values[-1]]
    rows.append(row("now", "", study.setting(name), 0))
    title, about = titled(study, t, t(f"costs.chart.{name}")), t(f"costs.chart.{name}_alt")
    return Chart(title, about, _sweep_shape(t, name, unit.name, currency), rows, _HEIGHT, option_names(study))


@shape
def _sweep_shape(t: Language, name: str, unit: str, currency: str) -> alt.LayerChart:
    is_rate, label, npv = name == "discount_rate", t.show(SETTINGS[name].label), t("costs.figure.npv")
    x = alt.X("x:Q").title(label if is_rate else f"{label} ({currency})").scale(nice=False)
    along = alt.Chart().encode(x.axis(format="%" if is_rate else ",f", tickCount=6))
    placed = along.encode(
        alt.Y("y:Q").title(f"{npv} ({unit})"),
        option_colour(),
        tooltip=tooltip(option=_option_label(t), at=label, npv=npv),
    )
    now, zeros = along.transform_filter(alt.datum.part == "now"), placed.transform_filter(alt.datum.part == "zero")
    return (
        _zero_line()
        + now.mark_rule(color=NEUTRAL, strokeDash=[4, 4])
        + now.mark_text(align="left", dx=6, y=6, fontWeight="bold", color=NEUTRAL, text=t("costs.chart.now"))
        + placed.transform_filter(alt.datum.part == "curve").mark_line()
        + zeros.mark_circle(size=90, opacity=1)
        + zeros.mark_text(align="left", dx=6, dy=-10 if is_rate else 12, fontWeight="bold").encode(text="at:N")
    )


@step
def against_rate(study: Study, t: Language) -> Chart:
    zeros = [(result.label, rate) for result in drawn_options(study) for rate in result.irr]
    return _sweep(study, t, "discount_rate", sensitivity.against_rate(study), zeros)


@step
def against_price(study: Study, t: Language) -> Chart:
    zeros = [(r.label, r.break_even_price) for r in drawn_options(study) if r.break_even_price is not None]
    return _sweep(study, t, "rental_price", sensitivity.against_price(study), zeros)


@step
def winner_map(study: Study, t: Language) -> Chart:
    """Neighbouring cells with the same winner are drawn as one."""
    grid, compared = sensitivity.winner_map(study), compare(study)
    nobody = t("costs.nobody_for_long" if compared.owned else "costs.nobody")
    names = [*compared.labels(compared.by_name), nobody]  # Index −1 is nobody.
    prices, rates, rows = grid.prices.tolist(), grid.rates.tolist(), []
    for (low, high), winners in zip(itertools.pairwise(rates), grid.best.T.tolist(), strict=True):
        start = 0
        for best, cells in itertools.groupby(winners):
            end = start + len(list(cells))
            rows.append(
                {"x": prices[start], "x2": prices[end], "y": low, "y2": high, "best": names[best]}
                | {"prices": f"{t.money(prices[start])} – {t.money(prices[end])}"}
                | {"rates": f"{t.percent(low)} – {t.percent(high)}"}
            )
            start = end
    order = list(dict.fromkeys([*(result.label for result in drawn_options(study)), *names[:-1]]))
    colours = {**dict(zip(order, itertools.cycle(SERIES))), names[-1]: COLOURS["none"]}
    colours = {name: colour for name, colour in colours.items() if any(row["best"] == name for row in rows)}
    drawn = _map_shape(t, study.setting("currency"), tuple(colours.values()))
    params = {"winners": list(colours), "price": compared.terms.price, "rate": compared.terms.rate}
    return Chart(t("costs.chart.map"), t("costs.chart.map_alt"), drawn, rows, _HEIGHT, params)


@shape
def _map_shape(t: Language, currency: str, colours: tuple[str, ...]) -> alt.LayerChart:
    price, rate = (t.show(SETTINGS[name].label) for name in ("rental_price", "discount_rate"))
    scale = alt.Scale(domain=alt.expr("winners"), range=list(colours))
    cells = (
        alt.Chart()
        .mark_rect()
        .encode(
            alt.X("x:Q").title(f"{price} ({currency})").scale(nice=False).axis(tickCount=6),
            alt.Y("y:Q").title(rate).scale(nice=False).axis(format="%"),
            alt.X2("x2"),
            alt.Y2("y2"),
            alt.Color("best:N", scale=scale).title(None).sort(None),
            alt.Stroke("best:N", scale=scale).title(None).sort(None),  # Hides the seams between rows.
            tooltip=tooltip(best=t("costs.best"), prices=price, rates=rate),
        )
    )
    now = once().encode(
        alt.XDatum(alt.expr("price"), type="quantitative"), alt.YDatum(alt.expr("rate"), type="quantitative")
    )
    return (
        cells
        + now.mark_circle(size=120, color="white", stroke=INK, opacity=1)
        + now.mark_text(text=t("costs.chart.now"), dy=-14, color="white", fontWeight="bold")
    )
