"""What the record says of each failure mode, and tying orders to the modes."""

from functools import partial

import numpy as np
import streamlit as st

from pages.parts import editor, inputs, pairs, show, visitor
from pages.parts.machines import orders
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.study.text import short
from rbm.topics.history.analysis import history as recorded
from rbm.topics.history.analysis import matching, suggesting
from rbm.topics.history.analysis.by_mode import mode_records
from rbm.topics.history.analysis.cleaning import log
from rbm.topics.history.analysis.figures import unit_of
from rbm.topics.history.analysis.lives import Fit, fits, planned_renewals
from rbm.topics.history.present import lives, modes, rates
from rbm.topics.history.tables import AGE_UNIT, HISTORY, LEARNING, LIVES
from rbm.topics.risk.present.modes import code_name


@visitor.only(visitor.EDIT)
def _keywords(study: Study, t: Language) -> None:
    if offers := suggesting.suggestions(study):
        key = f"history.suggestions.{hash(tuple(offers))}"
        listing = modes.suggestions(study, t)
        table = show.table(listing, t, key, title=True, offered=False, on_select="rerun", selection_mode="multi-row")
        chosen = [offers[row] for row in table.selection.rows]
        label = (
            t("history.confirm_chosen", count=len(chosen)) if chosen else t("history.confirm_all", count=len(offers))
        )
        inputs.action(label, partial(suggesting.with_keywords, offers=chosen or offers), t, "history.confirm")


@visitor.only(visitor.EDIT)
def new_modes(study: Study, t: Language, place: int | None = None) -> None:
    if offers := suggesting.commonest(study, place):
        st.markdown(f"**{show.md(t('history.commonest'))}**")
    for number, offer in enumerate(offers):
        with st.container(horizontal=True, vertical_alignment="center"):
            add = partial(suggesting.with_new_mode, offer=offer)
            inputs.action(t("history.add_mode"), add, t, f"history.add_mode.{number}", icon=":material/add:")
            show.text(t("history.common", keyword=offer.keyword, count=offer.orders, example=short(offer.example, 80)))


def _wear(study: Study, t: Language, fit: Fit) -> None:
    show.text(lives.verdict(study, t, fit))
    if fit.soon_after:
        rows, days = np.array([row for row, _ in fit.soon_after]), max(gap for _, gap in fit.soon_after)
        orders.listed(study, t, rows, "history.follow_ups")
        merge = partial(Study.replace, settings={"repeat_days": max(days, study.setting("repeat_days") + 1)})
        inputs.action(t("history.merge_follow_ups", days=days), merge, t, "history.merge_follow_ups")
    if fit.source == "orders" and (renewals := planned_renewals(study, fit.code)):
        listed = partial(orders.listed, study, t, np.array(renewals), "history.renewals")
        show.fold(t("history.renewals", count=len(renewals)), listed)
    if fit.scale and unit_of(study, fit) not in AGE_UNIT.labels:
        show.info(t("history.life.needs_unit"))


def _one(study: Study, t: Language) -> None:
    codes = list(dict.fromkeys([*(record.code for record in modes.commonest_first(study)), *fits(study)]))
    if not codes:
        return
    with st.container(border=True):
        code = inputs.pick(t("surveys.mode"), codes, partial(code_name, study), "history.part", width=520)
        chart = lives.plot(study, t, code) if code in fits(study) and fits(study)[code].scale else None
        words, *picture = st.columns(2 if chart else 1, gap="large")
        with words:
            if record := mode_records(study).get(code):
                show.text(modes.exposure(record, t))
            pairs.of_mode(study, t, code)
            if record and record.downtime:
                inputs.setting("downtime_cost", t, width=300, placeholder=study.setting("currency"))
            if fit := fits(study).get(code):
                _wear(study, t, fit)
        if chart:
            with picture[0]:
                show.chart(chart)


def _rates(study: Study, t: Language) -> None:
    show.text(rates.answer(study, t))
    if recorded(study):
        show.chart(rates.chart(study, t))
        show.table(rates.listing(study, t), t)


def _typed_history(study: Study, t: Language) -> None:
    editor.table("history", t)
    editor.hint(t, t.show(HISTORY.help))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        for setting in LEARNING:
            inputs.setting(setting.name, t, width=340)
    show.caption(rates.use(study, t))


def _lives(study: Study, t: Language) -> None:
    with st.container():
        if fits(study):
            show.table(lives.listing(study, t), t, title=True)
    inputs.setting("age_unit", t, width=300)
    editor.table("lives", t)
    editor.hint(t, t.show(LIVES.help))


def _own_keywords(t: Language) -> None:
    columns, locked = ("code", "family", "equipment", "failure_mode", "keywords"), ("code", "failure_mode")
    editor.table("modes", t, key="keywords", columns=columns, fixed=True, locked=locked)


def draw(study: Study, t: Language) -> None:
    counted = study.has("work_orders") and log(study).known
    with st.container():
        if listing := modes.listing(study, t):
            show.table(listing, t, offered=False)
        elif recorded(study) or not (counted or fits(study)):
            _rates(study, t)
        _one(study, t)
    with st.container():
        if counted:
            show.text(modes.sentence(study, t))
            _keywords(study, t)
            new_modes(study, t)
    with st.container():
        if counted and len(left := matching.unmatched(study)):
            show.fold(t("history.see_unmatched"), partial(orders.listed, study, t, left, "history.unmatched"))
        if listing:
            show.fold(t("history.table"), partial(_rates, study, t))
    if counted and study.has("modes"):
        show.editing_fold(t("history.edit_keywords"), partial(_own_keywords, t))
    show.editing_fold(t("history.typed_history"), partial(_typed_history, study, t))
    (show.fold if fits(study) else show.editing_fold)(t.show(LIVES.label), partial(_lives, study, t))
