"""The tabs that show a model's results."""

import streamlit as st

from pages.parts import inputs, show
from rbm.present.blocks import Chart
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.topics.assets.analysis.agreement import between_models, with_earlier
from rbm.topics.assets.analysis.ranking import ranking
from rbm.topics.assets.present import agreement, ahp, charts, explain, flowchart, results
from rbm.topics.assets.tables import specs
from rbm.topics.assets.tables.models import MODELS

_SEARCH_FROM = 12


def ranked(study: Study, t: Language, name: str) -> None:
    result = ranking(study, name)
    second: Chart | None
    if not result.scored:
        first, second = charts.by_group(study, t, name), flowchart.chart(study, t)
    else:
        first = charts.bars(study, t, name)
        second = ahp.parts_chart(study, t) if result.model.pairwise else charts.placement(study, t, name)
    columns = st.columns(2 if second else 1)
    with columns[0]:
        show.chart(first, key=f"assets.first.{name}")
        if not result.scored:
            _table(study, t, name)
    if second:
        with columns[1]:
            show.chart(second, key=f"assets.second.{name}")
            if result.model.axes:
                show.caption(f"{t('assets.matrix_hint')} {t('assets.matrix_zones') if result.model.matrix else ''}")
    if result.scored:
        _table(study, t, name)


def _table(study: Study, t: Language, name: str) -> None:
    many = len(ranking(study, name).assets) >= _SEARCH_FROM
    search = st.text_input(t("assets.search"), key="assets.search", width=320) if many else ""
    show.table(results.listing(study, t, name, search), t)


def why(study: Study, t: Language, name: str) -> None:
    result = ranking(study, name)
    asset = inputs.pick(t.show(specs.ASSET.label), list(result.by_name), str, f"assets.why.{name}")
    sentence, factors = explain.why(study, t, name, asset)
    show.text(sentence)
    columns = st.columns(1 if result.scored else 2)
    with columns[-1]:
        show.table(factors, t)
    if not result.scored:
        with columns[0]:
            show.chart(flowchart.chart(study, t, asset))


def groups(study: Study, t: Language, name: str) -> None:
    if not results.has_groups(ranking(study, name)):
        show.info(t("assets.no_groups"))
        return
    show.chart(charts.by_group(study, t, name))
    show.table(results.groups(study, t, name), t)


def sensitivity(study: Study, t: Language, name: str) -> None:
    show.text(ahp.turn_sentence(study, t))
    if len(ahp.turns(study, t)):
        show.table(ahp.turns(study, t), t, title=True)
    show.table(ahp.by_criterion(study, t), t, title=True)


def compare(study: Study, t: Language, name: str) -> None:
    pairs = sorted(between_models(study), key=lambda pair: (name not in pair, not all(MODELS[n].scored for n in pair)))
    offered = ([("", name)] if with_earlier(study, name) else []) + pairs
    if not offered:
        show.info(t("assets.compare_none"))
        return

    def word(pair: tuple[str, str]) -> str:
        earlier = t("judgement.pair", one=specs.PRIOR_RANK.label, other=MODELS[name].label)
        return agreement.pair_name(t, pair) if pair[0] else earlier

    one, other = inputs.pick(t("assets.models"), offered, word, f"assets.pair.{name}") if pairs else offered[0]
    sentence, chart = agreement.between(study, t, one, other) if one else agreement.earlier(study, t, name)
    show.text(sentence)
    left, right = st.columns(2)
    with left:
        show.chart(chart)
    if pairs:
        with right:
            show.table(agreement.correlations(study, t), t, title=True)
        show.table(agreement.side_by_side(study, t), t, title=True)
