"""The budget slider, and sending the plan's figures to the life-cycle cost."""

from functools import partial

import streamlit as st

from pages.parts import inputs, navigation, show, state, visitor
from rbm.present.columns import label
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.topics.plan.analysis import worth
from rbm.topics.plan.present import budget
from rbm.topics.plan.present.changes import made
from rbm.topics.strategy.analysis.budget import funding
from rbm.topics.strategy.analysis.changes import changes


@st.fragment  # Moving the slider changes no study, so the rest of the page need not run again.
def _trying(study: Study, t: Language) -> None:
    stops, own = budget.stops(study), study.setting("budget")
    start = stops[-1] if own is None else own
    slider, box = st.columns([3, 2], vertical_alignment="bottom")
    words = {stop: f"{t.number(stop)} {study.setting('currency')}" for stop in stops}
    key = f"budget.{t.code}.{start}.{stops[-1]}"
    amount = slider.select_slider(t("budget.slider"), stops, start, format_func=words.__getitem__, key=key)
    count = len(changes(study, amount))
    key = "budget.keep" if not count else "strategy.change.apply" if amount == own else "budget.keep_and_change"
    title, idle = t(key, count=count), amount == own and not count
    if visitor.may(visitor.EDIT) and box.button(title, "budget.keep", disabled=idle, width="stretch"):
        kept = state.study().replace(settings={"budget": float(f"{amount:.15g}")})
        if not inputs.apply(made(kept, t)):
            st.rerun()
    within = funding(study, amount)
    words_area, chart_area = st.columns(2, gap="medium")
    with words_area:
        show.answer(budget.headline(study, t, within))
        st.markdown("\n".join(f"- {show.md(' '.join(note.split()))}" for note in budget.notes(study, t, within)))
    with chart_area:
        if chart := budget.chart(study, t, within, alone=False):
            show.chart(chart)
    show.table(budget.listing(study, t, amount), t)


def _send(study: Study, t: Language) -> None:
    if not (options := {row["option"]: row["description"] for row in study.table("options").rows}):
        navigation.needs(t("budget.send_needs"), "costs")
        return
    option = inputs.pick(
        label("options", "option", t),
        list(options),
        lambda name: " · ".join(filter(None, (name, options[name]))),
        "budget.option",
        width=420,
    )
    only: tuple[str, ...] = ()
    if len(machines := worth.machines(study)) > 1:
        key, blank = f"budget.machines.{option}", t("budget.all_machines")
        only = tuple(st.multiselect(t("budget.machines"), machines, key=key, placeholder=blank, width=640))
    about, cautions = budget.sending(study, t, option, only)
    show.text(f"{about} {t('budget.send_others')}" if len(options) > 1 else about)
    show.cautions(cautions)
    send = partial(worth.with_cost_lines, option=option, language=t.code, only=only)
    before, after = (worth.lines_sent(one, option) for one in (study, send(study)))
    if before == after:
        show.success(t("budget.sent"))
        navigation.link("costs")
        return
    if before:
        show.warning(t("budget.sent_stale"))
    inputs.action(t("budget.send"), send, t, "budget.send")


def draw(study: Study, t: Language) -> None:
    with st.container():
        if budget.has_choices(study):
            _trying(study, t)
        else:
            show.info(t("budget.empty"))
    _set(study, t)


@visitor.only(visitor.EDIT)
def _set(study: Study, t: Language) -> None:
    inputs.setting("budget", t, width=280, placeholder=study.setting("currency"))
    figures = worth.worth(study)
    if figures.cost.amount is not None or figures.remaining.amount is not None:
        show.fold(t("budget.send_title"), lambda: _send(study, t), ":material/payments:")
