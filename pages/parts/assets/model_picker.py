"""Choosing a model, and the ways to bring its assets."""

import streamlit as st

from pages.parts import inputs, navigation, show, start_buttons, state, visitor
from rbm.exporting.workbook import template
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.topics.assets import edits as asset_edits
from rbm.topics.assets.lookups.points import has_assets
from rbm.topics.assets.tables.models import MODELS

_EXAMPLES = ("refinery", "airport", "plant")


def model(study: Study, t: Language) -> str:
    """The model on show. When assets arrive under other models, by an example or an upload, it follows them."""
    used, seen = [name for name in MODELS if has_assets(study, name)], state.remember("asset models", dict[str, object])
    arrived = [name for name in used if not seen.get(name)]
    if arrived and seen.get("shown") not in arrived:
        inputs.preselect("assets.model", next((name for name in arrived if MODELS[name].scored), arrived[0]))
    name = inputs.pick(t("assets.model"), list(MODELS), lambda n: t.show(MODELS[n].label), "assets.model", width=420)
    seen.update({known: known in used for known in MODELS}, shown=name)
    others = t("assets.in_study", models=t.join((MODELS[n].label for n in used), 8)) if set(used) - {name} else ""
    show.caption(f"{t.show(MODELS[name].use)} {others}")
    place = st.container(key=f"assets.guide.{state.workspace().example}")  # So that opening an example folds it.
    with place.expander(t("assets.guide"), expanded=not used and name == next(iter(MODELS)), icon=":material/help:"):
        st.markdown("\n".join(f"- **{show.md(t.show(m.label))}**. {show.md(t.show(m.use))}" for m in MODELS.values()))
        _examples(t)
    return name


@visitor.only(visitor.EDIT)
def _examples(t: Language) -> None:
    show.caption(t("assets.examples"))
    with st.container(horizontal=True):
        for example in _EXAMPLES:
            label = show.md(t(f"example.{example}"))
            st.button(label, f"assets.example.{example}", on_click=start_buttons.open_example, args=(example,))


def files(study: Study, t: Language, name: str) -> None:
    label = t("assets.template", model=MODELS[name].label)
    with st.container(horizontal=True, vertical_alignment="center"):
        show.download(
            label,
            lambda: template(t, *asset_edits.template(study, name, t.code)),
            label.removesuffix(" (Excel)"),
            key="assets.template",
        )
        navigation.link_to_upload(t("assets.upload"))
