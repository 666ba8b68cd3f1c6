"""The tabs of results."""

from collections.abc import Collection

import streamlit as st

from pages.parts import editor, inputs, show, state, visitor, what_if
from pages.parts.costs import controls
from rbm.present.language import Language
from rbm.study import edits
from rbm.study.kinds import TEXT
from rbm.study.model import Study
from rbm.study.schema import TABLES
from rbm.topics.costs.analysis.lcc import compare
from rbm.topics.costs.edits import saved_scenarios, scenario_cells
from rbm.topics.costs.present import charts, listings, timing, uncertainty


def bullets(sentences: list[str]) -> None:
    st.markdown("\n".join(f"- {show.md(sentence)}" for sentence in sentences))


def when(tried: Study, t: Language) -> None:
    bullets(timing.sentences(tried, t))
    show.chart(timing.yearly_chart(tried, t))
    if against := timing.against_keeping(tried, t):
        show.table(against, t, title=True)
    show.table(timing.lives(tried, t), t, title=True)


def more_charts(tried: Study, t: Language) -> None:
    builders = {"breakdown": charts.breakdown, "discount_rate": charts.against_rate}
    if compare(tried).terms.has_revenue:
        builders |= {"rental_price": charts.against_price, "map": charts.winner_map}
    view = inputs.pick(t("costs.view"), list(builders), lambda name: t(f"costs.views.{name}"), "costs.sweep", True)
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
    _ranges(t)


@visitor.only(visitor.EDIT)
def _ranges(t: Language) -> None:
    show.heading(t("costs.ranges"))
    show.caption(f"{t.show(TABLES['cost_ranges'].help)} {t('costs.ranges_note')}")
    left, right = st.columns([3, 1])
    with left:
        editor.table("cost_ranges", t)
    with right:
        inputs.setting("simulation_seed", t)


def tables(tried: Study, t: Language) -> None:
    show.table(listings.results(tried, t), t, title=True)
    options = compare(tried).by_name
    name = inputs.pick(t("costs.flow_pick"), list(options), lambda n: options[n].label, "costs.option", width=320)
    listing = listings.every_line(tried, t, name)
    show.table(listing, t, key="costs.every_line", pinned=True, height="content" if len(listing) <= 40 else 800)
    show.caption(t("costs.flow_note"))


def _saved(study: Study, name: str) -> Study:
    return edits.with_row(study, "saved_scenarios", {"name": name}, scenario_cells(study, what_if.values()))


@visitor.only(visitor.EDIT)
def _name_scenario(saved: Collection[str], t: Language) -> None:
    def save(current: Study) -> Study:
        numbered = (t("costs.scenario_number", number=number) for number in range(1, len(saved) + 2))
        name = TEXT.parse(state.value("costs.scenario_name")) or next(n for n in numbered if n not in saved)
        state.put("costs.scenario_name", "")
        return _saved(current, name)

    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.text_input(t("costs.scenario_name"), key="costs.scenario_name", max_chars=60, width=260)
        inputs.action(t("costs.save_scenario"), save, t, "costs.save_scenario", icon=":material/bookmark_add:")


def scenarios(study: Study, t: Language) -> None:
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
