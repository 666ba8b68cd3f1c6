"""What the orders say of each failure mode, and what taking a figure from the record would change."""

from collections.abc import Sequence

from rbm.present.blocks import Field, Listing
from rbm.present.language import BLANK, Language
from rbm.study.model import Study, step
from rbm.study.schema import TABLES
from rbm.topics.history.analysis import feeding, matching
from rbm.topics.history.analysis.cleaning import log
from rbm.topics.history.analysis.feeding import Feed
from rbm.topics.risk.analysis.ranking import ranking
from rbm.topics.risk.present.modes import code_field, code_name, mode_fields


def sentence(study: Study, t: Language) -> str:
    total, left = int(log(study).corrective.sum()), len(matching.unmatched(study))
    return t("history.matched", count=total - left, total=total, left=left)


@step
def listing(study: Study, t: Language) -> Listing:
    records = sorted(matching.mode_records(study).values(), key=lambda record: -record.failures)
    codes, modes = [record.code for record in records], ranking(study).by_code
    fields = (
        code_field(t, codes),
        *mode_fields(t, [modes.get(code) for code in codes], 220),
        Field(t("history.orders"), [r.orders for r in records], "integer"),
        Field(t("history.failures"), [r.failures for r in records], "integer"),
        Field(t("history.machines"), [r.machines for r in records], "integer", help=t("history.machines_help")),
        Field(t("history.each_a_year"), [r.per_year if r.failures else None for r in records], "number"),
        Field(f"{t('history.mean_cost')} ({study.setting('currency')})", [r.cost for r in records], "money"),
        Field(t("history.mean_downtime"), [r.downtime for r in records], "number", 1),
    )
    return Listing(t("history.by_mode"), fields)


def suggestions(study: Study, t: Language) -> Listing:
    offers = matching.suggestions(study)
    fields = (
        Field(t("surveys.mode"), [code_name(study, offer.code) for offer in offers]),
        Field(t("history.keyword"), [offer.keyword for offer in offers]),
        Field(t("history.orders"), [offer.orders for offer in offers], "integer"),
        Field(t("history.example"), [offer.example for offer in offers]),
    )
    return Listing(t("history.suggestions"), fields)


def marked(study: Study, t: Language, feeds: Sequence[Feed], source: str) -> list[Feed]:
    """The feeds with their source, which quotes the figures, so that it is not taken for that of a later edit."""
    found = []
    for feed, row in zip(feeds, feeding.before(study, feeds), strict=True):
        spec, column = TABLES[feed.table], feeding.source_column(feed.table)
        said = (
            f"{t.show(spec.column(n).label)} {_text(feed, n, v, t)}" for n, v in feed.cells.items() if v is not None
        )
        own = [line for line in (row.get(column) or "").split("\n") if column == "note" and line[:1] not in ("", "↳")]
        mark = "\n".join([*own, f"{'↳ ' * (column == 'note')}{source}: {'; '.join(said)}"])
        found.append(feed._replace(cells={**feed.cells, column: mark}) if column in spec.by_name else feed)
    return found


def _text(feed: Feed, name: str, value: object, t: Language) -> str:
    return BLANK if value is None else TABLES[feed.table].column(name).kind.text(value, t.code)


def changes(study: Study, t: Language, feeds: Sequence[Feed]) -> Listing:
    rows = [
        (feed, name, row.get(name), cell)
        for feed, row in zip(feeds, feeding.before(study, feeds), strict=True)
        for name, cell in feed.cells.items()
        if row.get(name) != cell
    ]
    subjects = [code_name(study, f.match.get("code")) or " · ".join(f.match.values()) for f, *_ in rows]
    fields = (
        Field(t("history.change.of"), subjects),
        Field(t("history.change.figure"), [TABLES[feed.table].column(name).label for feed, name, *_ in rows]),
        Field(t("history.change.now"), [_text(feed, name, old, t) for feed, name, old, _ in rows]),
        Field(t("history.change.then"), [_text(feed, name, new, t) for feed, name, _, new in rows]),
    )
    return Listing(t("history.change.title"), fields)
