"""Which failure modes matter, and why."""

import streamlit as st

from pages.parts import findings, firmness, inputs, navigation, show, state
from pages.parts.ranking import register, tasks
from rbm.present.language import Language
from rbm.topics.risk.analysis.ranking import ranking as rank
from rbm.topics.risk.edits.method import with_full_scale
from rbm.topics.risk.present import ranking
from rbm.topics.risk.present.modes import mode_names
from rbm.topics.risk.present.ranking import charts
from rbm.topics.risk.present.ranking.zones import groups


def draw(t: Language) -> None:
    study = state.study()
    result = rank(study)

    with st.container():  # One element, so that what follows keeps its place.
        if note := ranking.scale_note(study, t):
            with st.container(horizontal=True, vertical_alignment="center"):
                show.info(note)
                inputs.action(t("ranking.use_full_scale"), with_full_scale, t, "ranking.full_scale")
        if headline := ranking.headline(study, t):
            show.answer(headline)
        if any(map(result.shrunk, result.modes)):
            as_weight = {"confidence_method": "weight"}
            inputs.action(t("ranking.use_weight"), lambda s: s.replace(settings=as_weight), t, "ranking.as_weight")
    if not result.rated:
        navigation.needs(t("ranking.empty"), "upload", "modes", "surveys")
    findings.beside("ranking", t)

    cells: list[tuple[int, int]] = []
    if result.rated:
        left, right = st.columns(2)
        with left:
            points = show.chart(charts.matrix(study, t), key="matrix", select=True).get(charts.SELECTION, [])
            cells = [(point["row"], point["column"]) for point in points]
            flags = [t("ranking.matrix_flags")] if any(mode.flag for mode in result.rated) else []
            show.caption(" ".join([ranking.formula(study, t), *flags, t("ranking.matrix_hint")]))
        with right:
            show.chart(charts.pareto(study, t))

    def why() -> None:
        modes = mode_names(study)
        sentence, dimensions = ranking.why(
            study, t, inputs.pick(t("surveys.mode"), list(modes), modes.__getitem__, "mode")
        )
        show.text(sentence)
        show.table(dimensions, t, title=True)
        navigation.link("surveys", t("surveys.trace_tab"))

    titles = {"table": t("ranking.table"), "where": t("ranking.where_tab")} if result.modes else {}
    titles |= {"firmness": t("firmness.tab")} if result.rated else {}
    titles |= {"modes": t("page.modes.title"), "strategy": t("page.strategy.title")}
    tab, area = show.tabs("ranking", titles)
    with area:
        if tab == "table":
            with st.container(horizontal=True, vertical_alignment="bottom"):
                search = st.text_input(
                    t("ranking.search"), key="ranking.search", placeholder=t("ranking.search_hint"), width=320
                )
                named = groups(t)
                chosen = st.pills(
                    t("ranking.zone"),
                    list(named),
                    selection_mode="multi",
                    format_func=lambda z: named[z].name,
                    key=f"ranking.zones.{t.code}",
                )
            listing = ranking.filtered(study, t, search, chosen, cells)
            if len(listing) < len(result.modes):
                show.caption(t("ranking.showing", shown=len(listing), total=len(result.modes)))
            show.table(listing, t)
            show.fold(t("ranking.why_tab"), why)
        elif tab == "modes":
            register.draw(t)
        elif tab == "strategy":
            tasks.draw(t)
        elif tab == "firmness":
            firmness.draw(study, t)
        else:
            for depth, column in enumerate(st.columns(2), 1):
                with column:
                    show.chart(charts.by_branch(study, t, depth))

    navigation.finish(t, *ranking.method(study, t))
