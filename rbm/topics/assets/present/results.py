"""One model's answer, its ranking as a table, and its totals by group."""

from dataclasses import replace

from rbm.present.blocks import Field, Figure, Headline, Listing
from rbm.present.language import Language
from rbm.study.model import Study, step
from rbm.study.text import fold, short
from rbm.topics.assets.analysis.ranking import NOT_RATED, Ranking, ranking, totals
from rbm.topics.assets.present import names
from rbm.topics.assets.tables import specs


def headline(study: Study, t: Language, name: str) -> Headline:
    result = ranking(study, name)
    named = names.zones_of(result, t)
    model, total = result.model.label, len(result.rated)
    if not result.rated:
        return Headline(t("assets.none_rated", count=len(result.assets), model=model))
    first = [asset for asset in result.rated if asset.position == 1]
    top = {"assets": t.join((short(asset.name, 60) for asset in first), 4), "count": len(first), "total": total}
    if result.scored:
        sentence = t("assets.answer", model=model, score=names.score_text(result, t, first[0].score), **top)
    else:
        sentence = t("assets.answer_class", zone=first[0].zone, **top)
    if any(given.source == "unsettled" for asset in result.rated for given in asset.given.values()):
        sentence += f" {t('assets.provisional')}"
    figures = [
        Figure(named[zone].name, t.number(result.counts[zone]), _meaning(result, t, zone)) for zone in result.zones
    ]
    if result.counts[NOT_RATED]:
        figures.append(Figure(named[NOT_RATED].name, t.number(result.counts[NOT_RATED]), t("assets.not_rated_help")))
    return Headline(sentence, tuple(figures))


def _meaning(result: Ranking, t: Language, zone: str) -> str:
    if not result.scored:
        return t(f"assets.class.{zone}")
    if result.classes:
        return t("assets.own_classes")
    if result.model.matrix:
        return t("assets.zone_by_matrix")
    if zone in result.limits:
        return t("assets.zone_above", limit=names.score_text(result, t, result.limits[zone]))
    return t("assets.zone_up_to", limit=names.score_text(result, t, min(result.limits.values())))


def has_groups(result: Ranking) -> bool:
    return any(asset.group for asset in result.assets)


@step
def listing(study: Study, t: Language, name: str, search: str = "") -> Listing:
    """The ranking with each factor's points; with `search`, the assets whose name, group or zone holds its words."""
    result, words = ranking(study, name), fold(search).split()
    named = names.zones_of(result, t)
    assets = [
        asset
        for asset in result.assets
        if all(word in fold(f"{asset.name} {asset.group or ''} {named[asset.zone].name}") for word in words)
    ]
    fields = [Field(t.show(specs.ASSET.label), [a.name for a in assets], key="asset")]
    if result.scored:
        fields.insert(
            0, Field("#", [a.position for a in assets], "integer", help=t("assets.position_help"), key="position")
        )
        fields.append(replace(names.score_field(result, t("assets.score"), [a.score for a in assets]), key="score"))
    fields.append(
        Field(
            t("ranking.zone" if result.scored and not result.classes else "assets.class_heading"),
            [named[a.zone] for a in assets],
            "zone",
            key="zone",
        )
    )
    if has_groups(result):
        fields.append(Field(t.show(specs.GROUP.label), [a.group for a in assets]))
    if result.model.axes:
        fields.append(Field(t("assets.consequence"), [a.place and a.place[1] for a in assets], "number", 2))
    for factor in result.model.factors:
        points = [a.given[factor.name].points if factor.name in a.given else None for a in assets]
        heading = factor.name if factor.name.isupper() else t.show(factor.label)
        fields.append(Field(heading, points, "number" if result.scored else "text", help=t.show(factor.label)))
    if any(asset.prior_rank for asset in result.assets):
        fields.append(Field(t.show(specs.PRIOR_RANK.label), [a.prior_rank for a in assets], "integer"))
    return Listing(names.titled(result, t, t("assets.ranking")), tuple(fields))


@step
def groups(study: Study, t: Language, name: str) -> Listing:
    result, found = ranking(study, name), totals(study, name)
    named = names.zones_of(result, t)
    fields = [
        Field(t.show(specs.GROUP.label), [total.group or t("assets.no_group") for total in found]),
        Field(t("assets.count"), [total.counts.total() for total in found], "integer"),
    ]
    if result.scored:
        sums = [sum(total.scores.values()) for total in found]
        means = [score / total.counts.total() for score, total in zip(sums, found, strict=True)]
        fields += [
            names.score_field(result, t("assets.total"), [*sums]),
            names.score_field(result, t("assets.mean"), [*means]),
        ]
    fields += [Field(named[zone].name, [total.counts[zone] for total in found], "integer") for zone in result.zones]
    if result.scored:
        fields.append(Field(t("assets.first"), [total.first for total in found]))
    return Listing(names.titled(result, t, t("assets.by_group")), tuple(fields))
