"""Asset criticality for the overview and the reports."""

from dataclasses import replace

from rbm.present.blocks import Chart, Headline, Listing, Plot, Section
from rbm.present.charting import bars_height
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.topics.assets.analysis.agreement import between_models, with_earlier
from rbm.topics.assets.analysis.ranking import ranking, rankings
from rbm.topics.assets.present import agreement, ahp, charts, delphi, explain, flowchart, results

_PICTURED = 6


def headline(study: Study, t: Language) -> Headline | None:
    """The answer of the model that rates most assets."""
    if not (names := _by_size(study)):
        return None
    first = results.headline(study, t, names[0])
    others = [ranking(study, name).model.label for name in names[1:]]
    also = f" {t('assets.also', models=t.join(others, 8))}" if others else ""
    return Headline(first.sentence + also, first.figures, first.cautions)


def _by_size(study: Study) -> list[str]:
    found = rankings(study)
    return sorted(found, key=lambda name: (-len(found[name].rated), not found[name].scored))


def picture(study: Study, t: Language) -> Chart | None:
    """The highest scores, by the model with most assets."""
    for name in _by_size(study):
        if ranking(study, name).rated and ranking(study, name).scored:
            chart = charts.bars(study, t, name)
            rows = chart.rows[:_PICTURED]
            return replace(chart, title=t("overview.top_assets"), rows=rows, height=bars_height(len(rows)))
    return None


def section(study: Study, t: Language) -> Section | None:
    if not (answer := headline(study, t)):
        return None
    drawn: list[Chart | None] = []
    listings: list[Listing] = []
    method: list[str] = []
    for name in _by_size(study):
        result = ranking(study, name)
        table = results.listing(study, t, name)
        listings.append(table.plotted(Plot("bars", ["asset"], ["score"], rows=30)) if result.scored else table)
        method += explain.method(study, t, name)
        if result.model.delphi and study.has("delphi"):
            listings.append(delphi.listing(study, t))
        if not result.rated:
            continue
        drawn += [charts.bars(study, t, name) if result.scored else flowchart.chart(study, t)]
        drawn += [charts.placement(study, t, name)]
        if results.has_groups(result):
            listings.append(results.groups(study, t, name))
        if result.model.pairwise:
            drawn.append(ahp.parts_chart(study, t))
            listings += [ahp.weights(study, t), ahp.by_criterion(study, t), ahp.turns(study, t)]
            listings += [ahp.consistency(study, t)] if len(ahp.consistency(study, t)) else []
            method += ahp.advice(study, t)
        if with_earlier(study, name):
            drawn.append(agreement.earlier(study, t, name)[1])
    if between_models(study):
        listings += [agreement.side_by_side(study, t), agreement.correlations(study, t)]
    return Section(
        t("page.assets.title"), answer, tuple(filter(None, drawn)), tuple(listings), tuple(dict.fromkeys(method))
    )
