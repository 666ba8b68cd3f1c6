"""The few figures that an option is judged by: yearly cost, NPV, payback and when to replace."""

from typing import NamedTuple

from rbm.present.language import BLANK, Language
from rbm.study.model import Study, step
from rbm.topics.costs.analysis.advice import advise, short_view_misleads
from rbm.topics.costs.analysis.lcc import Comparison, Result, compare
from rbm.topics.costs.analysis.replacement import Replacement, replacements
from rbm.topics.costs.present.answers import amount, deciding, leading, years_text

_OPTIONS = 4


class Line(NamedTuple):
    """One figure, with a text for each option shown."""

    label: str
    texts: tuple[str, ...]


def shown(study: Study) -> list[Result]:
    return leading(compare(study), _OPTIONS)


def _when(result: Result, compared: Comparison, t: Language) -> str:
    """For the machine that is owned it follows the advice. Any other is replaced at its economic life."""
    advice, years = advise(compared), result.economic_life
    if result is not compared.owned:
        return t("costs.when.at_least" if years == result.option.horizon else "costs.when.after", years=years)
    if advice.years:
        return t("costs.when.in" if advice.then else "costs.when.sell_in", years=advice.years)
    if len(compared.results) == 1 or len(compared.winners) > 1 or advice.option is None:
        return BLANK
    return t("costs.not_within", years=result.option.horizon) if advice.option == result.name else t("costs.when.now")


def _against_keeping(found: Replacement, t: Language) -> dict[str, str]:
    """Both count the years that the two machines last."""
    years = len(found.flows) - 1
    value = t.money(float(found.flows @ found.keep.years.factors[: years + 1]))
    unequal = found.keep.option.horizon != found.buy.option.horizon
    payback = t("costs.not_within", years=years) if found.payback is None else years_text(found.payback, t)
    payback = t("costs.with_resale", years=payback) if found.payback is not None and found.by_resale else payback
    return {
        "extra_npv": t("costs.over_years", amount=value, years=years) if unequal else value,
        "extra_payback": payback if found.extra_investment > 0 else t("costs.no_outlay"),
    }


@step
def lines(study: Study, t: Language) -> dict[str, Line]:
    """By name, the one that decides first. Totals over different years do not compare, and are left out."""
    compared, advice = compare(study), advise(compare(study))
    earns, against = compared.terms.has_revenue, {found.buy.name: found for found in replacements(study)}
    names = [deciding(compared), *["sold", "yearly_cost", "payback"] * earns]
    names += [] if earns else ["extra_npv"] if against else ["npv"] * compared.same_horizon

    def figures(result: Result) -> dict[str, str]:
        texts = {name: t.money(amount(result, name)) for name in ("cost", "npv", "eav", "yearly_cost")}
        texts |= {"payback": years_text(result.payback, t), "when": _when(result, compared, t)}
        if advice.option == result.name and advice.years and not advice.then:
            texts["sold"] = t.money(-float(result.kept[advice.years - 1]))
        if (found := against.get(result.name)) and not short_view_misleads(compared, found):
            texts |= _against_keeping(found, t)
        return texts

    each = [figures(result) for result in shown(study)]
    return {
        name: Line(
            t(f"costs.line_of.{name}", years=advice.years),
            tuple(texts.get(name, BLANK) for texts in each),
        )
        for name in (*names, "extra_payback", "when")
        if any(name in texts for texts in each)
    }
