"""Charts of the options' cash flows, and of how they answer to the price and the rate."""

import itertools
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from rbm.analysis.costs import sensitivity
from rbm.analysis.costs.lcc import Result, by_category, compare
from rbm.present import vega
from rbm.present.blocks import COLOURS, SERIES, Chart
from rbm.present.costs.answers import category_name, leading
from rbm.present.language import Language
from rbm.study.model import Study, step
from rbm.study.schema import SETTINGS, TABLES

_CATEGORIES = 7
_HEIGHT = 400
_ZERO_LINE = {
    "transform": [{"aggregate": [{"op": "count", "as": "count"}]}],
    "mark": {"type": "rule", "color": vega.NEUTRAL},
    "encoding": {"y": {"datum": 0}},
}


class Unit(NamedTuple):
    """The unit of an axis of money."""

    size: float
    name: str

    @classmethod
    def fitting(cls, study: Study, amounts: Iterable[float]) -> "Unit":
        currency = study.setting("currency")
        return cls(1e6, f"M {currency}") if max(map(abs, amounts), default=0) >= 2e6 else cls(1, currency)


def drawn_options(study: Study) -> list[Result]:
    """As many options as there are colours."""
    return leading(compare(study), len(SERIES))


def titled(study: Study, t: Language, title: str) -> str:
    """The title, saying so where options are left out."""
    total = len(compare(study).results)
    return title if total <= len(SERIES) else t("costs.chart.capped", title=title, shown=len(SERIES), total=total)


def option_colour(study: Study) -> vega.Spec:
    names = [result.name for result in drawn_options(study)]
    return vega.name("option", scale={"domain": names, "range": list(SERIES[: len(names)])})


def _option_label(t: Language) -> str:
    return t.show(TABLES["options"].column("option").label)


@step
def cumulative(study: Study, t: Language) -> Chart:
    totals = {r.name: np.cumsum(r.years.net * r.years.factors).tolist() for r in drawn_options(study)}
    unit, currency = Unit.fitting(study, itertools.chain(*totals.values())), study.setting("currency")
    rows = [
        {"option": name, "year": year, "total": total / unit.size, "amount": t.money(total, currency)}
        for name, values in totals.items()
        for year, total in enumerate(values)
    ]
    title = t("costs.chart.cumulative")
    encoding = {
        "x": vega.number("year", t("costs.year"), axis={"tickMinStep": 1, "format": "d"}),
        "y": vega.number("total", unit.name),
        "color": option_colour(study),
        "tooltip": vega.tooltip(option=_option_label(t), year=t("costs.year"), amount=t("costs.row.cumulative")),
    }
    layers = [_ZERO_LINE, {"mark": {"type": "line", "point": True}, "encoding": encoding}]
    return vega.chart(t, titled(study, t, title), t("costs.chart.cumulative_alt"), rows, layer=layers, height=_HEIGHT)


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
        parts += [(result.name, label, amount) for label, amount in (*own.items(), salvage) if amount]
    unit, order = Unit.fitting(study, (part[2] for part in parts)), list(dict.fromkeys(part[1] for part in parts))
    rows = [
        {"option": name, "category": label, "value": amount / unit.size, "amount": t.money(amount, currency)}
        | {"order": order.index(label)}
        for name, label, amount in parts
    ]
    encoding = {
        "y": vega.name("option"),
        "x": vega.number("value", t("costs.chart.present", unit=unit.name)),
        "color": vega.name("category", legend={"columns": 3}),
        "order": {"field": "order"},
        "tooltip": vega.tooltip(
            option=_option_label(t),
            category=t.show(TABLES["costs"].column("category").label),
            amount=t("costs.chart.present", unit=currency),
        ),
    }
    title, height = titled(study, t, t("costs.chart.breakdown")), max(_HEIGHT, vega.bars_height(len(shown)) + 60)
    return vega.chart(t, title, t("costs.chart.breakdown_alt"), rows, mark="bar", encoding=encoding, height=height)


def _sweep(study: Study, t: Language, name: str, sweep: sensitivity.Sweep, zeros: Sequence[tuple[str, float]]) -> Chart:
    """NPV against the setting `name`, with a rule at its present value and a labelled point at each zero."""
    is_rate, label = name == "discount_rate", t.show(SETTINGS[name].label)
    word = (lambda x: t.percent(x, 1)) if is_rate else t.money
    curves = {result.name: sweep.npv[result.name].tolist() for result in drawn_options(study)}
    unit, currency = Unit.fitting(study, itertools.chain(*curves.values())), study.setting("currency")

    def row(part: str, option: str, x: float, npv: float) -> vega.Spec:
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
    x = vega.number("x", label if is_rate else f"{label} ({currency})", scale={"nice": False})
    x["axis"] = {"format": "%" if is_rate else ",f", "tickCount": 6}
    npv = t("costs.figure.npv")
    placed: vega.Spec = {"x": x, "y": vega.number("y", f"{npv} ({unit.name})"), "color": option_colour(study)}
    placed["tooltip"] = vega.tooltip(option=_option_label(t), at=label, npv=npv)

    def layer(part: str, mark: vega.Spec, encoding: vega.Spec) -> vega.Spec:
        return {"transform": [{"filter": {"field": "part", "equal": part}}], "mark": mark, "encoding": encoding}

    words = {"type": "text", "align": "left", "dx": 6, "fontWeight": "bold"}
    layers = [
        _ZERO_LINE,
        layer("now", {"type": "rule", "color": vega.NEUTRAL, "strokeDash": [4, 4]}, {"x": x}),
        layer("now", {**words, "y": 6, "color": vega.NEUTRAL, "text": t("costs.chart.now")}, {"x": x}),
        layer("curve", {"type": "line"}, placed),
        layer("zero", {"type": "circle", "size": 90, "opacity": 1}, placed),
        layer("zero", {**words, "dy": -10 if is_rate else 12}, {**placed, "text": {"field": "at"}}),
    ]
    title = titled(study, t, t(f"costs.chart.{name}"))
    return vega.chart(t, title, t(f"costs.chart.{name}_alt"), rows, layer=layers, height=_HEIGHT)


@step
def against_rate(study: Study, t: Language) -> Chart:
    zeros = [(result.name, rate) for result in drawn_options(study) for rate in result.irr]
    return _sweep(study, t, "discount_rate", sensitivity.against_rate(study), zeros)


@step
def against_price(study: Study, t: Language) -> Chart:
    zeros = [(r.name, r.break_even_price) for r in drawn_options(study) if r.break_even_price is not None]
    return _sweep(study, t, "rental_price", sensitivity.against_price(study), zeros)


@step
def winner_map(study: Study, t: Language) -> Chart:
    """Neighbouring cells with the same winner are drawn as one."""
    grid, compared = sensitivity.winner_map(study), compare(study)
    names = [*compared.by_name, t("costs.nobody")]  # Index −1 is nobody.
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
    order = list(dict.fromkeys([*(result.name for result in drawn_options(study)), *compared.by_name]))
    colours = {**dict(zip(order, itertools.cycle(SERIES))), names[-1]: COLOURS["none"]}
    colours = {name: colour for name, colour in colours.items() if any(row["best"] == name for row in rows)}
    price, rate = (t.show(SETTINGS[name].label) for name in ("rental_price", "discount_rate"))
    colour = vega.name("best", scale={"domain": list(colours), "range": list(colours.values())})
    cells_drawn = {
        "x": vega.number("x", f"{price} ({study.setting('currency')})", scale={"nice": False}, axis={"tickCount": 6}),
        "y": vega.number("y", rate, scale={"nice": False}, axis={"format": "%"}),
        "x2": {"field": "x2"},
        "y2": {"field": "y2"},
        "color": colour,
        "stroke": colour,  # Hides the seams between rows.
        "tooltip": vega.tooltip(best=t("costs.best"), prices=price, rates=rate),
    }
    here = {"x": {"datum": compared.terms.price}, "y": {"datum": compared.terms.rate}}
    marks = (
        {"type": "circle", "size": 120, "color": "white", "stroke": "#111111", "opacity": 1},
        {"type": "text", "text": t("costs.chart.now"), "dy": -14, "color": "white", "fontWeight": "bold"},
    )
    layers = [{"mark": "rect", "encoding": cells_drawn}, *({**_ZERO_LINE, "mark": m, "encoding": here} for m in marks)]
    return vega.chart(t, t("costs.chart.map"), t("costs.chart.map_alt"), rows, layer=layers, height=_HEIGHT)
