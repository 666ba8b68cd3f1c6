"""Several failures, answered at once."""

import streamlit as st

from pages.parts import show, state
from pages.parts.findings.places import FAILURE
from pages.parts.strategy import questions
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.topics.risk.analysis.ranking import ranking
from rbm.topics.risk.present.modes import description
from rbm.topics.strategy.analysis.working import strategy_of
from rbm.topics.strategy.present import advice

_CHOSEN, _LISTED = "ranking.several", 30


def choose(codes: list[str]) -> None:
    state.workspace().scratch.update({_CHOSEN: codes, FAILURE: state.serial()})


def leave() -> None:
    state.workspace().scratch.pop(_CHOSEN, None)


def chosen(study: Study) -> list[str]:
    return [code for code in state.workspace().scratch.get(_CHOSEN, ()) if code in ranking(study).by_code]


def draw(study: Study, t: Language, codes: list[str]) -> None:
    st.button(t("failure.all"), "failure.back", on_click=leave, icon=":material/arrow_back:")
    found = [strategy_of(study, code) for code in codes]
    asking, listed = st.columns(2, gap="large")
    with asking:
        asked = questions.next_one(study, t, found)
    with listed, st.container(gap="xsmall"):
        for one in found[:_LISTED]:
            mode = one.facts.mode
            said = t("failure.is_asked") if mode.code in asked else advice.what_to_do(one.facts, one.chosen, t)
            st.markdown(f"**{show.line(description(mode, 90) or mode.code)}**  \n:gray[{show.line(said)}]")
            show.troubles(advice.headline(study, t, one).cautions if mode.code not in asked else ())
        if found[_LISTED:]:
            show.caption(t("common.more", count=len(found) - _LISTED))
