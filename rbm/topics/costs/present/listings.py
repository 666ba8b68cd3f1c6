"""The life-cycle cost as tables."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rbm.methods.limits import Floats
from rbm.present.blocks import Field, Listing, Zone
from rbm.present.language import Language
from rbm.study.model import Study, step
from rbm.study.schema import SETTINGS, TABLES
from rbm.topics.costs.analysis.advice import advise
from rbm.topics.costs.analysis.lcc import Comparison, compare
from rbm.topics.costs.analysis.options import landed_costs, lines, terms
from rbm.topics.costs.edits import applied, saved_scenarios
from rbm.topics.costs.present.answers import amount, deciding, irr_text, line_name, verdicts
from rbm.topics.costs.present.what_if import values_text
from rbm.topics.costs.tables.settings import WHAT_IF


def option_field(names: Sequence[str], t: Language) -> Field:
    return Field(t.show(TABLES["options"].column("option").label), names, key="option")


def money_field(study: Study, label: str, values: Sequence[float | None], about: str = "", key: str = "") -> Field:
    """Amounts under a heading with their currency; with cents where they are small."""
    small = 0 < max((abs(value) for value in values if value is not None), default=0) < 1000
    return Field(f"{label} ({study.setting('currency')})", values, "money", 2 if small else 0, about, key=key)


@step
def results(study: Study, t: Language) -> Listing:
    """A row for each option."""
    compared = compare(study)
    found, earns = compared.results, compared.terms.has_revenue

    def money(name: str) -> Field:
        return money_field(
            study,
            t(f"costs.figure.{name}"),
            [amount(r, name) if name == "cost" else getattr(r, name) for r in found],
            t(f"costs.meaning.{name}"),
            name,
        )

    def number(name: str, decimals: int) -> Field:
        values, about = [getattr(r, name) for r in found], t(f"costs.meaning.{name}")
        return Field(t(f"costs.heading.{name}"), values, "number", decimals, about, key=name)

    best = {name: Zone(words, "low") for name, words in verdicts(compared, t).items()}
    fields = [
        option_field([r.label for r in found], t),
        Field(t("costs.verdict"), [best.get(r.name) for r in found], "zone", key="verdict"),
        Field(t.show(SETTINGS["horizon"].label), [r.option.horizon for r in found], "integer", key="horizon"),
    ]
    if earns:
        irr = Field(t("costs.figure.irr"), [irr_text(r.irr, t) for r in found], help=t("costs.meaning.irr"), key="irr")
        if all(len(result.irr) == 1 for result in found):
            irr = replace(irr, values=[r.irr[0] for r in found], format="percent", decimals=2)
        first, second = ("npv", "eav") if compared.same_horizon else ("eav", "npv")
        fields += [money(first), irr, money(second), number("benefit_cost", 3), money("lcc"), money("yearly_cost")]
        fields += [
            money("yearly_margin"),
            money("break_even_price"),
            number("payback", 1),
            number("discounted_payback", 1),
        ]
    else:
        fields += [money("cost"), money("lcc"), money("npv"), money("yearly_cost")]
    return Listing(t("costs.results"), tuple(fields))


@step
def every_line(study: Study, t: Language, name: str) -> Listing:
    """One option's cash flow, a column a year. What is paid out is negative, so the rows above the net add up to it."""
    compared = compare(study)
    result, pessimistic = compared.by_name[name], compared.terms.pessimistic
    years, horizon = result.years, result.option.horizon

    def costs(recharged: bool) -> list[tuple[str, Floats]]:
        chosen = [line for line in result.option.lines if line.recharged == recharged]
        return [(line_name(line, t), -line.by_year(horizon, pessimistic)) for line in chosen]

    def named(**amounts: Floats) -> list[tuple[str, Floats]]:
        return [(t(f"costs.row.{key}"), values) for key, values in amounts.items()]

    discounted = years.net * years.factors
    rows = [
        *named(investment=-years.investment, revenue=years.revenue),
        *costs(recharged=False),
        *named(tax=-years.tax, salvage=years.salvage, net=years.net, discounted=discounted),
        *named(cumulative=np.cumsum(discounted), depreciation=years.depreciation, book_value=years.book_value),
        *named(gain=years.gain, taxable=years.taxable),
        *((t("costs.recharged_line", name=label), amounts) for label, amounts in costs(recharged=True)),
    ]
    columns = (np.array([amounts for _, amounts in rows]).T + 0.0).tolist()
    fields = [Field(t("costs.year_number", year=year), values, "money") for year, values in enumerate(columns)]
    heading = f"{t('costs.line')} ({study.setting('currency')})"
    return Listing(t("costs.flow_of", name=result.label), (Field(heading, [label for label, _ in rows]), *fields))


@step
def cash_flows(study: Study, t: Language) -> Listing:
    """Every option's totals, a row a year: narrow enough for a report whatever the horizon."""
    found = compare(study).results
    totals = ("investment", "revenue", "costs", "depreciation", "tax", "salvage", "net")
    fields = (
        option_field([r.label for r in found for _ in r.years.net], t),
        Field(t("costs.year"), [year for r in found for year in range(len(r.years.net))], "integer", key="year"),
        *(
            money_field(
                study,
                t(f"costs.row.{name}"),
                [v + 0.0 for r in found for v in getattr(r.years, name).tolist()],
                key=name,
            )
            for name in totals
        ),
    )
    return Listing(t("costs.cash_flows"), fields)


def _advised(compared: Comparison, t: Language) -> str:
    if (advice := advise(compared)).option is None:
        return t("costs.nobody")
    if advice.then:
        keep, buy = compared.labels([advice.option, advice.then])
        return t("costs.one_then_other", keep=keep, years=advice.years, buy=buy)
    if advice.years:
        return t("costs.one_then_none", keep=compared.by_name[advice.option].label, years=advice.years)
    return t.join(compared.labels(compared.winners))


@step
def scenarios(study: Study, t: Language) -> Listing:
    """The study as it stands and each saved scenario: the winner, each option's figure, and the values behind them."""
    saved = saved_scenarios(study)
    variants = [study, *(applied(study, values) for values in saved.values())]
    compared = [compare(variant) for variant in variants]
    figure = deciding(compared[0]) if len(set(map(deciding, compared))) == 1 else "eav"
    fields = [
        Field(t.show(SETTINGS["scenario"].label), [t("costs.own_values"), *saved]),
        Field(t("costs.best"), [_advised(one, t) for one in compared]),
    ]
    for name, result in compared[0].by_name.items():
        values = [amount(one.by_name[name], figure) for one in compared]
        fields.append(money_field(study, f"{t(f'costs.figure.{figure}')} · {result.label}", values))
    for column in WHAT_IF:
        given = [variant.setting(column.name) for variant in variants]
        if given.count(None) < len(given):
            label = t("costs.growth") if column.name == "scenario" else t.show(column.label)
            fields.append(Field(label, [None if v is None else column.kind.text(v, t.code) for v in given]))
    cells = [{key: value for key, value in values.items() if key not in SETTINGS} for values in saved.values()]
    if any(cells):
        label = t.show(TABLES["saved_scenarios"].column("inputs").label)
        fields.append(Field(label, [None, *(values_text(study, values, t) for values in cells)]))
    return Listing(t.show(TABLES["saved_scenarios"].label), tuple(fields))


def calculated(study: Study, t: Language, table: str) -> list[str]:
    """What a calculator's rows come to, in words."""
    currency = study.setting("currency")
    if table == "landed_costs":
        rate = terms(study).exchange_rate
        return [
            t("costs.landed_result", name=name, foreign=foreign, amount=local + foreign * rate, currency=currency)
            for name, (local, foreign) in landed_costs(study).items()
        ]
    return [
        t("costs.line_result", name=line_name(line, t), amount=line.amount, currency=currency, every=line.every)
        for line in lines(study, table)
    ]
