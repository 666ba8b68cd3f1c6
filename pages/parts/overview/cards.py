"""A card for each page that has an answer."""

import streamlit as st

from pages.parts import navigation, show
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.topics.cards import cards

_STYLE = """<style>
.st-key-cards {display: grid; grid-template-columns: repeat(auto-fit, minmax(11.5rem, 1fr)); gap: .6rem}
.st-key-cards > * {min-width: 0; max-width: 30rem; height: 100%}
[class*=st-key-card-] {padding: .5rem .8rem .4rem}
[class*=st-key-card-] [data-testid="stPageLink"] a {padding: 0}
[class*=st-key-card-] [data-testid="stPageLink"] p {font-size: .9rem}
[class*=st-key-card-] [data-testid="stMarkdownContainer"], [class*=st-key-card-] [data-testid="stCaptionContainer"],
[class*=st-key-card-] p {margin-bottom: 0}
[class*=st-key-card-] h3 {padding: .3rem 0 .1rem; font-size: 1.35rem; line-height: 1.15}
[class*=st-key-card-] [data-testid="stCaptionContainer"] {opacity: .8; line-height: 1.3}
[class*=st-key-card-] > :has([data-testid="stVegaLiteChart"]) {margin-top: auto}
[class*=st-key-card-] [data-testid="stElementToolbar"] {display: none}
</style>"""


def draw(study: Study, t: Language) -> None:
    st.html(_STYLE)
    with st.container(key="cards"):
        for page, card in cards(study, t).items():
            with st.container(border=True, height="stretch", gap=None, key=f"card-{page}"):
                navigation.link(page, t(f"card.title.{page}"))
                figure = show.line(card.figure)
                st.subheader(f":orange[{figure}]" if card.troubled else figure, anchor=False)
                if card.words:
                    show.caption(card.words)
                if card.chart:
                    show.chart(card.chart, f"card.{page}", title=False)
