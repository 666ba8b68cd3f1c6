"""The options side by side, and the tabs of results."""

from typing import Literal

import streamlit as st

from pages.parts import editor, inputs, show, state, what_if
from pages.parts.costs import controls
from rbm.analysis.costs.lcc import Comparison, Result, compare, saved_scenarios
from rbm.present.costs import answers, charts, listings, uncertainty
from rbm.present.language import Language
from rbm.study import edits
from rbm.study.kinds import TEXT
from rbm.study.model import Study
from rbm.study.schema import TABLES
from rbm.study.text import short

_CARDS = 4
STYLE = """<style>
[class*="st-key-option_figures"] {display: grid; grid-template-columns: 1fr 1fr}
[class*="st-key-option_figures"] [data-testid="stMetricValue"] {font-size: 1.2rem}
[class*="st-key-option_figures"] [data-testid="stMetric"] * {white-space: normal}
.st-key-what_if button[kind="tertiary"] {min-height: 1.5rem; text-align: left}
</style>"""


def cards(study: Study, tried: Study, t: Language) -> None:
    """The best few options' figures under the what-if, with their change from the study's own."""
    compared, own = compare(tried), compare(study).by_name
    shown = answers.leading(compared, _CARDS)
    places = [place for _ in shown[::2] for place in st.columns(2, gap="xsmall")]
    for index, (result, place) in enumerate(zip(shown, places, strict=False)):
        with place.container(border=True, gap="xsmall", height="stretch"):
            _card(result, own[result.name], compared, t, key=f"option_figures_{index}")
    if len(own) > _CARDS:
        show.caption(t("costs.more_options", shown=_CARDS, total=len(own)))


def _card(result: Result, own: Result, compared: Comparison, t: Language, key: str) -> None:
    earns, won = (
        compared.terms.has_revenue,
        len(compared.results) > len(compared.winners) and result.name in compared.winners,
    )
    badges = f" :blue-badge[{t('costs.best')}]" if won else ""
    badges += f" :orange-badge[{t('costs.does_not_pay')}]" if earns and result.npv < 0 else ""
    about = filter(None, [short(result.option.description), t("costs.horizon", years=result.option.horizon)])
    st.markdown(f"**{show.md(short(result.name))}**{badges}  \n:small[{show.md(' · '.join(about))}]")
    moves = answers.moves(result, own, t)
    with st.container(gap="xsmall", key=key):
        for name, figure in answers.figures(result, earns, t).items():
            colour: Literal["inverse", "normal"] = "inverse" if name == "lcc" else "normal"
            st.metric(figure.label, show.md(figure.value), moves.get(name), colour, help=show.md(figure.help))


def price_and_rate(tried: Study, t: Language) -> None:
    builders = {"rental_price": charts.against_price, "discount_rate": charts.against_rate, "map": charts.winner_map}
    earns = compare(tried).terms.has_revenue
    if earns:
        view = inputs.pick(
            t("costs.view"), list(builders), lambda name: t(f"costs.views.{name}"), "costs.sweep", buttons=True
        )
    else:
        show.caption(t("costs.needs_revenue"))
    show.chart(builders[view if earns else "discount_rate"](tried, t))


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
    show.heading(t("costs.ranges"))
    show.caption(f"{t.show(TABLES['cost_ranges'].help)} {t('costs.ranges_note')}")
    left, right = st.columns([3, 1])
    with left:
        editor.table("cost_ranges", t)
    with right:
        inputs.setting("simulation_seed", t)


def tables(tried: Study, t: Language) -> None:
    show.table(listings.results(tried, t), t, title=True)
    name = inputs.pick(t("costs.flow_pick"), list(compare(tried).by_name), str, "costs.option", width=320)
    listing = listings.every_line(tried, t, name)
    show.table(listing, t, key="costs.every_line", pinned=True, height="content" if len(listing) <= 40 else 800)
    show.caption(t("costs.flow_note"))


def _saved(study: Study, name: str) -> Study:
    tried = what_if.applied(study)
    return edits.with_row(study, "saved_scenarios", {"name": name}, {n: tried.setting(n) for n in what_if.COLUMNS})


def scenarios(study: Study, t: Language) -> None:
    saved = saved_scenarios(study)
    show.caption(t("costs.scenarios_hint"))
    if not state.read_only():
        with st.container(horizontal=True, vertical_alignment="bottom"):
            st.text_input(t("costs.scenario_name"), key="costs.scenario_name", max_chars=60, width=260)

            def save(current: Study) -> Study:
                numbered = (t("costs.scenario_number", number=number) for number in range(1, len(saved) + 2))
                name = TEXT.parse(state.value("costs.scenario_name")) or next(n for n in numbered if n not in saved)
                state.put("costs.scenario_name", "")
                return _saved(current, name)

            inputs.action(t("costs.save_scenario"), save, t, "costs.save_scenario", icon=":material/bookmark_add:")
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
