"""What to do about each failure mode, and the best plan for the money."""

import streamlit as st

from pages.parts import editor, inputs, navigation, show, state
from pages.parts.strategy import questions
from rbm.present.language import Language
from rbm.topics.plan.present import strategies as strategy
from rbm.topics.risk.analysis.ranking import ranking


def draw(t: Language) -> None:
    study = state.study()

    with st.container():  # One element, so that what follows keeps its place.
        if headline := strategy.opening(study, t):
            show.answer(headline)
        elif study.has("modes"):
            unrated = ranking(study).unrated_count
            show.info(t("strategy.unrated", count=unrated) if unrated else t("strategy.none_matter"))
        else:
            navigation.needs(t("strategy.empty"), "upload", "modes")

    if study.has("modes"):
        questions.draw(study, t)

        def every() -> None:
            with st.container():
                if listing := strategy.listing(study, t):
                    show.table(listing, t)
            if show.editing_switch(t("strategy.edit_all"), "strategy.edit_all"):
                editor.table("strategy", t, per_mode=True)
            if others := strategy.others(study, t):
                show.heading(others.title)
                inputs.setting("other_modes", t, width=360)
                show.text(strategy.others_sentence(study, t))
                show.table(others, t)

        show.fold(t("strategy.tab.all"), every)
