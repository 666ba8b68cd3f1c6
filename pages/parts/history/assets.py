"""The worst assets, and one asset's record."""

import streamlit as st

from pages.parts import editor, inputs, navigation, show, visitor
from pages.parts.history import feeds, modes
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.topics.assets.tables.models import MODELS
from rbm.topics.costs.lookups import owned_option
from rbm.topics.history.analysis import feeding, matching, reliability
from rbm.topics.history.analysis.cleaning import log
from rbm.topics.history.present import assets, cleaning
from rbm.topics.risk.present.modes import code_name

_MODES = 8  # Listed of one machine.


def worst(study: Study, t: Language) -> None:
    if measures := reliability.measures(study):
        measure = inputs.pick(
            t("history.compare_by"), measures, lambda one: t(f"history.measure.{one}"), "history.measure", buttons=True
        )
        scatter = assets.scatter(study, t)
        columns = st.columns(2 if scatter else 1, gap="large")
        for column, chart in zip(columns, filter(None, (assets.pareto(study, t, measure), scatter)), strict=True):
            with column:
                show.chart(chart)
    if listing := assets.listing(study, t):
        show.table(listing, t, title=True, pinned=True)
        show.caption(" ".join(assets.notes(study, t)))
    if listing and log(study).known:
        show.editing_fold(t("history.feed.assets"), lambda: _criticality(study, t), ":material/output:")


def _criticality(study: Study, t: Language) -> None:
    names = sorted(feeding.MEASURED, key=lambda name: not study.has(MODELS[name].table))
    name = inputs.pick(t("history.model"), names, lambda one: t.show(MODELS[one].label), "history.model", width=300)
    add = not study.has(MODELS[name].table) or st.toggle(t("history.add_assets"), key="history.add_assets")
    show.caption(t("history.feed.assets_help"))
    feeds.offer(study, t, "assets", feeding.criticality(study, name, add), cleaning.source(study, t), "assets")


def one(study: Study, t: Language) -> None:
    if not (names := assets.names(study, t)):
        return
    place = inputs.pick(t("history.asset_heading"), list(names), names.__getitem__, "history.asset", width=480)
    asset = next(one for one in reliability.assets(study) if one.place == place)
    show.text(assets.sentence(study, t, asset))
    with st.container():
        if asset.failures is not None:
            show.figures(assets.figures(study, t, asset))
        if chart := assets.timeline(study, t, place):
            show.chart(chart)
        if yearly := assets.yearly(study, t, place):
            left, right = st.columns([1, 2], gap="large")
            with left:
                show.table(yearly, t, title=True)
            with right:
                _cost_line(study, t, place, names[place])
    if asset.failures and asset.asset:
        with st.container():
            _own_modes(study, t, place)
    if st.toggle(t("history.edit_assets"), key="history.edit_assets"):
        editor.table("asset_list", t)
        editor.hint(t)


@visitor.only(visitor.EDIT)
def _own_modes(study: Study, t: Language, place: int) -> None:
    """The way from a machine to its strategies: its modes, and its commonest orders to make modes of."""
    own = matching.of_asset(study, place)
    if own or matching.commonest(study, place):
        show.heading(t("history.own_failures"))
    for code, count in list(own.items())[:_MODES]:
        with st.container(horizontal=True, vertical_alignment="center"):
            if st.button(t("history.to_strategy"), f"history.strategy.{code}", icon=navigation.ICONS["strategy"]):
                inputs.preselect("strategy.mode", code)
                show.open_tab("strategy", "mode")
                navigation.switch("strategy")
            show.text(t("history.own_mode", mode=code_name(study, code), count=count))
    modes.new_modes(study, t, place)


@visitor.only(visitor.EDIT)
def _cost_line(study: Study, t: Language, place: int, asset: str) -> None:
    st.markdown(f"**{show.md(t('history.feed.costs'))}**")
    if not (options := sorted(study.table("options")["option"], key=lambda option: option != owned_option(study))):
        navigation.needs(t("history.no_options"), "costs")
        return
    option = inputs.pick(t("history.option"), options, str, "history.option", width=360)
    show.caption(t("history.feed.costs_help"))
    line = feeding.cost_line(study, place, option, t("history.line", asset=asset))
    feeds.offer(study, t, "costs", line, cleaning.source(study, t), "costs")
