"""Rules on the life-cycle cost."""

from collections.abc import Iterator, Sequence

from rbm.methods.limits import denoise
from rbm.study.model import Study
from rbm.study.schema import SETTINGS
from rbm.topics.costs.analysis import lcc
from rbm.topics.costs.analysis.advice import untaxed_sale
from rbm.topics.costs.analysis.replacement import misleading_horizons
from rbm.topics.costs.lookups import option_label, with_owned_marked
from rbm.topics.review.analysis.rule import Finding, Money, Phrase, Rule, Spot, say, setting


def _compared(before: lcc.Comparison, after: lcc.Comparison) -> tuple[Phrase, ...]:
    """The NPVs that differ between two comparisons, and what becomes of the decision."""
    pairs = [(one, other) for one, other in zip(before.results, after.results, strict=True) if one.npv != other.npv]
    npvs = [say("review.npv", option=one.label, before=Money(one.npv), after=Money(other.npv)) for one, other in pairs]
    said = say("review.npvs", npvs=npvs) if npvs else say("review.no_npvs")
    if len(before.results) < 2:
        return (said,)
    key = "review.same_best" if before.winners == after.winners else "review.other_best"
    return said, say(key, before=before.labels(before.winners), after=after.labels(after.winners))


def _option(name: str, *columns: str) -> Spot:
    return Spot("options", {"option": name}, columns)


def _too_many_days(study: Study) -> Iterator[Finding]:
    if (days := study.setting("rental_days") or 0) > 366:
        yield Finding(
            "rental_days", say("seen", days=days), days, setting("rental_days"), SETTINGS["rental_days"].label
        )

    for row in study.table("options").rows:
        if (days := row["rental_days"] or 0) > 366:
            spot = _option(row["option"], "rental_days")
            yield Finding(f"rental_days: {row['option']}", say("seen", days=days), days, spot, option_label(row))


def _whole_year(study: Study, findings: Sequence[Finding]) -> list[object]:
    table, shared = study.table("options"), study.setting("rental_days")
    own = table.with_columns({"rental_days": [days and min(days, 365) for days in table["rental_days"]]})
    capped = study.replace({"options": own}, {"rental_days": shared and min(shared, 365)})
    return [(say("change"), _compared(lcc.compare(study), lcc.compare(capped)))] * len(findings)


def _misleading(study: Study) -> Iterator[Finding]:
    if found := misleading_horizons(study):
        compared = lcc.compare(study)
        best, others = compared.ranked[0], compared.labels(found.winners)
        seen = say("seen", best=best.label, years=best.option.horizon, others=others, rate=found.inflation)
        yield Finding(best.name, seen, (found.inflation, sorted(found.winners)), setting("inflation"), best.label)


def _restarted(study: Study) -> Iterator[Finding]:
    for result in lcc.compare(study).results:
        option, amount = result.option, float(result.years.depreciation.sum())
        if option.age >= denoise(option.life) and amount > 1e-9 * result.years.book_value[0]:
            seen = say("seen", option=option.label, age=option.age, life=option.life, amount=Money(amount))
            facts = option.age, option.life, option.years_depreciated
            yield Finding(option.name, seen, facts, _option(option.name, "years_depreciated"), option.label)


def _written_off(study: Study, findings: Sequence[Finding]) -> Iterator[object]:
    today = lcc.compare(study)
    for finding in findings:
        option = today.by_name[finding.subject].option
        fixed = lcc.evaluate(option._replace(years_depreciated=option.age), today.terms)
        results = tuple(fixed if result.name == option.name else result for result in today.results)
        yield say("change", years=option.age), _compared(today, lcc.Comparison(today.terms, results))


def _untaxed(study: Study) -> Iterator[Finding]:
    if (sale := untaxed_sale(study)) and (owned := sale.compared.owned):
        seen = say("taxed" if sale.amount > 0 else "credited", option=owned.label, amount=Money(abs(sale.amount)))
        yield Finding(owned.name, seen, sale.amount, _option(owned.name, "owned"), owned.label)


def _if_marked(study: Study, findings: Sequence[Finding]) -> list[object]:
    return [(say("change"), _compared(lcc.compare(study), lcc.compare(with_owned_marked(study))))] * len(findings)


def _outlooks(study: Study) -> tuple[lcc.Comparison, lcc.Comparison]:
    return lcc.compare(study, "optimistic"), lcc.compare(study, "pessimistic")


def _fragile(study: Study) -> Iterator[Finding]:
    """A change of winner is found on the option that loses first place; from a tie, on the one that joins it."""
    hoped, feared = _outlooks(study)
    winners = set(hoped.winners) - set(feared.winners) or set(feared.winners) - set(hoped.winners)
    for one, other in zip(hoped.results, feared.results, strict=True):
        seen, facts = [], []
        if one.name in winners:
            seen.append(say("winner", before=hoped.labels(hoped.winners), after=feared.labels(feared.winners)))
            facts.append((sorted(hoped.winners), sorted(feared.winners)))
        if (one.npv < 0) != (other.npv < 0):
            seen.append(say("sign", option=one.label, before=Money(one.npv), after=Money(other.npv)))
            facts.append((["negative" if other.npv < 0 else "positive"], []))
        if seen:
            spot = Spot("costs", {}, ("option", "name", "growth_optimistic", "growth_pessimistic"))
            yield Finding(one.name, tuple(seen), facts, spot, one.label)


def _if_pessimistic(study: Study, findings: Sequence[Finding]) -> list[object]:
    return [(say("change"), _compared(*_outlooks(study)))] * len(findings)


RULES = (
    Rule("horizons-mislead", "costs", _misleading),
    Rule("rental-days-exceed-year", "costs", _too_many_days, _whole_year),
    Rule("depreciation-restarted", "costs", _restarted, _written_off),
    Rule("value-before-tax", "costs", _untaxed, _if_marked, remedy=with_owned_marked),
    Rule("decision-fragile", "costs", _fragile, _if_pessimistic),
)
