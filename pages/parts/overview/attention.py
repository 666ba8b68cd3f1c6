"""What needs attention, each with the button that does it; and what new orders have changed."""

from collections.abc import Callable, Sequence

import streamlit as st

from pages.parts import navigation, show, state, visitor
from pages.parts.findings import places
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.study.table import Table
from rbm.topics.attention import Need, needs
from rbm.topics.machines.present import news

_IN_SIGHT, _NEWS = 3, 4


def _go(need: Need) -> None:
    if need.finding:
        places.follow(*need.finding)
    elif need.sif:
        places.open_function(need.sif)
    elif need.page == "ranking":
        places.open_failure(need.code or "")
    else:
        navigation.switch(need.page)


def _lines(found: Sequence[Need], t: Language) -> None:
    for place, need in enumerate(found):
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            st.markdown(show.line(need.sentence), width="stretch")
            label = need.button if visitor.may(visitor.EDIT) else t("review.see")
            if st.button(label, f"need.{place}", type="secondary" if place else "primary", width=170):
                _go(need)


def _news(study: Study, t: Language) -> None:
    if not (said := news.sentences(study, t)):
        return
    with st.container(border=True, gap="xsmall"):
        st.markdown(f"**{t('news.title')}**")
        show.bullets(said[:_NEWS])
        if said[_NEWS:]:
            show.fold(t("common.more", count=len(said) - _NEWS), lambda: show.bullets(said[_NEWS:]))
        if visitor.may(visitor.RECORD):
            seen = ("news", Table())
            st.button(t("news.seen"), "news.seen", on_click=state.record, args=seen, icon=":material/done:")


def draw(study: Study, t: Language, show_all: Callable[[], None]) -> None:
    found = list(needs(study, t))
    with st.container(border=True, gap="xsmall", key="needs"):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"**{t('overview.attention' if found else 'overview.nothing_found')}**", width="stretch")
            rest = len(found) - _IN_SIGHT
            label = t("common.more", count=rest) if rest > 0 else t("page.review.title")
            st.button(label, "overview.more", on_click=show_all, type="tertiary", icon=":material/rule:")
        _lines(found[:_IN_SIGHT], t)
    with st.container():
        _news(study, t)


def draw_all(study: Study, t: Language) -> None:
    """But for the findings, which the review lists."""
    show.heading(t("review.go"))
    with st.container():
        if found := [need for need in needs(study, t) if need.sif or not need.finding]:
            with st.container(border=True, gap="xsmall"):
                _lines(found, t)
