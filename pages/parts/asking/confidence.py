"""The one choice of how confidence is asked. It stands for the three tables that can hold it."""

import streamlit as st

from pages.parts import show, state, visitor
from rbm.present.language import Language
from rbm.topics.risk.edits.answering import QUESTIONS, confidence_asked, with_confidence_asked
from rbm.topics.risk.tables.surveys import SURVEY_NAMES


def chosen() -> str:
    """What was chosen in this session, or else what the answers so far were given by."""
    return state.workspace().scratch.get("confidence") or confidence_asked(state.study())


def tables() -> list[str]:
    """The surveys of that choice, and any others that have answers."""
    return [name for name in SURVEY_NAMES if name in QUESTIONS[chosen()] or state.study().has(name)]


def draw(t: Language) -> None:
    def choose() -> None:
        state.commit(with_confidence_asked(state.study(), state.value(key)))
        state.workspace().scratch["confidence"] = state.value(key)

    if state.value(key := f"confidence.{t.code}") != chosen():
        state.put(key, chosen())
    st.selectbox(
        t("ask.confidence"),
        list(QUESTIONS),
        format_func=lambda choice: t(f"ask.confidence_choice.{choice}"),
        key=key,
        on_change=choose,
        help=show.md(t("ask.confidence_help")),
        disabled=visitor.locked(),
        width=300,
    )
