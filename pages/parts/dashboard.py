"""The overview's parts: what to decide, the pictures, the next step, and an empty study's question."""

from collections.abc import Mapping
from functools import partial

import streamlit as st

from pages.parts import navigation, show, state, visitor, what_if
from pages.parts.costs import controls, results
from rbm.exporting.report.pdf import brief
from rbm.present.blocks import Headline
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.study.table import Table
from rbm.topics import overview
from rbm.topics.costs import present as costs
from rbm.topics.costs.present import answers
from rbm.topics.machines.present import news

_AIMS = ("machines", "modes", "strategy", "costs")
_NEWS = 4  # Changes in sight.
_STYLE = """<style>
.st-key-decide [data-testid="stPageLink"] a {padding: 0; margin: .45rem 0 0}
.st-key-decide [data-testid="stPageLink"] p {font-weight: 600}
.st-key-decide p {line-height: 1.35}
</style>"""


def _line(text: str) -> str:
    return show.md(" ".join(text.split()))


def _decide(decisions: Mapping[str, Headline], t: Language) -> None:
    """Each answer with its first caution, which is its gravest."""
    with st.container(border=True, gap="xsmall", key="decide"):
        st.markdown(f"##### {t('overview.decide')}", anchors=False)
        for page, headline in decisions.items():
            name, said = st.columns([1, 4], gap=None)
            with name:
                navigation.link(page)
            warned = [f":orange[:material/warning: {_line(caution)}]" for caution in headline.cautions[:1]]
            said.markdown(" ".join([_line(headline.sentence), *warned]))
        if values := what_if.words(t):
            show.info(t("overview.what_if", values=values))


def _tiles(tried: Study, t: Language, without: str | None) -> None:
    charts = {page: chart for page, chart in overview.pictures(tried, t).items() if page != without}
    figures = overview.plan_figures(tried, t)
    order = [*list(charts)[:1], *(["plan"] if figures else []), *list(charts)[1:]]
    if not order:
        return
    for page, column in zip(
        order, st.columns([4 if page == "plan" else 9 for page in order], gap="xsmall"), strict=True
    ):
        with column.container(border=True, height="stretch", gap="xsmall"):
            if page == "plan":
                st.markdown(f"**{t('overview.plan')}**")
                show.figures(figures)
            else:
                show.chart(charts[page])


def _what_if(study: Study, tried: Study, headline: Headline, t: Language) -> None:
    """For whoever opens a link: the sliders, the answer that they move, and why."""
    show.heading(t("report.decision.costs"))
    picture, panel = st.columns([11, 9])
    with picture:
        show.chart(costs.main_chart(tried, t))
        st.markdown(f"**{_line(headline.sentence)}**")
    with panel:
        controls.panel(study, tried, t)
    results.bullets([answers.basis(tried, t), *answers.plain(tried, t)])


@visitor.only(visitor.EDIT)
def _next(study: Study, t: Language) -> None:
    step = overview.next_step(study, t)
    with st.container(horizontal=True, vertical_alignment="center", border=True):
        st.markdown(f"**{t('overview.next_step')}** {_line(step.sentence)}", width="stretch")
        if st.button(t(f"page.{step.page}.title"), "overview.next", type="primary", icon=navigation.ICONS[step.page]):
            navigation.switch(step.page)


def _news(study: Study, t: Language) -> None:
    if not (said := news.sentences(study, t)):
        return
    with st.container(border=True, gap="xsmall"):
        st.markdown(f"**{t('news.title')}**")
        results.bullets(said[:_NEWS])
        if said[_NEWS:]:
            show.fold(t("common.more", count=len(said) - _NEWS), lambda: results.bullets(said[_NEWS:]))
        if visitor.may(visitor.RECORD):
            st.button(
                t("news.seen"), "news.seen", on_click=state.record, args=("news", Table()), icon=":material/done:"
            )


def draw(study: Study, tried: Study, decisions: Mapping[str, Headline], t: Language) -> None:
    st.html(_STYLE)
    sliders = state.workspace().link is not None and "costs" in decisions
    with st.container():
        _news(study, t)
    _decide(decisions, t)
    _tiles(tried, t, "costs" if sliders else None)
    _next(study, t)
    show.cautions([caution for headline in decisions.values() for caution in headline.cautions[1:]])
    if sliders:
        _what_if(study, tried, decisions["costs"], t)
    name = f"{study.setting('title') or t('common.untitled')} {t('share.brief_file')}"
    show.download(t("share.brief"), partial(brief, tried, t, what_if.notice(t)), name, "pdf", key="overview.brief")


def ask_aim(t: Language) -> None:
    show.heading(t("overview.aim.question"))
    for page, column in zip(_AIMS, st.columns(len(_AIMS), gap="xsmall"), strict=True):
        with column.container(border=True, height="stretch"):
            if st.button(t(f"overview.aim.{page}"), f"aim.{page}", icon=navigation.ICONS[page], width="stretch"):
                navigation.switch("modes" if page == "strategy" else page)
            show.caption(t(f"overview.aim.{page}_needs"))
