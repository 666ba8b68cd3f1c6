"""What the orders say of each failure mode."""

from rbm.present.blocks import Field, Listing
from rbm.present.language import Language
from rbm.study.model import Study, step
from rbm.topics.history.analysis import matching, rates, suggesting
from rbm.topics.history.analysis.by_mode import ModeRecord, mode_records
from rbm.topics.history.analysis.cleaning import log
from rbm.topics.history.analysis.lives import fits
from rbm.topics.history.present import lives
from rbm.topics.risk.analysis.ranking import ranking
from rbm.topics.risk.present.modes import code_field, code_name, mode_fields


def sentence(study: Study, t: Language) -> str:
    total, left = int(log(study).corrective.sum()), len(matching.unmatched(study))
    return t("history.matched" if left else "history.all_matched", count=total - left, total=total, left=left)


def commonest_first(study: Study) -> list[ModeRecord]:
    return sorted(mode_records(study).values(), key=lambda record: -record.failures)


def exposure(record: ModeRecord, t: Language) -> str:
    """What its rate is counted over."""
    said = {"count": record.failures, "machines": record.machines, "years": round(record.years, 1)}
    return t("history.over_all" if record.all and record.machines > 1 else "history.over", **said)


@step
def listing(study: Study, t: Language) -> Listing:
    records, used, fitted = commonest_first(study), rates(study), fits(study)
    codes, modes = [record.code for record in records], ranking(study).by_code
    fields = (
        code_field(t, codes),
        *mode_fields(t, [modes.get(code) for code in codes], 220),
        Field(t("history.failures"), [r.failures for r in records], "integer", key="failures"),
        Field(t("history.machines"), [r.machines for r in records], "integer", help=t("history.machines_help")),
        Field(t("history.each_a_year"), [r.per_year if r.failures else None for r in records], "number", key="rate"),
        Field(t("history.used"), [used[code].per_year if code in used else None for code in codes], "number"),
        Field(t("history.life.heading"), [lives.zone(fitted[c], t) if c in fitted else None for c in codes], "zone"),
        Field(f"{t('history.mean_cost')} ({study.setting('currency')})", [r.cost for r in records], "money"),
        Field(t("history.mean_downtime"), [r.downtime for r in records], "number", 1),
    )
    return Listing(t("history.by_mode"), fields)


def suggestions(study: Study, t: Language) -> Listing:
    offers = suggesting.suggestions(study)
    fields = (
        Field(t("surveys.mode"), [code_name(study, offer.code) for offer in offers]),
        Field(t("history.keyword"), [offer.keyword for offer in offers]),
        Field(t("history.orders"), [offer.orders for offer in offers], "integer"),
        Field(t("history.example"), [offer.example for offer in offers]),
    )
    return Listing(t("history.suggestions"), fields)
