"""Rating failures by oneself, a click for each rank."""

from functools import partial

import streamlit as st

from pages.parts import inputs, navigation, show, state, visitor
from rbm.present.language import Language
from rbm.study.edits import with_row
from rbm.study.model import Study
from rbm.topics.risk.analysis.ranking import ranking
from rbm.topics.risk.present import guides
from rbm.topics.risk.present.modes import description, descriptions

_BATCH, _AT_ONCE = "rating.batch", 12


def _unrated(study: Study) -> list[str]:
    return [mode.code for mode in ranking(study).modes if mode.npr is None][:_AT_ONCE]


def start() -> None:
    state.workspace().scratch[_BATCH] = _unrated(state.study())


def in_hand(study: Study) -> list[str]:
    """The failures being rated, which stay until the last is. It starts by itself where nothing else can rate them."""
    scratch, result = state.workspace().scratch, ranking(study)
    if visitor.locked():
        return []
    if _BATCH not in scratch and not result.rated and not study.has("experts"):
        start()
    codes = [code for code in scratch.get(_BATCH, ()) if code in result.by_code]
    if codes and all(result.by_code[code].npr is not None for code in codes):
        del scratch[_BATCH]
        return []
    return codes


def _rank(study: Study, t: Language, code: str, name: str) -> None:
    mode, words = ranking(study).by_code[code], guides.rank_words(study, t, name)
    value, key = getattr(mode, name), f"rating.{code}.{name}.{t.code}"
    words = dict(sorted(({value: t.number(value)} | words).items())) if value else words

    def chosen() -> None:
        inputs.apply(with_row(state.study(), "modes", {"code": code}, {name: state.value(key)}))

    state.put(key, value)
    asking, answering = st.columns([1, 8], gap="xxsmall", vertical_alignment="center")
    asking.markdown(label := t(f"rating.{name}"))
    answering.pills(
        f"{label} {show.line(description(mode))}",
        list(words),
        format_func=lambda rank: show.md(words[rank]),
        key=key,
        on_change=chosen,
        label_visibility="collapsed",
        wrap=True,
    )


def draw(study: Study, t: Language, codes: list[str]) -> None:
    result = ranking(study)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(show.md(t("rating.ask")), width="stretch")
        navigation.link("surveys", t("rating.experts"))
        stop = partial(state.workspace().scratch.__setitem__, _BATCH, [])
        st.button(t("rating.later"), "rating.later", on_click=stop, type="tertiary")
    names = descriptions(study, (result.by_code[code] for code in codes), 120)
    for place, (code, named) in enumerate(zip(codes, names, strict=True)):
        with st.container(border=True, gap="xxsmall", key=f"rating-{place}"):
            st.markdown(f"**{show.line(named)}**")
            for name in ("frequency", "severity", *["detection"] * result.with_detection):
                _rank(study, t, code, name)
