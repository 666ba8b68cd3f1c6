"""Tying orders to failure modes, and each mode's recorded rate."""

from functools import partial

import streamlit as st

from pages.parts import editor, inputs, show, visitor
from pages.parts.history import cleaning, feeds
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.study.text import short
from rbm.topics.history.analysis import feeding, matching
from rbm.topics.history.analysis import history as recorded
from rbm.topics.history.analysis.cleaning import log
from rbm.topics.history.present import modes, rates
from rbm.topics.history.present.cleaning import source
from rbm.topics.history.tables import HISTORY, LEARNING


@visitor.only(visitor.EDIT)
def _keywords(study: Study, t: Language) -> None:
    if offers := matching.suggestions(study):
        key = f"history.suggestions.{hash(tuple(offers))}"
        listing = modes.suggestions(study, t)
        table = show.table(listing, t, key, title=True, offered=False, on_select="rerun", selection_mode="multi-row")
        chosen = [offers[row] for row in table.selection.rows]
        label = (
            t("history.confirm_chosen", count=len(chosen)) if chosen else t("history.confirm_all", count=len(offers))
        )
        inputs.action(label, partial(feeding.with_keywords, offers=chosen or offers), t, "history.confirm")


@visitor.only(visitor.EDIT)
def new_modes(study: Study, t: Language, place: int | None = None) -> None:
    if offers := matching.commonest(study, place):
        st.markdown(f"**{show.md(t('history.commonest'))}**")
    for number, offer in enumerate(offers):
        with st.container(horizontal=True, vertical_alignment="center"):
            add = partial(feeding.with_new_mode, offer=offer)
            inputs.action(t("history.add_mode"), add, t, f"history.add_mode.{number}", icon=":material/add:")
            show.text(t("history.common", keyword=offer.keyword, count=offer.orders, example=short(offer.example, 80)))


def _matching(study: Study, t: Language) -> None:
    show.text(modes.sentence(study, t))
    with st.container():
        if listing := modes.listing(study, t):
            show.table(listing, t, title=True)
    with st.container():
        _keywords(study, t)
        new_modes(study, t)
    with st.container():
        if study.has("modes") and st.toggle(t("history.edit_keywords"), key="history.edit_keywords"):
            locked = ("code", "failure_mode")
            columns = ("code", "equipment", "failure_mode", "keywords")
            editor.table("modes", t, key="keywords", columns=columns, fixed=True, locked=locked)
    with st.container():
        if len(left := matching.unmatched(study)) and st.toggle(
            t("history.see_unmatched"), key="history.see_unmatched"
        ):
            cleaning.orders(study, t, left, "history.unmatched")
    with st.container():
        if listing and visitor.may(visitor.EDIT):
            show.heading(t("history.feed.rates"))
            feeds.offer(study, t, "rates", feeding.rates(study), source(study, t))
            show.heading(t("history.feed.losses"))
            show.caption(t("history.feed.losses_help"))
            inputs.setting("downtime_cost", t, width=300)
            feeds.offer(study, t, "losses", feeding.mode_losses(study), source(study, t), "modes")
    show.heading(t("history.table"))


def draw(study: Study, t: Language) -> None:
    with st.container():
        if study.has("work_orders") and log(study).known:
            _matching(study, t)
    with st.container():
        if study.has("work_orders") or study.has("lives") or not recorded(study):  # Else the page opens with it.
            show.text(rates.answer(study, t))
        if recorded(study):
            show.chart(rates.chart(study, t))
            show.table(rates.listing(study, t), t)
            show.caption(t("history.method_estimate"))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        for setting in LEARNING:
            inputs.setting(setting.name, t, width=340)
    show.caption(rates.use(study, t))
    editor.table("history", t)
    editor.hint(t, t.show(HISTORY.help))
