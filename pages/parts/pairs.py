"""A typed figure beside the recorded one: which counts, and one click to swap them."""

from functools import partial

import streamlit as st

from pages.parts import inputs, show
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.topics.history.analysis.figures import Pair, swapped
from rbm.topics.history.present import figures
from rbm.topics.history.tables import Counts, Figure
from rbm.topics.strategy.present.advice import life_words


def one(study: Study, t: Language, pair: Pair, typed: str | None = None, recorded: str | None = None) -> None:
    if typed and typed == recorded:
        return
    key = f"swap.{pair.figure}.{pair.subject}"
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.caption(show.md(figures.sentence(study, t, pair, typed, recorded)), width="content")
        if pair.counts != Counts.RECORD or typed or pair.typed is not None:
            label = t("history.pair.use_typed" if pair.counts == Counts.RECORD else "history.pair.use_record")
            inputs.action(label, partial(swapped, pair=pair), t, key, type="tertiary", icon=":material/swap_horiz:")


def of_mode(study: Study, t: Language, code: str) -> None:
    with st.container(gap="xsmall"):
        for pair in figures.of_mode(study, code):
            one(study, t, pair, *(life_words(study, t, code) if pair.figure == Figure.LIFE else ()))
