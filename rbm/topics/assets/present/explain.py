"""Why an asset scored as it did, and how a model works."""

from collections.abc import Mapping

from rbm.methods.formula import Formula
from rbm.present.blocks import Field, Listing
from rbm.present.language import Language
from rbm.study.model import Study, step
from rbm.study.notation import number_text
from rbm.topics.assets.analysis.ahp import synthesis
from rbm.topics.assets.analysis.ranking import NOT_RATED, Asset, Ranking, ranking
from rbm.topics.assets.lookups.points import Given, compared_in_pairs
from rbm.topics.assets.lookups.scales import relative_limits
from rbm.topics.assets.present import ahp, names


def written(formula: Formula, t: Language, words: Mapping[str, str] | None = None) -> str:
    return formula.written(words, "," if t.code == "es" else ".")


def formula_text(result: Ranking, t: Language) -> str:
    """The formula with its factors' names in this language; letters such as FF stay."""
    words = {f.name: t.show(f.label) for f in result.model.factors if not f.name.isupper()}
    return written(result.formula, t, words) if result.formula else ""


def _meaning(given: Given, t: Language) -> str:
    level = given.band or next((level for level in given.scale.levels if level.points == given.points), None)
    return t.show(label) if level and (label := given.scale.meaning(level)) else ""


def _source(given: Given, t: Language) -> str:
    if given.measured is None:
        return t(f"assets.source.{given.source}")
    unit = t.show(given.scale.unit) if given.scale.unit else ""
    return t("assets.source.measured", value=f"{given.scale.measure.text(given.measured, t.code)} {unit}".strip())


def _zone_reason(result: Ranking, t: Language, asset: Asset) -> str:
    if result.classes:
        return t("assets.why_own_class", name=names.zones_of(result, t)[asset.zone].name)
    zone = names.zones(t)[asset.zone].name.lower()
    if asset.place and asset.cell:
        return t("assets.why_cell", f=asset.place[0], c=asset.place[1], column=asset.cell[1], zone=zone)
    limit = names.score_text(result, t, result.limits.get(asset.zone, min(result.limits.values())))
    return t("assets.why_low" if asset.zone == "low" else "assets.why_above", zone=zone, limit=limit)


def _sentence(study: Study, t: Language, result: Ranking, asset: Asset) -> str:
    factors = result.model.by_name
    if asset.zone == NOT_RATED:
        lacking = [t.show(factors[name].title) for name in asset.missing] or [
            t("assets.lacks_formula" if result.model.user_defined else "assets.lacks_pairs")
        ]
        return t("assets.why_not_rated", asset=asset.name, missing=t.join(lacking, 15))
    if not result.scored:
        asked = [(t.show(factors[q].label), asset.given[q]) for q in asset.path[:-1]]
        steps = " → ".join(
            f"{question}: {given.points} ({_meaning(given, t)})".removesuffix(" ()") for question, given in asked
        )
        return t("assets.why_class", asset=asset.name, zone=asset.zone, path=steps)
    score = names.score_text(result, t, asset.score)
    opening = t("assets.why_place", asset=asset.name, position=asset.position, total=len(result.rated))
    if result.formula:
        values = {name: number_text(given.points, t.code) for name, given in asset.given.items()}
        values = {name: f"({text})" if text.startswith("-") else text for name, text in values.items()}
        working = f"{formula_text(result, t)} = {written(result.formula, t, values)} = {score}."
    else:
        whole = synthesis(study)
        parts = whole.parts[whole.assets.index(asset.name)]
        most = names.criterion(t, whole.criteria[parts.argmax()])
        working = t("assets.why_ahp", score=score, criterion=most, share=parts.max() / (parts.sum() or 1))
    return "\n".join((opening, working, _zone_reason(result, t, asset)))


@step
def why(study: Study, t: Language, name: str, asset_name: str) -> tuple[str, Listing]:
    """A few lines, and the asset's factors with what each means and where it came from."""
    result = ranking(study, name)
    asset, factors = result.by_name[asset_name], result.model.factors
    compared = compared_in_pairs(study, result.model)
    given = [None if factor.name in compared else asset.given.get(factor.name) for factor in factors]
    sources = [
        t("assets.source.compared") if factor.name in compared else one and _source(one, t)
        for factor, one in zip(factors, given, strict=True)
    ]
    fields = [
        Field(
            t("judgement.criterion" if result.model.pairwise else "assets.factor"), [factor.title for factor in factors]
        ),
        Field(
            t("assets.points" if result.scored else "assets.reply"),
            [one and one.points for one in given],
            "number" if result.scored else "text",
        ),
        Field(t("assets.meaning"), [one and _meaning(one, t) for one in given]),
        Field(t("assets.from"), sources),
    ]
    if result.model.pairwise and asset.score is not None:
        fields += ahp.working(study, t, asset.name)
    return _sentence(study, t, result, asset), Listing(t("assets.factors"), tuple(fields))


def method(study: Study, t: Language, name: str) -> list[str]:
    result = ranking(study, name)
    model, lines = result.model, []
    if result.formula:
        coded = [f"{f.name}: {t.show(f.label).lower()}" for f in model.factors if f.title != f.label]
        key = f" {'; '.join(coded)}." if coded else ""
        lines.append(t("assets.method_formula", model=model.label, formula=formula_text(result, t)) + key)
    if model.pairwise:
        lines += [
            t("assets.method_ahp"),
            ahp.source(study, t),
            t("assets.method_ratio", limit=study.setting("consistency_limit")),
        ]
    if model.delphi:
        lines.append(t("assets.method_delphi", needed=study.setting("delphi_concordance")))
    if not result.scored:
        lines.append(t("assets.method_flowchart"))
    elif result.classes:
        lines.append(t("assets.own_classes"))
    elif model.matrix:
        lines.append(t("assets.method_matrix"))
    elif model.zones:
        starts = [t("assets.starts", zone=names.zones(t)[z].name.lower(), limit=v) for z, v in result.limits.items()]
        lines.append(t("assets.method_limits", limits=t.join(starts)))
    else:
        lines.append(t("assets.method_relative", **relative_limits(study)))
    return lines + ([t("assets.method_source", model=model.label, source=model.source)] if model.source else [])
