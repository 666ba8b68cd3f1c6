"""The what-if panel."""

from typing import Any

import streamlit as st

from pages.parts import inputs, show, state, what_if
from rbm.present.costs import answers, sliders
from rbm.present.language import Language
from rbm.present.problems import cause
from rbm.study.kinds import Choice
from rbm.study.model import Study
from rbm.study.notation import ON_SCREEN
from rbm.study.problems import Invalid, Problem

_BOX = 120  # Pixels: three boxes to a row beside the figures on a laptop.


def _refusals() -> dict[str, tuple[Any, list[Problem]]]:
    """By setting, what was typed and why it was refused."""
    return state.workspace().scratch.setdefault("what if", {})


def _try(name: str, value: Any) -> None:
    _refusals().pop(name, None)
    try:
        parsed = what_if.COLUMNS[name].kind.parse(value, ON_SCREEN[state.language().code])
        refused = what_if.set_values({**what_if.values(), name: parsed})
    except Invalid as invalid:
        refused = [invalid.at("settings", None, name, value)]
    if refused:
        _refusals()[name] = (value, refused)


def load(values: dict[str, Any]) -> None:
    """Put these values in the panel, and the study's own in its other controls."""
    _refusals().clear()
    what_if.set_values(values)


def _keep() -> None:
    if not inputs.apply(what_if.applied(state.study())):
        load({})


def _bound(name: str, widget: str, shown: Any, t: Language) -> dict[str, Any]:
    """A widget's options, so that it shows that value and tries whatever it is given."""
    key = f"what_if.{widget}.{name}.{t.code}"
    if state.value(key) != shown:
        state.put(key, shown)
    return {"key": key, "on_change": lambda: _try(name, state.value(key))}


def _box(name: str, tried: Study, t: Language) -> None:
    column, value = what_if.COLUMNS[name], tried.setting(name)
    label, about = show.md(t.show(column.label)), show.md(t.show(column.help))
    shown = "" if value is None else column.kind.text(value, t.code)
    if isinstance(column.kind, Choice):
        st.selectbox(label, column.kind.options(t.code), help=about, **_bound(name, "box", shown, t))
    else:
        shown = _refusals()[name][0] if name in _refusals() else shown
        blank = t("costs.each_its_own") if name == "horizon" else None
        st.text_input(label, help=about, width=_BOX + 25, placeholder=blank, **_bound(name, "box", str(shown), t))


def _slider(name: str, study: Study, tried: Study, t: Language) -> None:
    column, value = what_if.COLUMNS[name], tried.setting(name) or 0.0
    if stops := sliders.stops(study, tried, name):
        st.select_slider(
            show.md(t.show(column.label)),
            stops,
            format_func=lambda stop: sliders.label(name, t.code, stop),
            label_visibility="collapsed",
            **_bound(name, "slider", value, t),
        )


def _change(name: str, study: Study, tried: Study, t: Language) -> None:
    """The change from the study's own value, on the button that undoes it."""
    if (value := tried.setting(name)) != study.setting(name):
        st.button(
            f":small[{show.md(answers.change(study, name, value, t))}]",
            f"what_if.reset.{name}",
            on_click=_try,
            args=(name, None),
            type="tertiary",
            icon=":material/restart_alt:",
        )


def panel(study: Study, tried: Study, t: Language) -> None:
    names = [name for name in what_if.COLUMNS if name != "exchange_rate" or study.has("landed_costs")]
    with st.container(border=True, gap="xsmall", key="what_if"):
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            st.markdown(f"**{t('costs.what_if')}**", width="stretch")
            unchanged = tried is study
            st.button(
                t("costs.reset"),
                "what_if.reset",
                on_click=load,
                args=({},),
                disabled=unchanged and not (_refusals() or what_if.ignored()),
            )
            if not state.read_only():
                st.button(t("costs.keep_values"), "what_if.keep", on_click=_keep, disabled=unchanged, type="primary")
        for name in names[:2]:
            with st.container(gap=None):
                with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
                    _box(name, tried, t)
                    _slider(name, study, tried, t)
                _change(name, study, tried, t)
        with st.container(horizontal=True, gap="xsmall"):
            for name in names[2:]:
                with st.container(gap=None, width=_BOX):
                    _box(name, tried, t)
                    _change(name, study, tried, t)
        for name, (_, refused) in _refusals().items():
            show.error(f"{t.show(what_if.COLUMNS[name].label)}. {t('editor.refused', cause=cause(refused[0], t))}")
        show.problems(what_if.ignored(), t, t("costs.link_ignored"), key="what_if")
