"""AHP in words, tables and charts."""

from __future__ import annotations

from rbm.present import judgements
from rbm.present.blocks import SERIES, Chart, Field, Listing
from rbm.present.charting import alt, bars_height, colour_by, names_down, shape, tooltip
from rbm.present.language import Language
from rbm.study.model import Study, step
from rbm.topics.assets.analysis import ahp
from rbm.topics.assets.analysis.ranking import places, ranking
from rbm.topics.assets.present import charts, names
from rbm.topics.assets.tables import specs
from rbm.topics.risk.present.experts import consistency_zone

_STACKED = 20


def source(study: Study, t: Language) -> str:
    """Which weights were used."""
    listed = [f"{names.criterion(t, c.name)} {t.percent(c.weight, 1)}" for c in ahp.criteria(study) if not c.parent]
    if not study.has("criteria"):
        return t("assets.weights_equal", weights=t.join(listed, 15))
    ratio = next(found.ratio for found in ahp.consistency(study) if not found.subject)
    return f"{t('assets.weights_judged', weights=t.join(listed, 15))} {t('assets.weights_ratio', ratio=ratio)}"


def judgement_sentence(t: Language, on: str | None, one: str, other: str, judgement: str) -> str:
    """Between two criteria, or between two assets `on` a criterion."""
    if on is None:
        return judgements.sentence(
            t, names.criterion(t, one), names.criterion(t, other), judgement, t("assets.important")
        )
    return judgements.sentence(
        t, one, other, judgement, t("assets.critical_on", criterion=names.criterion(t, on).lower())
    )


def matrix_name(t: Language, subject: str, of_assets: bool = False) -> str:
    if not subject:
        return t("assets.main_criteria")
    return t("assets.assets_on" if of_assets else "assets.parts_of", criterion=names.criterion(t, subject))


def revision_sentence(t: Language, found: ahp.Consistency) -> str | None:
    """The judgement of that matrix most worth revisiting, and what the others imply for it."""
    on = found.subject if found.of_assets else None
    return judgements.revisit(
        t, found.items, found.ratio, found.revision, lambda *pair: judgement_sentence(t, on, *pair)
    )


def verdict(study: Study, t: Language, found: ahp.Consistency) -> str:
    key = "assets.consistent" if found.acceptable else "assets.inconsistent"
    name, limit = matrix_name(t, found.subject, found.of_assets), study.setting("consistency_limit")
    slight = found.acceptable and found.revision and found.ratio - found.revision.ratio_after < 0.01
    revisit = None if slight else revision_sentence(t, found)
    return " ".join(filter(None, (t(key, matrix=name, ratio=found.ratio, limit=limit), revisit)))


def advice(study: Study, t: Language) -> list[str]:
    """A warning for each matrix that is over the limit."""
    return [verdict(study, t, found) for found in ahp.consistency(study) if not found.acceptable]


@step
def consistency(study: Study, t: Language) -> Listing:
    found, about = ahp.consistency(study), t("judgement.ratio_help", limit=study.setting("consistency_limit"))
    fields = (
        Field(t("assets.judgements"), [matrix_name(t, c.subject, c.of_assets) for c in found]),
        Field(t("judgement.ratio"), [c.ratio for c in found], "number", 3, about),
        Field(t("judgement.verdict"), [consistency_zone(t, c.acceptable) for c in found], "zone"),
    )
    return Listing(f"AHP: {t('judgement.consistency').lower()}", fields)


@step
def weights(study: Study, t: Language) -> Listing:
    found = ahp.criteria(study)
    fields = [
        Field(t("judgement.criterion"), [names.criterion(t, c.name) for c in found]),
        Field(t("ranking.weight"), [c.weight for c in found], "percent", 1),
    ]
    if any(c.parent for c in found):
        fields.append(
            Field(t.show(specs.CRITERIA.column("parent").label), [names.criterion(t, c.parent) for c in found])
        )
        fields.append(Field(t("assets.local_weight"), [c.local for c in found], "percent", 1))
    return Listing(f"AHP: {t('assets.weights')}", tuple(fields))


def working(study: Study, t: Language, asset: str) -> list[Field]:
    """How one asset's score adds up, criterion by criterion."""
    result = ahp.synthesis(study)
    shares = result.shares[result.assets.index(asset)]
    parts = shares * result.weights
    return [
        Field(t("assets.share_of_total"), shares.tolist(), "percent", 2, t("assets.share_of_total_help")),
        Field(t("ranking.weight"), result.weights.tolist(), "percent", 1),
        names.score_field(ranking(study, "ahp"), t("assets.adds"), parts.tolist()),
        Field(t("assets.share_of_score"), (parts / (parts.sum() or 1)).tolist(), "percent", 0),
    ]


def _in_order(study: Study) -> list[tuple[str, int]]:
    """Each rated asset with its row in the synthesis."""
    rows = {name: row for row, name in enumerate(ahp.synthesis(study).assets)}
    return [(asset.name, rows[asset.name]) for asset in ranking(study, "ahp").rated]


@step
def parts_chart(study: Study, t: Language) -> Chart:
    result, ordered = ahp.synthesis(study), _in_order(study)
    parts, labels = result.parts, [names.criterion(t, name) for name in result.criteria]
    rows = [
        {"asset": asset, "criterion": label, "order": order, "part": part}
        | {"share": t.percent(part / (parts[row].sum() or 1), 0)}
        for asset, row in ordered[:_STACKED]
        for order, (label, part) in enumerate(zip(labels, parts[row].tolist(), strict=True))
    ]
    shown = len(ordered[:_STACKED])
    title, height = charts.capped(t, f"AHP: {t('assets.parts')}", shown, len(ordered)), bars_height(shown)
    height += 30 + 18 * (len(labels) // 3)
    return Chart(title, t("assets.parts_alt"), _parts_shape(t, len(labels)), rows, height, {"criteria": labels})


@shape
def _parts_shape(t: Language, criteria: int) -> alt.Chart:
    scheme = alt.SchemeParams("tableau20") if criteria > len(SERIES) else alt.Undefined
    return (
        alt.Chart()
        .mark_bar()
        .encode(
            names_down("asset").axis(labelLimit=170, labelOverlap=False),
            alt.X("part:Q").title(t("assets.score")).axis(tickCount=5),
            colour_by("criterion")
            .scale(domain=alt.expr("criteria"), scheme=scheme)
            .legend(columns=2 if criteria < 5 else 3),
            alt.Order("order:Q"),
            tooltip=tooltip(
                asset=t.show(specs.ASSET.label), criterion=t("judgement.criterion"), share=t("assets.share_of_score")
            ),
        )
    )


@step
def by_criterion(study: Study, t: Language) -> Listing:
    """Each asset's position on each criterion alone, and that criterion's share of its score."""
    result, ordered = ahp.synthesis(study), _in_order(study)
    rows = [row for _, row in ordered]
    parts = result.parts[rows]
    scores = parts.sum(axis=1).clip(min=1e-300)
    ranks, shares = [], []
    for criterion in ahp.criteria(study):
        part = parts[:, [result.criteria.index(leaf) for leaf in criterion.leaves]].sum(axis=1)
        name = names.criterion(t, criterion.name)
        ranks.append(Field(f"# {name}", places(part.tolist()), "integer", help=t("assets.rank_on", criterion=name)))
        shares.append(Field(f"% {name}", (part / scores).tolist(), "percent", 0, t("assets.share_of_score")))
    first = (
        Field("#", [asset.position for asset in ranking(study, "ahp").rated], "integer"),
        Field(t.show(specs.ASSET.label), [name for name, _ in ordered]),
    )
    return Listing(f"AHP: {t('assets.by_criterion')}", (*first, *ranks, *shares))


def turn_sentence(study: Study, t: Language) -> str:
    rated, found = ranking(study, "ahp").rated, ahp.turns(study)
    if len(rated) > 1 and rated[1].position == 1:
        return t("assets.turn_tied")
    if not found or found[0].turning is None:
        return t("assets.turn_never", asset=rated[0].name)
    name, weight, turning, leader = found[0]
    return t(
        "assets.turn",
        asset=rated[0].name,
        criterion=names.criterion(t, name),
        weight=weight,
        turning=turning,
        leader=leader,
    )


@step
def turns(study: Study, t: Language) -> Listing:
    found = ahp.turns(study)
    moves = [None if turn.turning is None else 100 * (turn.turning - turn.weight) for turn in found]
    fields = (
        Field(t("judgement.criterion"), [names.criterion(t, turn.criterion) for turn in found]),
        Field(t("ranking.weight"), [turn.weight for turn in found], "percent", 1),
        Field(t("assets.turning"), [turn.turning for turn in found], "percent", 1, t("assets.turning_help")),
        Field(t("assets.move"), moves, "number", 1),
        Field(t("assets.new_first"), [turn.leader or t("assets.no_turn") for turn in found]),
    )
    return Listing(f"AHP: {t('assets.turns')}", fields)
