"""Each option's figures, and the questions that a manager asks next."""

from rbm.present.language import Language
from rbm.study.checks import check
from rbm.study.model import Study, step
from rbm.study.problems import Problem
from rbm.study.text import short
from rbm.topics.costs import tables as costs
from rbm.topics.costs.analysis import replacement
from rbm.topics.costs.analysis.advice import advise, if_amounts_followed_inflation
from rbm.topics.costs.analysis.cash_flows import resale_values
from rbm.topics.costs.analysis.lcc import Comparison, Result, compare
from rbm.topics.costs.analysis.options import Line, failure_losses
from rbm.topics.costs.tables.settings import OUTLOOKS
from rbm.topics.costs.tables.specs import CATEGORY
from rbm.topics.risk.present.modes import named

_LISTED = 4  # Options that get a plain answer each.


def category_name(category: str, t: Language) -> str:
    return CATEGORY.text(category, t.code)


def line_name(line: Line, t: Language) -> str:
    return line.name or category_name(line.category, t)


def leading(compared: Comparison, most: int) -> list[Result]:
    """The best few options, in the study's order."""
    names = {result.name for result in compared.ranked[:most]}
    return [result for result in compared.results if result.name in names]


def deciding(compared: Comparison) -> str:
    """The one figure to go by: the NPV, the EAV where horizons differ, or without revenue the cost a year."""
    return "cost" if not compared.terms.has_revenue else "npv" if compared.same_horizon else "eav"


def shown_figure(compared: Comparison, result: Result, t: Language) -> tuple[str, float, str]:
    """That figure's name, value and meaning."""
    name = deciding(compared)
    return t(f"costs.figure.{name}"), amount(result, name), t(f"costs.meaning.{name}")


def amount(result: Result, name: str) -> float:
    return 0.0 - result.eav if name == "cost" else float(getattr(result, name))


def verdicts(compared: Comparison, t: Language) -> dict[str, str]:
    """By name, what marks an option out. It follows the headline: where it pays to wait, neither is simply best."""
    advice = advise(compared)
    if advice.option and advice.years:
        later = {advice.then: t("costs.best_later")} if advice.then else {}
        return {advice.option: t("costs.best_for", years=advice.years)} | later
    return dict.fromkeys(compared.winners, t("costs.best"))


def legend(study: Study, t: Language) -> str:
    """What the headline's figure stands for, where it is shown without its page."""
    return t(f"overview.terms.{deciding(compare(study))}")


def irr_text(rates: tuple[float, ...], t: Language) -> str:
    return "; ".join(t.percent(rate, 2) for rate in rates) or t("costs.no_irr")


def years_text(years: float | None, t: Language) -> str:
    return t("costs.never") if years is None else t("costs.years", years=years)


def life_text(result: Result, t: Language) -> str:
    """At the horizon, the lowest cost may yet lie beyond."""
    years = result.economic_life
    return t("costs.at_least" if years == result.option.horizon else "costs.horizon", years=years)


def moved(result: Result, own: Result, name: str, t: Language) -> str | None:
    """How far the what-if has moved one of an option's amounts from the study's own."""
    change = amount(result, name) - amount(own, name)
    return "+" * (change > 0) + t.money(change) if abs(change) >= 0.005 else None


def basis(study: Study, t: Language) -> str:
    """What every figure rests on, defaults included."""
    shared, scenario, currency = compare(study).terms, OUTLOOKS[study.setting("scenario")], study.setting("currency")
    growths = [shared.growth, *(line.growth for result in compare(study).results for line in result.option.lines)]
    key = "costs.basis" if any(low != high for low, high in growths) else "costs.basis_plain"
    said = [t(key, currency=currency, rate=shared.rate, tax=shared.tax_rate, scenario=scenario)]
    said += [t("costs.basis_inflation", rate=shared.inflation)] if shared.inflation else []
    if shared.has_revenue:
        days = sorted({result.option.rented_days(shared) for result in compare(study).results})
        growth = shared.growth[shared.pessimistic]
        said.append(
            t("costs.basis_revenue", price=shared.price, days=t("costs.or").join(map(t.number, days)), growth=growth)
        )
    return " ".join(said)


def losses_left_out(study: Study, t: Language) -> list[str]:
    found = failure_losses(study)
    gaps = {"costs.without_rate": found.without_rate, "costs.without_loss": found.without_loss}
    return [t(key, count=len(codes), names=named(study, t, codes, 2)) for key, codes in gaps.items() if codes]


def failures(study: Study, t: Language) -> str:
    """The expected failure losses, and the modes that they leave out."""
    found = failure_losses(study)
    said = t("costs.failures", amount=t.money(found.yearly, study.setting("currency")), count=found.counted)
    return " ".join([said if found.counted else t("costs.failures_none"), *losses_left_out(study, t)])


def quoted(result: Result, t: Language) -> str:
    return t("costs.quoted", name=short(result.label, 70))


def _prices(compared: Comparison, currency: str, t: Language) -> list[str]:
    if not (shown := [result for result in leading(compared, _LISTED) if result.zero_margin_price is not None]):
        return []

    def each(prices: list[float | None]) -> str:
        texts = [t("costs.any_price") if price is None else t.money(price, currency) for price in prices]
        if len(set(texts)) == 1 and len(texts) == len(compared.results):
            return texts[0]
        return t.join(
            t("costs.for_option", value=text, name=quoted(r, t)) for text, r in zip(texts, shown, strict=True)
        )

    option = shown[0].option
    recharged = sum(line.yearly(option.horizon) for line in option.lines if line.recharged)
    margin = [t("costs.zero_margin", prices=each([result.zero_margin_price for result in shown]))]
    margin += [t("costs.margin_recharged", amount=t.money(recharged, currency))] if recharged else []
    return [t("costs.break_even", prices=each([result.break_even_price for result in shown])), " ".join(margin)]


@step
def plain(study: Study, t: Language) -> list[str]:
    """The questions that a manager asks next, answered."""
    compared, currency, earns = compare(study), study.setting("currency"), compare(study).terms.has_revenue
    said = _prices(compared, currency, t) if earns else []
    if len(compared.results) > 1 and not replacement.replacements(study):
        said.append(t("costs.none_owned"))
    if compared.loss_to_avoid is not None and not (advise(compared).years and compared.none_pays):
        best, second = (quoted(result, t) for result in compared.ranked[:2])
        said.append(t("costs.must_avoid", name=second, best=best, amount=t.money(compared.loss_to_avoid, currency)))
    if not compared.same_horizon:
        said.append(t("costs.unequal"))
    if (found := replacement.leading(study)) and found.keep.option.horizon != found.buy.option.horizon:
        years, longer = len(found.flows) - 1, max(found.keep, found.buy, key=lambda result: result.option.horizon)
        worth = float(resale_values(longer.option, longer.years.price[0], gradual=True)[years])
        said.append(t("costs.cut", years=years, name=quoted(longer, t), amount=t.money(worth, currency)))
    if found and len(found.irr) > 1:
        said.append(t("costs.several_extra_irr", rates=irr_text(found.irr, t)))
    if (owned := compared.owned) and abs(owned.years.price[0] - (left := float(owned.years.investment[0]))) >= 0.005:
        said.append(t("costs.after_tax", name=quoted(owned, t), amount=t.money(left, currency)))
    if (rising := if_amounts_followed_inflation(study)) and rising.option == advise(compared).option:
        said.append(f"{t('costs.no_growth', rate=compared.terms.inflation)} {t('costs.same_if_rising')}")
    if (common := study.setting("horizon")) and set(study.table("options")["horizon"]) - {None, common}:
        said.append(t("costs.common_horizon", years=common))
    figure = t(f"costs.figure.{deciding(compared)}")
    if several := [quoted(result, t) for result in compared.results if len(result.irr) > 1]:
        said.append(t("costs.several_irr", names=t.join(several), figure=figure))
    if earns and (without := [quoted(result, t) for result in compared.results if not result.irr]):
        said.append(t("costs.without_irr", names=t.join(without), figure=figure))
    if study.setting("charge_failure_losses") and (losses := failure_losses(study)).counted:
        charged = t("costs.failures", amount=t.money(losses.yearly, currency), count=losses.counted)
        said.append(f"{t('costs.failures_charged')} {charged}")
    return said


def warnings(study: Study) -> list[Problem]:
    """What was assumed in the cost tables and settings. A blank investment is told of with the answer."""
    tables, settings = ({declared.name for declared in group} for group in (costs.TABLES, costs.SETTINGS))
    found = (p for p in check(study) if p.table in tables or (p.table == "settings" and p.column in settings))
    return [problem for problem in found if problem.key != "investment_blank"]
