"""The page's layout, which two addresses open."""

from collections.abc import Mapping
from functools import partial

import streamlit as st

from pages.parts import navigation, show, start_buttons, state, visitor, what_if
from pages.parts.costs import controls
from pages.parts.overview import attention, cards, new_study, review
from rbm.exporting.report.pdf import brief
from rbm.present.blocks import Headline
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.topics import overview
from rbm.topics.costs import present as costs
from rbm.topics.costs.present import answers

_ALL = "overview.all"  # Whether all that needs attention is shown, in place of the cards.


def _in_words(tried: Study, decisions: Mapping[str, Headline], t: Language) -> None:
    for page, headline in decisions.items():
        navigation.link(page)
        show.text(headline.sentence)
        show.troubles(headline.cautions)
    show.caption("\n".join(overview.terms(tried, t)))


def _what_if(study: Study, tried: Study, headline: Headline, t: Language) -> None:
    """For whoever opens a link: the sliders, the answer that they move, and why."""
    show.heading(t("report.decision.costs"))
    picture, panel = st.columns([11, 9])
    with picture:
        show.chart(costs.main_chart(tried, t))
        st.markdown(f"**{show.line(headline.sentence)}**")
    with panel:
        controls.panel(study, tried, t)
    show.bullets([answers.basis(tried, t), *answers.plain(tried, t)])


def _glance(study: Study, tried: Study, decisions: Mapping[str, Headline], t: Language) -> None:
    cards.draw(tried, t)
    with st.container():
        if values := what_if.words(t):
            show.text(t("overview.what_if", values=values))
    attention.draw(study, t, partial(state.put, _ALL, True))
    if state.workspace().link and "costs" in decisions:
        _what_if(study, tried, decisions["costs"], t)
    show.fold(t("overview.in_words"), partial(_in_words, tried, decisions, t))
    name = f"{study.setting('title') or t('common.untitled')} {t('share.brief_file')}"
    make = partial(brief, tried, t, what_if.notice(t))
    show.download(t("share.brief"), make, name, "pdf", key="overview.brief", type="tertiary")


def draw(t: Language) -> None:
    study = state.study()
    if asked := navigation.arrived():
        state.put(_ALL, asked == "review")
    if state.value(_ALL):
        with navigation.actions():
            back = partial(state.put, _ALL, False)
            st.button(t("overview.back"), "overview.back", on_click=back, icon=":material/arrow_back:")
        attention.draw_all(study, t)
        review.draw(study, t)
        return
    start_buttons.buttons(t)
    tried = what_if.applied(study)
    if decisions := overview.decisions(tried, t):
        _glance(study, tried, decisions, t)
    elif visitor.may(visitor.EDIT):
        new_study.draw(study, t)
    else:
        show.info(t("overview.nothing_shared"))
