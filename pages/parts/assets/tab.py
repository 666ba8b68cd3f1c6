"""Which machine to study first."""

from functools import partial

import streamlit as st

from pages.parts import show, state
from pages.parts.assets import asset_editors, judgements, model_editors, model_picker, results
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.topics.assets.analysis.ranking import ranking
from rbm.topics.assets.present import ahp, explain
from rbm.topics.assets.present.results import headline


def draw(study: Study, t: Language) -> tuple[str, ...]:
    """Gives the method of the model on show."""
    name = model_picker.model(study, t)
    result = ranking(study, name)
    model = result.model

    with st.container():
        if result.assets:
            show.answer(headline(study, t, name))
        else:
            show.info(t("assets.empty", model=model.label))
        if len(result.rated) < len(result.assets):
            show.caption(explain.why(study, t, name, result.assets[len(result.rated)].name)[0])
        if model.pairwise and result.rated:
            (show.caption if study.has("criteria") else show.warning)(ahp.source(study, t))
            for advice in ahp.advice(study, t)[:2]:
                show.warning(advice)

    folded = {"why": results.why, "groups": results.groups}
    folded |= ({"sensitivity": results.sensitivity} if model.pairwise else {}) | {"compare": results.compare}
    editors = {  # Of the tables that only some models read.
        "flowchart_route": {"route": model_editors.route},
        "criteria": {"criteria": judgements.criteria, "pairs": judgements.pairs},
        "delphi": {"delphi": judgements.delphi_panel},
    }
    if model.user_defined:
        typed = {"formula": model_editors.formula, "data": asset_editors.draw}
    else:
        own = {tab: draw for table in model.tables for tab, draw in editors[table].items()}
        typed = {"data": asset_editors.draw, **own, "scales": model_editors.scales}
    tabs = {"ranking": results.ranked, **typed} if result.rated else typed

    key = f"assets.{name}.{state.workspace().example}"
    tab, area = show.tabs(key, {tab: t(f"assets.tab.{tab}") for tab in tabs}, editing=typed)
    with area:
        if tab:
            tabs[tab](study, t, name)
        for part, more in folded.items() if tab == "ranking" else ():
            show.fold(t(f"assets.tab.{part}"), partial(more, study, t, name))

    return tuple(explain.method(study, t, name))
