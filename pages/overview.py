"""The study's answers, and which steps of the chain have data."""

import streamlit as st

from pages.parts import navigation, show, start_buttons, state, what_if
from rbm.present import topics
from rbm.present.costs import answers
from rbm.present.costs import headline as headline_of_costs

t = navigation.start("overview")
study = state.study()
headlines = topics.headlines(study, t)
if "costs" in headlines and (tried := headline_of_costs(what_if.applied(study), t)):
    headlines["costs"] = tried

if state.workspace().example and not state.read_only():
    show.info(t("store.edited_example" if state.workspace().record.wanted else "overview.example"))
elif not headlines:
    show.info(t("overview.empty"))
if not state.read_only():
    start_buttons.buttons(t)

if title := study.setting("title"):
    show.heading(title)
cards = list(headlines.items())
for first in range(0, len(cards), 2):
    row = cards[first : first + 2]
    for column, (page, headline) in zip(st.columns(len(row)), row, strict=True):
        with column.container(border=True, height="stretch"):
            navigation.link(page)
            st.markdown(f"**{show.md(headline.sentence)}**")
            if page == "costs" and (values := what_if.words(t)):
                show.info(t("overview.what_if", values=values))
            show.cautions(headline.cautions)
            show.figures(headline.figures[:3])
            show.caption(answers.legend(what_if.applied(study), t) if page == "costs" else t(f"overview.terms.{page}"))

show.heading(t("overview.steps"))
with st.container(horizontal=True):
    for page, has_data in topics.steps(study).items():
        with st.container(border=True, width=240, gap=None):
            navigation.link(page)
            st.badge(t("overview.has_data" if has_data else "overview.no_data"), color="blue" if has_data else "gray")

navigation.finish(t, following=next(iter(headlines), "share") if state.read_only() else None)
