"""What an empty study asks: its name, its currency and its machine."""

import streamlit as st

from pages.parts import inputs, navigation, show, state
from pages.parts.ranking import starting
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.study.notation import TYPED
from rbm.study.problems import Invalid
from rbm.study.schema import SETTINGS
from rbm.topics.risk.present.starter_lists import MACHINES

_OTHER = "other"
_AIMS = ("machines", "costs")  # For those who do not start from a machine's failures.


def _named(typed: dict[str, str], t: Language) -> bool:
    """Whether the study has taken those settings."""
    values, refused = {}, []
    for name, text in typed.items():
        try:
            values[name] = SETTINGS[name].kind.parse(text, TYPED[t.code])
        except Invalid as invalid:
            refused.append(invalid.at(None, None, name, text))
    refused = refused or inputs.apply(state.study().replace(settings=values))
    show.problems(refused, t, key="new")
    return not refused


def draw(study: Study, t: Language) -> None:
    key = f"new.{id(state.workspace().record)}"
    with st.form(key, enter_to_submit=False):
        show.heading(t("overview.new.title"))
        with st.container(horizontal=True):
            title = st.text_input(t("overview.new.name"), study.setting("title") or "", 120, f"{key}.title", width=420)
            label = t.show(SETTINGS["currency"].label)
            currency = st.text_input(label, study.setting("currency"), 12, f"{key}.currency", width=140)
        kinds = {kind: t(f"starter.{kind}.name") for kind in MACHINES} | {_OTHER: t("overview.new.other")}
        kind = st.pills(t("starter.machine"), list(kinds), format_func=kinds.__getitem__, key=f"{key}.kind.{t.code}")
        with st.container(horizontal=True, vertical_alignment="center"):
            chosen = {"ranking": st.form_submit_button(t("overview.new.go"), key="new.go", type="primary")}
            for page in _AIMS:
                label, icon = t(f"overview.aim.{page}"), navigation.ICONS[page]
                chosen[page] = st.form_submit_button(label, key=f"new.{page}", type="tertiary", icon=icon)
    if (page := next(filter(chosen.get, chosen), "")) and _named({"title": title, "currency": currency}, t):
        if kind in MACHINES:
            inputs.preselect(starting.KIND, kind)
        show.open_tab("ranking", "ranking")
        navigation.switch("modes" if (page, kind) == ("ranking", _OTHER) else page)
