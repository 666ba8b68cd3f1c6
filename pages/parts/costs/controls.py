"""The what-if panel: two sliders that fit the study, and a third for any other input."""

from functools import partial
from typing import Any

import streamlit as st

from pages.parts import ambiguity, inputs, show, state, visitor, what_if
from rbm.present.language import Language
from rbm.present.problems import cause
from rbm.study.kinds import Choice
from rbm.study.model import Study
from rbm.study.notation import ON_SCREEN, Notation
from rbm.study.problems import Invalid, Problem
from rbm.topics.costs.edits import Input, Values
from rbm.topics.costs.edits import inputs as inputs_of
from rbm.topics.costs.present import what_if as wording

_FIXED = 2  # Inputs that always have their slider.
# One grid lays the panel out, as the browser draws each container again whenever a slider moves.
_STYLE = """<style>
.st-key-what_if {
  display: grid; grid-template-columns: 8.5rem 1fr 1fr; column-gap: 1rem; align-items: end;
  > * {grid-column: 1 / -1}
  > [class*="st-key-what_if-box"] {grid-column: 1}
  > [class*="st-key-what_if-box"] label {width: max-content; max-width: min(26rem, 78vw)}
  > [class*="st-key-what_if-slider"] {grid-column: 2 / -1}
  .st-key-what_if_head {min-height: 2.5rem}
  [data-testid="stSlider"] {margin-bottom: -.6rem}
  [data-testid="stSliderTickBar"] {display: none}
  [data-testid="stSelectbox"] {margin: .3rem 0}
  [data-testid="stCaptionContainer"] {margin: .1rem 0 .45rem; line-height: 1.25}
  [data-testid="stMarkdownContainer"], p {margin-bottom: 0}
  button[kind="tertiary"] {min-height: 1.5rem; max-width: 8rem; line-height: 1.1; text-align: left}
  button[kind="tertiary"] * {white-space: normal}
}
</style>"""


def _refusals() -> dict[str, tuple[object, list[Problem]]]:
    """By key, what was typed and why it was refused."""
    return state.workspace().scratch.setdefault("what if", {})


def _try(one: Input, value: object, notation: Notation | None = None) -> None:
    """`value` is a text as typed, or a slider's cell."""
    _refusals().pop(one.key, None)
    try:
        parsed = inputs.read(one.column.kind, value, notation or ON_SCREEN[state.language().code])
        refused = what_if.set_values({**what_if.values(), one.key: parsed})
    except Invalid as invalid:
        refused = [invalid.at("settings", None, one.key, value)]
    if refused:
        _refusals()[one.key] = (value, refused)


def load(values: Values) -> None:
    """Put these values in the panel, and the study's own in its other controls."""
    _refusals().clear()
    what_if.set_values(values)


def _keep() -> None:
    if not inputs.apply(what_if.applied(state.study())):
        load({})


def _bound(one: Input, widget: str, shown: object, t: Language) -> dict[str, Any]:
    """A widget's options, so that it shows that value and tries whatever it is given."""
    key = f"what_if.{widget}.{one.key}.{t.code}"
    if state.value(key) != shown:
        state.put(key, shown)

    def changed() -> None:
        given = state.value(key)
        _try(one, given if isinstance(given, str) else one.column.kind.cell(given, t.code))

    return {"key": key, "on_change": changed}


def _control(one: Input, label: str, study: Study, tried: Study, t: Language, named: bool = True) -> None:
    """Its box and slider; and under them where the decision turns, and the way back to the study's own value."""
    kind, value, label = one.column.kind, inputs_of(tried)[one.key].value, show.md(label)
    shown = "" if value is None else kind.text(value, t.code)
    if isinstance(kind, Choice):
        st.selectbox(label, kind.options(t.code), label_visibility="collapsed", **_bound(one, "choice", shown, t))
    else:
        typed = str(_refusals()[one.key][0]) if one.key in _refusals() else shown
        st.text_input(label, label_visibility="visible" if named else "collapsed", **_bound(one, "box", typed, t))
    if stops := wording.stops(study, one.key, value):
        word, at = partial(wording.label, kind, t.code), wording.resting(study, one.key) if value is None else value
        st.select_slider(label, stops, format_func=word, label_visibility="collapsed", **_bound(one, "slider", at, t))
    turn = wording.turn_text(tried, one.key, t)
    if value == one.value:
        show.caption(turn)
    else:
        with st.container(horizontal=True, wrap=False, vertical_alignment="center", gap="xsmall"):
            st.caption(show.md(turn), width="stretch")
            was, key = f":small[{show.md(wording.change(study, one, value, t))}]", f"what_if.reset.{one.key}"
            st.button(was, key, on_click=_try, args=(one, None), type="tertiary", icon=":material/restart_alt:")
    if one.key in _refusals():
        typed_value, refused = _refusals()[one.key]
        show.error(t("editor.refused", cause=cause(refused[0], t)))
        ambiguity.ask(refused, lambda _, notation: _try(one, typed_value, notation), t, f"what_if.{one.key}")


def panel(study: Study, tried: Study, t: Language) -> None:
    offered, names, values = wording.offered(study), wording.names(study, t), what_if.values()
    fixed, others = list(offered)[:_FIXED], list(offered)[_FIXED:]
    st.html(_STYLE)
    with st.container(border=True, gap=None, key="what_if"):
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="what_if_head"):
            st.markdown(f"**{t('costs.what_if')}**", width="stretch")
            if values or _refusals() or what_if.ignored():
                st.button(t("costs.reset"), "what_if.reset", on_click=load, args=({},))
            if values and visitor.may(visitor.EDIT):
                st.button(t("costs.keep_values"), "what_if.keep", on_click=_keep, type="primary")
        for key in fixed:
            _control(offered[key], names[key], study, tried, t)
        if first := next((key for key in others if key in values), None):  # A link opens on what it tries.
            inputs.preselect("what_if.other", first, unless_chosen=True)
        words = {"": t("costs.also_try")} | {key: names[key] for key in others}
        title = t("costs.also_try")
        if key := inputs.pick(title, list(words), words.__getitem__, "what_if.other", label_visibility="collapsed"):
            _control(offered[key], names[key], study, tried, t, named=False)
        if rest := {other: value for other, value in values.items() if other not in (*fixed, key)}:
            show.caption(t("costs.also_tried", values=wording.values_text(study, rest, t)))
        show.problems(what_if.ignored(), t, t("costs.link_ignored"), key="what_if")
