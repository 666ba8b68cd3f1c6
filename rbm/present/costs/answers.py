"""The decision in a sentence, each option's figures, and the plain answers."""

from collections.abc import Mapping
from typing import Any

from rbm.analysis.costs.cash_flows import Line, failure_losses
from rbm.analysis.costs.lcc import Comparison, Result, compare
from rbm.present.blocks import Figure, Headline
from rbm.present.language import Language
from rbm.present.modes import named
from rbm.study.checks import check
from rbm.study.model import Study, step
from rbm.study.problems import Problem
from rbm.study.schema import SETTINGS
from rbm.study.tables import costs
from rbm.study.tables.costs.settings import OUTLOOKS
from rbm.study.tables.costs.specs import CATEGORY
from rbm.study.text import short

FIGURES = ("npv", "irr", "eav", "benefit_cost", "lcc", "payback")
_LISTED = 4  # Options that get a plain answer each.


def category_name(category: str, t: Language) -> str:
    return CATEGORY.text(category, t.code)


def line_name(line: Line, t: Language) -> str:
    return line.name or category_name(line.category, t)


def leading(compared: Comparison, most: int) -> list[Result]:
    """The best few options, in the study's order."""
    names = {result.name for result in compared.ranked[:most]}
    return [result for result in compared.results if result.name in names]


def _action(compared: Comparison, t: Language) -> str:
    """Keep or buy, where the study sets an owned machine against a new one. A longer name may hold its own verb."""
    best = compared.ranked[0].option
    if len(best.name) > 3:
        return t("costs.choose_named", name=short(best.name))
    if len({result.option.owned for result in compared.results}) == 1:
        return t("costs.choose", name=best.name)
    return t(
        "costs.keep" if best.owned else "costs.buy" if best.local + best.foreign else "costs.choose", name=best.name
    )


def _decision(compared: Comparison, currency: str, t: Language) -> str:
    best, earns = compared.ranked[0], compared.terms.has_revenue
    if not any(result.years.net.any() or result.option.lines for result in compared.results):
        return t("costs.no_amounts")
    about = {"name": short(best.name), "years": best.option.horizon}
    if len(compared.results) == 1:
        key = "costs.alone_costs" if not earns else "costs.alone_pays" if best.npv >= 0 else "costs.alone_loses"
        return t(key, amount=t.money(abs(best.npv) if earns else -best.eav, currency), **about)
    lead = t("costs.none_pays") + " " if earns and best.npv < 0 else ""
    if len(compared.winners) > 1:
        return lead + t("costs.tie", names=t.join(map(short, compared.winners)))
    second, whole = compared.ranked[1], earns and compared.same_horizon
    about |= {"amount": t.money(best.npv - second.npv if whole else best.eav - second.eav, currency)}
    about |= {"other": short(second.name), "action": _action(compared, t)}
    if lead:
        return lead + t("costs.loses_least" if whole else "costs.loses_least_yearly", **about)
    if not earns:
        return t("costs.cheapest", **about)
    if not whole:
        return t("costs.worth_more_yearly", **about)
    return t("costs.worth_more" if len(compared.results) == 2 else "costs.worth_more_than", **about)


def _deciding(compared: Comparison) -> str:
    return "npv" if compared.terms.has_revenue and compared.same_horizon else "eav"


def legend(study: Study, t: Language) -> str:
    """What the headline's options and figure stand for, where it is shown without its page."""
    compared, options = compare(study), study.table("options")
    described = dict(zip(options["option"], options["description"], strict=True))
    names = [f"{short(r.name, 20)}: {short(about, 80)}" for r in leading(compared, 3) if (about := described[r.name])]
    return "\n".join(filter(None, (" · ".join(names), t(f"overview.terms.{_deciding(compared)}"))))


@step
def headline(study: Study, t: Language) -> Headline | None:
    compared, currency = compare(study), study.setting("currency")
    if not compared.results:
        return None
    name = _deciding(compared)
    label, about, rate = t(f"costs.figure.{name}"), t(f"costs.meaning.{name}"), SETTINGS["discount_rate"]
    shown = [
        Figure(f"{label} · {short(result.name, 20)}", t.money(getattr(result, name), currency), about)
        for result in leading(compared, 3)
    ]
    shown.append(Figure(t.show(rate.label), t.percent(compared.terms.rate), t.show(rate.help)))
    return Headline(_decision(compared, currency, t), tuple(shown), _cautions(study, t))


def irr_text(result: Result, earns: bool, t: Language) -> str:
    if not result.irr:
        return t("costs.no_irr" if earns else "costs.not_applicable")
    return "; ".join(t.percent(rate, 2) for rate in result.irr)


def years_text(years: float | None, earns: bool, t: Language) -> str:
    if years is None:
        return t("costs.never" if earns else "costs.not_applicable")
    return t("costs.years", years=years)


def figures(result: Result, earns: bool, t: Language) -> dict[str, Figure]:
    """An option's six figures, by name."""
    values = {name: t.money(getattr(result, name)) for name in ("npv", "eav", "lcc")}
    values["irr"], values["payback"] = irr_text(result, earns, t), years_text(result.payback, earns, t)
    has_ratio = earns and result.benefit_cost is not None
    values["benefit_cost"] = t.number(result.benefit_cost, 3) if has_ratio else t("costs.not_applicable")
    discounted = years_text(result.discounted_payback, earns, t)
    return {
        name: Figure(t(f"costs.figure.{name}"), values[name], t(f"costs.meaning.{name}", discounted=discounted))
        for name in FIGURES
    }


def moves(result: Result, own: Result, t: Language) -> dict[str, str]:
    """How far the what-if has moved an option's amounts from the study's own."""
    changes = {name: getattr(result, name) - getattr(own, name) for name in ("npv", "eav", "lcc")}
    return {name: "+" * (change > 0) + t.money(change) for name, change in changes.items() if abs(change) >= 0.005}


def change(study: Study, name: str, new: Any, t: Language) -> str:
    """A what-if value against the study's own, such as "was 300,000 (+50%)"."""
    own = study.setting(name)
    if name == "horizon":
        return t("costs.was", value=t.join(sorted({result.option.horizon for result in compare(study).results}), 3))
    if own is None:
        return t("costs.was_blank")
    was = t("costs.was", value=SETTINGS[name].kind.text(own, t.code))
    if name in ("discount_rate", "tax_rate"):
        return f"{was} ({'+' * (new > own)}{t('costs.points', points=100 * (new - own))})"
    if name == "scenario" or not own:
        return was
    return f"{was} ({'+' * (new > own)}{t.percent(round(new / own - 1, 3))})"


def values_text(values: Mapping[str, Any], t: Language) -> str:
    """Settings and their values in a line."""
    return "; ".join(f"{t.show(SETTINGS[n].label)}: {SETTINGS[n].kind.text(v, t.code)}" for n, v in values.items())


def basis(study: Study, t: Language) -> str:
    """What every figure rests on, defaults included."""
    shared, scenario = compare(study).terms, OUTLOOKS[study.setting("scenario")]
    said = t(
        "costs.basis", currency=study.setting("currency"), rate=shared.rate, tax=shared.tax_rate, scenario=scenario
    )
    revenue = t("costs.basis_revenue", price=shared.price, days=shared.days, growth=shared.growth[shared.pessimistic])
    return f"{said} {revenue}" if shared.has_revenue else said


def _losses_left_out(study: Study, t: Language) -> list[str]:
    found = failure_losses(study)
    gaps = {"costs.without_rate": found.without_rate, "costs.without_loss": found.without_loss}
    return [t(key, count=len(codes), names=named(study, t, codes, 2)) for key, codes in gaps.items() if codes]


def failures(study: Study, t: Language) -> str:
    """The expected failure losses, and the modes that they leave out."""
    found = failure_losses(study)
    said = t("costs.failures", amount=t.money(found.yearly, study.setting("currency")), count=found.counted)
    return " ".join([said if found.counted else t("costs.failures_none"), *_losses_left_out(study, t)])


def _cautions(study: Study, t: Language) -> tuple[str, ...]:
    """The blanks that count as nothing, and so make an option look cheaper than it is."""
    results, imported, said = compare(study).results, study.table("landed_costs")["option"], []
    bare = [short(r.name) for r in results if all(line.category == "failures" for line in r.option.lines)]
    free = [
        short(o["option"])
        for o in study.table("options").rows
        if o["investment"] is None and o["option"] not in imported
    ]
    said += [t("costs.no_lines", names=t.join(bare))] if bare else []
    if any(result.years.net.any() for result in results):
        said += [t("costs.no_investment", names=t.join(free))] if free else []
    if study.setting("charge_failure_losses"):
        said += _losses_left_out(study, t) if study.has("modes") else [t("costs.failures_none")]
    return tuple(said)


def _prices(compared: Comparison, currency: str, t: Language) -> list[str]:
    shown = leading(compared, _LISTED)

    def each(prices: list[float | None]) -> str:
        texts = [t("costs.any_price") if price is None else t.money(price, currency) for price in prices]
        if len(set(texts)) == 1 and len(texts) == len(compared.results):
            return texts[0]
        return t.join(
            t("costs.for_option", value=text, name=short(r.name)) for text, r in zip(texts, shown, strict=True)
        )

    return [
        t("costs.break_even", prices=each([result.break_even_price for result in shown])),
        t("costs.zero_margin", prices=each([result.zero_margin_price for result in shown])),
    ]


@step
def plain(study: Study, t: Language) -> list[str]:
    """The questions that a manager asks next, answered."""
    compared, currency = compare(study), study.setting("currency")
    said = _prices(compared, currency, t) if compared.terms.has_revenue else [t("costs.no_revenue")]
    if compared.loss_to_avoid is not None:
        best, second = (short(result.name) for result in compared.ranked[:2])
        said.append(t("costs.must_avoid", name=second, best=best, amount=t.money(compared.loss_to_avoid, currency)))
    if not compared.same_horizon:
        said.append(t("costs.unequal"))
    if (common := study.setting("horizon")) and set(study.table("options")["horizon"]) - {None, common}:
        said.append(t("costs.common_horizon", years=common))
    if several := [short(result.name) for result in compared.results if len(result.irr) > 1]:
        said.append(t("costs.several_irr", names=t.join(several)))
    if compared.terms.has_revenue and (without := [short(r.name) for r in compared.results if not r.irr]):
        said.append(t("costs.without_irr", names=t.join(without)))
    if study.setting("charge_failure_losses") and (found := failure_losses(study)).counted:
        amount = t.money(found.yearly, currency)
        said.append(f"{t('costs.failures_charged')} {t('costs.failures', amount=amount, count=found.counted)}")
    return said


def warnings(study: Study) -> list[Problem]:
    """What was assumed in the cost tables and settings."""
    tables, settings = ({declared.name for declared in group} for group in (costs.TABLES, costs.SETTINGS))
    return [p for p in check(study) if p.table in tables or (p.table == "settings" and p.column in settings)]
