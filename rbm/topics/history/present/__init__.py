"""The failure history in words: its answer, and its part of the report."""

from collections.abc import Iterator

import numpy as np

from rbm.methods.recurrence import YEAR_DAYS
from rbm.present.blocks import Chart, Figure, Headline, Section
from rbm.present.language import Language
from rbm.study.model import Study, step
from rbm.study.text import short
from rbm.topics.history.analysis import cleaning as cleaned
from rbm.topics.history.analysis import failures, reliability
from rbm.topics.history.analysis import history as recorded
from rbm.topics.history.analysis.lives import fits
from rbm.topics.history.lookups import exchange_rates, order_types
from rbm.topics.history.present import assets, cleaning, lives, modes, rates

_PICTURED = 8


def _sentence(study: Study, t: Language) -> str:
    every, found = reliability.assets(study), cleaned.log(study)
    named, orders = [one for one in every if one.asset], int(found.kept.sum())
    if not orders:
        return t("history.all_aside", count=len(found.kept))
    if not found.known:
        return t("history.types_first", count=orders)
    if not len(failures.failures(study).day):
        return t("history.none_failed", count=orders)
    if len(every) == 1 or not (worst := reliability.worst(study)):
        return assets.sentence(study, t, every[0])
    names = t.join((assets.name(one, t) for one in worst.assets), 3)
    said = {"count": len(worst.assets), "total": len(named), "share": worst.share, "names": names}
    first = t("history.worst", **said, measure=t(f"history.of.{worst.measure}"))
    kinds = {
        "history.worsening": [assets.name(one, t) for one in named if one.trend == "worsening"],
        "history.steep": [assets.name(one, t) for one in named if one.lately],
    }
    if worse := [t(key, count=len(some), names=t.join(some, 3)) for key, some in kinds.items() if some]:
        return " ".join([first, *worse])
    tested = sum(one.trend != "too-few" for one in named)
    return f"{first} {t('history.steady', count=tested) if tested else t('history.no_trends')}"


def cautions(study: Study, t: Language) -> Iterator[str]:
    found, fates, failed = cleaned.log(study), failures.fates(study), failures.failures(study)
    if found.known and (unknown := len(fates["unknown_type"])):
        types = (cleaning.type_name(kind, t) for kind in order_types(study) if kind.failure is None)
        yield t("history.caution.types", count=unknown, types=t.join(types, 4))
    if not study.table("work_orders").has("type") and not study.setting("corrective_types"):
        yield t("history.caution.no_types")
    if lost := len(fates["no_date"]) + len(fates["finish_before_start"]):
        yield t("history.caution.lost", count=lost)
    if stray := cleaned.stray_day(study):
        yield t("history.caution.stray", day=stray)
    elif (last := cleaned.as_date(found.last)) > t.today:
        yield t("history.caution.future", day=last)
    for currency in (name for name, rate in exchange_rates(study).items() if rate is None):
        yield t("history.caution.currency", currency=currency)
    if late := [found.assets[place] for place in cleaned.late_starts(study)]:
        yield t("history.caution.late", names=t.join(late, 3))
    if not study.setting("location_depth") and (nested := cleaned.nested_locations(study)):
        yield t("history.caution.nested", outer=short(nested[0]), inner=short(nested[1]))
    for name, values in (("downtime", failed.downtime), ("cost", failed.cost)):
        if 0 < (blank := int(np.isnan(values).sum())) < len(values) and blank > len(values) / 10:
            yield t(f"history.caution.{name}", count=blank, total=len(values))


@step
def headline(study: Study, t: Language) -> Headline | None:
    if not study.has("work_orders"):
        if fits(study):
            return Headline(lives.answer(study, t))
        return Headline(rates.answer(study, t)) if recorded(study) else None
    found, every = cleaned.log(study), reliability.assets(study)
    figures = [Figure(t("history.orders"), t.number(len(found.kept)))]
    if every and found.known:
        figures.append(Figure(t("history.failures"), t.number(len(failures.failures(study).day))))
        if hours := sum(one.downtime_hours or 0 for one in every):
            figures.append(Figure(t("history.measure.downtime_hours"), t.number(hours, 0 if hours >= 100 else None)))
    measure = "failure_cost" if found.known else "cost"
    if cost := sum(getattr(one, measure) or 0 for one in every):
        figures.append(Figure(t(f"history.measure.{measure}"), t.money(cost, study.setting("currency"))))
    if every:
        years = t.number((found.last - found.first) / YEAR_DAYS, 1)
        figures.append(Figure(t("history.years"), years, cleaning.source(study, t)))
    return Headline(_sentence(study, t), tuple(figures), tuple(cautions(study, t)))


def picture(study: Study, t: Language) -> Chart | None:
    measures = reliability.measures(study) if study.has("work_orders") else []
    return assets.pareto(study, t, measures[0], _PICTURED) if measures else None


def method(study: Study, t: Language) -> tuple[str, ...]:
    parts = ("cleaning", "mtbf", "trend", "modes") if study.has("work_orders") else ()
    return (
        *(t(f"history.how.{part}") for part in (*parts, *(["lives"] if fits(study) else []))),
        *rates.method(study, t),
    )


def section(study: Study, t: Language) -> Section | None:
    if not (answer := headline(study, t)):
        return None
    charts, listings, notes = [], [], []
    if study.has("work_orders"):
        charts += [assets.pareto(study, t, measure) for measure in reliability.measures(study)]
        charts += filter(None, [assets.scatter(study, t)])
        listings += [assets.listing(study, t), cleaning.counts(study, t), modes.listing(study, t)]
        notes += [*assets.notes(study, t), *([modes.sentence(study, t)] if modes.listing(study, t) else [])]
    if fitted := list(fits(study).values()):
        charts += filter(None, (lives.plot(study, t, fit.code) for fit in fitted[:3] if fit.verdict != "cannot_tell"))
        listings.append(lives.listing(study, t))
    if recorded(study):
        charts.append(rates.chart(study, t))
        listings.append(rates.listing(study, t))
    shown = tuple(filter(None, listings))
    return Section(t("page.history.title"), answer, tuple(charts), shown, method(study, t), tuple(notes))
