"""The tabs of results."""

from collections.abc import Collection
from dataclasses import replace
from functools import partial

import streamlit as st

from pages.parts import clicks, editor, inputs, show, state, visitor, what_if
from pages.parts.costs import controls, side_by_side
from rbm.exporting.cost_model_size import MOST_FORMULAS, formulas
from rbm.present.language import Language
from rbm.study import edits
from rbm.study.kinds import TEXT
from rbm.study.model import Study
from rbm.study.schema import TABLES
from rbm.topics.costs.analysis.lcc import compare
from rbm.topics.costs.edits import saved_scenarios, scenario_cells
from rbm.topics.costs.present import answers, charts, listings, main_chart, timing, uncertainty
from rbm.topics.costs.present.verdict import decision

_NAME, _TAKEN, _REFUSED = "costs.scenario_name", "scenario taken", "scenario refused"


def model(tried: Study, t: Language) -> None:
    def workbook(notice: str) -> bytes:
        from rbm.exporting.cost_model import cost_workbook

        return cost_workbook(tried, t, notice)

    large = formulas(tried) > MOST_FORMULAS
    about = t("costs.model_too_large", count=formulas(tried), most=MOST_FORMULAS) if large else t("costs.model_about")
    make, name = partial(workbook, what_if.notice(t)), t("page.costs.title")
    show.download(t("costs.download_model"), make, name, key="costs.model", help=show.md(about), disabled=large)


def opening(study: Study, tried: Study, t: Language) -> None:
    figures, sliders = st.columns([11, 8], gap="medium")
    with figures:
        side_by_side.draw(study, tried, t)
        show.chart(replace(main_chart(tried, t), height=250))
    with sliders:
        controls.panel(study, tried, t)
        fold = show.fold if study.has("saved_scenarios") else show.editing_fold
        fold(t("costs.tab.scenarios"), lambda: _scenarios(study, t))
        show.caption(answers.basis(tried, t))


def why(tried: Study, t: Language) -> None:
    show.bullets([decision(tried, t), *answers.plain(tried, t)])
    show.table(listings.results(tried, t), t, title=True)
    show.heading(t("costs.line_of.when"))
    show.bullets(timing.sentences(tried, t))
    show.chart(timing.yearly_chart(tried, t))
    if against := timing.against_keeping(tried, t):
        show.table(against, t, title=True)
    show.table(timing.lives(tried, t), t, title=True)
    show.fold(t("costs.more_charts"), lambda: _more_charts(tried, t), ":material/monitoring:")
    show.fold(t("costs.cash_flows"), lambda: _cash_flow(tried, t), ":material/table:")


def _more_charts(tried: Study, t: Language) -> None:
    builders = {"breakdown": charts.breakdown, "discount_rate": charts.against_rate}
    if compare(tried).terms.has_revenue:
        builders |= {"rental_price": charts.against_price, "map": charts.winner_map}
    view = inputs.pick(t("costs.view"), list(builders), lambda name: t(f"costs.views.{name}"), "costs.sweep", width=320)
    show.chart(builders[view](tried, t))


def risk(tried: Study, t: Language) -> None:
    show.text(uncertainty.chances(tried, t))
    show.table(uncertainty.odds(tried, t), t)
    left, right = st.columns(2)
    with left:
        show.chart(uncertainty.spread(tried, t))
    with right:
        area = st.container()
        subject = inputs.pick(
            t("costs.tornado_of"),
            uncertainty.subjects(tried),
            lambda n: uncertainty.subject_name(tried, t, n),
            "tornado",
        )
        with area:
            drawn = uncertainty.tornado(tried, t, subject)
            if drawn:
                show.chart(drawn)
            else:
                show.info(t("costs.nothing_moves"))
    show.editing_fold(t("costs.ranges"), lambda: _ranges(t))


def _ranges(t: Language) -> None:
    show.caption(f"{t.show(TABLES['cost_ranges'].help)} {t('costs.ranges_note')}")
    left, right = st.columns([3, 1])
    with left:
        editor.table("cost_ranges", t)
    with right:
        inputs.setting("simulation_seed", t)


def _cash_flow(tried: Study, t: Language) -> None:
    options = compare(tried).by_name
    name = inputs.pick(t("costs.flow_pick"), list(options), lambda n: options[n].label, "costs.option", width=320)
    listing = listings.every_line(tried, t, name)
    show.table(listing, t, key="costs.every_line", pinned=True, height="content" if len(listing) <= 40 else 800)
    show.caption(t("costs.flow_note"))


def _save(name: str) -> None:
    study, scratch = state.study(), state.workspace().scratch
    scratch.pop(_TAKEN, None)
    cells = scenario_cells(study, what_if.values())
    scratch[_REFUSED] = inputs.apply(edits.with_row(study, "saved_scenarios", {"name": name}, cells))
    state.put(_NAME, "")


@visitor.only(visitor.EDIT)
def _name_scenario(saved: Collection[str], t: Language) -> None:
    """A name that is taken, whatever its capitals, is asked about first."""
    scratch = state.workspace().scratch

    def named() -> None:
        numbered = (t("costs.scenario_number", number=number) for number in range(1, len(saved) + 2))
        name = TEXT.parse(state.value(_NAME)) or next(n for n in numbered if n not in saved)
        scratch[_TAKEN] = next((old for old in saved if old.casefold() == name.casefold()), None)
        if not scratch[_TAKEN]:
            _save(name)

    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.text_input(t("costs.scenario_name"), key=_NAME, max_chars=60, on_change=scratch.pop, args=(_TAKEN, None))
        st.button(t("costs.save_scenario"), "costs.save_scenario", on_click=named, icon=":material/bookmark_add:")
    if (taken := scratch.get(_TAKEN)) in saved:
        with clicks.made("scenario-taken"), st.container(horizontal=True):
            show.troubles([t("costs.scenario_taken", name=taken)])
            st.button(t("costs.replace_scenario"), "costs.replace_scenario", on_click=_save, args=(taken,))
            st.button(t("costs.spare_scenario"), "costs.spare_scenario", on_click=scratch.pop, args=(_TAKEN, None))
    show.problems(scratch.pop(_REFUSED, ()), t, key=_NAME)


def _scenarios(study: Study, t: Language) -> None:
    saved = saved_scenarios(study)
    show.caption(t("costs.scenarios_hint"))
    _name_scenario(saved, t)
    if saved:
        show.table(listings.scenarios(study, t), t)
        with st.container(horizontal=True, vertical_alignment="bottom"):
            name = inputs.pick(t("costs.saved_scenario"), list(saved), str, "costs.saved", width=260)
            st.button(t("costs.load_scenario"), "costs.load_scenario", on_click=controls.load, args=(saved[name],))
            inputs.action(
                t("costs.delete_scenario"),
                lambda current: edits.without_rows(current, "saved_scenarios", {"name": name}),
                t,
                "costs.delete_scenario",
            )
