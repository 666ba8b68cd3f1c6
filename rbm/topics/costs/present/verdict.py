"""The cost comparison's answer: what to do, what that takes and gives, and what the answer rests on."""

import re
from collections.abc import Iterator

from rbm.present.blocks import Figure, Headline
from rbm.present.language import Language
from rbm.study.model import Study, step
from rbm.study.schema import SETTINGS
from rbm.study.text import fold, short
from rbm.topics.costs.analysis import replacement
from rbm.topics.costs.analysis.advice import (
    Advice,
    advise,
    cheaper_if_replaced_sooner,
    if_amounts_followed_inflation,
    short_view_misleads,
    turned_by_record,
    untaxed_sale,
)
from rbm.topics.costs.analysis.cash_flows import resale_values
from rbm.topics.costs.analysis.lcc import Comparison, Result, compare
from rbm.topics.costs.analysis.replacement import Replacement
from rbm.topics.costs.present.answers import category_name, deciding, leading, losses_left_out, quoted, shown_figure

# A name that starts with one of these already says what to do.
_VERBS = re.compile(
    r"(keep|buy|import|replace|rent|lease|repair|overhaul|rebuild|install|conservar|mantener|seguir|comprar|importar"
    r"|reemplazar|sustituir|cambiar|alquilar|arrendar|reparar|instalar) "
)


def _action(result: Result, verb: str, t: Language) -> str:
    """Such as "Buy “New pump”". `verb` is keep, buy or choose."""
    if _VERBS.match(fold(result.label)):
        return short(result.label, 70)
    return t(f"costs.{verb}", name=quoted(result, t))


def _lead(compared: Comparison, best: Result, second: Result, currency: str, t: Language, other: str = "") -> str:
    """By how much one option beats another, in the figure that decides. `other` stands for the second's name."""
    whole, earns = deciding(compared) == "npv", compared.terms.has_revenue
    key = "costs.worth_more" if whole else "costs.worth_more_yearly" if earns else "costs.cheapest"
    amount = t.money(best.npv - second.npv if whole else best.eav - second.eav, currency)
    return t(key, amount=amount, other=other or quoted(second, t), years=best.option.horizon)


def outlay(compared: Comparison, found: Replacement, currency: str, t: Language) -> str:
    """What buying today takes and gives, against keeping: "45,000 USD more now, paid back in 2.7 years"."""
    if found.extra_investment <= 0:
        return t("costs.no_outlay")
    about = {"amount": t.money(found.extra_investment, currency), "years": len(found.flows) - 1}
    if short_view_misleads(compared, found):
        return t("costs.outlay_only", **about)
    if found.payback is None:
        return t("costs.outlay_never", **about)
    said = t("costs.outlay_by_resale" if found.by_resale else "costs.outlay", payback=found.payback, **about)
    return t("costs.with_return", outlay=said, irr=found.irr[0]) if len(found.irr) == 1 else said


def _keep_or_buy(compared: Comparison, found: Replacement, currency: str, t: Language) -> str:
    keep, buy, wait = found.keep, found.buy, found.keep_years
    names = {"keep": _action(keep, "keep", t), "buy": _action(buy, "buy", t), "other": quoted(buy, t)}
    about = names | {"outlay": outlay(compared, found, currency, t), "years": wait}
    if 0 < wait < keep.option.horizon:
        said = t("costs.keep_then_buy", **about)
        longer = t("costs.not_for_long", name=quoted(keep, t), years=keep.option.horizon, other=quoted(buy, t))
        return f"{said} {longer}" if buy.name in compared.winners else said
    if buy.name in compared.winners:
        return t("costs.buy_now", lead=_lead(compared, buy, keep, currency, t), **about)
    about["lead"] = _lead(compared, keep, buy, currency, t)
    return t("costs.keep_on" if wait else "costs.keep_for_now", **about)


def _keep_then_sell(compared: Comparison, keep: Result, years: int, currency: str, t: Language) -> str:
    worth = t.money(-float(keep.kept[years - 1]), currency)
    said = [t("costs.keep_then_sell", keep=_action(keep, "keep", t), years=years, amount=worth)]
    if losing := [quoted(r, t) for r in compared.results if r is not keep and r.lowest_yearly_cost > 0]:
        said.append(t("costs.rivals_lose", names=t.join(losing, 3), count=len(losing)))
    return " ".join(said)


def has_amounts(compared: Comparison) -> bool:
    return any(result.years.net.any() or result.option.lines for result in compared.results)


def decision(study: Study, t: Language) -> str:
    compared, currency = compare(study), study.setting("currency")
    best, earns = compared.ranked[0], compared.terms.has_revenue
    if not has_amounts(compared):
        return t("costs.no_amounts")
    if (advice := advise(compared)).years and compared.owned and not advice.then:
        return _keep_then_sell(compared, compared.owned, advice.years, currency, t)
    about = {"name": quoted(best, t), "years": best.option.horizon}
    if len(compared.results) == 1:
        key = "costs.alone_costs" if not earns else "costs.alone_pays" if best.npv >= 0 else "costs.alone_loses"
        return t(key, amount=t.money(abs(best.npv) if earns else -best.eav, currency), **about)
    none_pays = t("costs.none_pays") + " " if advice.option is None else ""
    if len(compared.winners) > 1:
        return none_pays + t("costs.tie", names=t.join(quoted(compared.by_name[name], t) for name in compared.winners))
    second, whole = compared.ranked[1], deciding(compared) == "npv"
    if none_pays:
        amount = t.money(best.npv - second.npv if whole else best.eav - second.eav, currency)
        key = "costs.loses_least" if whole else "costs.loses_least_yearly"
        return none_pays + t(key, amount=amount, other=quoted(second, t), **about)
    if found := replacement.leading(study):
        return _keep_or_buy(compared, found, currency, t)
    return t("costs.chosen", action=_action(best, "choose", t), lead=_lead(compared, best, second, currency, t))


def action(compared: Comparison, option: str, t: Language) -> str:
    """To keep, buy or choose that option."""
    best, owned = compared.by_name[option], compared.owned
    return _action(best, "keep" if best is owned else "buy" if owned else "choose", t)


@step
def in_brief(study: Study, t: Language) -> str:
    """The decision without what the figures beside it say."""
    compared, currency, advice = compare(study), study.setting("currency"), advise(compare(study))
    if not has_amounts(compared) or len(compared.winners) > 1 or (len(compared.results) == 1 and not advice.years):
        return decision(study, t)
    if advice.option is None:
        return f"{t('costs.none_pays')} {t('costs.brief.loses_least', name=quoted(compared.ranked[0], t))}"
    best, do = compared.by_name[advice.option], action(compared, advice.option, t)
    if advice.years and advice.then:
        return t("costs.brief.then_buy", keep=do, years=advice.years, other=quoted(compared.by_name[advice.then], t))
    if advice.years:
        return t("costs.brief.then_sell", keep=do, years=advice.years)
    other = t("costs.brief.other" if len(compared.results) == 2 else "costs.brief.next_best")
    return t("costs.chosen", action=do, lead=_lead(compared, best, compared.ranked[1], currency, t, other))


def _timing(study: Study, t: Language) -> Iterator[str]:
    """Where the years counted and the best year to replace point different ways."""
    found, compared = replacement.leading(study), compare(study)
    advice = advise(compared)
    if compared.terms.has_revenue and (advice.option is None or advice.years):
        for result in compared.results:
            if result.name != advice.option and result.npv < 0 and result.lowest_yearly_cost < 0:
                yield t("costs.pays_sooner", name=quoted(result, t), years=result.economic_life)
    if len(compared.winners) > 1 or advice.option is None or compared.none_pays:
        return
    if found and not found.keep_years and advice.option == found.keep.name:
        yield t("costs.sooner", name=quoted(found.buy, t), years=found.buy.economic_life)
    if rival := cheaper_if_replaced_sooner(compared):
        yield t("costs.cheaper_sooner", name=quoted(rival, t), years=rival.economic_life)


def _instead(compared: Comparison, advice: Advice, t: Language) -> str:
    if advice.option is None:
        return t("costs.turn_none")
    name = quoted(compared.by_name[advice.option], t)
    return t("costs.advice_wait", name=name, years=advice.years) if advice.years else t("costs.turn_to", name=name)


def _assumptions(study: Study, t: Language) -> Iterator[str]:
    """Those that decide in place of the machines."""
    compared = compare(study)
    if misled := replacement.misleading_horizons(study):
        others = t.join(quoted(compared.by_name[name], t) for name in misled.winners)
        yield t("costs.if_inflation", rate=misled.inflation, others=others)
    if (rising := if_amounts_followed_inflation(study)) and rising.option != advise(compared).option:
        other = t("costs.other_if_rising", advice=_instead(compared, rising, t))
        yield f"{t('costs.no_growth', rate=compared.terms.inflation)} {other}"
    if (sale := untaxed_sale(study)) and (taxed := advise(sale.compared)).option != advise(compared).option:
        amount = t.money(abs(sale.amount), study.setting("currency"))
        said = t("costs.sale_taxed" if sale.amount > 0 else "costs.sale_credited", amount=amount)
        yield f"{said} {t('costs.other_advice', advice=_instead(compared, taxed, t))}"


def _gains_value(result: Result) -> bool:
    invested = float(result.years.price[0])
    return bool((resale_values(result.option, invested)[1:] > invested * (1 + 1e-9)).any())


def _one_sided(compared: Comparison, t: Language) -> Iterator[str]:
    """Costs that every machine has, given for a rival and not for the option advised. A line of 0 settles it."""
    if (name := advise(compared).option) is None:
        return
    given = {result.name: {line.category for line in result.option.lines} for result in compared.results}
    for category in ("energy", "maintenance") if given[name] - {"failures"} else ():  # With none, that is said instead.
        if category not in given[name] and any(category in others for others in given.values()):
            yield t("costs.one_sided", name=quoted(compared.by_name[name], t), category=category_name(category, t))


def _cautions(study: Study, t: Language) -> tuple[str, ...]:
    """What must be read with the answer, down to blanks that count as nothing."""
    compared, imported = compare(study), study.table("landed_costs")["option"]
    turned = ((pair.subject, t.money(pair.recorded, study.setting("currency"))) for pair in turned_by_record(study))
    said = [t("costs.record_turns", name=name, cost=cost) for name, cost in turned]
    said += [*_one_sided(compared, t), *_assumptions(study, t), *_timing(study, t)]
    if gaining := [quoted(r, t) for r in compared.results if _gains_value(r)]:
        said.append(t("costs.gains_value", names=t.join(gaining)))
    if bare := [quoted(r, t) for r in compared.results if all(c.category == "failures" for c in r.option.lines)]:
        said.append(t("costs.no_lines", names=t.join(bare)))
    blank = [
        o["option"] for o in study.table("options").rows if o["investment"] is None and o["option"] not in imported
    ]
    if blank and any(result.years.net.any() for result in compared.results):
        said.append(t("costs.no_investment", names=t.join(quoted(compared.by_name[name], t) for name in blank)))
    if study.setting("charge_failure_losses"):
        said += losses_left_out(study, t) if study.has("modes") else [t("costs.failures_none")]
    return tuple(said)


@step
def headline(study: Study, t: Language) -> Headline | None:
    compared, currency, rate = compare(study), study.setting("currency"), SETTINGS["discount_rate"]
    if not compared.results:
        return None
    shown = [
        Figure(f"{label} · {short(result.label, 32)}", t.money(value, currency), about)
        for result in leading(compared, 3)
        for label, value, about in [shown_figure(compared, result, t)]
    ]
    shown.append(Figure(t.show(rate.label), t.percent(compared.terms.rate), t.show(rate.help)))
    return Headline(decision(study, t), tuple(shown), _cautions(study, t))
