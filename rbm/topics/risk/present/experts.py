"""Expert weights in words, tables and charts."""

from __future__ import annotations

from functools import partial

from rbm.present import judgements
from rbm.present.blocks import Chart, Field, Headline, Listing, Plot, Section, Zone
from rbm.present.charting import NEUTRAL, alt, bars_height, names_down, shape, tooltip
from rbm.present.language import Language
from rbm.study.model import Study, step
from rbm.topics.risk.analysis.experts import Consistency, consistency, weights
from rbm.topics.risk.tables.experts import CRITERION


def headline(study: Study, t: Language) -> Headline | None:
    result = weights(study)
    if not result.experts:
        return None
    source, most, least = t(f"experts.source.{result.source}"), result.values.argmax(), result.values.argmin()
    if result.values[most] - result.values[least] < 1e-12:
        return Headline(f"{t('experts.answer_equal', count=len(result.experts), weight=result.values[0])} {source}")
    names = {"most": result.experts[most], "least": result.experts[least]}
    return Headline(f"{t('experts.answer', **names, high=result.values[most], low=result.values[least])} {source}")


@step
def chart(study: Study, t: Language) -> Chart:
    result = weights(study)
    ordered = sorted(zip(result.experts, result.values.tolist(), strict=True), key=lambda pair: -pair[1])
    rows = [{"expert": name, "weight": weight, "text": t.percent(weight, 1)} for name, weight in ordered]
    height, params = bars_height(len(rows)) - 30, {"axis_end": 1.15 * ordered[0][1]}
    return Chart(t("experts.chart"), t("experts.chart_alt"), _shape(t), rows, height, params)


@shape
def _shape(t: Language) -> alt.LayerChart:
    labels = alt.Chart().mark_text(align="left", dx=4, color=NEUTRAL).encode(text="text:N")
    return (alt.Chart().mark_bar() + labels).encode(
        names_down("expert"),
        alt.X("weight:Q").title(t("ranking.weight")).axis(format="%").scale(domainMax=alt.expr("axis_end")),
        tooltip=tooltip(expert=t("experts.expert"), text=t("ranking.weight")),
    )


def _triangle(t: Language, corners: list[float], decimals: int) -> str:
    return f"({'; '.join(t.number(corner, decimals) for corner in corners)})"


def listing(study: Study, t: Language) -> Listing:
    result = weights(study)
    fields = [
        Field(t("experts.expert"), result.experts, key="expert"),
        Field(t("ranking.weight"), result.values.tolist(), "percent", 2, key="weight"),
    ]
    if result.triangles is not None:
        fields.append(Field(t("experts.fuzzy_weight"), [_triangle(t, row, 3) for row in result.triangles.tolist()]))
    return Listing(t("page.experts.title"), tuple(fields))


def synthesis(study: Study, t: Language) -> Listing | None:
    result = weights(study)
    if result.synthesis is None:
        return None
    cells = result.synthesis.tolist()
    columns = (Field(name, [_triangle(t, row[j], 2) for row in cells]) for j, name in enumerate(result.experts))
    return Listing(t("experts.synthesis"), (Field(t("experts.expert"), result.experts), *columns))


def consistency_zone(t: Language, acceptable: bool) -> Zone:
    return Zone(t("judgement.consistent"), "low") if acceptable else Zone(t("judgement.inconsistent"), "high")


def consistency_listing(study: Study, t: Language) -> Listing:
    found = consistency(study)
    fields = (
        Field(t("judgement.criterion"), [CRITERION.text(c.criterion, t.code) for c in found]),
        Field(
            t("judgement.ratio"),
            [c.ratio for c in found],
            "number",
            2,
            t("judgement.ratio_help", limit=study.setting("consistency_limit")),
        ),
        Field(t("judgement.verdict"), [consistency_zone(t, c.acceptable) for c in found], "zone"),
    )
    return Listing(t("judgement.consistency"), fields)


def judgement_sentence(t: Language, criterion: str, one: str, other: str, judgement: str) -> str:
    own = criterion not in CRITERION.labels
    quality = t("experts.quality.other", criterion=criterion) if own else t(f"experts.quality.{criterion}")
    return judgements.sentence(t, one, other, judgement, quality)


def revision_sentence(study: Study, t: Language, found: Consistency) -> str | None:
    """The judgement of that criterion most worth revisiting, and what the others imply for it."""
    word = partial(judgement_sentence, t, found.criterion)
    return judgements.revisit(t, weights(study).experts, found.ratio, found.revision, word)


def method(t: Language) -> tuple[str, ...]:
    return t("experts.method_sources"), t("experts.method_ahp"), t("experts.method_ratio")


def section(study: Study, t: Language) -> Section | None:
    if not (answer := headline(study, t)):
        return None
    table = listing(study, t).plotted(Plot("bars", ["expert"], ["weight"], rows=30))
    listings = (table, *([consistency_listing(study, t)] if consistency(study) else []))
    return Section(t("page.experts.title"), answer, (chart(study, t),), listings, method(t))
